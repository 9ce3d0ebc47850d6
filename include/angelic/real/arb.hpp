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

namespace angelic {

using arb_real = basic_real<arb_ball>;

namespace detail {

template <std::move_constructible F, std::same_as<arb_real>... Operands>
arb_real elementary(F f, const Operands&... operands) {
  return operate<arb_ball>(expense::elementary, f, operands...);
}

using arb_function = void (*)(arb_ptr, arb_srcptr, slong);

inline arb_real apply_arb(arb_function f, const arb_real& x) {
  return elementary(
      [f](const arb_ball& a, std::int64_t bits) { return arb_ball::of(f, a.get(), bits); }, x);
}

/// An exact number that is at least as large as every |point| of `a`.
inline arb_ball upper_bound(const arb_ball& a) {
  arb_ball bound;
  arb_get_abs_ubound_arf(arb_midref(bound.get()), a.get(), MAG_BITS);
  return bound;
}

/// The ball about zero that reaches as far as `a` does.
inline arb_ball around_zero(const arb_ball& a) {
  arb_ball result;
  arb_add_error(result.get(), a.get());
  return result;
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
    return is_zero(a) ? a : around_zero(positive_power(upper_bound(a), b, bits));
  }
  if (arb_contains_int(b.get()) == 0) {
    throw std::domain_error("a negative number to a power that is not whole");
  }
  if (arb_is_int(b.get()) == 0) return std::nullopt;
  const arb_ball size = positive_power(a.negated(), b, bits);
  return arb_is_int_2exp_si(b.get(), 1) != 0 ? size : size.negated();
}

/// `f` is monotonic on [-1, 1].
inline std::optional<arb_ball> on_unit_interval(arb_function f, const arb_ball& a,
                                                std::int64_t bits) {
  const arb_ball room = arb_ball(1).minus(a.absolute(), bits);
  if (room.sign() < 0) throw std::domain_error("asin and acos need a number in [-1, 1]");
  if (room.sign() > 0 || is_zero(room)) return arb_ball::of(f, a.get(), bits);
  if (room.magnitude() > -2) return std::nullopt;
  const arb_ball edge(a.sign());
  const arb_ball inner = edge.minus(edge.scaled(room.magnitude()), ARF_PREC_EXACT);
  return arb_ball::of(arb_union, arb_ball::of(f, edge.get(), bits).get(),
                      arb_ball::of(f, inner.get(), bits).get(), bits);
}

}  // namespace detail

inline arb_real pi() {
  return detail::elementary([](std::int64_t bits) { return arb_ball::of(arb_const_pi, bits); });
}

inline arb_real e() {
  return detail::elementary([](std::int64_t bits) { return arb_ball::of(arb_const_e, bits); });
}

inline arb_real exp(const arb_real& x) { return detail::elementary(&detail::checked_exp, x); }

/// The natural logarithm.
inline arb_real log(const arb_real& x) {
  const auto logarithm = [](const arb_ball& a, std::int64_t bits) {
    if (arb_is_nonpositive(a.get()) != 0) {
      throw std::domain_error("the logarithm of a number that is not positive");
    }
    return arb_ball::of(arb_log, a.get(), bits);
  };
  return detail::elementary(logarithm, x);
}

/// A negative `x` needs a `y` that is whole, and can be computed without rounding.
inline arb_real pow(const arb_real& x, const arb_real& y) {
  const detail::fraction* n = detail::as_fraction(y);
  if (n != nullptr && n->bottom == 1) return pow(x, n->top);
  return detail::elementary(&detail::ball_power, x, y);
}

/// The real cube root, of a number of either sign.
inline arb_real cbrt(const arb_real& x) {
  const auto root = [](const arb_ball& a, std::int64_t bits) {
    const arb_ball size = a.sign() == 0 ? detail::upper_bound(a) : a.absolute();
    const arb_ball found = arb_ball::of(arb_root_ui, size.get(), 3U, bits);
    return a.sign() == 0 ? detail::around_zero(found) : a.sign() > 0 ? found : found.negated();
  };
  return detail::elementary(root, x);
}

inline arb_real sin(const arb_real& x) { return detail::apply_arb(arb_sin, x); }
inline arb_real cos(const arb_real& x) { return detail::apply_arb(arb_cos, x); }
inline arb_real tan(const arb_real& x) { return detail::apply_arb(arb_tan, x); }
inline arb_real atan(const arb_real& x) { return detail::apply_arb(arb_atan, x); }

inline arb_real asin(const arb_real& x) {
  return detail::elementary(
      [](const arb_ball& a, std::int64_t bits) {
        return detail::on_unit_interval(arb_asin, a, bits);
      },
      x);
}

inline arb_real acos(const arb_real& x) {
  return detail::elementary(
      [](const arb_ball& a, std::int64_t bits) {
        return detail::on_unit_interval(arb_acos, a, bits);
      },
      x);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
