#pragma once

// The few functions on balls from which all the elementary ones follow.

#include <angelic/detail/config.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/boost_ball.hpp>

#include <cstdint>
#include <utility>

namespace angelic::detail {

template <ball Ball>
struct kernels;

/// Each encloses its values on all the points of `a`, to about `bits` significant bits.
template <>
struct kernels<boost_ball> {
  ANGELIC_DECL static boost_ball pi(std::int64_t bits);
  ANGELIC_DECL static boost_ball e(std::int64_t bits);

  /// |a| ≤ 2^35.
  ANGELIC_DECL static boost_ball exp(const boost_ball& a, std::int64_t bits);

  /// `a` is positive.
  ANGELIC_DECL static boost_ball log(const boost_ball& a, std::int64_t bits);

  /// Likewise.
  ANGELIC_DECL static boost_ball root(const boost_ball& a, std::int64_t degree, std::int64_t bits);

  ANGELIC_DECL static boost_ball atan(const boost_ball& a, std::int64_t bits);
  ANGELIC_DECL static std::pair<boost_ball, boost_ball> sin_cos(const boost_ball& a,
                                                                std::int64_t bits);

  static boost_ball sin(const boost_ball& a, std::int64_t bits) { return sin_cos(a, bits).first; }
  static boost_ball cos(const boost_ball& a, std::int64_t bits) { return sin_cos(a, bits).second; }
};

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_REAL
#include <angelic/real/detail/kernels.ipp>
#endif
