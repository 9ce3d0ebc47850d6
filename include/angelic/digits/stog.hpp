#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/streams.hpp>
#include <angelic/digits/types.hpp>

#include <concepts>
#include <optional>
#include <utility>

namespace angelic {
namespace detail {

/// A digit that has wholly arrived needs no step.
inline std::optional<int> known_digit(const lazy<signed_digit>& d) noexcept {
  const std::optional<bool> is_zero = known_side(d);
  if (!is_zero) return std::nullopt;
  if (*is_zero) return 0;
  const std::optional<bool> is_positive = known_side(peek(d)->left());
  return is_positive ? std::optional(*is_positive ? 1 : -1) : std::nullopt;
}

}  // namespace detail

/// `f` takes the first digit of `s` as an `int`, and the rest of `s`.
template <std::copy_constructible F>
  requires std::invocable<const F&, int, const lazy<signed_digits>&>
auto case_digit(lazy<signed_digits> s, F f) {
  return case_pair(std::move(s), [f](const auto& d, const lazy<signed_digits>& rest) {
    const auto with = [&f, &rest](int n) { return [f, rest, n] { return f(n, rest); }; };
    using result = lazy<detail::result_t<const F&, int, const lazy<signed_digits>&>>;
    if (const std::optional<int> known = detail::known_digit(d)) {
      return detail::access::wrap<result>(detail::invoke_lifted(f, int{*known}, rest));
    }
    const auto by_sign = [minus = with(-1), plus = with(1)](const auto& sign) {
      return case_sum(sign, minus, plus);
    };
    return result(case_sum(d, by_sign, with(0)));
  });
}

namespace detail {

/// The sign of `factor`·x, which never arrives if all the digits of x are 0.
inline lazy<gray_digit> sign_of(int factor, lazy<signed_digits> x) {
  return case_digit(std::move(x), [factor](int d, const lazy<signed_digits>& rest) {
    return d == 0 ? sign_of(factor, rest) : to_gray_digit(factor * d);
  });
}

inline lazy<gray_code> stog_scaled(int factor, lazy<signed_digits> x);

/// The Gray code of 2|x| - 1.
inline lazy<gray_code> stog_folded(lazy<signed_digits> x) {
  return case_digit(std::move(x), [](int d, const lazy<signed_digits>& rest) -> lazy<gray_code> {
    if (d != 0) return stog_scaled(d, rest);
    return pair(to_gray_digit(-1), stog_folded(rest));
  });
}

/// The Gray code of `factor`·x, where `factor` is -1 or 1.
inline lazy<gray_code> stog_scaled(int factor, lazy<signed_digits> x) {
  return case_digit(std::move(x),
                    [factor](int d, const lazy<signed_digits>& rest) -> lazy<gray_code> {
                      if (d != 0) return pair(to_gray_digit(factor * d), stog_scaled(-d, rest));
                      return pair(sign_of(factor, rest), pair(to_gray_digit(1), stog_folded(rest)));
                    });
}

}  // namespace detail

/// Converts signed digits to Gray code, without a race. If the digits end in zeros, one Gray digit
/// diverges, and while it is held it keeps the zeros that have been read.
inline lazy<gray_code> stog(lazy<signed_digits> x) { return detail::stog_scaled(1, std::move(x)); }

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
