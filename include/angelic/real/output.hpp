#pragma once

// Questions whose answers are numbers. Each returns at once; `evaluate` or `ed` does the work.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/intervals.hpp>
#include <angelic/digits/rational.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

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

/// An exact enclosure meets any goal, however large it is, so its length needs a check of its own.
template <ball Ball>
void check_length(const Ball& x, precision_limit limit) {
  const std::int64_t most = std::clamp<std::int64_t>(limit.extra_bits, 64, max_accuracy);
  if (x.magnitude() > most) throw out_of_precision(most, "the value is too large to write out");
}

template <ball Ball>
Ball power_of_ten(std::size_t n, std::int64_t bits) {
  if (n == 0) return Ball(std::int64_t{1});
  const Ball half = power_of_ten<Ball>(n / 2, bits);
  return half.times(n % 2 == 0 ? half : half.times(Ball(std::int64_t{10}), bits), bits);
}

/// The digits of x·10^places, rounded. It asks for `extra` bits beyond the last place, and for more
/// only if those leave the rounding open.
template <ball Ball>
lazy<std::string> rounded_digits(const basic_real<Ball>& x, std::size_t places, std::int64_t extra,
                                 precision_limit limit) {
  constexpr std::int64_t most_extra = 24;
  const auto bits = static_cast<std::int64_t>(places) * 3322 / 1000 + extra;
  return refine(real_access::of(x), {.absolute = bits}, limit, [=](const Ball& found) {
    check_length(found, limit);
    const std::int64_t length = std::max<std::int64_t>(found.magnitude(), 0) + bits + 8;
    const Ball scaled = found.times(power_of_ten<Ball>(places, length), length);
    const Ball offset = scaled.minus(Ball(scaled.nearest()), length).absolute();
    const bool is_open = offset.minus(Ball(std::int64_t{1}).scaled(-1), 64).sign() == 0;
    if (!is_open || extra >= most_extra) return value(scaled.nearest_text());
    return rounded_digits(x, places, std::min(2 * extra, +most_extra), limit);
  });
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

/// `x` itself if it is a double, and otherwise one of its two neighbours, which may be infinite.
template <detail::ball Ball>
lazy<double> to_double(const basic_real<Ball>& x, precision_limit limit = {}) {
  constexpr std::int64_t below_every_double = 1100;
  return detail::refine(
      detail::real_access::of(x), {.absolute = below_every_double, .relative = 64}, limit,
      [](const Ball& found) {
        const std::int64_t shift = std::min(62 - found.magnitude(), +below_every_double);
        const auto n = found.scaled(shift).nearest().template convert_to<std::int64_t>();
        return std::ldexp(static_cast<double>(n), static_cast<int>(-shift)) + 0.0;
      });
}

/// `x` with so many places after the point, less than one unit in the last place from the truth.
/// It is rounded to nearest unless `x` is within 2^-20 units of a tie. Zero has no sign.
/// Throws `std::length_error` for more than 10,000,000 places.
template <detail::ball Ball>
lazy<std::string> to_decimal(const basic_real<Ball>& x, std::size_t places,
                             precision_limit limit = {}) {
  if (places > detail::max_places) {
    throw std::length_error(std::to_string(places) + " places are more than the limit of " +
                            std::to_string(detail::max_places));
  }
  return then(detail::rounded_digits(x, places, 4, limit), [places](std::string text) {
    const std::size_t sign = text.front() == '-' ? 1 : 0;
    if (text.size() - sign <= places) text.insert(sign, places + 1 + sign - text.size(), '0');
    if (places > 0) text.insert(text.size() - places, 1, '.');
    return text;
  });
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE lazy<integer> detail::scaled_integer(const real&, std::int64_t,
                                                           precision_limit);
ANGELIC_REAL_INSTANCE lazy<interval> to_interval(const real&, std::int64_t, precision_limit);
ANGELIC_REAL_INSTANCE lazy<double> to_double(const real&, precision_limit);
ANGELIC_REAL_INSTANCE lazy<std::string> to_decimal(const real&, std::size_t, precision_limit);
#endif

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
