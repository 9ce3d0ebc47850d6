#pragma once

// The Gray-to-signed-digit converter in the parts that the paper extracts from its proof.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/types.hpp>
#include <angelic/graph/functions.hpp>

#include <concepts>
#include <utility>

namespace angelic::paper {

/// From the first two Gray digits of x: its sign, or else that |x| ≤ 1/2.
inline lazy<choice<signed_digit>> con_sd(const lazy<gray_digit>& a, const lazy<gray_digit>& b) {
  return amb(detail::match_side(a, [](bool is_one) { return to_signed_digit(is_one ? 1 : -1); }),
             detail::match_side(b, [](bool is_one) {
               return is_one ? to_signed_digit(0) : bottom<signed_digit>();
             }));
}

inline lazy<choice<signed_digit>> gscomp(lazy<gray_code> code) {
  return match_pair(lazy(std::move(code)), [](const auto& a, const auto& rest) {
    return match_pair(
        rest, [](const auto& b, const auto&, const auto& first) { return con_sd(first, b); }, a);
  });
}

/// Given a first signed digit d of x: that digit, and the Gray code of 2x - d.
inline lazy<product<signed_digit, gray_code>> onedigit(lazy<gray_code> code,
                                                       const head<signed_digit>& d) {
  const auto after_sign = [](bool is_one, const lazy<gray_code>& rest) {
    return pair(to_signed_digit(is_one ? 1 : -1), is_one ? flip_head(rest) : rest);
  };
  const auto after_zero = [](const auto&, const lazy<gray_code>& t, const lazy<gray_digit>& a) {
    return pair(to_signed_digit(0), lazy<gray_code>(pair(a, flip_head(t))));
  };
  return match_pair(
      lazy(std::move(code)),
      [=](const auto& a, const auto& rest, const auto& digit) {
        return digit.is_left() ? detail::match_side(digit.left(), after_sign, rest)
                               : match_pair(rest, after_zero, a);
      },
      d);
}

/// One step of the conversion.
inline lazy<choice<product<signed_digit, gray_code>>> s(lazy<gray_code> code) {
  auto first = gscomp(code);
  return mapamb([code = std::move(code)](const head<signed_digit>& d) { return onedigit(code, d); },
                std::move(first));
}

/// Applies `f` to what follows the digit, on both sides.
template <class X, std::invocable<const lazy<X>&> F>
auto mon(F f, lazy<choice<product<signed_digit, X>>> step) {
  return mapamb(
      [f](const head<product<signed_digit, X>>& p) { return pair(p.first(), f(p.second())); },
      std::move(step));
}

/// gtos = mon gtos ∘ s.
inline lazy<concurrent_stream<signed_digit>> gtos(lazy<gray_code> code) {
  return mon([](const lazy<gray_code>& rest) { return paper::gtos(rest); }, s(std::move(code)));
}

}  // namespace angelic::paper

#include <angelic/detail/epilogue.hpp>
