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
  auto is_small = case_sum(
      b, [] { return bottom<unit>(); }, [] { return nil(); });
  return amb(then(leftright(a), [](const lazy<boolean>& sign) { return left(sign); }),
             then(std::move(is_small), [](const lazy<unit>& u) { return right<boolean>(u); }));
}

inline lazy<choice<signed_digit>> gscomp(lazy<gray_code> code) {
  return case_pair(std::move(code), [](const auto& a, const auto& rest) {
    return case_pair(rest, [a](const auto& b, const auto&) { return con_sd(a, b); });
  });
}

/// Given a first signed digit d of x: that digit, and the Gray code of 2x - d.
inline lazy<product<signed_digit, gray_code>> onedigit(lazy<gray_code> code,
                                                       const head<signed_digit>& d) {
  return detail::on_halves(code, [d](const auto& a, const auto& rest) {
    if (d.is_left()) {
      return then(d.left(), [rest](const head<boolean>& sign) {
        return sign.is_left() ? pair(to_signed_digit(-1), rest)
                              : pair(to_signed_digit(1), flip_head(rest));
      });
    }
    return detail::on_halves(rest, [a](const auto&, const auto& p) {
      return pair(to_signed_digit(0), lazy<gray_code>(pair(a, flip_head(p))));
    });
  });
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
