#pragma once

// Questions whose answers are numbers. Each returns at once; `evaluate` or `ed` does the work.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/intervals.hpp>
#include <angelic/digits/rational.hpp>
#include <angelic/real/detail/rounding.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <utility>

namespace angelic {
namespace detail {

inline constexpr std::size_t max_places = 10'000'000;

inline void check_accuracy(std::int64_t bits) {
  if (bits >= 0 && bits <= max_accuracy) return;
  throw std::length_error("an accuracy runs from 0 to the limit of " +
                          std::to_string(max_accuracy) + " bits, not " + std::to_string(bits));
}

/// An integer at most 3/4 from x·2^bits.
template <ball Ball>
lazy<integer> scaled_integer(const basic_real<Ball>& x, std::int64_t bits, precision_limit limit) {
  check_accuracy(bits);
  return refine(real_access::of(x), {.absolute = bits + 2}, limit,
                [bits](const Ball& found) { return found.scaled(bits).nearest(); });
}

inline void check_places(std::size_t count, const char* what) {
  if (count <= max_places) return;
  throw std::length_error(std::to_string(count) + what + " are more than the limit of " +
                          std::to_string(max_places));
}

/// ±d.ddd·10^exponent.
struct decimal_float {
  std::string digits;  // after a minus sign, if it is negative
  std::int64_t exponent = 0;
};

/// `found` encloses `x` to a few more than `count` digits, and 10^exponent is at most |x|.
template <ball Ball>
lazy<decimal_float> round_digits(const Ball& found, const basic_real<Ball>& x, std::int64_t count,
                                 std::int64_t exponent, precision_limit limit) {
  const scale unit{.tens = count - 1 - exponent};
  return then(round_from(found, x, unit, first_extra_bits, limit), [=](const Ball& n) {
    std::string digits = n.nearest_text();
    if (std::ssize(digits) - (n.sign() < 0 ? 1 : 0) > count) {
      return round_digits(found, x, count, exponent + 1, limit);
    }
    return value(decimal_float{std::move(digits), exponent});
  });
}

/// The first digits of `x`, which is not zero.
template <ball Ball>
lazy<decimal_float> leading_digits(const basic_real<Ball>& x, std::int64_t count,
                                   precision_limit limit) {
  const accuracy_goal goal{.relative = scale{count}.bits() + first_extra_bits + 12};
  return refine(real_access::of(x), goal, limit, [=](const Ball& found) {
    const auto least = static_cast<double>(found.midpoint().magnitude() - 1);
    const auto exponent = static_cast<std::int64_t>(std::floor(least * 0.301029995663981 - 0.001));
    return round_digits(found, x, count, exponent, limit);
  });
}

/// As in C: e+05.
inline std::string exponent_text(std::int64_t exponent) {
  const std::string size = std::to_string(std::abs(exponent));
  return (exponent < 0 ? "e-" : "e+") + std::string(size.size() < 2 ? 1 : 0, '0') + size;
}

/// The whole number `digits` over 10^places.
inline std::string with_point(std::string digits, std::size_t places) {
  const std::size_t sign = digits.front() == '-' ? 1 : 0;
  if (digits.size() - sign <= places) digits.insert(sign, places + 1 + sign - digits.size(), '0');
  if (places > 0) digits.insert(digits.size() - places, 1, '.');
  return digits;
}

}  // namespace detail

/// The back end's own enclosure of `x`, with a radius of at most 2^-bits. For an `arb_real` that is
/// an `arb_ball`. Throws `std::length_error` unless 0 ≤ bits ≤ 2^28.
template <detail::ball Ball>
lazy<Ball> to_ball(const basic_real<Ball>& x, std::int64_t bits, precision_limit limit = {}) {
  detail::check_accuracy(bits);
  return detail::refine(detail::real_access::of(x), {.absolute = bits}, limit,
                        [](const Ball& found) { return found; });
}

/// An interval around `x`, at most 2^-bits wide. Throws `std::length_error` unless 0 ≤ bits ≤ 2^28.
template <detail::ball Ball>
lazy<interval> to_interval(const basic_real<Ball>& x, std::int64_t bits,
                           precision_limit limit = {}) {
  detail::check_accuracy(bits);
  return detail::refine(
      detail::real_access::of(x), {.absolute = bits + 2}, limit, [bits, limit](const Ball& found) {
        detail::check_length(found, limit);
        const integer n = found.scaled(bits + 1).nearest();
        return detail::scaled_down(n - 1, n + 1, static_cast<std::size_t>(bits + 1));
      });
}

// These round to nearest. A tie goes to even if it is cheap to prove; otherwise, within 2^-20 units
// of a tie, the result may be either neighbour. Zero has no sign.

/// It may be infinite.
template <detail::ball Ball>
lazy<double> to_double(const basic_real<Ball>& x, precision_limit limit = {}) {
  const detail::accuracy_goal goal{.absolute = 1074 + detail::first_extra_bits + 1,
                                   .relative = 53 + detail::first_extra_bits + 4};
  return detail::refine(detail::real_access::of(x), goal, limit, [=](const Ball& found) {
    const std::int64_t shift = std::min<std::int64_t>(53 - found.midpoint().magnitude(), 1074);
    return then(detail::round_from(found, x, {.twos = shift}, detail::first_extra_bits, limit),
                [shift](const Ball& rounded) {
                  const auto n = rounded.nearest().template convert_to<std::int64_t>();
                  return std::ldexp(static_cast<double>(n), static_cast<int>(-shift));
                });
  });
}

/// `x` with so many places after the point. Throws `std::length_error` for more than 10,000,000.
template <detail::ball Ball>
lazy<std::string> to_decimal(const basic_real<Ball>& x, std::size_t places,
                             precision_limit limit = {}) {
  detail::check_places(places, " places");
  return then(detail::round_to(x, {static_cast<std::int64_t>(places)}, limit),
              [places](const Ball& n) { return detail::with_point(n.nearest_text(), places); });
}

/// `x` with so many significant digits, such as 5.076e-435. At zero it answers where `sign` would.
/// Throws `std::length_error` unless there are from 1 to 10,000,000.
template <detail::ball Ball>
lazy<std::string> to_significant(const basic_real<Ball>& x, std::size_t digits,
                                 precision_limit limit = {}) {
  detail::check_places(digits, " digits");
  if (digits == 0) throw std::length_error("a number needs at least one significant digit");
  const auto found = then(sign(x, limit), [=](int side) {
    if (side == 0) return value(detail::decimal_float{"0"});
    return detail::leading_digits(x, static_cast<std::int64_t>(digits), limit);
  });
  return then(found, [digits](const detail::decimal_float& n) {
    return detail::with_point(n.digits, digits - 1) + detail::exponent_text(n.exponent);
  });
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE lazy<integer> detail::scaled_integer(const real&, std::int64_t,
                                                           precision_limit);
ANGELIC_REAL_INSTANCE lazy<interval> to_interval(const real&, std::int64_t, precision_limit);
ANGELIC_REAL_INSTANCE lazy<double> to_double(const real&, precision_limit);
ANGELIC_REAL_INSTANCE lazy<std::string> to_decimal(const real&, std::size_t, precision_limit);
ANGELIC_REAL_INSTANCE lazy<detail::decimal_float> detail::leading_digits(const real&, std::int64_t,
                                                                         precision_limit);
#endif

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
