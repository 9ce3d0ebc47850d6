#pragma once

// Gaussian elimination with concurrent pivoting. That an entry is not zero can be confirmed but not
// refuted, so the candidates in a column are raced; in a regular matrix one of them is not zero.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/combinators.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/real/matrix.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace angelic {

namespace detail {

/// Solves A·X = B, given the rows of (A | B). Each step rewrites one row, and changes nothing until
/// it can no longer run out of memory.
template <real_type Real>
class elimination : public std::enable_shared_from_this<elimination<Real>> {
 public:
  elimination(matrix<Real> rows, precision_limit limit) : rows_(std::move(rows)), limit_(limit) {}

  lazy<matrix<Real>> from_column(std::size_t column) {
    return delay([self = this->shared_from_this(), column] { return self->pivot(column); });
  }

 private:
  static bool is_plainly_zero(const Real& x) { return as_fraction(x) == fraction{}; }

  lazy<matrix<Real>> pivot(std::size_t column) {
    if (column == rows_.size()) return substitute(column);
    std::vector<lazy<std::size_t>> candidates;
    for (std::size_t row = column; row < rows_.size(); ++row) {
      const Real& entry = rows_[row][column];
      if (is_plainly_zero(entry)) continue;
      candidates.push_back(refine(real_access::of(entry), {.relative = -unbounded}, limit_,
                                  [row](const typename Real::ball_type& found) {
                                    if (found.sign() != 0) return row;
                                    throw undefined("undefined: a candidate for a pivot is zero");
                                  }));
    }
    if (candidates.empty()) throw undefined("undefined: the matrix is singular");
    return then(choose_among(candidates),
                [self = this->shared_from_this(), column](std::size_t row) {
                  lazy<matrix<Real>> rest = self->clear(column, column + 1);
                  self->rows_[column].swap(self->rows_[row]);
                  return rest;
                });
  }

  /// Clears `column` from `row` down.
  lazy<matrix<Real>> clear(std::size_t column, std::size_t row) {
    if (row == rows_.size()) return from_column(column + 1);
    return delay([self = this->shared_from_this(), column, row] {
      const std::vector<Real>& top = self->rows_[column];
      std::vector<Real> entries = self->rows_[row];
      subtract(entries, entries[column], top, column + 1, &top[column]);
      entries[column] = 0;
      lazy<matrix<Real>> rest = self->clear(column, row + 1);
      self->rows_[row].swap(entries);
      return rest;
    });
  }

  /// Turns the first `count` rows, from the last up, into rows of the solution.
  lazy<matrix<Real>> substitute(std::size_t count) {
    return delay([self = this->shared_from_this(), count]() -> lazy<matrix<Real>> {
      matrix<Real>& rows = self->rows_;
      if (count == 0) return value(rows);
      const std::vector<Real>& row = rows[count - 1];
      std::vector<Real> unknowns(row.begin() + std::ssize(rows), row.end());
      for (std::size_t j = count; j < rows.size(); ++j) subtract(unknowns, row[j], rows[j], 0);
      for (Real& x : unknowns) x /= row[count - 1];
      lazy<matrix<Real>> rest = self->substitute(count - 1);
      rows[count - 1].swap(unknowns);
      return rest;
    });
  }

  /// Takes `factor`, over `divisor` if there is one, times `other` from `row`, from `first` on.
  static void subtract(std::vector<Real>& row, Real factor, const std::vector<Real>& other,
                       std::size_t first, const Real* divisor = nullptr) {
    if (is_plainly_zero(factor)) return;
    if (divisor != nullptr) factor /= *divisor;
    for (std::size_t j = first; j < row.size(); ++j) {
      if (!is_plainly_zero(other[j])) row[j] -= factor * other[j];
    }
  }

  matrix<Real> rows_;
  precision_limit limit_;
};

}  // namespace detail

namespace paper {

/// As `angelic::solve`, but the result is an expression of about n³ nodes. It arrives when all
/// pivots have been chosen.
template <detail::real_type Real = real>
lazy<std::vector<Real>> solve(matrix<Real> a, const std::vector<Real>& b,
                              precision_limit limit = {}) {
  matrix<Real> rows = detail::beside_column(std::move(a), b);
  return then(std::make_shared<detail::elimination<Real>>(std::move(rows), limit)->from_column(0),
              detail::only_column<Real>);
}

/// The inverse of `a`, likewise.
template <detail::real_type Real = real>
lazy<matrix<Real>> inverse(matrix<Real> a, precision_limit limit = {}) {
  matrix<Real> rows = detail::beside_identity(std::move(a));
  return std::make_shared<detail::elimination<Real>>(std::move(rows), limit)->from_column(0);
}

}  // namespace paper
}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
