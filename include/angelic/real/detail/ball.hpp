#pragma once

// What a back end provides, and the operations that follow from it.

#include <angelic/digits/rational.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace angelic::detail {

/// Stands for the exponent of zero. Sums of a few of these do not overflow.
inline constexpr std::int64_t no_exponent = -(std::int64_t{1} << 60);

/// No value, not even an intermediate one, may exceed 2 to this power.
inline constexpr std::int64_t max_exponent = std::int64_t{1} << 30;

/// A midpoint and a radius. Each operation encloses all its results on points of its operands, and
/// rounds to `bits` significant bits. Operands are finite, a divisor excludes zero, and `root`
/// ignores the negative part of its operand.
template <class B>
concept ball = std::copyable<B> && requires(const B& a, const integer& n, std::int64_t bits) {
  B(bits);  // exactly that integer
  B(n);     // likewise
  { a.plus(a, bits) } -> std::same_as<B>;
  { a.minus(a, bits) } -> std::same_as<B>;
  { a.times(a, bits) } -> std::same_as<B>;
  { a.over(a, bits) } -> std::same_as<B>;
  { a.root(bits) } -> std::same_as<B>;
  { a.negated() } -> std::same_as<B>;
  { a.absolute() } -> std::same_as<B>;
  { a.midpoint() } -> std::same_as<B>;     // exact
  { a.radius() } -> std::same_as<B>;       // likewise
  { a.around_zero() } -> std::same_as<B>;  // holds a and -a, and is exact if both are 0
  { a.scaled(bits) } -> std::same_as<B>;   // times 2^bits
  { a.widened(bits) } -> std::same_as<B>;  // with at least 2^bits more radius
  { a.is_finite() } -> std::same_as<bool>;
  { a.sign() } -> std::same_as<int>;                  // 0 if it contains zero
  { a.magnitude() } -> std::same_as<std::int64_t>;    // k with |point| ≤ 2^k, nearly the least
  { a.error() } -> std::same_as<std::int64_t>;        // k with radius ≤ 2^k, nearly the least
  { a.nearest() } -> std::same_as<integer>;           // to the midpoint
  { a.nearest_text() } -> std::same_as<std::string>;  // the same, in decimal
};

template <ball B>
bool is_zero(const B& a) {
  return a.magnitude() == no_exponent;
}

/// The number of leading bits that are right: huge for an exact ball, even zero.
template <ball B>
std::int64_t accuracy(const B& a) {
  const std::int64_t error = a.error();
  return error == no_exponent ? -no_exponent : a.magnitude() - error;
}

/// A product, quotient or root has no more right bits than its operands, so more would be wasted.
template <ball B>
std::int64_t useful_bits(const B& a, const B& b, std::int64_t bits) {
  constexpr std::int64_t guard = 40;
  return bits <= 4 * guard ? bits : std::min(bits, std::min(accuracy(a), accuracy(b)) + guard);
}

[[noreturn]] inline void throw_overflow() {
  throw std::overflow_error("a value is larger than the limit of 2^" +
                            std::to_string(max_exponent));
}

template <ball B>
B enclose_rational(const rational& x, std::int64_t bits) {
  return B(integer(numerator(x))).over(B(integer(denominator(x))), bits);
}

/// To so many bits after the point, and at least so many in all.
template <ball B>
B enclose_absolutely(const rational& x, std::int64_t bits) {
  const B top(integer(numerator(x)));
  const B bottom(integer(denominator(x)));
  return top.over(bottom, bits + std::max<std::int64_t>(top.magnitude() - bottom.magnitude(), 0));
}

template <ball B>
B enclose_interval(const interval& x, std::int64_t bits) {
  if (x.lower > x.upper) throw std::invalid_argument("an enclosure ends below its beginning");
  const B lower = enclose_absolutely<B>(x.lower, bits);
  const B half_width = enclose_absolutely<B>(x.upper, bits).minus(lower, bits).scaled(-1);
  bits += std::max<std::int64_t>(lower.magnitude(), 0);
  return is_zero(half_width) ? lower : lower.plus(half_width, bits).widened(half_width.magnitude());
}

/// `n` is not negative.
template <ball B>
B whole_power(const B& x, std::int64_t n, std::int64_t bits) {
  if (n <= 1) return n == 1 ? x : B(std::int64_t{1});
  const B half = whole_power(x, n / 2, bits);
  const B square = half.times(half, bits);
  return n % 2 == 0 ? square : square.times(x, bits);
}

/// The same on another back end, to so many significant bits.
template <ball To, ball From>
To convert_ball(const From& x, std::int64_t bits) {
  if (is_zero(x)) return To(std::int64_t{0});
  const std::int64_t unit = std::max(x.magnitude() - bits, x.error() - 30);
  const To mid = To(x.scaled(-unit).nearest());
  const To radius = To(integer(x.radius().scaled(-unit).nearest() + 2));
  return mid.plus(radius.around_zero(), bits + 2).scaled(unit);
}

/// The greater of `a` and `b` if `direction` is 1, and the lesser if it is -1. It is no further
/// from that of the midpoints than the greater radius.
template <ball B>
B extreme(int direction, const B& a, const B& b, std::int64_t bits) {
  if (const int side = a.minus(b, bits).sign(); side != 0) return side == direction ? a : b;
  const B gap = a.midpoint().minus(b.midpoint(), bits);
  const B excess = a.radius().minus(b.radius(), 64);
  B radius = (excess.sign() > 0 ? a : b).radius();
  for (const B* undecided : {&gap, &excess}) {
    if (undecided->sign() == 0) radius = radius.around_zero().plus(undecided->around_zero(), 64);
  }
  return (gap.sign() == direction ? a : b).midpoint().plus(radius.around_zero(), bits);
}

/// `x` less the sum of `count` products. The first factors are adjacent, and the second are
/// `stride` apart. A back end may have a quicker way.
template <ball B>
B less_products(B x, const B* a, const B* b, std::int64_t stride, std::int64_t count,
                std::int64_t bits) {
  if constexpr (requires { x.minus_dot(a, b, stride, count, bits); }) {
    return x.minus_dot(a, b, stride, count, bits);
  } else {
    for (std::int64_t i = 0; i < count; ++i) {
      const B& factor = b[i * stride];
      x = x.minus(a[i].times(factor, useful_bits(a[i], factor, bits)), bits);
    }
    return x;
  }
}

}  // namespace angelic::detail
