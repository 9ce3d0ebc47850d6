#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/real/real.hpp>

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace angelic {

/// A list of rows.
template <detail::real_type Real = real>
using matrix = std::vector<std::vector<Real>>;

namespace detail {

template <real_type Real>
void check_square(const matrix<Real>& a) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i].size() == a.size()) continue;
    throw std::invalid_argument("the matrix is not square: it has " + std::to_string(a.size()) +
                                " rows, and row " + std::to_string(i) + " has length " +
                                std::to_string(a[i].size()));
  }
}

/// (a | b).
template <real_type Real>
matrix<Real> beside_column(matrix<Real> a, const std::vector<Real>& b) {
  check_square(a);
  if (b.size() != a.size()) {
    throw std::invalid_argument("the matrix has " + std::to_string(a.size()) +
                                " rows, but the right-hand side has " + std::to_string(b.size()));
  }
  for (std::size_t i = 0; i < a.size(); ++i) a[i].push_back(b[i]);
  return a;
}

/// (a | 1).
template <real_type Real>
matrix<Real> beside_identity(matrix<Real> a) {
  check_square(a);
  for (std::size_t i = 0; i < a.size(); ++i) {
    a[i].resize(2 * a.size(), Real());
    a[i][a.size() + i] = 1;
  }
  return a;
}

template <real_type Real>
std::vector<Real> only_column(const matrix<Real>& a) {
  std::vector<Real> column;
  column.reserve(a.size());
  for (const std::vector<Real>& row : a) column.push_back(row.front());
  return column;
}

}  // namespace detail
}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
