#include <angelic/digits.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "digits/conversion_checks.hpp"

namespace gtos_tests {

using namespace conversion;

const std::array<converter, 2> converters{angelic::gtos, paper::gtos};

TEST_CASE("gtos: n digits are within 2^-n, whatever the delays and the threads") {
  const support::leak_check leaks;
  for (const converter& convert : converters) check_random_fractions(convert);
}

TEST_CASE("gtos: the codes of 0 give members of A, A u B and A u C") {
  for (const converter& convert : converters) check_codes_of_zero(convert);
}

TEST_CASE("gtos: the enumerator finds exactly the prefixes of A, A u B and A u C") {
  for (const converter& convert : converters) {
    for (const auto& [code, sign] :
         {std::pair{"_,1,(-1)", 0}, {"1,1,(-1)", 1}, {"-1,1,(-1)", -1}}) {
      const auto all =
          outcomes(convert(parse_gray_code(code)), {.max_depth = 11, .branch_steps = 200});
      std::set<digit_list> found;
      for (const auto& value : all.values) {
        digit_list digits = known_digits(value);
        REQUIRE(digits.size() >= 8);
        digits.resize(8);
        found.insert(digits);
      }
      CHECK(found == zero_prefixes(sign, 8));
      CHECK(all.cut_short == (sign == 0));
    }
  }
}

TEST_CASE("gtos gives a digit as soon as the digits so far allow") {
  const auto front = [](const digit_list& known) {
    lazy<gray_code> code = diverge<gray_code>();
    for (auto d = known.rbegin(); d != known.rend(); ++d) {
      code = pair(*d == 0 ? diverge<gray_digit>() : after_steps(3, to_gray_digit(*d)), code);
    }
    return known_digits(evaluate_partial(angelic::gtos(code), {.max_steps = 5000}));
  };
  CHECK(front({1}) == digit_list{1});
  CHECK(front({-1, -1, -1}) == digit_list{-1, -1, -1});
  CHECK(front({0, 1, -1}) == digit_list{0, 0});
}

TEST_CASE("gtos: a digit at zero may have a head and nothing inside it") {
  const auto code = to_gray_code(0, left(diverge<unit>()));
  for (const converter& convert : converters) {
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
      CHECK(approximates(read_digits(default_executor(), convert(code), 20, {.seed = seed}), 0));
    }
  }
}

TEST_CASE("an undefined digit costs the same per digit, in flat memory, at ten times the size") {
  for (const converter& convert : converters)
    check_flat_cost(convert, support::scaled(100'000), 100'000);
}

TEST_CASE("a converter lets go of its input, even within the statement that made it") {
  const auto growth = [before = support::live_nodes()](lazy<concurrent_stream<signed_digit>> s) {
    reader digits(std::move(s), {.read_ahead = 10});
    for (int i = 0; i < 3000; ++i) digits.next();
    return support::live_nodes() - before;
  };
  CHECK(growth(angelic::gtos(to_gray_code(rational(1, 3)))) < 1000);
  CHECK(growth(paper::gtos(to_gray_code(rational(1, 3)))) < 1000);
}

TEST_CASE("stog: its digits are those of the fraction, and gtos leads back") {
  std::mt19937_64 random(7);
  for (int i = 0; i < 60; ++i) {
    const rational x = i < 5 ? rational(i - 2, 2) : random_fraction(random);
    const auto redundant = commit(angelic::gtos(with_delays(to_gray_code(x, right()), random())));
    const auto code = stog(i % 2 == 0 ? to_signed_digits(x) : redundant);
    INFO("x = ", x.str());
    CHECK(approximates(read_digits(default_executor(), angelic::gtos(code), 30), x));

    auto cells = evaluate_partial(code, {.max_steps = 20'000, .max_depth = 26});
    integer p = numerator(x);
    for (int place = 0; place < 22; ++place, cells = cells.second()) {
      if (p != 0) CHECK(to_int(cells.first()) == p.sign());
      p = denominator(x) - 2 * abs(p);
    }
  }
}

}  // namespace gtos_tests
