#include "estimates.hpp"

#include <cfenv>

namespace real_estimates {

using namespace real_support;

TEST_CASE("an estimate holds near overflow and underflow, in every rounding mode") {
  int known = 0;
  for (int seed = 0; seed < 20 + support::scaled(400); ++seed) {
    CAPTURE(seed);
    std::fesetround(std::array{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}[seed % 4]);
    known += check_extreme_expression(seed);
  }
  std::fesetround(FE_TONEAREST);
  CHECK(known > 20 + support::scaled(400));
}

TEST_CASE("an easy comparison takes no step, and an undefined value has no estimate") {
  const real x = sqrt(real(0.1) * 3 + real("1e-30")) / 7;
  CHECK(peek(x < 0.079).has_value());
  CHECK(peek(x > 0.078).has_value());
  CHECK(evaluate(to_decimal(x, 6), {.max_steps = 3}) == "0.078246");
  CHECK_THROWS_AS(answer(0 * (1 / real(0)) < 1), std::domain_error);
  CHECK_THROWS_AS(answer(0 * sqrt(real(-0.1)) < 1), std::domain_error);
}

TEST_CASE("an estimate that cannot tell the sign gives none for a quotient or a root") {
  const detail::estimate unsure{.mid = 1, .radius = 2};
  const detail::estimate sure{.mid = 4, .radius = 2};
  CHECK(!sure.over(unsure).is_known());
  CHECK(!unsure.root().is_known());
  CHECK(unsure.over(sure).is_known());
  CHECK(sure.root().is_known());
}

}  // namespace real_estimates
