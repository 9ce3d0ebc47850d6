#pragma once

// The whole number nearest to a real, in some unit. Every printed digit comes through here.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/sign.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace angelic::detail {

/// The factor 10^tens·2^twos.
struct scale {
  std::int64_t tens = 0;
  std::int64_t twos = 0;

  /// Its logarithm, less at most 1.
  [[nodiscard]] std::int64_t bits() const noexcept {
    return twos + tens * 3'321'928'095 / 1'000'000'000;
  }

  template <ball Ball>
  [[nodiscard]] Ball of(const Ball& x, std::int64_t precision) const {
    if (tens == 0) return x.scaled(twos);
    const Ball power = whole_power(Ball(std::int64_t{10}), std::abs(tens), precision + 40);
    return (tens > 0 ? x.times(power, precision) : x.over(power, precision)).scaled(twos);
  }

  template <ball Ball>
  [[nodiscard]] basic_real<Ball> of(const basic_real<Ball>& x) const {
    return x * pow(basic_real<Ball>(10), tens) * pow(basic_real<Ball>(2), twos);
  }
};

/// An exact enclosure meets any goal, however large it is, so its length needs a check of its own.
template <ball Ball>
void check_length(const Ball& x, precision_limit limit) {
  const std::int64_t most = std::clamp<std::int64_t>(limit.extra_bits, 64, max_accuracy);
  if (x.magnitude() > most) throw out_of_precision(most, "the value is too large to write out");
}

/// How many bits beyond the unit a rounding first asks for, and how many at most.
inline constexpr std::int64_t first_extra_bits = 4;
inline constexpr std::int64_t most_extra_bits = 24;

/// x·unit, rounded, as an exact ball. `found` encloses `x` to `extra` bits beyond the unit, and
/// more are asked for only while the rounding is open. A tie goes to even, if it is cheap to prove.
template <ball Ball>
lazy<Ball> round_from(const Ball& found, const basic_real<Ball>& x, scale unit, std::int64_t extra,
                      precision_limit limit) {
  const std::int64_t length =
      std::max<std::int64_t>(found.magnitude() + unit.bits(), 0) + extra + 8;
  const Ball scaled = unit.of(found, length);
  const integer nearest = scaled.nearest();
  const Ball offset = scaled.minus(Ball(nearest), length);
  const Ball margin = offset.absolute().minus(Ball(std::int64_t{1}).scaled(-1), 64);
  if (margin.sign() != 0) return value(Ball(nearest));

  const integer below = offset.sign() > 0 ? nearest : integer(nearest - 1);
  const auto by_side = [below, nearest](int side) {
    if (side == unknown_sign) return Ball(nearest);
    return Ball(integer(below + (side > 0 || (side == 0 && below % 2 != 0) ? 1 : 0)));
  };
  if (is_zero(margin)) return value(by_side(0));
  if (extra >= most_extra_bits) {
    const basic_real<Ball> gap = 2 * unit.of(x) - integer(2 * below + 1);
    return then(cheap_sign(real_access::of(gap), limit), by_side);
  }
  const std::int64_t more = std::min(2 * extra, +most_extra_bits);
  const accuracy_goal goal{.absolute = unit.bits() + 1 + more, .relative = length + more - extra};
  return refine(real_access::of(x), goal, limit,
                [=](const Ball& closer) { return round_from(closer, x, unit, more, limit); });
}

/// The same for a unit that is known in advance.
template <ball Ball>
lazy<Ball> round_to(const basic_real<Ball>& x, scale unit, precision_limit limit) {
  return refine(real_access::of(x), {.absolute = unit.bits() + 1 + first_extra_bits}, limit,
                [=](const Ball& found) {
                  check_length(found, limit);
                  return round_from(found, x, unit, first_extra_bits, limit);
                });
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE lazy<boost_ball> round_to(const real&, scale, precision_limit);
#endif

}  // namespace angelic::detail
