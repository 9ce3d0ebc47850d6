#include <cstdlib>
#include <stdexcept>

#include "support.hpp"

namespace real_signs {

using namespace real_support;

/// A zero, from one of several identities between roots.
template <detail::real_type Real>
Real algebraic_zero(std::mt19937_64& random) {
  const Real a = rational(1 + random() % 99, 1 + random() % 9);
  const Real b = 2 + random() % 30;
  const Real p = sqrt(a);
  const Real q = sqrt(b);
  const Real c = cbrt(-b);
  switch (random() % 6) {
    case 0: return p + q - sqrt(a + b + 2 * p * q);
    case 1: return (p + 1) * (sqrt(a) - 1) - a + 1;
    case 2: return (b + 1) / (c * c + c + 1) + c - 1;
    case 3: return max(p, q) + min(p, q) - abs(-p - q);
    case 4: return pow(nth_root(b, 4), -6) * b * q - 1;
    default: return pow(a, Real(2) / 3) - cbrt(a * a);
  }
}

TEST_CASE_TEMPLATE("algebraic identities have sign 0, and do not when they are nudged", Real,
                   BACK_ENDS) {
  std::mt19937_64 random(11);
  for (int round = 0; round < 6 + support::scaled(50); ++round) {
    CAPTURE(round);
    const Real zero = algebraic_zero<Real>(random);
    CHECK(answer(sign(zero)) == 0);
    CHECK_THROWS_AS(answer(zero < 0), undefined);
    const std::int64_t bound = answer(detail::test_for_zero(detail::real_access::of(zero))).bound;
    REQUIRE(bound < 1000);
    for (const std::int64_t k : {bound / 2, bound + 3, 5 * bound, 1100 + 5 * bound}) {
      const int side = random() % 2 == 0 ? 1 : -1;
      CHECK(answer(sign(zero + side * pow(Real(2), -k))) == side);
    }
  }
}

TEST_CASE_TEMPLATE("numbers that come close to the bound are not taken for zero", Real, BACK_ENDS) {
  const Real root = sqrt(Real(2));
  integer p = 1;
  integer q = 1;
  for (int i = 1; i <= 1000; ++i) {
    p += 2 * q;
    q = p - q;  // p² - 2q² is ±1
    if (i > 990) CHECK(answer(sign(p - q * root)) == (i % 2 == 1 ? 1 : -1));
  }
  const Real large = pow(Real(2), 1500);
  CHECK(answer(sign(nth_root(pow(large, 5) + 1, 5) - large)) == 1);
  CHECK(answer(sign(sqrt(1 / (large * large + 1)) - 1 / large)) == -1);
}

TEST_CASE("a shared root counts once, and a bound past the limit proves nothing") {
  const real root = sqrt(1 + sqrt(real(2)));
  real zero;
  for (int i = 0; i < 100; ++i) zero += root * root - 1 - sqrt(real(2));
  CHECK(answer(sign(zero, {5000})) == 0);

  for (int i = 3; i < 30; ++i) zero += sqrt(real(i)) * sqrt(real(i)) - i;
  CHECK_THROWS_AS(answer(sign(zero, {5000})), out_of_precision);
  CHECK_THROWS_AS(answer(sign(hidden_zero(), {5000})), out_of_precision);
  CHECK_THROWS_AS(answer(sign(0 / real(0))), std::domain_error);
  const real pole = 1 / hidden_zero();
  CHECK_THROWS_AS(answer(sign(pole - pole, {300})), out_of_precision);
  const real half_turn = pi<real>();
  CHECK(answer(sign(half_turn - half_turn)) == 0);
}

TEST_CASE("no bound is claimed for a tiny number that is not known to be algebraic") {
  const real zero = sqrt(real(2)) * sqrt(real(8)) - 4;
  for (const real& tiny : {exp(real(-3000)), opaque(power_of_two(-4000))}) {
    CHECK(answer(detail::test_for_zero(detail::real_access::of(zero + tiny))).bound ==
          detail::unbounded);
    CHECK(answer(sign(zero + tiny)) == 1);
    CHECK(answer(sign(zero - tiny)) == -1);
  }
}

TEST_CASE("a long computation on fractions is worked out, through a choice too") {
  real x = real(1) / 3 + real("1e-30") * sqrt(real(0));
  const real start = x;
  for (int i = 0; i < 100; ++i) x = (x * x + x) / (x + 1);
  CHECK(answer(sign(x - start)) == 0);
  CHECK(answer(sign(piecewise({{x > 0, x}}) - real(1) / 3)) == 0);
}

TEST_CASE_TEMPLATE("whole parts agree with fractions, and ties go to even", Real, BACK_ENDS) {
  const Real zero = sqrt(Real(2)) * sqrt(Real(8)) - 4;
  for (int quarters = -11; quarters <= 11; ++quarters) {
    CAPTURE(quarters);
    const double exact = quarters / 4.0;
    for (const Real& x : {Real(exact), exact + zero}) {
      CHECK(answer(floor(x)) == static_cast<int>(std::floor(exact)));
      CHECK(answer(ceil(x)) == static_cast<int>(std::ceil(exact)));
      CHECK(answer(round(x)) == static_cast<int>(std::nearbyint(exact)));
    }
    CHECK(abs(4 * answer(round(exact + hidden_zero<Real>())) - quarters) <= 2);
  }
  const Real tiny("1e-500");
  CHECK(answer(floor(7 + zero - tiny)) == 6);
  CHECK(answer(round(2.5 + zero + tiny)) == 3);
  CHECK(answer(floor(exp(Real(100)))) == integer("26881171418161354484126255515800135873611118"));
  CHECK_THROWS_AS(answer(floor(hidden_zero<Real>(), {1000})), out_of_precision);
  CHECK(text(Real("2.675"), 2) == "2.68");
  CHECK(text(Real("-2.665") + zero, 2) == "-2.66");
  CHECK(text(Real(2.675), 2) == "2.67");
}

TEST_CASE("a tie is rounded even where a high root makes it too expensive to prove") {
  const real zero = nth_root(sqrt(real(2)) * sqrt(real(2)) - 2, 1000);
  const integer n = answer(round(zero + 0.5));
  CHECK((n == 0 || n == 1));
}

TEST_CASE_TEMPLATE("a decimal gives the double that strtod does", Real, BACK_ENDS) {
  std::mt19937_64 random(12);
  std::vector<std::string> decimals{
      "9007199254740993",       "9007199254740995",       "1e23",
      "1.7976931348623158e308", "1.7976931348623159e308", "2.4703282292062327e-324",
      "2.4703282292062328e-324"};
  for (int i = 0; i < 3 + support::scaled(40); ++i) {
    decimals.push_back(std::to_string(random()) + "e" +
                       std::to_string(static_cast<int>(random() % 640) - 345));
    // Halfway between two doubles, and a little more.
    const std::int64_t places = i % 8 == 0 ? 1075 : static_cast<std::int64_t>(random() % 300);
    const std::uint64_t odd =
        i % 8 == 0 ? random() % 64 * 2 + 1 : random() >> 10 | 1 | std::uint64_t{1} << 53;
    const std::string digits = integer(odd * pow(integer(5), static_cast<unsigned>(places))).str();
    decimals.push_back("-" + digits + "e-" + std::to_string(places));
    decimals.push_back(digits + ".00000000000000000001e-" + std::to_string(places));
  }
  for (const std::string& decimal : decimals) {
    CAPTURE(decimal);
    CHECK(answer(to_double(Real(decimal))) == std::strtod(decimal.c_str(), nullptr));
  }
}

}  // namespace real_signs
