#pragma once

// Whole numbers near a real. Each is ⊥ if it has more bits than the limit.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/rational.hpp>
#include <angelic/real/detail/rounding.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

namespace angelic {

/// The greatest whole number that is at most `x`. At a whole number it answers where `sign` would.
template <detail::ball Ball>
lazy<integer> floor(const basic_real<Ball>& x, precision_limit limit = {}) {
  return detail::refine(detail::real_access::of(x), {.absolute = 2}, limit, [=](const Ball& found) {
    detail::check_length(found, limit);
    const integer n = found.nearest();
    const int side = found.minus(Ball(n), 64).sign();
    return then(side != 0 ? value(side) : sign(x - n, limit),
                [n](int sure) { return sure < 0 ? integer(n - 1) : n; });
  });
}

/// The least that is at least `x`, likewise.
template <detail::ball Ball>
lazy<integer> ceil(const basic_real<Ball>& x, precision_limit limit = {}) {
  return then(angelic::floor(-x, limit), [](const integer& n) { return integer(-n); });
}

/// The nearest whole number, for every `x`. A tie goes to the even one if it is cheap to prove;
/// otherwise, within 2^-20 of a tie, it may be either.
template <detail::ball Ball>
lazy<integer> round(const basic_real<Ball>& x, precision_limit limit = {}) {
  return then(detail::round_to(x, {}, limit), [](const Ball& n) { return n.nearest(); });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
