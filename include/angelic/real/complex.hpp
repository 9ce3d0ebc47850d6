#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/real/branching.hpp>
#include <angelic/real/bridges.hpp>
#include <angelic/real/functions.hpp>
#include <angelic/real/loops.hpp>
#include <angelic/real/printing.hpp>
#include <angelic/real/real.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <sstream>
#include <utility>

namespace angelic {

/// re + im·i. Its functions are found by an unqualified call.
template <detail::real_type Real = real>
struct exact_complex {
  exact_complex() = default;
  exact_complex(Real x, Real y) : re(std::move(x)), im(std::move(y)) {}

  template <std::convertible_to<Real> X>
  exact_complex(X x) : re(std::move(x)) {}

  friend exact_complex operator+(const exact_complex& z) { return z; }
  friend exact_complex operator-(const exact_complex& z) { return {-z.re, -z.im}; }
  friend exact_complex operator+(const exact_complex& z, const exact_complex& w) {
    return {z.re + w.re, z.im + w.im};
  }
  friend exact_complex operator-(const exact_complex& z, const exact_complex& w) {
    return {z.re - w.re, z.im - w.im};
  }
  friend exact_complex operator*(const exact_complex& z, const exact_complex& w) {
    return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re};
  }
  friend exact_complex operator/(const exact_complex& z, const exact_complex& w) {
    const exact_complex top = z * conj(w);
    const Real bottom = norm(w);
    return {top.re / bottom, top.im / bottom};
  }

  exact_complex& operator+=(const exact_complex& w) { return *this = *this + w; }
  exact_complex& operator-=(const exact_complex& w) { return *this = *this - w; }
  exact_complex& operator*=(const exact_complex& w) { return *this = *this * w; }
  exact_complex& operator/=(const exact_complex& w) { return *this = *this / w; }

  friend exact_complex conj(const exact_complex& z) { return {z.re, -z.im}; }

  /// The square of `abs`.
  friend Real norm(const exact_complex& z) { return z.re * z.re + z.im * z.im; }
  friend Real abs(const exact_complex& z) { return sqrt(norm(z)); }

  /// As `atan2`.
  friend Real arg(const exact_complex& z) { return atan2(z.im, z.re); }

  friend exact_complex exp(const exact_complex& z) {
    const Real size = exp(z.re);
    return {size * cos(z.im), size * sin(z.im)};
  }

  /// One of the two square roots, for every `z`, and the same at every precision. No continuous
  /// function gives one, so it has to be chosen: it is the principal one if `re` is not negative.
  friend exact_complex sqrt(const exact_complex& z) {
    const Real size = abs(z);
    const Real u = sqrt((size + z.re) / 2);
    const Real v = sqrt((size - z.re) / 2);

    // Away from zero, z lies in one of four open half-planes, and each has its formula.
    const auto half_plane = choose_true({z.re > 0, z.im > 0, 0 > z.im, 0 > z.re});
    const Real x(then(half_plane, [=](std::size_t i) { return i == 3 ? z.im / (2 * v) : u; }));
    const Real y(then(half_plane, [=](std::size_t i) {
      return i == 0 ? z.im / (2 * u) : i == 2 ? -v : v;
    }));

    if (detail::plain_order(*detail::real_access::of(size), {}) == 1) return {x, y};

    // At zero that choice never arrives, but near zero, 0 is close enough to either root.
    const auto everywhere = [&](const Real& part) {
      return limit([=](std::int64_t n) {
        return piecewise<Real>({{size > 0, part}, {pow(Real(4), -n) > size, 0}});
      });
    };
    return {everywhere(x), everywhere(y)};
  }

  /// As `std::complex` is written: (re,im).
  friend std::ostream& operator<<(std::ostream& out, const exact_complex& z) {
    std::ostringstream both;
    both.copyfmt(out);
    both.width(0);
    both << '(' << z.re << ',' << z.im << ')';
    return out << both.str();
  }

  Real re;
  Real im;
};

template <detail::real_type Real>
struct detail::state_traits<exact_complex<Real>> {
  using real = Real;
  static void each(exact_complex<Real>& z, std::invocable<Real&> auto& f) {
    f(z.re);
    f(z.im);
  }
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
