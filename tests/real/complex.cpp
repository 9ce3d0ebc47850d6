#include <sstream>

#include "support.hpp"

namespace real_complex {

using namespace real_support;
using number = exact_complex<real>;

bool is_about(const number& z, const rational& re, const rational& im) {
  return real_support::is_about(z.re, re) && real_support::is_about(z.im, im);
}

TEST_CASE("complex arithmetic agrees with fractions") {
  const number z(3, 4);
  const number w(opaque(rational(1, 2)), -2);
  CHECK(is_about(z + w - 1, rational(5, 2), 2));
  CHECK(is_about(z * w, rational(19, 2), -4));
  CHECK(is_about(-z / w, rational(26, 17), rational(-32, 17)));
  CHECK(answer(sign(abs(z) - 5)) == 0);
  CHECK(is_about(exp(number(log(real(2)), pi<real>() / 2)), 0, 2));
  CHECK(is_about(4 * arg(number(-1, -1)) / pi<real>(), -3, 0));
  CHECK(is_about(iterated([](const number& x) { return x * number(0, 1); }, w, 1001), 2,
                 rational(1, 2)));
  CHECK(is_about(sqrt(conj(z)), 2, -1));
  CHECK_THROWS_AS(answer(to_double((z / number()).re)), std::domain_error);
  CHECK((std::ostringstream() << w / 3).str() == "(0.166667,-0.666667)");
}

TEST_CASE("the complex square root works at zero, on the axes and between them") {
  for (const int re : {-4, 0, 3}) {
    for (const int im : {-4, 0, 4}) {
      for (const rational& scale : {rational(1), power_of_two(-150)}) {
        const auto [u, v] = sqrt(number(opaque(re * scale), opaque(im * scale)));
        CHECK(is_about(number(u, v) * number(u, v), re * scale, im * scale));
      }
    }
  }
}

TEST_CASE("a complex root that is plainly not zero keeps its exact zeros") {
  CHECK(answer(sign(sqrt(exact_complex<real>(4)).im, {2000})) == 0);
}

TEST_CASE("nested limits with races inside do not cost exponentially") {
  number z{-1, 0};
  for (int i = 0; i < 20; ++i) z = sqrt(z);
  for (int i = 0; i < 20; ++i) z *= z;
  CHECK(evaluate(to_decimal(z.re, 10), {.max_steps = 1'000'000}) == "-1.0000000000");
}

}  // namespace real_complex
