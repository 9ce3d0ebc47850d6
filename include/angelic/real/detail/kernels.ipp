#pragma once

// Each kernel works at the midpoint, in ball arithmetic, and then adds the radius times a bound on
// its slope. So the only errors that need an argument are those of the series, in series.hpp.

#include <angelic/real/detail/kernels.hpp>
#include <angelic/real/detail/series.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <memory>
#include <mutex>
#include <numbers>
#include <utility>

namespace angelic::detail {

/// Covers what a series loses, and the few operations around it.
inline constexpr std::int64_t kernel_guard = 32;

/// The best enclosure of a constant so far. It is never destroyed, since a thread may outlast
/// `main`.
class constant_cache {
 public:
  template <std::invocable<std::int64_t> F>
  boost_ball get(std::int64_t bits, F compute) {
    std::unique_lock lock(mutex_);
    std::shared_ptr<const boost_ball> known = best_;
    lock.unlock();
    if (!known || accuracy(*known) < bits) {
      known = std::make_shared<const boost_ball>(compute(bits + kernel_guard));
      lock.lock();
      if (!best_ || accuracy(*best_) < accuracy(*known)) best_ = known;
      lock.unlock();
    }
    return known->times(boost_ball(1), bits + 2);
  }

 private:
  std::mutex mutex_;
  std::shared_ptr<const boost_ball> best_;
};

/// By the Chudnovskys' series. Its terms alternate, and term k is at most (1 + 41k)·2^-47k of the
/// first.
ANGELIC_DECL boost_ball kernels<boost_ball>::pi(std::int64_t bits) {
  static constant_cache& cache = *new constant_cache;
  return cache.get(bits, [](std::int64_t p) {
    const auto term = [](std::int64_t k) {
      if (k == 0) return split_sum{1, 1, 13'591'409};
      const integer above = -integer(6 * k - 5) * (2 * k - 1) * (6 * k - 1);
      return split_sum{above, integer(k) * k * k * 10'939'058'860'032'000,
                       above * (13'591'409 + 545'140'134 * k)};
    };
    const std::int64_t terms = p / 47 + 2;
    const split_sum sum = split_series(term, 0, terms);
    const boost_ball divisor =
        boost_ball(sum.t).widened(bit_length(sum.t) - 47 * terms + word_length(1 + 41 * terms) + 1);
    return boost_ball(10'005)
        .root(p)
        .times(boost_ball(integer(426'880 * sum.q)), p)
        .over(divisor, p);
  });
}

/// After 1/n!, the rest of the series is less than that again.
ANGELIC_DECL boost_ball kernels<boost_ball>::e(std::int64_t bits) {
  static constant_cache& cache = *new constant_cache;
  return cache.get(bits, [](std::int64_t p) {
    std::int64_t n = 1;
    for (std::int64_t zeros = 0; zeros < p;) zeros += word_length(++n) - 1;
    const split_sum sum = split_series([](std::int64_t k) { return split_sum{1, k, 1}; }, 1, n + 1);
    return boost_ball(integer(sum.t + sum.q)).over(boost_ball(sum.q), p).widened(-p);
  });
}

/// How often to halve an argument of that magnitude. It balances the doublings against the terms.
inline std::int64_t halvings_for(std::int64_t magnitude, std::int64_t bits) {
  const auto depth = static_cast<std::int64_t>(0.7 * std::cbrt(static_cast<double>(bits)));
  return std::max<std::int64_t>(magnitude + depth + 2, 0);
}

/// exp(x) is exp(x/2^h) squared h times, and exp(x ± r) is within exp(x)·(1 ± 2r) for r ≤ 1.
ANGELIC_DECL boost_ball kernels<boost_ball>::exp(const boost_ball& a, std::int64_t bits) {
  if (is_zero(a)) return boost_ball(1);
  if (a.error() > 0) return exp(a.midpoint().plus(a.radius(), 64), 64).around_zero();
  bits = std::min(bits, kernel_guard - a.error());
  const std::int64_t halvings = halvings_for(a.magnitude(), bits);
  const std::int64_t p = bits + halvings + kernel_guard;
  boost_ball x = taylor_sum(
      a.midpoint().scaled(-halvings), [](std::int64_t k) { return k; }, p);
  for (std::int64_t i = 0; i < halvings; ++i) x = x.times(x, p);
  return x.plus(x.times(a.radius().scaled(1), 64).around_zero(), bits);
}

/// 1 - cos t, which doubling t takes from v to 2v(2 - v) without cancellation.
inline boost_ball versine(const boost_ball& t, std::int64_t bits) {
  const std::int64_t halvings = halvings_for(t.magnitude(), bits / 2);
  const std::int64_t p = bits + halvings;
  const boost_ball square = t.times(t, p).scaled(-2 * halvings);
  const auto divisor = [](std::int64_t k) { return (2 * k + 1) * (2 * k + 2); };
  boost_ball v = taylor_sum(square.negated(), divisor, p).times(square, p).scaled(-1);
  for (std::int64_t i = 0; i < halvings; ++i) v = v.times(boost_ball(2).minus(v, p), p).scaled(1);
  return v;
}

/// The argument is reduced by quarter turns to about [-π/4, π/4]. One that is far too large for the
/// precision is not tried, as in Arb.
ANGELIC_DECL std::pair<boost_ball, boost_ball> kernels<boost_ball>::sin_cos(const boost_ball& a,
                                                                            std::int64_t bits) {
  if (is_zero(a)) return {a, boost_ball(1)};
  const std::int64_t size = std::max<std::int64_t>(a.magnitude(), 0);
  if (a.error() > 0 || size > std::max<std::int64_t>(65'536, 4 * bits)) {
    return {boost_ball(1).around_zero(), boost_ball(1).around_zero()};
  }
  bits = std::min(bits, kernel_guard - a.error());
  const std::int64_t p = bits + kernel_guard;
  const boost_ball quarter = pi(size + p).scaled(-1);
  const integer turns = a.midpoint().over(quarter, size + 16).nearest();
  const boost_ball t = a.midpoint().minus(quarter.times(boost_ball(turns), size + p), size + p);

  const boost_ball v = versine(t, p);
  boost_ball cosine = boost_ball(1).minus(v, p);
  boost_ball sine = v.times(boost_ball(2).minus(v, p), p).root(p);
  if (t.sign() <= 0) sine = t.sign() < 0 ? sine.negated() : t.around_zero();
  for (int i = (integer(turns % 4).convert_to<int>() + 4) % 4; i > 0; --i) {
    cosine = std::exchange(sine, cosine).negated();
  }
  const boost_ball drift = a.radius().around_zero();
  return {sine.plus(drift, bits), cosine.plus(drift, bits)};
}

/// Up to this many bits, an inverse function takes its first guess from `double`.
inline constexpr std::int64_t guessed_bits = 256;

/// The midpoint of `x` is m·2^k, for an m of size 1/2 to 1. Returns m.
inline double leading_part(const boost_ball& x) {
  const integer front = x.scaled(62 - x.midpoint().magnitude()).nearest();
  return std::ldexp(static_cast<double>(front.convert_to<std::int64_t>()), -62);
}

/// A short exact number near `x`. It is zero if `x` is tiny, so that the result keeps its relative
/// accuracy.
inline boost_ball guess_from(const boost_ball& x, std::int64_t places) {
  return boost_ball(x.scaled(places).nearest()).scaled(-places);
}

inline boost_ball guess_from(double x) {
  const dyadic parts = *split(x);
  return guess_from(boost_ball(parts.mantissa).scaled(parts.exponent), 40);
}

/// The size of the last term that counts in y + f(rest).
inline std::int64_t last_place(const boost_ball& y, const boost_ball& rest, std::int64_t bits) {
  return (is_zero(y) ? rest.magnitude() : 0) - bits;
}

/// log x = y + log(1 + d), where 1 + d = x·exp(-y). That holds for any y, and a good one makes d
/// tiny.
ANGELIC_DECL boost_ball kernels<boost_ball>::log(const boost_ball& a, std::int64_t bits) {
  bits = std::min(bits, kernel_guard + std::max(accuracy(a), std::int64_t{0}));
  const boost_ball x = a.midpoint();
  const boost_ball y = bits > guessed_bits
                           ? guess_from(log(x, bits / 8 + 32), bits / 8)
                           : guess_from(std::log(leading_part(x)) +
                                        std::numbers::ln2 * static_cast<double>(x.magnitude()));
  const std::int64_t p = bits + kernel_guard;
  const boost_ball d = x.times(exp(y.negated(), p), p).minus(boost_ball(1), p);
  const boost_ball sum = y.plus(short_sum(d, d, 1, last_place(y, d, p)), p);
  return sum.plus(a.radius().over(a, 64).around_zero(), bits);
}

/// atan x = y + atan d, where d = tan(atan x - y), likewise. The slope is below 1, and below 1/x².
ANGELIC_DECL boost_ball kernels<boost_ball>::atan(const boost_ball& a, std::int64_t bits) {
  const boost_ball square = a.times(a, 64);
  const bool is_large = square.sign() != 0 && a.magnitude() > 2;
  const boost_ball drift = (is_large ? a.radius().over(square, 64) : a.radius()).around_zero();
  const boost_ball x = a.midpoint();
  if (is_zero(x)) return drift;
  const auto exponent = static_cast<int>(std::clamp<std::int64_t>(x.magnitude(), -100, 100));
  const boost_ball y = bits > guessed_bits
                           ? guess_from(atan(x, bits / 12 + 16), bits / 12)
                           : guess_from(std::atan(std::ldexp(leading_part(x), exponent)));
  const std::int64_t p = bits + kernel_guard;
  const auto [sine, cosine] = sin_cos(y, p);
  const boost_ball d = x.times(cosine, p).minus(sine, p).over(cosine.plus(x.times(sine, p), p), p);
  return y.plus(short_sum(d, d.times(d, p), 2, last_place(y, d, p)), p).plus(drift, bits);
}

/// Newton's method: the root of y^k·(1 + d) is within y·(1 + d/k ± d²), for |d| ≤ 1/2.
ANGELIC_DECL boost_ball kernels<boost_ball>::root(const boost_ball& a, std::int64_t degree,
                                                  std::int64_t bits) {
  const boost_ball k(degree);
  bits = std::min(bits, kernel_guard + std::max(accuracy(a), std::int64_t{0}));
  if (bits <= guessed_bits) return exp(log(a, bits + 32).over(k, bits + 32), bits);
  const std::int64_t p = bits + 64;
  const boost_ball y = root(a.midpoint(), degree, bits / 2 + 64).midpoint();
  const boost_ball power = whole_power(y, degree, p);
  const boost_ball d = a.minus(power, p).over(power, p / 2);
  const boost_ball change = d.over(k, p / 2).plus(d.times(d, 64).around_zero(), p / 2);
  return y.plus(y.times(change, p / 2), bits);
}

}  // namespace angelic::detail
