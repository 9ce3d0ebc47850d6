#include <stdexcept>

#include "support.hpp"

namespace real_linear {

using namespace real_support;

struct on_balls {
  static auto solve(const matrix<real>& a, const std::vector<real>& b) {
    return angelic::solve(a, b);
  }
  static auto inverse(const matrix<real>& a, precision_limit limit = {}) {
    return angelic::inverse(a, limit);
  }
};

struct by_racing {
  static auto solve(const matrix<real>& a, const std::vector<real>& b) {
    return paper::solve(a, b);
  }
  static auto inverse(const matrix<real>& a, precision_limit limit = {}) {
    return paper::inverse(a, limit);
  }
};

integer binomial(int n, int k) {
  integer result = 1;
  for (int i = 0; i < k; ++i) result = result * (n - i) / (i + 1);
  return result;
}

TEST_CASE_TEMPLATE("the 20 by 20 Hilbert matrix inverts to its integers", Real, BACK_ENDS) {
  constexpr int n = 20;
  for (int way = 0; way < 3; ++way) {
    const bool is_racing = way == 2;
    const Real one = way == 0 ? 1 : 1 + hidden_zero<Real>();
    matrix<Real> hilbert(n);
    for (int i = 0; i < n * n; ++i) hilbert[i / n].push_back(one / (i / n + i % n + 1));
    const matrix<Real> found = answer(is_racing ? paper::inverse(hilbert) : inverse(hilbert));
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

TEST_CASE_TEMPLATE("a hidden zero is never the pivot", Way, on_balls, by_racing) {
  const auto x = answer(Way::solve({{hidden_zero(), 1}, {3, 1}}, {2, 3}));
  CHECK(is_about(x[0], rational(1, 3)));
  CHECK(is_about(x[1], 2));
}

TEST_CASE("a solution in fractions keeps exact signs, also under a root") {
  const auto x = answer(on_balls::solve({{2, 1}, {1, 5}}, {1, 1}));  // 4/9 and 1/9
  const real zero = sqrt(x[0]) - 2 * sqrt(x[1]);
  CHECK(answer(sign(zero)) == 0);
  CHECK(answer(sign(zero - real("1e-400"))) == -1);
}

TEST_CASE_TEMPLATE("shuffled triangular systems full of hidden zeros are solved", Way, on_balls,
                   by_racing) {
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
    const std::vector<real> x = answer(Way::solve(a, b));
    REQUIRE(x.size() == n);
    for (std::size_t j = 0; j < n; ++j) CHECK(is_about(x[j], j));
  }
}

TEST_CASE_TEMPLATE("a singular or misshapen matrix is an error", Way, on_balls, by_racing) {
  const real root = sqrt(real(2)) + hidden_zero();
  const matrix<real> singular{{root, 2}, {1, root}};
  CHECK_THROWS_AS(answer(Way::inverse(singular, {10'000})), out_of_precision);
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(10);
  CHECK_THROWS_AS(evaluate(Way::inverse(singular), {.deadline = deadline}), out_of_time);
  CHECK(mentions(failure_of(Way::inverse({{1, 2}, {2, 4}})), "is singular"));
  CHECK(mentions(failure_of(Way::inverse({{3, 1, 7}, {6, 5, 2}, {9, 6, 9}})), "is singular"));
  CHECK(mentions(failure_of(Way::inverse({{hidden_zero(), 2}, {hidden_zero(), 4}}, {1000})),
                 "out of precision"));
  CHECK_THROWS_WITH_AS(Way::inverse({{1, 2}, {3}}), doctest::Contains("row 1"),
                       std::invalid_argument);
  CHECK_THROWS_AS(Way::solve({{1, 2}, {3, 4}}, {1}), std::invalid_argument);
}

TEST_CASE("a singular matrix of doubles is found out at about the length of its minors") {
  std::mt19937_64 random(3);
  matrix<real> a(12);
  for (std::vector<real>& row : a) {
    while (row.size() < a.size() - 1)
      row.emplace_back(static_cast<double>(random() >> 12U) * 0x1p-53);
    row.push_back(row[0]);
  }
  CHECK_THROWS_AS(answer(solve(a, std::vector<real>(a.size(), 1), {4000})), undefined);
}

TEST_CASE_TEMPLATE("random systems are solved in short steps, as the fractions say", Real,
                   BACK_ENDS) {
  std::mt19937_64 random(8);
  constexpr std::size_t n = 25;
  matrix<Real> a(n);
  std::vector<Real> b(n);
  for (std::size_t i = 0; i < n * n; ++i) {
    const int entry = static_cast<int>(random() % 201) - 100;
    a[i / n].emplace_back(entry);
    b[i / n] += Real(entry) * (i % n) / 7;
  }
  const auto solution = solve(a, b);
  CHECK(evaluate_partial(solution, {.max_steps = 8}).is_bottom());
  const std::vector<Real> x = answer(solution);
  for (std::size_t j = 0; j < n; ++j) CHECK(is_about(x[j], rational(j, 7)));
  CHECK_THROWS_AS(answer(x[3] < Real(3) / 7), undefined);
}

}  // namespace real_linear
