#pragma once

// Three ways to sum a series on Boost's integers. Each result is a ball that covers the rounding
// and the terms that were left out.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/boost_ball.hpp>
#include <angelic/real/detail/fraction.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

namespace angelic::detail {

/// 1 + y/d(1) + y²/(d(1)·d(2)) + …, to `places` binary places, where |y| ≤ 1/4 and each d(k) ≥ 1.
/// By rectangular splitting, N terms take 2√N long products.
///
/// In units of the last place: each power of y is off by at most 3, since a product adds 1 to a
/// quarter of its factors' errors. Each of the N steps of Horner's rule then adds 3 for its power,
/// 1 for a division, and 7 for a product with a partial sum, which is below 2; it magnifies no
/// earlier error. The terms left out are below 1, and the series has a slope below 2.
template <std::invocable<std::int64_t> Divisor>
boost_ball taylor_sum(const boost_ball& y, Divisor d, std::int64_t places) {
  const std::int64_t gain = std::min(-y.magnitude(), places + 1);
  std::int64_t terms = 0;
  for (std::int64_t zeros = 0; zeros <= places;) zeros += gain + word_length(d(++terms)) - 1;

  const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(terms)));
  std::vector<integer> powers{integer(1) << places, y.scaled(places).nearest()};
  const bool alternates = powers[1] < 0;
  if (alternates) powers[1] = -powers[1];
  for (std::size_t j = 2; j <= side; ++j) {
    powers.emplace_back(powers[j / 2] * powers[j - j / 2] >> places);
  }

  // The partial sum is `top / bottom`, which saves most of the divisions. It stays positive.
  integer top;
  integer part;
  std::int64_t bottom = 1;
  for (std::int64_t k = terms; k > 0; --k) {
    if (!is_small_product(bottom, d(k))) top /= std::exchange(bottom, 1);
    bottom *= d(k);
    if (static_cast<std::size_t>(k) % side == 0) top = top * powers[side] >> places;
    part = powers[static_cast<std::size_t>(k - 1) % side] * bottom;
    alternates ? top = part - top : top += part;
  }
  const boost_ball sum = boost_ball(integer(top / bottom)).widened(word_length(11 * terms + 2));
  return sum.scaled(-places).plus(y.radius().around_zero().scaled(1), places + 2);
}

/// x - x·y/(1 + step) + x·y²/(1 + 2·step) - …, where |y| ≤ 1/2, down to terms of size 2^last. Those
/// that are left out add up to less than twice the first. It is for a tiny y, which needs few
/// terms.
inline boost_ball short_sum(const boost_ball& x, const boost_ball& y, std::int64_t step,
                            std::int64_t last) {
  if (y.magnitude() > -1) throw std::logic_error("angelic: a series was given a poor first guess");
  const auto bits_for = [last](std::int64_t size) {
    return std::max(size - last, std::int64_t{0}) + 8;
  };
  const std::int64_t bits = bits_for(x.magnitude());
  boost_ball sum = x;
  boost_ball power = x;
  for (std::int64_t k = 1; power.magnitude() + y.magnitude() >= last; ++k) {
    power = power.times(y, bits_for(power.magnitude() + y.magnitude())).negated();
    sum = sum.plus(power.over(boost_ball(1 + step * k), bits_for(power.magnitude())), bits);
  }
  return is_zero(x) ? x : sum.widened(last);
}

/// The sum of a(k)·p(1)…p(k)/(q(1)…q(k)) over a range of k is `t/q`.
struct split_sum {
  integer p;
  integer q;
  integer t;
};

/// Binary splitting, which is exact. `term(k)` gives p(k), q(k) and a(k)·p(k).
template <std::invocable<std::int64_t> Term>
split_sum split_series(const Term& term, std::int64_t first, std::int64_t end) {
  if (end - first == 1) return term(first);
  const split_sum front = split_series(term, first, (first + end) / 2);
  const split_sum back = split_series(term, (first + end) / 2, end);
  return {front.p * back.p, front.q * back.q, front.t * back.q + front.p * back.t};
}

}  // namespace angelic::detail
