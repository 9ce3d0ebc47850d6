#include <functional>
#include <stdexcept>

#include "support.hpp"

namespace real_bridges {

using namespace real_support;

/// Digit `i` of a Gray code, or 0 if it has not arrived after a while.
int gray_digit_at(lazy<gray_code> code, int i) {
  for (; i > 0; --i) code = case_pair(code, [](const auto&, const auto& rest) { return rest; });
  const auto digit = evaluate_partial(case_pair(code, [](const auto& d, const auto&) { return d; }),
                                      {.max_steps = 400});
  return digit.is_bottom() ? 0 : to_int(digit);
}

TEST_CASE("a function's Gray code is the sign of each iterate of the tent map") {
  const rational tiny = power_of_two(-200);
  for (rational x : std::vector<rational>{0, 1, -1, rational(1, 2), rational(-5, 8), rational(2, 7),
                                          tiny, -tiny, power_of_two(-31), power_of_two(-32),
                                          1 - tiny, rational(3, 4) - tiny}) {
    CAPTURE(x);
    const lazy<gray_code> code = to_gray_code(opaque(x), {2000});
    for (int i = 0; i < 70; ++i, x = 1 - 2 * abs(x)) CHECK(gray_digit_at(code, i) == x.sign());
  }
}

TEST_CASE("functions, streams and reals convert to each other") {
  std::mt19937_64 random(4);
  for (int i = 0; i < 20; ++i) {
    const rational q(static_cast<int>(random() % 49) - 24, 24);
    const rational x = i < 2 ? rational(1 - 2 * i) : q;
    CAPTURE(x);
    const real hidden = opaque(x);
    CHECK(signed_interval(first_digits(to_signed_digits(hidden), 150)).contains(x));
    CHECK(is_about(to_real(to_signed_digits(x)), x, 100));
    CHECK(is_about(to_real(to_gray_code(x)), x, 100));
    CHECK(is_about(to_real(to_gray_code(hidden)), x, 100));
  }
}

TEST_CASE("a stream of a number outside [-1, 1] ends in an error") {
  for (const rational& x : std::vector<rational>{2, -1 - power_of_two(-40)}) {
    CHECK_THROWS_AS(first_digits(to_signed_digits(opaque(x)), 100), std::domain_error);
    CHECK_THROWS_AS(first_digits(to_gray_code(opaque(x)), 100), std::domain_error);
  }
}

TEST_CASE("the undefined Gray digit of a hidden zero eats neither time nor memory") {
  std::vector<std::int64_t> asked;
  const auto digits = commit(gtos(to_gray_code(opaque(0, &asked))));
  CHECK(first_digits(digits, 2000) == std::vector<int>(2000, 0));
  CHECK(asked.size() < 60);
#ifdef ANGELIC_TEST_ARB
  const arb_real zero = pi() - pi();
  CHECK(first_digits(commit(gtos(to_gray_code(zero))), 2000) == std::vector<int>(2000, 0));
#endif
}

TEST_CASE("a function may be slow to converge, lazy, move-only or faulty") {
  const real slow = from_enclosures([one = std::make_unique<int>(1)](std::int64_t bits) {
    return after_steps(50, value(interval{*one, *one + power_of_two(-bits / 7)}));
  });
  CHECK(is_about(slow, 1));
  CHECK(is_about(from_enclosures([](std::int64_t) { return interval{5, 5}; }), 5));
  const real zero = from_approximations([](std::int64_t n) { return power_of_two(-n); });
  CHECK_THROWS_AS(answer(is_less(zero, 0, {1000})), out_of_precision);

  const real stuck = from_enclosures([](std::int64_t) { return interval{0, 1}; });
  CHECK_THROWS_AS(answer(to_double(stuck, {5000})), out_of_precision);
  const real backwards = from_enclosures([](std::int64_t) { return interval{1, 0}; });
  CHECK_THROWS_AS(answer(to_double(backwards)), std::invalid_argument);
  const real throwing = from_approximations([](std::int64_t) { return support::throwing("no"); });
  CHECK_THROWS_AS(answer(to_double(throwing)), std::range_error);
}

TEST_CASE("a limit allows for its terms' distance, and for terms that are hard to compute") {
  const real zero = limit([](std::int64_t n) { return pow(real(2), -n); });
  CHECK(is_about(zero, 0));
  CHECK_THROWS_AS(answer(is_less(zero, 0, {1000})), out_of_precision);
  CHECK(is_about(limit([](std::int64_t n) { return hidden_zero() * pow(real(8), n) + 1; }), 1));
}

TEST_CASE("a limit asks for no later term than the question needs") {
  std::int64_t latest = 0;
  const auto third = [&] {
    latest = 0;
    return limit([&](std::int64_t n) {
      latest = std::max(latest, n);
      return real(rational(1, 3) + power_of_two(-n));
    });
  };
  CHECK(text(third(), 1) == "0.3");
  CHECK(latest <= 12);
  CHECK(text(1000 * third() + sqrt(real(2)), 0) == "335");
  CHECK(latest <= 20);
  CHECK(answer(third() < 1));
  CHECK(latest <= 4);
  CHECK(is_about(third(), rational(1, 3), 1000));
  CHECK(latest <= 1008);
}

lazy<real> heron(const real& x, const real& guess, const real& slack) {
  return then(less_within(abs(guess - x / guess), slack / 2, slack / 4), [=](bool is_close) {
    return is_close ? value(guess) : heron(x, (guess + x / guess) / 2, slack);
  });
}

TEST_CASE("each level of a nest is called about once, and adds a fixed number of bits") {
  const int depth = support::slowdown == 1 ? 40 : 12;
  std::atomic<int> calls = 0;
  std::vector<std::int64_t> asked;
  const auto check_nest = [&](const std::function<real(const real&)>& level) {
    for (const std::int64_t bits : {10, 100}) {
      real x = opaque(2, &asked);
      calls = 0;
      for (int i = 0; i < depth; ++i) x = level(x);
      CHECK(is_about(x, 2, bits));
      CHECK(calls <= 3 * depth);
      CHECK(asked.back() < 200 + 70 * depth);
    }
  };
  const real two = 2 + hidden_zero();
  check_nest([&](const real& x) {
    return limit([&, x](std::int64_t n) {
      ++calls;
      const real slack = pow(real(2), -n);
      return piecewise({{x > two - slack, x}, {two > x - slack, two}});
    });
  });
  check_nest([&](const real& x) {
    return limit([&, x](std::int64_t n) { return ++calls, heron(x + 2, 1, pow(real(2), -n)); });
  });
  check_nest([&](const real& x) {
    return from_enclosures([&, x](std::int64_t bits) { return ++calls, to_interval(x, bits); });
  });
}

TEST_CASE("a nest of streams and reals does not double the precision at each level") {
  std::vector<std::int64_t> asked;
  real x = opaque(rational(1, 3), &asked);
  for (int i = 0; i < 10; ++i) x = to_real(to_signed_digits(x));
  CHECK(is_about(x, rational(1, 3), 20));
  CHECK(asked.back() < 2000);
}

TEST_CASE("the error of a Lipschitz limit grows by its slope alone") {
  std::vector<std::int64_t> asked;
  const auto lossy_half = [](std::int64_t n, const real& y) {
    const real large = pow(real(2), 40);
    return (y * large - y * (large - 1)) / 2 + 1 + pow(real(2), -n);
  };
  real x = opaque(0, &asked);
  for (int i = 0; i < 50; ++i) x = lipschitz_limit(lossy_half, x, 0.5);
  CHECK(is_about(x, 2 - power_of_two(-49), 100));
  CHECK(asked == std::vector<std::int64_t>{128});

  const auto steep = [](std::int64_t, const real& y) { return 1'000'000 * y; };
  CHECK(is_about(lipschitz_limit(steep, opaque(1), 1'000'000), 1'000'000, 100));
}

TEST_CASE("a function on balls is lifted, whatever its number of arguments") {
  const auto cube = [](const auto& a, std::int64_t bits) {
    return a.times(a, bits).times(a, bits);
  };
  CHECK(is_about(on_balls(cube, opaque(rational(2, 3))), rational(8, 27)));
  const auto total = [](const auto& a, const auto& b, const auto& c, std::int64_t bits) {
    return a.plus(b, bits).plus(c, bits);
  };
  CHECK(is_about(on_balls(total, hidden_zero(), 2, 0.5), rational(5, 2)));
}

}  // namespace real_bridges
