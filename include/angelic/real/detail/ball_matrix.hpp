#pragma once

// Solves A·X = B on balls, by Doolittle's method: each entry of the factors is one dot product.

#include <angelic/graph/coroutine.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/real/detail/attempt.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/compute.hpp>
#include <angelic/real/detail/measure.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace angelic::detail {

/// (A | B), row by row, and then in its place the factors and X.
template <ball Ball>
class ball_matrix {
 public:
  ball_matrix(const attempt<Ball>& entries, std::size_t rows, std::int64_t bits)
      : height(rows), width(entries.values.size() / rows), bits_(bits) {
    entries_.reserve(entries.values.size());
    for (const enclosure<Ball>& x : entries.values) entries_.push_back(x->value);
  }

  Ball& at(std::size_t row, std::size_t column) noexcept { return entries_[row * width + column]; }

  /// Takes from an entry the products of its row and its column, at the places from `first` up to
  /// `end`. Says whether the step has gone on long enough.
  bool reduce(std::size_t row, std::size_t column, std::size_t first, std::size_t end) {
    const auto count = static_cast<std::int64_t>(end - first);
    if (count == 0) return false;
    at(row, column) = less_products(std::move(at(row, column)), &at(row, first), &at(first, column),
                                    static_cast<std::int64_t>(width), count, bits_);
    effort_ += count * effort_of(operation::product, bits_) / 2;
    return effort_ >= step_effort && std::exchange(effort_, 0) != 0;
  }

  /// Divides an entry by the one on the diagonal in that row.
  void divide(std::size_t row, std::size_t column, std::size_t pivot) {
    const Ball& divisor = at(pivot, pivot);
    at(row, column) = at(row, column).over(divisor, useful_bits(at(row, column), divisor, bits_));
  }

  /// Brings up the row whose entry in column `k` is largest among those that exclude zero, if any.
  bool choose_pivot(std::size_t k) {
    std::optional<std::size_t> best;
    for (std::size_t row = k; row < height; ++row) {
      if (at(row, k).sign() == 0) continue;
      if (!best || at(row, k).magnitude() > at(*best, k).magnitude()) best = row;
    }
    if (best && *best != k) std::swap_ranges(&at(k, 0), &at(k, 0) + width, &at(*best, 0));
    return best.has_value();
  }

  /// Whether column `k` is zero from the diagonal down, if that is the measure of its entries.
  bool lacks_pivot(std::size_t k, measure size) {
    for (std::size_t row = k; row < height; ++row) {
      if (!is_zero(at(row, k)) && !size.proves_zero(at(row, k).magnitude())) return false;
    }
    return true;
  }

  const std::size_t height;
  const std::size_t width;

 private:
  std::vector<Ball> entries_;
  std::int64_t bits_;
  std::int64_t effort_ = 0;
};

/// X, row by row, from the entries of (A | B). `size` is the measure of any quotient of two minors.
template <ball Ball>
lazy<attempt<Ball>> solve_balls(lazy<attempt<Ball>> entries, std::size_t n, measure size,
                                std::int64_t bits) {
  attempt<Ball> result = co_await entries;
  entries = {};
  if (result.lost) co_return result;
  ball_matrix<Ball> m(result, n, bits);
  result.values.clear();
  result.level = std::min(result.level, bits);

  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t row = k; row < n; ++row) {
      if (m.reduce(row, k, 0, k)) co_await yield();
    }
    if (!m.choose_pivot(k)) {
      if (m.lacks_pivot(k, size)) throw undefined("undefined: the matrix is singular");
      result.lost = {static_cast<std::int64_t>(k), static_cast<std::int64_t>(n - k),
                     "the matrix may be singular"};
      co_return result;
    }
    for (std::size_t row = k + 1; row < n; ++row) m.divide(row, k, k);
    for (std::size_t column = k + 1; column < m.width; ++column) {
      if (m.reduce(k, column, 0, k)) co_await yield();
    }
  }

  for (std::size_t row = n; row-- > 0;) {
    for (std::size_t column = n; column < m.width; ++column) {
      if (m.reduce(row, column, row + 1, n)) co_await yield();
      m.divide(row, column, row);
    }
  }
  for (std::size_t row = 0; row < n; ++row) {
    for (std::size_t column = n; column < m.width; ++column) {
      result.values.push_back(make_enclosure(std::move(m.at(row, column))));
    }
  }
  co_return result;
}

}  // namespace angelic::detail
