#pragma once

// Reals on Arb, with its elementary functions. Link with the CMake target angelic::arb.
//
// The code here only keeps Arb's arguments in their domains. Like `sqrt`, a function that is
// defined at the edge of its domain counts an argument as on it until the precision says otherwise.

#include <angelic/detail/prologue.hpp>

#include <angelic/real.hpp>
#include <angelic/real/arb_ball.hpp>

#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>

namespace angelic {

using arb_real = basic_real<arb_ball>;

namespace detail {

/// An exact number that is at least as large as every |point| of `a`.
inline arb_ball upper_bound(const arb_ball& a) {
  arb_ball bound;
  arb_get_abs_ubound_arf(arb_midref(bound.get()), a.get(), MAG_BITS);
  return bound;
}

inline arb_ball checked_exp(const arb_ball& a, std::int64_t bits) {
  // Arb would need as many bits as the result's exponent has, only to find it out of range.
  if (a.sign() != 0 && accuracy(a) > 2 && a.magnitude() > 34) {
    if (a.sign() > 0) throw_overflow();
    return arb_ball().widened(-max_exponent);
  }
  return arb_ball::of(arb_exp, a.get(), bits);
}

inline arb_ball positive_power(const arb_ball& a, const arb_ball& b, std::int64_t bits) {
  if (b.magnitude() <= 32) return arb_ball::of(arb_pow, a.get(), b.get(), bits);
  return checked_exp(arb_ball::of(arb_log, a.get(), bits).times(b, bits), bits);
}

inline std::optional<arb_ball> ball_power(const arb_ball& a, const arb_ball& b, std::int64_t bits) {
  if (is_zero(b)) return arb_ball(1);
  if (a.sign() > 0) return positive_power(a, b, bits);
  if (a.sign() == 0) {
    if (is_zero(a) && b.sign() < 0) throw std::domain_error("division by zero");
    if (b.sign() <= 0) return std::nullopt;
    return is_zero(a) ? a : positive_power(upper_bound(a), b, bits).around_zero();
  }
  if (arb_contains_int(b.get()) == 0) {
    throw std::domain_error("a negative number to a power that is not whole");
  }
  if (arb_is_int(b.get()) == 0) return std::nullopt;
  const arb_ball size = positive_power(a.negated(), b, bits);
  return arb_is_int_2exp_si(b.get(), 1) != 0 ? size : size.negated();
}

/// The two shorter sides of a right triangle with a hypotenuse of √2 and an angle of acos(a)/2.
/// Unlike Arb's own asin and acos, this holds at ±1, and takes no reciprocal root near there, on
/// which MPFR 4.2.0 can overflow the stack.
inline std::pair<arb_ball, arb_ball> half_angle_sides(const arb_ball& a, std::int64_t bits) {
  const arb_ball below = arb_ball(1).minus(a, bits);
  const arb_ball above = arb_ball(1).plus(a, bits);
  if (below.sign() < 0 || above.sign() < 0) {
    throw std::domain_error("asin and acos need a number in [-1, 1]");
  }
  return {below.root(bits), above.root(bits)};
}

/// `x`, but exactly whole once its measure and its enclosure show that it is.
inline arb_real exactly_if_whole(const arb_real& x) {
  const measure size = real_access::of(x)->size();
  if (size.kind != number_class::rational) return x;
  const auto snap = [size](const arb_ball& a, std::int64_t bits) {
    const arb_ball whole =
        arb_ball::of(arb_floor, a.plus(arb_ball(1).scaled(-1), bits).get(), bits);
    const bool is_whole = arb_is_int(whole.get()) != 0;
    return is_whole && size.proves_zero(a.minus(whole, bits).magnitude()) ? whole : a;
  };
  return operate<arb_ball>(loses_too_much, snap, x);
}

}  // namespace detail

inline arb_real pi() { return lift<arb_real>(arb_const_pi); }
inline arb_real e() { return lift<arb_real>(arb_const_e); }

inline arb_real exp(const arb_real& x) {
  return detail::operate<arb_ball>(detail::loses_too_much, &detail::checked_exp, x);
}

/// The natural logarithm.
inline arb_real log(const arb_real& x) {
  const auto logarithm = [](const arb_ball& a, std::int64_t bits) {
    if (arb_is_nonpositive(a.get()) != 0) {
      throw std::domain_error("the logarithm of a number that is not positive");
    }
    return arb_ball::of(arb_log, a.get(), bits);
  };
  return detail::operate<arb_ball>("the argument of a logarithm may be exactly zero", logarithm, x);
}

/// A negative `x` needs a `y` that is whole, and is built from fractions or computed without
/// rounding.
inline arb_real pow(const arb_real& x, const arb_real& y) {
  if (const auto n = detail::as_fraction(y); n && n->bottom == 1) return pow(x, n->top);
  return detail::operate<arb_ball>(
      "the base of a power may be exactly zero, or be negative with an exponent that is not known "
      "to be whole",
      &detail::ball_power, x, detail::exactly_if_whole(y));
}

/// The real cube root, of a number of either sign.
inline arb_real cbrt(const arb_real& x) {
  const auto root = [](const arb_ball& a, std::int64_t bits) {
    const arb_ball size = a.sign() == 0 ? detail::upper_bound(a) : a.absolute();
    const arb_ball found = arb_ball::of(arb_root_ui, size.get(), 3U, bits);
    return a.sign() == 0 ? found.around_zero() : a.sign() > 0 ? found : found.negated();
  };
  return lift(root, x);
}

inline arb_real sin(const arb_real& x) { return lift(arb_sin, x); }
inline arb_real cos(const arb_real& x) { return lift(arb_cos, x); }
inline arb_real atan(const arb_real& x) { return lift(arb_atan, x); }

inline arb_real tan(const arb_real& x) {
  return detail::operate<arb_ball>("the argument of tan may be exactly a pole",
                                   detail::on_balls<arb_ball>(arb_tan), x);
}

inline arb_real acos(const arb_real& x) {
  const auto angle = [](const arb_ball& a, std::int64_t bits) {
    const auto [opposite, adjacent] = detail::half_angle_sides(a, bits);
    return arb_ball::of(arb_atan2, opposite.get(), adjacent.get(), bits).scaled(1);
  };
  return lift(angle, x);
}

/// asin x = 2·atan(x / (1 + √(1 - x²))), which keeps the relative accuracy of a small `x`.
inline arb_real asin(const arb_real& x) {
  const auto angle = [](const arb_ball& a, std::int64_t bits) {
    const auto [opposite, adjacent] = detail::half_angle_sides(a, bits);
    const arb_ball ratio = a.over(opposite.times(adjacent, bits).plus(arb_ball(1), bits), bits);
    return arb_ball::of(arb_atan, ratio.get(), bits).scaled(1);
  };
  return lift(angle, x);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
