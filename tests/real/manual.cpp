// The code that docs/reals.md and docs/real-algorithms.md show.

#include <boost/multiprecision/cpp_int.hpp>

#include <iomanip>
#include <sstream>

#include "support.hpp"

namespace real_manual {

using namespace angelic;

TEST_CASE("manual: first steps") {
  real x = 0.5;
  for (int i = 0; i < 1000; ++i) x = 3.75 * x * (1 - x);
  const std::string digits = evaluate(to_decimal(x, 20));
  CHECK(digits == "0.79174674092244363769");
}

TEST_CASE("manual: signs") {
  const real root = sqrt(real(2));
  CHECK(evaluate(sign(root * root - 2)) == 0);
  CHECK(evaluate(floor(root * root)) == 2);
  CHECK(evaluate(root > 1.4 && !(root > 1.5)));
}

TEST_CASE("manual: printing") {
  std::ostringstream out;
  out << exp(real(-1000)) << ' ' << std::fixed << std::setprecision(20) << pi<real>();
  CHECK(out.str() == "5.07596e-435 3.14159265358979323846");
}

TEST_CASE("manual: ordered reals") {
  const ordered<real> u = 0.1;
  const ordered<real> v = sqrt(u);
  CHECK(v * v == u);
}

TEST_CASE("manual: complex numbers") {
  const exact_complex<real> w = sqrt(exact_complex<real>(3, 4));
  CHECK(evaluate(to_decimal(abs(w * w), 3)) == "5.000");
}

TEST_CASE("manual: loops") {
  const real h = sum_of(1, 1000, [](std::int64_t i) { return real(1) / i; });
  CHECK(evaluate(to_decimal(h, 10)) == "7.4854708606");
  const real x = iterated([](const real& y) { return 3.75 * y * (1 - y); }, real(0.5), 1000);
  CHECK(evaluate(to_decimal(x, 10)) == "0.7917467409");
}

TEST_CASE("manual: branching") {
  const real x = sin(pi<real>());  // zero, but nothing proves it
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

  const arb_real digamma_of_1 = on_balls(arb_digamma, arb_real(1));
  CHECK(evaluate(to_decimal(digamma_of_1, 10)) == "-0.5772156649");
}
#endif

}  // namespace real_manual
