#include <cmath>
#include <limits>
#include <stdexcept>

#include "support.hpp"

namespace real_arithmetic {

using namespace real_support;

static_assert(!std::equality_comparable<real>);
static_assert(!std::constructible_from<bool, decltype(real() < real())>);
static_assert(!std::convertible_to<bool, real> && !std::convertible_to<const char*, real>);

/// A random expression beside its exact value. Operands are drawn from all the earlier results.
template <detail::real_type Real>
void check_random_expression(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<std::pair<Real, rational>> pool;
  for (int i = 0; i < 4; ++i) {
    const integer top = random_integer(random, random() % 70) * (random() % 2 == 0 ? 1 : -1);
    const rational q(top, random_integer(random, random() % 70) + 1);
    pool.emplace_back(i == 0 ? opaque<Real>(q) : Real(q), q);
  }
  for (int i = 0; i < 12; ++i) {
    const auto [x, p] = pool[pool.size() - 1 - random() % 2];
    const auto [y, q] = pool[random() % pool.size()];
    if (detail::bit_length(denominator(p)) + detail::bit_length(numerator(p)) > 1500) break;
    switch (random() % 10) {
      case 0: pool.emplace_back(x + y, p + q); break;
      case 1: pool.emplace_back(x - y, p - q); break;
      case 2: pool.emplace_back(x * y, p * q); break;
      case 3: pool.emplace_back(-x, -p); break;
      case 4: pool.emplace_back(sqrt(x * x), abs(p)); break;
      case 5: pool.emplace_back(min(x, y), std::min(p, q)); break;
      case 6: pool.emplace_back(max(x, abs(y)), std::max(p, rational(abs(q)))); break;
      case 7: pool.emplace_back(pow(x, 3), p * p * p); break;
      default:
        if (q != 0) pool.emplace_back(x * pow(y, -2) / y, p / q / q / q);
    }
    if (random() % 4 == 0) CHECK(is_about(pool.back().first, pool.back().second, random() % 300));
  }
  const auto [x, p] = pool.back();
  pool.clear();
  CHECK(is_about(x, p, random() % 1000));
  CHECK(abs(parse_number(text(x, 25)) - p) <= parse_number("0.51e-25"));
}

TEST_CASE_TEMPLATE("random expressions agree with exact fractions", Real, BACK_ENDS) {
  for (int seed = 0; seed < support::scaled(600); ++seed) {
    CAPTURE(seed);
    check_random_expression<Real>(seed);
  }
}

TEST_CASE("word-sized fractions are exact up to the edge of overflow, and past it") {
  constexpr auto most = std::numeric_limits<std::int64_t>::max();
  const std::vector<std::int64_t> edges{-most - 1, -most, -3, 0, 2, 3'037'000'500, most / 2, most};
  for (const std::int64_t a : edges) {
    for (const std::int64_t b : edges) {
      const rational p = rational(a) / 3;
      const real x = real(a) / 3;
      CHECK(is_about(x + b, p + b));
      CHECK(is_about(-x - b, -p - b));
      CHECK(is_about(x * b, p * rational(b)));
      CHECK(is_about(min(x, b), std::min(p, rational(b))));
      if (b != 0) CHECK(is_about(x / b, p / rational(b)));
    }
  }
  CHECK(text(real(std::numeric_limits<std::uint64_t>::max()), 0) == "18446744073709551615");
  CHECK(text(pow(real(-1), -most - 1), 0) == "1");
  CHECK(text(pow(real(0), 0), 0) == "1");
  CHECK(text(real(integer(7) * 6) + rational(1, 2), 1) == "42.5");
}

TEST_CASE_TEMPLATE("long fractions stay exact", Real, BACK_ENDS) {
  for (const char* digits :
       {"1e-20", "0.1234567890123456789012345", "1e-400", "7e-3000", "1e3000/3"}) {
    CAPTURE(digits);
    const Real x(digits);
    CHECK_THROWS_AS(answer(x < Real(digits)), undefined);
    CHECK_THROWS_AS(answer(x / 7 * x / x < Real(digits) / 7), undefined);
    CHECK_THROWS_AS(answer(to_double(1 / (x - Real(digits)))), std::domain_error);
  }
  CHECK_THROWS_AS(answer(to_double(1 / (pow(Real(10), -30) - Real("1e-30")))), std::domain_error);
  CHECK_THROWS_AS(answer(Real(0.1) / 3 * 3 < 0.1), undefined);

  const Real step("1e-25");
  Real sum;
  for (int i = 0; i < 1000; ++i) sum += step;
  CHECK_THROWS_AS(answer(is_less(sum, Real("1e-22"), {0})), undefined);

  const Real root = sqrt(Real(2));
  CHECK_THROWS_AS(evaluate(is_less(root, root), {.max_steps = 9}), undefined);
}

TEST_CASE("text is read as a decimal") {
  CHECK(text(real("000144"), 0) == "144");
  CHECK(text(real("0.09"), 3) == "0.090");
  CHECK(text(real(".5") + real("+1."), 1) == "1.5");
  CHECK(text(real("1E-20"), 20) == "0.00000000000000000001");
  CHECK(text(real(" -3 / 4 "), 2) == "-0.75");
  CHECK(text(real("\u22122"), 0) == "-2");
  CHECK_THROWS_WITH_AS(real("12a3.4"), doctest::Contains("character 3"), parse_error);
  CHECK_THROWS_WITH_AS(real("1,5"), doctest::Contains("character 2"), parse_error);
  CHECK_THROWS_AS(real(""), parse_error);
}

TEST_CASE_TEMPLATE("a double keeps its exact value, and comes back", Real, BACK_ENDS) {
  using limits = std::numeric_limits<double>;
  CHECK(is_about(Real("1.1"), rational(11, 10)));
  CHECK(is_about(Real(1.1), 2'476'979'795'053'773 * power_of_two(-51)));
  CHECK(is_about(Real(0.1F), 13'421'773 * power_of_two(-27)));
  CHECK_THROWS_AS(Real{limits::quiet_NaN()}, std::domain_error);
  CHECK_THROWS_AS(Real{-limits::infinity()}, std::domain_error);
  for (const double x : {0.0, -1.1, 1e-300, limits::max(), limits::min(), -limits::denorm_min()}) {
    CHECK(answer(to_double(Real(x))) == x);
    CHECK(answer(to_double(x + hidden_zero<Real>())) == x);
  }
  CHECK(answer(to_double(sqrt(Real(2)))) == std::sqrt(2.0));
  CHECK(answer(to_double(-pow(Real(10), 100'000'000))) == -limits::infinity());
  CHECK_FALSE(std::signbit(answer(to_double(-pow(Real(10), -400)))));
}

TEST_CASE_TEMPLATE("boundaries and hidden zeros are printed", Real, BACK_ENDS) {
  const Real zero = hidden_zero<Real>();
  CHECK(text(zero + 2, 40) == "2." + std::string(40, '0'));
  for (const Real& x : {zero, -zero, sqrt(zero), sqrt(sqrt(zero)), abs(zero), zero * zero}) {
    CHECK(text(x, 40) == "0." + std::string(40, '0'));
  }
  const std::string tie = text(zero + Real("0.25"), 1);
  CHECK((tie == "0.2" || tie == "0.3"));
  CHECK(text(Real("-0.0004"), 3) == "0.000");
  CHECK(text(Real("-0.0006"), 3) == "-0.001");
  CHECK(text(Real("-9.9996"), 3) == "-10.000");
  CHECK(text(sqrt(Real("7e-44")), 40) == "0.0000000000000000000002645751311064590591");
  CHECK(text(pow(Real(1) / 3, 1'000'000'000'000), 2) == "0.00");
  CHECK(is_about(1 / (zero + Real("1e-500")), parse_number("1e500")));
}

TEST_CASE("an undefined value gives no digit") {
  const real pole = 1 / hidden_zero();
  CHECK_THROWS_AS(answer(to_decimal(pole, 5, {10'000})), out_of_precision);
  CHECK_THROWS_AS(answer(to_decimal(0 * pole, 5, {10'000})), out_of_precision);
  CHECK_THROWS_AS(answer(to_decimal(pow(pole, 0), 5, {0})), out_of_precision);
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(10);
  CHECK_THROWS_AS(evaluate(to_decimal(pole, 5), {.deadline = deadline}), out_of_time);
  for (const real& x : {1 / real(0), sqrt(real(-1)), 1 / (real("0.1") * 3 - real("0.3"))}) {
    CHECK_THROWS_AS(evaluate(to_decimal(x, 5), {.max_steps = 3}), std::domain_error);
  }
}

TEST_CASE("an error at the precision limit names its cause") {
  const auto cause = [](const real& x) { return failure_of(to_decimal(x, 5, {300})); };
  CHECK(mentions(cause(1 / hidden_zero()), "a divisor may be"));
  CHECK(mentions(cause(hidden_zero() * pow(real(2), 2000)), "loses more bits"));
  CHECK(mentions(failure_of(is_less(hidden_zero(), 0, {300})), "a difference may be"));
  real x = 0.5;
  for (int i = 0; i < 1000; ++i) x = 3.75 * x * (1 - x);
  CHECK(mentions(cause(x), "loses more bits"));
}

TEST_CASE("limits are stated at once") {
  CHECK_THROWS_WITH_AS(to_decimal(real(1), SIZE_MAX), doctest::Contains("limit of 10000000"),
                       std::length_error);
  CHECK_THROWS_AS(to_interval(real(1), -1), std::length_error);
  CHECK_THROWS_WITH_AS(real("1e999999999999"), doctest::Contains("limit"), parse_error);
  CHECK(mentions(failure_of(to_decimal(pow(real(9), 387'420'489), 0)), "limit of 2^1073741824"));
  CHECK(mentions(failure_of(to_decimal(pow(real(9), 43'046'721), 0)), "too large"));
  CHECK(mentions(failure_of(to_interval(pow(real(2), 100'000'000), 0)), "too large"));
}

#ifdef ANGELIC_TEST_ARB
TEST_CASE("the back ends agree on irrational expressions") {
  std::mt19937_64 random(3);
  for (int round = 0; round < support::scaled(200); ++round) {
    real x = 2;
    arb_real y = 2;
    for (int i = 0; i < 20; ++i) {
      const auto step = [kind = random() % 4, c = 1 + random() % 9](const auto& t) {
        if (kind == 0) return sqrt(abs(t - c));
        return kind == 1 ? c / (t * t + 1) : kind == 2 ? t * sqrt(abs(t) + c) : max(t, c - t);
      };
      x = step(x);
      y = step(y);
    }
    CHECK(is_about(x - to_real(y), 0, 500));
    CHECK(is_about(to_real<arb_real>(x) - y, 0, 500));
  }
  CHECK(text(sqrt(real(7)) / 3, 10'000) == text(sqrt(arb_real(7)) / 3, 10'000));
}
#endif

}  // namespace real_arithmetic
