#pragma once

// Boost multiplies long integers in less than quadratic time, but does not divide or print them so.
// These functions reduce the other operations to multiplication. Arguments are not negative.

#include <angelic/digits/rational.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

namespace angelic::detail {

inline constexpr std::int64_t schoolbook_bits = 4096;

/// The length of |n|.
inline std::int64_t bit_length(const integer& n) {
  if (n.is_zero()) return 0;
  const std::size_t last = n.backend().size() - 1;
  const auto* limbs = n.backend().limbs();
  return static_cast<std::int64_t>(last * 8 * sizeof(*limbs) +
                                   boost::multiprecision::msb(limbs[last]) + 1);
}

/// ⌊a / b⌋. Leaves the remainder in `a`.
inline integer take_quotient(integer& a, const integer& b) {
  const std::int64_t length = bit_length(a) - bit_length(b);
  const std::int64_t spare = bit_length(b) - length - 64;
  integer q;
  if (length < 0) return q;
  if (spare > 64) {  // the low bits of b change the quotient by one at most
    integer front = a >> spare;
    q = take_quotient(front, b >> spare);
    for (a -= q * b; a < 0; a += b) --q;
  } else if (length < schoolbook_bits || bit_length(b) < schoolbook_bits) {
    divide_qr(integer(a), b, q, a);
  } else {
    const std::int64_t half = length / 2;
    integer front = a >> half;
    a -= front << half;
    q = take_quotient(front, b) << half;
    a += front << half;
    q += take_quotient(a, b);
  }
  return q;
}

inline integer quotient(integer a, const integer& b) { return take_quotient(a, b); }

/// ⌊√n⌋ or one more: a step of Newton's method from the root of the upper half.
inline integer near_root(const integer& n) {
  if (bit_length(n) <= 48) return static_cast<std::int64_t>(std::sqrt(n.convert_to<double>()));
  const std::int64_t shift = bit_length(n) / 4 - 2;
  const integer front = near_root(n >> (2 * shift));
  return ((front << shift) + quotient(n >> shift, front)) >> 1;
}

inline std::string decimal_text(integer n) {
  if (bit_length(n) < schoolbook_bits) return n.str();
  const auto places = static_cast<unsigned>(bit_length(n) / 7);  // nearly half of them
  const std::string front = decimal_text(take_quotient(n, pow(integer(10), places)));
  const std::string back = decimal_text(std::move(n));
  return front + std::string(places - back.size(), '0') + back;
}

}  // namespace angelic::detail
