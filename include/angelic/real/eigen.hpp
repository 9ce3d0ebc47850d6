#pragma once

// Lets Eigen's matrices hold `ordered` reals. Eigen 3.4 must be on the include path.

#include <Eigen/Core>

// Eigen comes first, since it has its own way with the macros of windows.h.
#include <angelic/detail/prologue.hpp>

#include <angelic/real/ordered.hpp>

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

#include <angelic/detail/epilogue.hpp>
