#pragma once

// The elementary functions, on either back end. An argument outside the domain makes the result ⊥,
// with a `std::domain_error`, as soon as the precision shows it.

#include <angelic/detail/prologue.hpp>

#include <angelic/real/detail/ball_functions.hpp>
#include <angelic/real/real.hpp>

#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace angelic {
namespace detail {

/// Anything but a real that converts to one.
template <class T, class Ball>
concept number_for = !real_type<T> && std::convertible_to<const T&, basic_real<Ball>>;

/// `if_negative` is the error for a negative `x`, or null if that has a negative root.
template <ball Ball>
basic_real<Ball> make_root(const basic_real<Ball>& x, std::int64_t degree,
                           const char* if_negative) {
  const auto root = [degree, if_negative](const Ball& a, std::int64_t bits) {
    if (a.sign() < 0 && if_negative != nullptr) throw std::domain_error(if_negative);
    return ball_functions<Ball>::root(a, degree, bits);
  };
  return make_real<basic_real<Ball>, function_node_for<Ball, 1, decltype(root)>>(
      root, loses_too_much, real_access::of(x)->size().root(degree), real_access::of(x),
      from_fraction<Ball>({degree, 1}));
}

/// `x`, but exactly whole once its measure and its enclosure show that it is.
template <ball Ball>
basic_real<Ball> exactly_if_whole(const basic_real<Ball>& x) {
  const measure size = real_access::of(x)->size();
  if (size.kind != number_class::rational) return x;
  const auto snap = [size](const Ball& a, std::int64_t bits) {
    const Ball offset = ball_functions<Ball>::offset_from_whole(a, bits);
    return size.proves_zero(offset.magnitude()) ? Ball(a.nearest()) : a;
  };
  return operate<Ball>(loses_too_much, snap, x);
}

/// The k with x = base^k, if `x` is a known fraction and there is one.
template <ball Ball>
std::optional<int> whole_logarithm(const basic_real<Ball>& x, unsigned base) {
  const operand<Ball>& given = *real_access::of(x);
  if (given.node() != nullptr && given.node()->op() != operation::constant) return std::nullopt;
  const rational q = to_rational(given);
  if (q <= 0 || (numerator(q) != 1 && denominator(q) != 1)) return std::nullopt;
  // Both bases, 2 and 10, have one factor 2.
  const integer n = numerator(q) * denominator(q);
  const auto k = static_cast<unsigned>(lsb(n));
  if (n != integer(boost::multiprecision::pow(integer(base), k))) return std::nullopt;
  return static_cast<int>(k) * (q < 1 ? -1 : 1);
}

}  // namespace detail

template <detail::real_type Real>
Real pi() {
  using Ball = typename Real::ball_type;
  return detail::operate<Ball>(detail::loses_too_much, &detail::kernels<Ball>::pi);
}

template <detail::real_type Real>
Real e() {
  using Ball = typename Real::ball_type;
  return detail::operate<Ball>(detail::loses_too_much, &detail::kernels<Ball>::e);
}

template <detail::ball Ball>
basic_real<Ball> exp(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::exp, x);
}

/// The natural logarithm.
template <detail::ball Ball>
basic_real<Ball> log(const basic_real<Ball>& x) {
  return detail::operate<Ball>("the argument of a logarithm may be exactly zero",
                               &detail::ball_functions<Ball>::log, x);
}

template <detail::ball Ball>
basic_real<Ball> log2(const basic_real<Ball>& x) {
  const std::optional<int> k = detail::whole_logarithm(x, 2);
  return k ? *k : log(x) / log(basic_real<Ball>(2));
}

template <detail::ball Ball>
basic_real<Ball> log10(const basic_real<Ball>& x) {
  const std::optional<int> k = detail::whole_logarithm(x, 10);
  return k ? *k : log(x) / log(basic_real<Ball>(10));
}

/// An odd root takes a number of either sign. Throws `std::invalid_argument` unless `degree` ≥ 1.
template <detail::ball Ball>
basic_real<Ball> nth_root(const basic_real<Ball>& x, int degree) {
  if (degree < 1)
    throw std::invalid_argument("there is no root of degree " + std::to_string(degree));
  if (degree <= 2) return degree == 1 ? x : sqrt(x);
  return detail::make_root(x, degree,
                           degree % 2 == 0 ? "an even root of a negative number" : nullptr);
}

template <detail::ball Ball>
basic_real<Ball> cbrt(const basic_real<Ball>& x) {
  return nth_root(x, 3);
}

/// A negative `x` needs a `y` that is whole, and is built from fractions or computed without
/// rounding. To a fraction with a denominator up to 100, it is a power of a root, whose sign is
/// exact.
template <detail::ball Ball>
basic_real<Ball> pow(const basic_real<Ball>& x, const std::type_identity_t<basic_real<Ball>>& y) {
  if (const auto f = detail::as_fraction(y); f && f->bottom <= 100) {
    constexpr const char* if_negative = "a negative number to a power that is not whole";
    return pow(f->bottom == 1 ? x : detail::make_root(x, f->bottom, if_negative), f->top);
  }
  return detail::operate<Ball>(
      "the base of a power may be exactly zero, or be negative with an exponent that is not known "
      "to be whole",
      &detail::ball_functions<Ball>::power, x, detail::exactly_if_whole(y));
}

template <detail::ball Ball, detail::number_for<Ball> X>
basic_real<Ball> pow(const X& x, const basic_real<Ball>& y) {
  return pow(basic_real<Ball>(x), y);
}

template <detail::ball Ball>
basic_real<Ball> hypot(const basic_real<Ball>& x, const std::type_identity_t<basic_real<Ball>>& y) {
  return sqrt(x * x + y * y);
}

template <detail::ball Ball, detail::number_for<Ball> X>
basic_real<Ball> hypot(const X& x, const basic_real<Ball>& y) {
  return hypot(y, x);
}

template <detail::ball Ball>
basic_real<Ball> sin(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::kernels<Ball>::sin, x);
}

template <detail::ball Ball>
basic_real<Ball> cos(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::kernels<Ball>::cos, x);
}

template <detail::ball Ball>
basic_real<Ball> tan(const basic_real<Ball>& x) {
  return detail::operate<Ball>("the argument of tan may be exactly a pole",
                               &detail::ball_functions<Ball>::tan, x);
}

template <detail::ball Ball>
basic_real<Ball> asin(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::asin, x);
}

template <detail::ball Ball>
basic_real<Ball> acos(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::acos, x);
}

template <detail::ball Ball>
basic_real<Ball> atan(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::kernels<Ball>::atan, x);
}

/// The angle of (x, y), in (-π, π]. On the negative axis, `y` must be a zero that is built from
/// fractions or computed without rounding.
template <detail::ball Ball>
basic_real<Ball> atan2(const basic_real<Ball>& y, const std::type_identity_t<basic_real<Ball>>& x) {
  return detail::operate<Ball>(
      "the point of atan2 may be exactly on the negative axis, or the origin",
      &detail::ball_functions<Ball>::atan2, y, x);
}

template <detail::ball Ball, detail::number_for<Ball> Y>
basic_real<Ball> atan2(const Y& y, const basic_real<Ball>& x) {
  return atan2(basic_real<Ball>(y), x);
}

template <detail::ball Ball>
basic_real<Ball> sinh(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::sinh, x);
}

template <detail::ball Ball>
basic_real<Ball> cosh(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::cosh, x);
}

template <detail::ball Ball>
basic_real<Ball> tanh(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::tanh, x);
}

template <detail::ball Ball>
basic_real<Ball> asinh(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::asinh, x);
}

template <detail::ball Ball>
basic_real<Ball> acosh(const basic_real<Ball>& x) {
  return detail::operate<Ball>(detail::loses_too_much, &detail::ball_functions<Ball>::acosh, x);
}

template <detail::ball Ball>
basic_real<Ball> atanh(const basic_real<Ball>& x) {
  return detail::operate<Ball>("the argument of atanh may be exactly 1 or -1",
                               &detail::ball_functions<Ball>::atanh, x);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
