#pragma once

// Algorithms on exact reals and on digit streams, written as a user of the library would.

#include <angelic/real.hpp>

#include <concepts>
#include <cstdint>
#include <utility>

namespace example {

using angelic::integer;
using angelic::interval;
using angelic::lazy;
using angelic::rational;
using angelic::real;
using angelic::signed_digits;

/// Ever smaller intervals in which `f` goes from negative to positive. Bisection would hang if its
/// midpoint were a root; of two inner points, the one whose sign arrives first is used.
template <std::invocable<real> F>
lazy<angelic::stream<interval>> trisect(F f, const interval& range) {
  const auto cut_at = [&](const rational& x) {
    return then(angelic::delay([=] { return f(x) < 0; }), [=](bool is_negative) {
      return is_negative ? interval{x, range.upper} : interval{range.lower, x};
    });
  };
  const rational third = (range.upper - range.lower) / 3;
  return then(unamb(cut_at(range.lower + third), cut_at(range.upper - third)),
              [f](const interval& next) -> lazy<angelic::stream<interval>> {
                return pair(angelic::value(next), trisect(f, next));
              });
}

/// The first of `ranges` that is at most `width` wide.
inline lazy<interval> first_within(const rational& width, lazy<angelic::stream<interval>> ranges) {
  return case_pair(std::move(ranges), [=](const lazy<interval>& first, const auto& rest) {
    return then(first, [=](const interval& range) {
      return range.upper - range.lower <= width ? first : first_within(width, rest);
    });
  });
}

/// A root of `f`, which is negative at the lower end, positive at the upper, and nowhere flat at 0.
/// All precisions read one stream of intervals, so they agree on which root it is.
template <std::invocable<real> F>
real find_root(F f, const interval& range) {
  return angelic::from_enclosures([ranges = trisect(f, range)](std::int64_t bits) {
    return first_within(rational(1, integer(1) << bits), ranges);
  });
}

/// Term `n` of Muller's recurrence. It tends to 6, and with any rounding at all, to 100.
template <class Number>
  requires std::constructible_from<Number, int>
Number muller(std::uint64_t n) {
  Number u = 2;
  Number next = -4;
  for (; n > 0; --n) u = std::exchange(next, 111 - 1130 / next + 3000 / (next * u));
  return u;
}

/// Step `n` of the chaotic map x ← 3.75·x·(1 - x), from 1/2.
template <class Number>
  requires std::constructible_from<Number, double>
Number logistic(std::uint64_t n) {
  const Number rate = 3.75;
  Number x = 0.5;
  for (; n > 0; --n) x = rate * x * (1 - x);
  return x;
}

/// `f` takes the first digits of `x` and `y`, and then the rest of each.
template <std::invocable<int, int, lazy<signed_digits>, lazy<signed_digits>> F>
lazy<signed_digits> case_digits(lazy<signed_digits> x, lazy<signed_digits> y, F f) {
  return angelic::case_digit(std::move(x), [=](int d, const lazy<signed_digits>& xs) {
    return angelic::case_digit(y, [=](int e, const lazy<signed_digits>& ys) -> lazy<signed_digits> {
      return f(d, e, xs, ys);
    });
  });
}

/// (carry + x + y) / 4, for a carry from -2 to 2.
inline lazy<signed_digits> quarter_sum(int carry, lazy<signed_digits> x, lazy<signed_digits> y) {
  return case_digits(std::move(x), std::move(y), [carry](int d, int e, auto xs, auto ys) {
    const int total = 2 * carry + d + e;
    const int digit = total > 2 ? 1 : total < -2 ? -1 : 0;
    return pair(angelic::to_signed_digit(digit), quarter_sum(total - 4 * digit, xs, ys));
  });
}

/// (x + y) / 2, in constant space.
inline lazy<signed_digits> average(lazy<signed_digits> x, lazy<signed_digits> y) {
  return case_digits(std::move(x), std::move(y),
                     [](int d, int e, auto xs, auto ys) { return quarter_sum(d + e, xs, ys); });
}

/// The state of an on-line multiplication that has read `count` digits of each factor.
struct partial_product {
  unsigned count = 0;
  integer x = 0;  // the digits read, as integers
  integer y = 0;
  integer owed = 0;  // x·y, less the digits written, in units of 4^-count
};

/// x·y. The output runs two digits behind the input, which fixes what is owed to within 1/4 of
/// the range that remains.
inline lazy<signed_digits> product(lazy<signed_digits> x, lazy<signed_digits> y,
                                   partial_product p = {}) {
  return case_digits(std::move(x), std::move(y), [p](int d, int e, auto xs, auto ys) {
    partial_product next{p.count + 1, 2 * p.x + d, 2 * p.y + e,
                         4 * p.owed + 2 * (d * p.y + e * p.x) + d * e};
    if (next.count < 3) return product(xs, ys, next);
    const integer quarter = integer(1) << (next.count + 1);
    const int digit = next.owed > quarter ? 1 : next.owed < -quarter ? -1 : 0;
    next.owed -= 2 * digit * quarter;
    return lazy<signed_digits>(pair(angelic::to_signed_digit(digit), product(xs, ys, next)));
  });
}

}  // namespace example
