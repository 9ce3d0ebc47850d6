#pragma once

// Branching on reals. A comparison is ⊥ at equality, so conditions that overlap are raced.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/combinators.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace angelic {

/// The position of a condition that holds, however many of the others are ⊥. It is chosen once.
/// If none holds, it is ⊥.
inline lazy<std::size_t> choose_true(const std::vector<lazy<bool>>& conditions) {
  std::vector<lazy<std::size_t>> positions;
  positions.reserve(conditions.size());
  for (const lazy<bool>& condition : conditions) {
    positions.push_back(then(condition, [i = positions.size()](bool holds) {
      if (!holds) throw undefined("undefined: condition " + std::to_string(i) + " is false");
      return i;
    }));
  }
  return choose_among(positions);
}

/// The value of a case whose condition holds: the same case at every precision. The values of the
/// other cases are not computed, and need not be defined.
template <detail::real_type Real = real>
Real piecewise(const std::vector<std::pair<lazy<bool>, std::type_identity_t<Real>>>& cases) {
  std::vector<lazy<bool>> conditions;
  std::vector<Real> values;
  for (const auto& [condition, x] : cases) {
    conditions.push_back(condition);
    values.push_back(x);
  }
  return Real(then(choose_true(conditions),
                   [values = std::move(values)](std::size_t i) { return values[i]; }));
}

/// Whether x < y, except that either answer may come if they are within `tolerance` of each other.
/// It is defined for every tolerance but zero.
template <detail::ball Ball>
lazy<bool> less_within(const basic_real<Ball>& x, const std::type_identity_t<basic_real<Ball>>& y,
                       const std::type_identity_t<basic_real<Ball>>& tolerance,
                       precision_limit limit = {}) {
  const basic_real<Ball> gap = x - y;
  return unamb(is_less(gap, tolerance, limit), is_less(gap, -tolerance, limit));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
