// The code that docs/reals.md shows.

#include <boost/multiprecision/cpp_int.hpp>

#include "support.hpp"

namespace real_manual {

using namespace angelic;

TEST_CASE("manual: first steps") {
  real x = 0.5;
  for (int i = 0; i < 1000; ++i) x = 3.75 * x * (1 - x);
  const std::string digits = evaluate(to_decimal(x, 20));
  CHECK(digits == "0.79174674092244363769");
}

TEST_CASE("manual: branching") {
  const real x = sqrt(real(2)) * sqrt(real(2)) - 2;  // zero, but no enclosure shows it
  const real eps("1e-9");
  const real step = piecewise({{x < -eps, -1}, {x > eps, 1}, {abs(x) < 2 * eps, 0}});
  CHECK(evaluate(to_double(step)) == 0);

  const std::vector<real> unknowns = evaluate(solve({{x, 1}, {4, 1}}, {2, 3}));
  CHECK(evaluate(to_decimal(unknowns[0], 3)) == "0.250");
}

TEST_CASE("manual: bridges") {
  const real root_half = from_enclosures([](std::int64_t bits) {
    const integer one = integer(1) << bits;
    const integer below = boost::multiprecision::sqrt(integer(one * one / 2));
    return interval{rational(below, one), rational(below + 1, one)};
  });
  const lazy<gray_code> code = to_gray_code(2 * root_half * root_half - 1);  // ⊥, 1, -1, -1, …
  CHECK(evaluate(to_decimal(to_real(code), 5)) == "0.00000");

  const real two = limit([](std::int64_t n) { return 2 - pow(real(2), -n); });
  CHECK(evaluate(to_double(two)) == 2);
}

#ifdef ANGELIC_TEST_ARB
TEST_CASE("manual: Arb") {
  const arb_real zeta_2 = from_enclosures<arb_real>([](std::int64_t bits) {
    arb_ball result;
    arb_zeta_ui(result.get(), 2, bits);
    return result;
  });
  const lazy<gray_code> code = to_gray_code(zeta_2 - pi() * pi() / 6);
  CHECK(evaluate(to_decimal(to_real<arb_real>(code), 5)) == "0.00000");
}
#endif

}  // namespace real_manual
