#include <angelic/digits.hpp>

#include <doctest/doctest.h>

#include <random>
#include <stdexcept>
#include <vector>

#include "digits/conversion_checks.hpp"

namespace fraction_tests {

using namespace conversion;

TEST_CASE("the streams of a fraction close in on it") {
  std::mt19937_64 random(3);
  for (int i = 0; i < 100; ++i) {
    const rational x = i < 5 ? rational(i - 2, 2) : random_fraction(random);
    INFO("x = ", x.str());
    const auto digits = known_digits(evaluate(to_signed_digits(x), {.max_depth = 80}));
    CHECK(digits.size() >= 77);
    CHECK(approximates(digits, x));
    CHECK(signed_interval(digits).contains(x));

    const auto code = known_digits(evaluate(to_gray_code(x, left()), {.max_depth = 80}));
    const interval around = gray_interval(code);
    CHECK(around.contains(x));
    CHECK(rational(around.upper - around.lower) == rational(integer(1), integer(1) << 78));
  }
}

TEST_CASE("the Gray digit at zero really diverges, and the later ones arrive") {
  const auto code = to_gray_code(rational(1, 2));
  const auto cells = evaluate_partial(code, {.max_steps = 2000, .max_depth = 7});
  CHECK(known_digits(cells) == std::vector{1});
  CHECK(known_digits(cells.second().second()) == std::vector{1, -1, -1, -1});
  CHECK_THROWS_AS(evaluate(code, {.max_steps = 2000, .max_depth = 7}), out_of_budget);
}

TEST_CASE("intervals of known prefixes") {
  CHECK(signed_interval({}) == interval{-1, 1});
  CHECK(signed_interval(std::vector{1, -1, 0}) == interval{rational(1, 8), rational(3, 8)});
  CHECK(gray_interval(std::vector{-1, -1}) == interval{-1, rational(-1, 2)});
  CHECK(gray_interval(std::vector{0, 1, -1}) == interval{rational(-1, 4), rational(1, 4)});
}

TEST_CASE("what is no digit, or no number in [-1, 1], is refused") {
  CHECK_THROWS_AS(to_gray_code(rational(101, 100)), std::domain_error);
  CHECK_THROWS_AS(to_signed_digits(-2), std::domain_error);
  CHECK_THROWS_AS(to_gray_digit(0), std::invalid_argument);
  CHECK_THROWS_AS(to_signed_digit(2), std::invalid_argument);
  CHECK_THROWS_AS(signed_interval(std::vector{2}), std::invalid_argument);
  CHECK_THROWS_AS(repeating<int>({value(1)}, {}), std::invalid_argument);
}

}  // namespace fraction_tests
