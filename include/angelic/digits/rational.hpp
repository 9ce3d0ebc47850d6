#pragma once

#include <angelic/detail/prologue.hpp>

#include <boost/multiprecision/cpp_int.hpp>

namespace angelic {

using integer = boost::multiprecision::cpp_int;
using rational = boost::multiprecision::cpp_rational;

/// A closed interval.
struct interval {
  rational lower;
  rational upper;

  [[nodiscard]] bool contains(const rational& x) const { return lower <= x && x <= upper; }
  friend bool operator==(const interval&, const interval&) = default;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
