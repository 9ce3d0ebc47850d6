#pragma once

// The elementary functions on balls of either back end, from its kernels.
//
// A result is empty if the ball is too wide to show that it exists, and a ball that is wholly
// outside the domain throws. Like a root, a function that is defined at the edge of its domain
// counts an argument as on it until the precision says otherwise.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/kernels.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>

namespace angelic::detail {

template <ball Ball>
struct ball_functions {
  using kernel = kernels<Ball>;
  using maybe = std::optional<Ball>;

  static maybe exp(const Ball& a, std::int64_t bits) {
    if (a.magnitude() <= 34) return kernel::exp(a, bits);
    // It would take as many bits as the result's exponent has, only to find it out of range.
    if (a.sign() == 0 || accuracy(a) <= 2) return std::nullopt;
    if (a.sign() > 0) throw_overflow();
    return whole(0).widened(-max_exponent);
  }

  static maybe log(const Ball& a, std::int64_t bits) {
    if (a.sign() < 0 || is_zero(a)) {
      throw std::domain_error("the logarithm of a number that is not positive");
    }
    return a.sign() > 0 ? maybe(kernel::log(a, bits)) : std::nullopt;
  }

  /// Of the same sign as `a`.
  static Ball root(const Ball& a, std::int64_t degree, std::int64_t bits) {
    if (is_zero(a)) return a;
    if (a.sign() == 0) return whole(0).widened(a.magnitude() / degree + 1);
    return with_sign(a.sign(), kernel::root(a.absolute(), degree, bits));
  }

  static maybe power(const Ball& a, const Ball& b, std::int64_t bits) {
    if (is_zero(b)) return whole(1);
    if (a.sign() > 0) return positive_power(a, b, bits);
    if (a.sign() == 0) {
      if (is_zero(a) && b.sign() < 0) throw std::domain_error("division by zero");
      if (b.sign() <= 0) return std::nullopt;
      if (is_zero(a)) return a;
      const maybe most = positive_power(whole(1).scaled(a.magnitude()), b, 64);
      return most ? maybe(most->around_zero()) : most;
    }
    if (offset_from_whole(b, bits).sign() != 0 && b.error() < -2) {
      throw std::domain_error("a negative number to a power that is not whole");
    }
    if (!is_zero(offset_from_whole(b, bits))) return std::nullopt;
    const maybe size = positive_power(a.negated(), b, bits);
    return size && !is_zero(offset_from_whole(b.scaled(-1), bits)) ? size->negated() : size;
  }

  static maybe tan(const Ball& a, std::int64_t bits) {
    const auto [sine, cosine] = kernel::sin_cos(a, bits);
    return ratio(sine, cosine, bits);
  }

  /// In (-π, π]. It jumps across the negative axis, so there `y` must be exact.
  static maybe atan2(const Ball& y, const Ball& x, std::int64_t bits) {
    if (is_zero(y) && is_zero(x)) throw std::domain_error("the angle of the origin");
    if (is_zero(y) && x.sign() < 0) return kernel::pi(bits);
    if (x.sign() > 0 && (y.sign() == 0 || x.magnitude() >= y.magnitude())) {
      return kernel::atan(y.over(x, bits), bits);
    }
    if (y.sign() == 0) return std::nullopt;
    const Ball quarter = with_sign(y.sign(), kernel::pi(bits).scaled(-1));
    return quarter.minus(kernel::atan(x.over(y, bits), bits), bits);
  }

  // Unlike Arb's own, these two hold at ±1, and take no reciprocal root near there, on which
  // MPFR 4.2.0 can overflow the stack.

  static maybe acos(const Ball& a, std::int64_t bits) {
    const auto [below, above] = roots_of_gaps(a, bits);
    return doubled(is_zero(below) ? below : atan2(below, above, bits));
  }

  static maybe asin(const Ball& a, std::int64_t bits) {
    const auto [below, above] = roots_of_gaps(a, bits);
    return doubled(atan2(a, below.times(above, bits).plus(whole(1), bits), bits));
  }

  static maybe cosh(const Ball& a, std::int64_t bits) {
    return mean_of_exps(a.absolute(), 1, bits);
  }

  static maybe sinh(const Ball& a, std::int64_t bits) {
    return odd(a, bits, [](const Ball& x, std::int64_t p) { return mean_of_exps(x, -1, p); });
  }

  static maybe tanh(const Ball& a, std::int64_t bits) {
    return odd(a, bits, [](const Ball& x, std::int64_t p) {
      const maybe decay = exp(x.negated().scaled(1), p);
      return decay ? ratio(whole(1).minus(*decay, p), whole(1).plus(*decay, p), p) : decay;
    });
  }

  static maybe asinh(const Ball& a, std::int64_t bits) {
    return odd(a, bits, [](const Ball& x, std::int64_t p) {
      return log(x.plus(x.times(x, p).plus(whole(1), p).root(p), p), p);
    });
  }

  static maybe acosh(const Ball& a, std::int64_t bits) {
    const Ball excess = a.minus(whole(1), bits);
    if (excess.sign() < 0) throw std::domain_error("acosh needs a number that is at least 1");
    if (a.sign() == 0) return std::nullopt;
    return log(a.plus(excess.times(a.plus(whole(1), bits), bits).root(bits), bits), bits);
  }

  static maybe atanh(const Ball& a, std::int64_t bits) {
    return odd(a, bits, [](const Ball& x, std::int64_t p) -> maybe {
      const Ball room = whole(1).minus(x, p);
      if (room.sign() < 0 || is_zero(room))
        throw std::domain_error("atanh needs a number in (-1, 1)");
      const maybe odds = ratio(whole(1).plus(x, p), room, p);
      const maybe twice = odds ? log(*odds, p) : odds;
      return twice ? maybe(twice->scaled(-1)) : twice;
    });
  }

  /// `a` less the whole number that is nearest to its midpoint.
  static Ball offset_from_whole(const Ball& a, std::int64_t bits) {
    return a.minus(Ball(a.nearest()), bits);
  }

 private:
  static Ball whole(std::int64_t n) { return Ball(n); }
  static Ball with_sign(int sign, const Ball& size) { return sign < 0 ? size.negated() : size; }
  static maybe doubled(const maybe& a) { return a ? maybe(a->scaled(1)) : a; }

  static maybe ratio(const Ball& a, const Ball& b, std::int64_t bits) {
    return b.sign() != 0 ? maybe(a.over(b, bits)) : std::nullopt;
  }

  static maybe positive_power(const Ball& a, const Ball& b, std::int64_t bits) {
    if (b.sign() > 0 && b.magnitude() < 20 && is_zero(offset_from_whole(b, bits))) {
      return whole_power(a, b.nearest().template convert_to<std::int64_t>(), bits);
    }
    return exp(kernel::log(a, bits).times(b, bits), bits);
  }

  /// √(1 - a) and √(1 + a), which are in the ratio tan(acos(a)/2).
  static std::pair<Ball, Ball> roots_of_gaps(const Ball& a, std::int64_t bits) {
    const Ball below = whole(1).minus(a, bits);
    const Ball above = whole(1).plus(a, bits);
    if (below.sign() < 0 || above.sign() < 0) {
      throw std::domain_error("asin and acos need a number in [-1, 1]");
    }
    return {below.root(bits), above.root(bits)};
  }

  /// (exp(x) + sign·exp(-x)) / 2.
  static maybe mean_of_exps(const Ball& x, int sign, std::int64_t bits) {
    const maybe growth = exp(x, bits);
    const maybe decay = growth ? ratio(whole(sign), *growth, bits) : growth;
    return decay ? maybe(growth->plus(*decay, bits).scaled(-1)) : decay;
  }

  /// An odd function that is within |a|³ of a small `a`. `f` gets an argument that is not plainly
  /// negative, and the bits that it will lose near zero.
  template <std::invocable<const Ball&, std::int64_t> F>
  static maybe odd(const Ball& a, std::int64_t bits, F f) {
    if (is_zero(a)) return a;
    if (a.magnitude() < -bits / 2)
      return a.widened(std::max(3 * a.magnitude(), a.magnitude() - bits - 8));
    const maybe size = f(with_sign(a.sign(), a), bits - std::min<std::int64_t>(a.magnitude(), 0));
    return size ? maybe(with_sign(a.sign(), *size)) : size;
  }
};

}  // namespace angelic::detail
