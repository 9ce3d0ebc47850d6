#pragma once

// Linear systems. At each precision they are solved afresh, on a matrix of balls.

#include <angelic/detail/prologue.hpp>

#include <angelic/real/detail/ball_matrix.hpp>
#include <angelic/real/matrix.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace angelic {
namespace detail {

/// The measure of any quotient of two minors. Each row is made whole by its denominators, and then
/// a minor is at most the product of the rows' lengths (Hadamard).
template <ball Ball>
measure measure_of_minors(const matrix<basic_real<Ball>>& rows) {
  std::int64_t length = 0;
  for (const auto& row : rows) {
    std::uint32_t longest = 0;
    integer common = 1;  // of the denominators that are known
    for (const basic_real<Ball>& x : row) {
      const operand<Ball>& entry = *real_access::of(x);
      const measure size = entry.size();
      if (size.kind != number_class::rational) return {};
      longest = std::max(longest, size.top);
      if (entry.node() != nullptr) {
        length += size.bottom;
      } else if (size.bottom != 0) {
        const auto f = entry.as_fraction();
        common = lcm(common, f ? integer(f->bottom) : integer(integer(1) << size.bottom));
      }
    }
    if (common != 1) length += static_cast<std::int64_t>(msb(common)) + 1;
    length += longest + std::int64_t{word_length(std::ssize(row))};
  }
  return measure::of(length, length, number_class::rational);
}

/// X, given the rows of (A | B). It arrives once some precision has shown that A is regular.
template <ball Ball>
lazy<matrix<basic_real<Ball>>> solve_rows(matrix<basic_real<Ball>> rows, precision_limit limit) {
  using Real = basic_real<Ball>;
  const std::size_t n = rows.size();
  if (n == 0) return value(std::move(rows));
  const measure size = measure_of_minors(rows);
  handles<Ball> entries;
  for (auto& row : rows) {
    for (Real& x : row) entries.push_back(std::move(real_access::of(x)));
  }
  const auto system = std::make_shared<source<Ball>>([=, all = std::move(entries)](demand wanted) {
    return solve_balls(enclose(all, wanted), n, size, wanted.bits());
  });

  const std::size_t columns = rows.front().size() - n;
  for (std::size_t i = 0; i < n; ++i) {
    rows[i].resize(columns);
    for (std::size_t j = 0; j < columns; ++j) {
      rows[i][j] = make_real<Real, source_node<Ball>>(system, i * columns + j, estimate(), size);
    }
  }
  const Real first = rows[0][0];
  return refine(real_access::of(first), {.absolute = -unbounded}, limit,
                [x = value(std::move(rows))](const Ball&) { return x; });
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE lazy<matrix<real>> solve_rows(matrix<real>, precision_limit);
#endif

}  // namespace detail

/// The x with a·x = b. It arrives when `a` has been found regular, and is ⊥ if it is singular.
/// Throws `std::invalid_argument` unless `a` is square and as high as `b`.
template <detail::real_type Real = real>
lazy<std::vector<Real>> solve(matrix<Real> a, const std::vector<Real>& b,
                              precision_limit limit = {}) {
  return then(detail::solve_rows(detail::beside_column(std::move(a), b), limit),
              detail::only_column<Real>);
}

/// The inverse of `a`, likewise.
template <detail::real_type Real = real>
lazy<matrix<Real>> inverse(matrix<Real> a, precision_limit limit = {}) {
  return detail::solve_rows(detail::beside_identity(std::move(a)), limit);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
