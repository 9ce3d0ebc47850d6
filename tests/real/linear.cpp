#include <stdexcept>

#include "support.hpp"

namespace real_linear {

using namespace real_support;

integer binomial(int n, int k) {
  integer result = 1;
  for (int i = 0; i < k; ++i) result = result * (n - i) / (i + 1);
  return result;
}

TEST_CASE_TEMPLATE("the 20 by 20 Hilbert matrix inverts to its integers", Real, BACK_ENDS) {
  constexpr int n = 20;
  for (const Real& one : {Real(1), 1 + hidden_zero<Real>()}) {
    matrix<Real> hilbert(n);
    for (int i = 0; i < n * n; ++i) hilbert[i / n].push_back(one / (i / n + i % n + 1));
    const matrix<Real> found = answer(inverse(hilbert));
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        const integer entry = ((i + j) % 2 == 0 ? 1 : -1) * (i + j + 1) *
                              binomial(n + i, n - j - 1) * binomial(n + j, n - i - 1) *
                              binomial(i + j, i) * binomial(i + j, i);
        CHECK(text(found[i][j], 3) == entry.str() + ".000");
      }
    }
  }
}

TEST_CASE("a hidden zero is never the pivot") {
  const auto x = answer(solve({{hidden_zero(), 1}, {3, 1}}, {2, 3}));
  CHECK(is_about(x[0], rational(1, 3)));
  CHECK(is_about(x[1], 2));
}

TEST_CASE("shuffled triangular systems full of hidden zeros are solved") {
  std::mt19937_64 random(6);
  for (std::size_t n = 0; n < 8; ++n) {
    matrix<real> a(n);
    std::vector<real> b(n);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        const std::size_t entry = j < i ? 0 : random() % 5 + (j == i ? 1 : 0);
        a[i].push_back(hidden_zero() + entry);
        b[i] += entry * j;
      }
      const std::size_t other = random() % (i + 1);
      std::swap(a[i], a[other]);
      std::swap(b[i], b[other]);
    }
    const std::vector<real> x = answer(solve(a, b));
    REQUIRE(x.size() == n);
    for (std::size_t j = 0; j < n; ++j) CHECK(is_about(x[j], j));
  }
}

TEST_CASE("a singular or misshapen matrix is an error") {
  const real root = sqrt(real(2));
  const matrix<real> singular{{root, 2}, {1, root}};
  CHECK_THROWS_AS(answer(inverse(singular, {10'000})), out_of_precision);
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(10);
  CHECK_THROWS_AS(evaluate(inverse(singular), {.deadline = deadline}), out_of_time);
  CHECK(mentions(failure_of(inverse({{1, 2}, {2, 4}})), "singular"));
  CHECK(mentions(failure_of(inverse({{hidden_zero(), 2}, {hidden_zero(), 4}}, {1000})),
                 "out of precision"));
  CHECK_THROWS_WITH_AS(inverse({{1, 2}, {3}}), doctest::Contains("row 1"), std::invalid_argument);
  CHECK_THROWS_AS(solve({{1, 2}, {3, 4}}, {1}), std::invalid_argument);
}

}  // namespace real_linear
