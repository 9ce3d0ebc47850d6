#pragma once

// An interval of doubles around a real, which answers easy questions before any ball is computed.
//
// It holds in every rounding mode, with fused operations, and where subnormal numbers are flushed:
// an operation is taken to be off by a whole unit in the last place, and by `tiny` besides. Nothing
// near overflow is kept, so infinity and NaN never come in.

#include <angelic/detail/config.hpp>
#include <angelic/real/detail/fraction.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace angelic::detail {

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(_M_FP_FAST) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) ||          \
    FLT_EVAL_METHOD != 0
inline constexpr bool trusts_doubles = false;
#else
inline constexpr bool trusts_doubles = true;
#endif

/// If it is known, the real is defined, and is at most `radius` from `mid`.
struct estimate {
  static constexpr double tiny = 0x1p-1000;
  static constexpr double huge = 0x1p+1000;

  double mid = 0;
  double radius = -1;

  [[nodiscard]] bool is_known() const noexcept { return trusts_doubles && radius >= 0; }

  /// 0 if it cannot tell.
  [[nodiscard]] int sign() const noexcept {
    if (!is_known() || std::abs(mid) <= radius) return 0;
    return mid > 0 ? 1 : -1;
  }

  /// From a `mid` that was rounded once, and a bound on the other errors that took a few roundings.
  ANGELIC_INLINE static estimate rounded(double mid, double error) noexcept {
    const double radius = error * (1 + 0x1p-48) + std::abs(mid) * 0x1.01p-52 + tiny;
    if (!trusts_doubles || !(std::abs(mid) + radius < huge)) return {};
    return {mid, radius};
  }

  ANGELIC_INLINE static estimate of(double x) noexcept {
    return std::abs(x) >= tiny && std::abs(x) < huge ? estimate{x, 0} : rounded(x, 0);
  }

  ANGELIC_INLINE static estimate of(fraction x) noexcept {
    const auto top = static_cast<double>(x.top);
    if (x.bottom == 1) return word_length(x.top) <= 53 ? estimate{top, 0} : rounded(top, 0);
    const double mid = top / static_cast<double>(x.bottom);
    return {mid, std::abs(mid) * 0x1p-50};
  }

  // The operands of these are known.

  [[nodiscard]] estimate plus(estimate b) const noexcept {
    return rounded(mid + b.mid, radius + b.radius);
  }

  [[nodiscard]] estimate minus(estimate b) const noexcept { return plus({-b.mid, b.radius}); }

  [[nodiscard]] estimate times(estimate b) const noexcept {
    return rounded(mid * b.mid, (std::abs(mid) + radius) * b.radius + std::abs(b.mid) * radius);
  }

  [[nodiscard]] estimate over(estimate b) const noexcept {
    const double least = std::abs(b.mid) - b.radius;
    if (!(least >= tiny)) return {};
    const double quotient = mid / b.mid;
    // Dividing first, so that nothing which underflows is magnified afterwards.
    return rounded(quotient, radius / least + (std::abs(quotient) + tiny) * (b.radius / least));
  }

  [[nodiscard]] estimate root() const noexcept {
    if (sign() <= 0) return {};
    const double root = std::sqrt(mid);
    return rounded(root, radius / root);
  }

  /// The greater if `direction` is 1, and the lesser if it is -1.
  [[nodiscard]] estimate extreme(int direction, estimate b) const noexcept {
    return rounded((mid > b.mid) == (direction > 0) ? mid : b.mid, std::max(radius, b.radius));
  }
};

}  // namespace angelic::detail
