#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/types.hpp>

#include <concepts>
#include <utility>

namespace angelic {
namespace detail {

using signed_cell = lazy<product<signed_digit, concurrent_stream<signed_digit>>>;

// Below, a flag says that a digit stands for its opposite.

inline lazy<concurrent_stream<signed_digit>> gtos_flipped(lazy<gray_code> code, bool flip_a);

/// `gtos` of the code a : b : t, where `rest` is b : t.
inline lazy<concurrent_stream<signed_digit>> gtos_from(const lazy<gray_digit>& a, bool flip_a,
                                                       const lazy<gray_code>& rest, bool flip_b) {
  auto by_sign = on_side(a, [=](bool is_one) -> signed_cell {
    const bool is_positive = is_one != flip_a;
    return pair(to_signed_digit(is_positive ? 1 : -1), gtos_flipped(rest, is_positive != flip_b));
  });
  auto by_size = case_pair(rest, [=](const lazy<gray_digit>& b, const lazy<gray_code>& t) {
    return on_side(b, [=](bool is_one) -> signed_cell {
      if (is_one == flip_b) return {};  // ⊥: |x| ≥ 1/2, so the sign will arrive
      return pair(to_signed_digit(0), gtos_from(a, flip_a, t, true));
    });
  });
  return amb(std::move(by_sign), std::move(by_size));
}

inline lazy<concurrent_stream<signed_digit>> gtos_flipped(lazy<gray_code> code, bool flip_a) {
  return case_pair(std::move(code), [flip_a](const auto& a, const auto& rest) {
    return gtos_from(a, flip_a, rest, false);
  });
}

}  // namespace detail

/// Converts Gray code to signed digits. For each digit it races the first two Gray digits, of which
/// at most one is ⊥, and waits for no more of the code than it must. This is the paper's program in
/// its simplified, fused form.
inline lazy<concurrent_stream<signed_digit>> gtos(lazy<gray_code> code) {
  return detail::gtos_flipped(std::move(code), false);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
