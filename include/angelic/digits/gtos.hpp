#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/types.hpp>

#include <utility>

namespace angelic {
namespace detail {

/// `gtos` of the code a : rest.
inline lazy<concurrent_stream<signed_digit>> gtos_from(lazy<gray_digit> a, lazy<gray_code> rest) {
  return case_pair(std::move(rest), [a = std::move(a)](const auto& b, const auto& t) {
    auto by_sign = then(a, [b, t](const head<gray_digit>& sign) {
      return sign.is_left() ? pair(to_signed_digit(-1), gtos_from(b, t))
                            : pair(to_signed_digit(1), gtos_from(flip(b), t));
    });
    auto by_size = then(b, [a, t](const head<gray_digit>& is_small) -> decltype(by_sign) {
      if (is_small.is_left()) return {};  // ⊥: |x| ≥ 1/2, so the sign will arrive
      return pair(to_signed_digit(0), gtos_from(a, flip_head(t)));
    });
    return amb(std::move(by_sign), std::move(by_size));
  });
}

}  // namespace detail

/// Converts Gray code to signed digits. For each digit it races the first two Gray digits, of which
/// at most one is ⊥. This is the paper's program in its simplified, fused form.
inline lazy<concurrent_stream<signed_digit>> gtos(lazy<gray_code> code) {
  return case_pair(std::move(code), &detail::gtos_from);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
