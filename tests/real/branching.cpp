#include <set>

#include "../../examples/support/real_algorithms.hpp"
#include "support.hpp"

namespace real_branching {

using namespace real_support;

TEST_CASE_TEMPLATE("a comparison is right however close, and undefined at equality", Real,
                   BACK_ENDS) {
  const Real zero = hidden_zero<Real>();
  const Real tiny("1e-3000");
  CHECK(answer(zero < tiny));
  CHECK_FALSE(answer(zero > tiny));
  CHECK(answer(-1 < zero));
  CHECK_THROWS_AS(answer(Real(1) < 1), undefined);
  CHECK_THROWS_AS(answer(is_less(zero, 0, {10'000})), out_of_precision);
  CHECK_THROWS_AS(evaluate(zero < 0, {.max_steps = 8}), out_of_budget);
}

TEST_CASE("a true condition is found among false and undefined ones") {
  const real zero = hidden_zero();
  for (std::size_t place = 0; place < 5; ++place) {
    std::vector<lazy<bool>> conditions{zero<0, zero> 1, diverge<bool>(), 1 / zero > 0};
    conditions.insert(conditions.begin() + static_cast<int>(place), zero < real("1e-100"));
    CHECK(answer(choose_true(conditions)) == place);
  }
  CHECK(mentions(failure_of(choose_true({zero > 1, zero > 2})), "condition 1 is false"));
  CHECK_THROWS_AS(answer(choose_true({})), undefined);
  CHECK(text(piecewise({{zero > 1, 1 / real(0)}, {zero < 1, 7}}), 0) == "7");
}

TEST_CASE("a comparison with a tolerance is total") {
  const real tolerance("1e-10");
  for (int halves = -5; halves <= 5; ++halves) {
    const bool is_below = answer(less_within(hidden_zero() + halves * tolerance / 2, 0, tolerance));
    if (std::abs(halves) > 2) CHECK(is_below == (halves < 0));
  }
}

TEST_CASE("a choice holds at every later precision") {
  std::set<std::string> seen;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const real zero = hidden_zero();
    const real x = piecewise({{zero < 1, zero + 1}, {zero > -1, zero + 2}});
    const std::string first = evaluate(to_decimal(x, 0), {.seed = seed});
    seen.insert(first);
    for (const std::size_t places : {50, 500}) {
      CHECK(evaluate(to_decimal(x, places), {.seed = seed + places}) ==
            first + '.' + std::string(places, '0'));
    }
  }
  CHECK(seen == std::set<std::string>{"1", "2"});
}

TEST_CASE("trisection finds a root that is one of its own points") {
  const auto cubic = [](const real& x) { return x * x * x - 1 + hidden_zero(); };
  CHECK(is_about(example::find_root(cubic, {0, 3}), 1, 60));
  CHECK(is_about(
      example::find_root([](const real& x) { return x * x - 2; }, {0, 2}) - sqrt(real(2)), 0, 60));
}

TEST_CASE("Muller's recurrence has its closed form") {
  const auto term = [](unsigned n) -> integer {
    return 4 * pow(integer(5), n) - 3 * pow(integer(6), n);
  };
  CHECK(is_about(example::muller<real>(100), rational(integer(-term(101)), integer(-term(100)))));
  CHECK(example::muller<double>(100) == doctest::Approx(100));
}

TEST_CASE("arithmetic on signed digits agrees with fractions") {
  std::mt19937_64 random(5);
  for (int i = 0; i < 60; ++i) {
    std::array<lazy<signed_digits>, 2> streams;
    std::array<rational, 2> values;
    for (int side = 0; side < 2; ++side) {
      std::vector<int> digits(50, side == 0 || i % 2 == 0 ? 1 : -1);
      std::vector<lazy<signed_digit>> cells;
      for (int& d : digits) {
        if (i >= 2) d = static_cast<int>(random() % 3) - 1;
        cells.push_back(to_signed_digit(d));
      }
      streams[side] = repeating(cells, {to_signed_digit(1)});
      values[side] = signed_interval(digits).upper;
    }
    const auto& [x, y] = streams;
    const auto& [p, q] = values;
    CHECK(signed_interval(first_digits(example::average(x, y), 80)).contains((p + q) / 2));
    CHECK(signed_interval(first_digits(example::product(x, y), 80)).contains(p * q));
  }
}

}  // namespace real_branching
