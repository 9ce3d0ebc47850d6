#pragma once

// Lets Eigen's matrices hold `ordered` reals. Eigen 3.4 must be on the include path.

#include <Eigen/Core>

// Eigen comes first, since it has its own way with the macros of windows.h.
#include <angelic/detail/prologue.hpp>

#include <angelic/real/ordered.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

/// Nothing is rounded, so `isApprox` is equality, and a rank counts the pivots that are not zero.
template <angelic::detail::real_type R>
struct Eigen::NumTraits<angelic::ordered<R>> : Eigen::GenericNumTraits<angelic::ordered<R>> {
  using Real = angelic::ordered<R>;
  using NonInteger = Real;
  using Nested = Real;
  using Literal = Real;

  enum { RequireInitialization = 1, ReadCost = 5, AddCost = 50, MulCost = 50 };

  static Real dummy_precision() { return 0; }
};

/// Two candidates for a pivot may be equal without a proof, so they are ranked by doubles. Only a
/// proved zero gets 0.
template <angelic::detail::real_type R>
struct Eigen::internal::scalar_score_coeff_op<angelic::ordered<R>> {
  using result_type = double;

  double operator()(const angelic::ordered<R>& x) const {
    constexpr double least = (std::numeric_limits<double>::min)();
    const auto rough = angelic::detail::real_access::of(x.exact())->rough();
    if (rough.is_known() && rough.sign() != 0) return std::abs(rough.mid) + 2 * least;
    const int side = angelic::detail::sign_now(x.exact());
    return side == 0 ? 0 : side == angelic::detail::unknown_sign ? least : 2 * least;
  }
};

/// For the same reason, `maxPivot()` is rounded to a double.
template <angelic::detail::real_type R>
struct Eigen::internal::abs_knowing_score<angelic::ordered<R>> {
  using result_type = angelic::ordered<R>;

  result_type operator()(const result_type& x, double /*score*/) const {
    return std::min(static_cast<double>(abs(x)), (std::numeric_limits<double>::max)());
  }
};

#include <angelic/detail/epilogue.hpp>
