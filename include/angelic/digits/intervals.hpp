#pragma once

// What a finite prefix says about a number.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/rational.hpp>
#include <angelic/digits/types.hpp>

#include <cstddef>
#include <span>

namespace angelic {
namespace detail {

inline void check_digit(int d) {
  if (d < -1 || d > 1) refuse_digit("a digit is -1, 0 or 1", d);
}

inline interval scaled_down(const integer& lower, const integer& upper, std::size_t bits) {
  const integer scale = integer(1) << bits;
  return {rational(lower, scale), rational(upper, scale)};
}

}  // namespace detail

/// Exactly the numbers whose signed digits can begin with `digits`: width 2^(1-n) for n digits.
inline interval signed_interval(std::span<const int> digits) {
  integer plus;
  integer minus;
  auto bit = static_cast<unsigned>(digits.size());
  for (const int d : digits) {
    detail::check_digit(d);
    --bit;
    if (d != 0) bit_set(d > 0 ? plus : minus, bit);
  }
  return detail::scaled_down(plus - minus - 1, plus - minus + 1, digits.size());
}

/// The smallest interval around the numbers whose Gray code can begin with `digits`, in which 0
/// stands for a digit that is not known.
inline interval gray_interval(std::span<const int> digits) {
  integer lower = -1;
  integer upper = 1;
  integer one = 1;
  for (auto d = digits.rbegin(); d != digits.rend(); ++d) {
    detail::check_digit(*d);
    // |x| = (1 - t(x)) / 2
    const integer nearest = one - upper;
    const integer furthest = one - lower;
    lower = *d > 0 ? nearest : integer(-furthest);
    upper = *d < 0 ? integer(-nearest) : furthest;
    one <<= 1;
  }
  return detail::scaled_down(lower, upper, digits.size());
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
