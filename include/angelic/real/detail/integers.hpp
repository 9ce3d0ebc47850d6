#pragma once

// Boost multiplies long integers in less than quadratic time, but does not divide or print them so.
// These functions reduce the other operations to multiplication. Arguments are not negative.

#include <angelic/detail/config.hpp>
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
ANGELIC_DECL integer take_quotient(integer& a, const integer& b);

ANGELIC_DECL integer quotient(integer a, const integer& b);

/// ⌊√n⌋ or one more: a step of Newton's method from the root of the upper half.
ANGELIC_DECL integer near_root(const integer& n);

ANGELIC_DECL std::string decimal_text(integer n);

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_REAL
#include <angelic/real/detail/integers.ipp>
#endif
