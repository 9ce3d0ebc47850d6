#pragma once

// The digit streams of a fraction.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/rational.hpp>
#include <angelic/digits/streams.hpp>
#include <angelic/digits/types.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace angelic {
namespace detail {

template <class N>
concept numerator_type = std::same_as<N, std::int64_t> || std::same_as<N, integer>;

/// The digits of p/q. `next(p, q)` gives one, and leaves in `p` the numerator of what remains.
template <class Digit, numerator_type N, std::invocable<N&, const N&> Next>
lazy<stream<Digit>> expand(N p, N q, Next next) {
  return delay([p = std::move(p), q = std::move(q), next] {
    std::array<lazy<Digit>, cells_per_step> digits;
    N remainder = p;
    for (lazy<Digit>& d : digits) d = next(remainder, q);
    lazy<stream<Digit>> cells = expand<Digit>(std::move(remainder), q, next);
    for (auto d = digits.rbegin(); d != digits.rend(); ++d)
      cells = pair(std::move(*d), std::move(cells));
    return cells;
  });
}

template <class Digit, std::copy_constructible Next>
lazy<stream<Digit>> expand(const rational& x, Next next) {
  integer p = numerator(x);
  integer q = denominator(x);
  if (p > q || p < -q) throw std::domain_error("a digit stream needs a number in [-1, 1]");
  if (msb(q) >= 60) return expand<Digit>(std::move(p), std::move(q), std::move(next));
  return expand<Digit>(p.convert_to<std::int64_t>(), q.convert_to<std::int64_t>(), std::move(next));
}

}  // namespace detail

/// The Gray code of `x`. If `x` is dyadic, one digit is the sign of zero: `at_zero` stands there.
/// Throws `std::domain_error` unless -1 ≤ x ≤ 1.
inline lazy<gray_code> to_gray_code(const rational& x,
                                    lazy<gray_digit> at_zero = diverge<gray_digit>()) {
  return detail::expand<gray_digit>(x, [at_zero = std::move(at_zero)](auto& p, const auto& q) {
    const bool is_zero = p == 0;
    const bool is_negative = p < 0;
    p *= is_negative ? 2 : -2;
    p += q;
    return is_zero ? at_zero : is_negative ? left() : right();
  });
}

/// Signed digits of `x`. Throws `std::domain_error` unless -1 ≤ x ≤ 1.
inline lazy<signed_digits> to_signed_digits(const rational& x) {
  return detail::expand<signed_digit>(x, [](auto& p, const auto& q) {
    p *= 2;
    const int d = p >= q ? 1 : p + q <= 0 ? -1 : 0;
    p -= d * q;
    return to_signed_digit(d);
  });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
