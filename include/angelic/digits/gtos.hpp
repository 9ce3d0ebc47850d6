#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/types.hpp>

#include <concepts>
#include <utility>

namespace angelic {
namespace detail {

using signed_cell = lazy<product<signed_digit, concurrent_stream<signed_digit>>>;

/// Where the code has arrived, one step makes so many cells.
inline constexpr int cells_ahead = 4;

// Below, a flag says that a digit stands for its opposite, and `ahead` counts those cells down.

inline lazy<concurrent_stream<signed_digit>> gtos_flipped(const lazy<gray_code>& code, bool flip_a,
                                                          int ahead);

/// `gtos` of the code a : b : t, where `rest` is b : t.
inline lazy<concurrent_stream<signed_digit>> gtos_from(const lazy<gray_digit>& a, bool flip_a,
                                                       const lazy<gray_code>& rest, bool flip_b,
                                                       int ahead) {
  if (ahead == 0) {
    return delay(
        [=, a = a, rest = rest] { return gtos_from(a, flip_a, rest, flip_b, cells_ahead); });
  }
  const auto from_sign = [=](bool is_one, const lazy<gray_code>& tail) -> signed_cell {
    const bool is_positive = is_one != flip_a;
    return pair(to_signed_digit(is_positive ? 1 : -1),
                gtos_flipped(tail, is_positive != flip_b, ahead - 1));
  };
  const auto from_size = [=](const lazy<gray_digit>& b, const lazy<gray_code>& t,
                             const lazy<gray_digit>& sign) {
    const auto if_small = [=](bool is_one, const auto& first, const auto& tail) -> signed_cell {
      if (is_one == flip_b) return {};  // ⊥: |x| ≥ 1/2, so the sign will arrive
      return pair(to_signed_digit(0), gtos_from(first, flip_a, tail, true, ahead - 1));
    };
    return match_side(b, if_small, sign, t);
  };
  auto by_sign = match_side(a, from_sign, rest);
  // Only one side goes ahead, or the work would double with each cell.
  auto by_size =
      known_side(a)
          ? case_pair(rest, [=, a = a](const auto& b, const auto& t) { return from_size(b, t, a); })
          : match_pair(rest, from_size, a);
  return amb(std::move(by_sign), std::move(by_size));
}

inline lazy<concurrent_stream<signed_digit>> gtos_flipped(const lazy<gray_code>& code, bool flip_a,
                                                          int ahead) {
  return match_pair(code, [=](const auto& a, const auto& rest) {
    return gtos_from(a, flip_a, rest, false, ahead);
  });
}

}  // namespace detail

/// Converts Gray code to signed digits. For each digit it races the first two Gray digits, of which
/// at most one is ⊥, and waits for no more of the code than it must. This is the paper's program in
/// its simplified, fused form.
inline lazy<concurrent_stream<signed_digit>> gtos(lazy<gray_code> code) {
  return detail::gtos_flipped(lazy(std::move(code)), false, 0);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
