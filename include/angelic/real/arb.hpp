#pragma once

// Reals on Arb. Link with the CMake target angelic::arb.

#include <angelic/detail/prologue.hpp>

#include <angelic/real.hpp>
#include <angelic/real/arb_ball.hpp>

#include <cstdint>
#include <stdexcept>
#include <utility>

#if __has_include(<flint/arb_hypgeom.h>)
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

namespace angelic {

using arb_real = basic_real<arb_ball>;

template <>
struct detail::kernels<arb_ball> {
  static arb_ball pi(std::int64_t bits) { return arb_ball::of(arb_const_pi, bits); }
  static arb_ball e(std::int64_t bits) { return arb_ball::of(arb_const_e, bits); }
  static arb_ball exp(const arb_ball& a, std::int64_t bits) {
    return arb_ball::of(arb_exp, a.get(), bits);
  }
  static arb_ball log(const arb_ball& a, std::int64_t bits) {
    return arb_ball::of(arb_log, a.get(), bits);
  }
  static arb_ball sin(const arb_ball& a, std::int64_t bits) {
    return arb_ball::of(arb_sin, a.get(), bits);
  }
  static arb_ball cos(const arb_ball& a, std::int64_t bits) {
    return arb_ball::of(arb_cos, a.get(), bits);
  }
  static arb_ball atan(const arb_ball& a, std::int64_t bits) {
    return arb_ball::of(arb_atan, a.get(), bits);
  }
  static arb_ball root(const arb_ball& a, std::int64_t degree, std::int64_t bits) {
    return arb_ball::of(arb_root_ui, a.get(), static_cast<ulong>(degree), bits);
  }
  static std::pair<arb_ball, arb_ball> sin_cos(const arb_ball& a, std::int64_t bits) {
    std::pair<arb_ball, arb_ball> both;
    arb_sin_cos(both.first.get(), both.second.get(), a.get(), bits);
    return both;
  }
};

// Unlike the templates, these take whatever converts to an `arb_real`.

inline arb_real pi() { return pi<arb_real>(); }
inline arb_real e() { return e<arb_real>(); }
inline arb_real exp(const arb_real& x) { return exp<arb_ball>(x); }
inline arb_real log(const arb_real& x) { return log<arb_ball>(x); }
inline arb_real pow(const arb_real& x, const arb_real& y) { return pow<arb_ball>(x, y); }
inline arb_real cbrt(const arb_real& x) { return cbrt<arb_ball>(x); }
inline arb_real sin(const arb_real& x) { return sin<arb_ball>(x); }
inline arb_real cos(const arb_real& x) { return cos<arb_ball>(x); }
inline arb_real tan(const arb_real& x) { return tan<arb_ball>(x); }
inline arb_real asin(const arb_real& x) { return asin<arb_ball>(x); }
inline arb_real acos(const arb_real& x) { return acos<arb_ball>(x); }
inline arb_real atan(const arb_real& x) { return atan<arb_ball>(x); }

inline arb_real gamma(const arb_real& x) {
  const auto on_ball = [](const arb_ball& a, std::int64_t bits) {
    if (arb_is_int(a.get()) != 0 && a.sign() <= 0) {
      throw std::domain_error("gamma has a pole at each whole number up to 0");
    }
    return arb_ball::of(arb_gamma, a.get(), bits);
  };
  return detail::operate<arb_ball>("the argument of gamma may be exactly a pole", on_ball,
                                   detail::exactly_if_whole(x));
}

/// Riemann's.
inline arb_real zeta(const arb_real& x) {
  const auto on_ball = [](const arb_ball& a, std::int64_t bits) {
    if (arb_is_one(a.get()) != 0) throw std::domain_error("zeta has a pole at 1");
    return arb_ball::of(arb_zeta, a.get(), bits);
  };
  return detail::operate<arb_ball>("the argument of zeta may be exactly 1", on_ball,
                                   detail::exactly_if_whole(x));
}

inline arb_real erf(const arb_real& x) { return on_balls(arb_hypgeom_erf, x); }

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
