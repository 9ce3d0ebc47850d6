#pragma once

// Digits and digit streams for the numbers in [-1, 1], encoded as in the paper.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/data.hpp>
#include <angelic/graph/match.hpp>

#include <stdexcept>
#include <string>
#include <utility>

namespace angelic {
namespace detail {

[[noreturn]] ANGELIC_COLD inline void refuse_digit(const char* rule, int d) {
  throw std::invalid_argument(rule + (", not " + std::to_string(d)));
}

}  // namespace detail

/// -1 is Left and 1 is Right. Where the digit is the sign of zero, it may be either, or ⊥.
using gray_digit = boolean;

/// Digit i is the sign of tⁱ(x), where t(x) = 1 - 2|x|.
using gray_code = stream<gray_digit>;

/// -1 is Left(Left), 1 is Left(Right), and 0 is Right.
using signed_digit = sum<boolean, unit>;

/// x is the sum of dᵢ·2^-(i+1).
using signed_digits = stream<signed_digit>;

/// A stream with a race at every cell.
template <class T>
using concurrent_stream = fix<choice<product<T, self>>>;

/// Throws `std::invalid_argument` unless `d` is -1 or 1.
inline lazy<gray_digit> to_gray_digit(int d) {
  if (d != -1 && d != 1) detail::refuse_digit("a Gray digit is -1 or 1", d);
  return d < 0 ? left() : right();
}

/// Throws `std::invalid_argument` unless `d` is -1, 0 or 1.
ANGELIC_INLINE lazy<signed_digit> to_signed_digit(int d) {
  if (d < -1 || d > 1) detail::refuse_digit("a signed digit is -1, 0 or 1", d);
  return d == 0 ? right<boolean>() : left(d < 0 ? left() : right());
}

/// Throws `undefined` if the digit has not arrived.
inline int to_int(const data<gray_digit>& d) { return d.is_left() ? -1 : 1; }
inline int to_int(const data<signed_digit>& d) { return d.is_left() ? to_int(d.left()) : 0; }

/// The opposite Gray digit. One that has arrived is flipped at once, without a thunk.
inline lazy<gray_digit> flip(const lazy<gray_digit>& d) {
  return detail::match_side(d, [](bool is_one) { return is_one ? left() : right(); });
}

/// The Gray code of -x: the same code with its first digit flipped.
inline lazy<gray_code> flip_head(lazy<gray_code> code) {
  return match_pair(code, [](const auto& d, const auto& rest) { return pair(flip(d), rest); });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
