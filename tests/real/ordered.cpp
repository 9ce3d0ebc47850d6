#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>

#include "support.hpp"

#ifdef ANGELIC_TEST_EIGEN
#include <angelic/real/eigen.hpp>

#include <Eigen/LU>
#endif

namespace real_ordered {

using namespace real_support;

static_assert(std::totally_ordered<ordered<>> && std::regular<ordered<>>);

TEST_CASE_TEMPLATE("ordered reals sort, and are the keys of a map", Real, BACK_ENDS) {
  using number = ordered<Real>;
  const number u = 0.1;
  const number v = sqrt(u);
  CHECK((v * v == u && v * v <= u && v * v != number("0.1") && 0 < v));

  std::vector<number> roots;
  std::map<number, int> counts;
  for (int i = 0; i < 40; ++i) {
    roots.push_back(sqrt(number(i * 7 % 10)) * sqrt(number(2 + i / 20 * 6)) / (1 + i / 20));
    ++counts[roots.back()];
  }
  std::sort(roots.begin(), roots.end());
  for (int i = 0; i < 40; ++i) CHECK(roots[i] * roots[i] == i / 4 * 2);
  CHECK(counts.size() == 10);

  const number half_turn = pi<Real>();
  ++counts[half_turn];
  CHECK(counts.at(half_turn) == 1);
  CHECK(std::accumulate(roots.begin(), roots.end(), std::numeric_limits<number>::lowest(),
                        [](const number& a, const number& b) { return std::max(a, b); }) ==
        sqrt(number(18)));
}

TEST_CASE("orientation is exact on points that are nearly in line") {
  for (int i = 0; i < 100; ++i) {
    const int row = i / 10;
    const double x = 0.5 + row * 0x1p-53;
    const double y = 0.5 + i % 10 * 0x1p-53;
    const ordered<> area =
        (12 - ordered<>(x)) * (24 - ordered<>(y)) - (12 - ordered<>(y)) * (24 - ordered<>(x));
    CHECK((area <=> 0) == (i % 10 <=> i / 10));
  }
}

TEST_CASE("an ordered real rounds as a double does, and throws where it cannot decide") {
  for (const double d : {-2.5, -2.0, -0.25, 0.0, 0.5, 3.75}) {
    const ordered<> x = d + (sqrt(real(3)) * sqrt(real(3)) - 3);
    CHECK((floor(x) == std::floor(d) && ceil(x) == std::ceil(d) && round(x) == std::round(d)));
    CHECK((static_cast<int>(x) == static_cast<int>(d) && static_cast<double>(x) == d));
    CHECK(fmod(x, 2) == std::fmod(d, 2));
  }
  CHECK_THROWS_AS(static_cast<void>(static_cast<unsigned>(ordered<>(-1))), std::overflow_error);
  CHECK_THROWS_WITH_AS(static_cast<void>(ordered<>(opaque(0)) == 0),
                       doctest::Contains("may be equal"), out_of_precision);
  CHECK_THROWS_AS(static_cast<void>(1 / ordered<>() < 1), std::domain_error);
  CHECK(exp(ordered<>(-100'000)) > 0);
}

TEST_CASE("a plain if in the body of a loop keeps no rounds, and seldom runs the loop again") {
  const auto token = std::make_shared<int>();
  long calls = 0;
  const auto tent = [&](const ordered<>& x) -> ordered<> {
    ++calls;
    const auto same = [token](const auto& a, std::int64_t) { return a; };
    return on_balls(same, (x < 0.5 ? 2 * x : 2 - 2 * x).exact());
  };
  const ordered<> last = iterated(tent, ordered<>(opaque(rational(2, 7))), 1501);
  CHECK(is_about(last.exact(), rational(4, 7), 20));
  CHECK(token.use_count() == 1);
  CHECK(calls < 10'000);
}

TEST_CASE("a chain of loops that compare takes no stack, and one of limits is refused") {
  ordered<> x = 0.25;
  for (int i = 0; i < 4'000; ++i) {
    x = iterated([](const ordered<>& y) { return y < 1 ? y + 0.375 : y - 1; }, x, 2);
  }
  double expected = 0.25;
  for (int i = 0; i < 8'000; ++i) expected += expected < 1 ? 0.375 : -1;
  CHECK(static_cast<double>(x) == expected);

  real z = 1;
  for (int i = 0; i < 600; ++i)
    z = limit([z](std::int64_t) { return ordered<>(z) > 0 ? z + 1 : z; });
  CHECK(mentions(failure_of(to_double(z)), "may nest at most 500 deep"));
}

TEST_CASE("in a loop, copies and long fractions stay equal") {
  using state = std::pair<ordered<>, ordered<>>;
  const auto both = [](const state& s) {
    const ordered<> next = s.first == s.second ? sqrt(s.first + 1) : 0;
    return state(next, next);
  };
  CHECK(text(iterated(both, state(1, 1), 60).first.exact(), 5) == "1.61803");
  const ordered<> start("0.12345678901234567890123");
  const auto same = [](const ordered<>& y) {
    return y * (y + 1) / (y + 1) == y ? y * (y + 1) / (y + 1) : 0;
  };
  CHECK(text(iterated(same, start, 30).exact(), 23) == "0.12345678901234567890123");
}

TEST_CASE("the logarithm of a power is whole, in whatever form the power is held") {
  CHECK(floor(log2(ordered<>(integer(integer(1) << 70)))) == 70);
  CHECK(floor(log10(ordered<>(1e19))) == 19);
  CHECK(floor(log10(ordered<>("1e-40"))) == -40);
  CHECK(floor(log10(ordered<>(20))) == 1);
}

#ifdef ANGELIC_TEST_EIGEN
TEST_CASE("Eigen's LU is exact on ordered reals") {
  using dense = Eigen::Matrix<ordered<>, Eigen::Dynamic, Eigen::Dynamic>;
  const int n = support::slowdown == 1 ? 18 : 6;
  dense hilbert(n, n);
  for (int i = 0; i < n * n; ++i) hilbert(i / n, i % n) = ordered<>(1) / (i / n + i % n + 1);
  const dense ones = dense::Ones(n, 1);
  CHECK(hilbert.partialPivLu().solve(ones).sum() == n * n);

  dense singular(3, 3);
  const ordered<> root = sqrt(ordered<>(2));
  singular << root, 2, 0.1, 1, root, 0.1 / root, 3, 4, 5;
  CHECK(singular.fullPivLu().rank() == 2);
  CHECK(singular.determinant() == 0);
  singular(0, 0) = 1;
  CHECK((singular.inverse() * singular == dense::Identity(3, 3)));
}

TEST_CASE("Eigen's LU needs no proof that two candidates for a pivot are equal") {
  using dense = Eigen::Matrix<ordered<>, Eigen::Dynamic, Eigen::Dynamic>;
  const ordered<> p = pi<real>();
  dense a(2, 2);
  a << p, 1, p, 2;
  CHECK(text(a.determinant().exact(), 5) == "3.14159");
  a << p, 0, 0, p;
  CHECK(a.fullPivLu().rank() == 2);
  a << cos(p / 3), -sin(p / 3), sin(p / 3), cos(p / 3);
  CHECK(text(a.fullPivLu().determinant().exact(), 5) == "1.00000");
  a << hidden_zero(), p, p, 1;
  CHECK(text(a.partialPivLu().determinant().exact(), 4) == "-9.8696");
  a << 1, 0, 0, hidden_zero();
  CHECK_THROWS_AS(a.fullPivLu().rank(), out_of_precision);
}
#endif

}  // namespace real_ordered
