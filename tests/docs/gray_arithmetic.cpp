// The code that docs/tutorial-arithmetic.md shows.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>
#include <angelic/streams.hpp>

#include <doctest/doctest.h>

#include <functional>
#include <utility>
#include <vector>

namespace gray_arithmetic {

using namespace angelic;

lazy<gray_code> negate(lazy<gray_code> x) {
  return case_pair(std::move(x),
                   [](const auto& sign, const auto& rest) { return pair(flip(sign), rest); });
}

lazy<stream<int>> digits_of(lazy<gray_code> x) {
  const auto as_int = [](const head<signed_digit>& d) {
    if (d.is_right()) return value(0);
    return case_sum(
        d.left(), [] { return -1; }, [] { return 1; });
  };
  return streams::map(as_int, commit(gtos(std::move(x))));
}

lazy<signed_digits> carry_on(int carry, lazy<stream<int>> sums) {
  return case_pair(std::move(sums), [carry](const lazy<int>& first, const auto& rest) {
    return then(first, [carry, rest](int next) {
      const int total = 2 * carry + next;
      const int d = total > 2 ? 1 : total < -2 ? -1 : 0;
      return pair(to_signed_digit(d), carry_on(total - 4 * d, rest));
    });
  });
}

lazy<gray_code> average(lazy<gray_code> x, lazy<gray_code> y) {
  auto sums = streams::zip_with(std::plus<>(), digits_of(std::move(x)), digits_of(std::move(y)));
  return stog(case_pair(std::move(sums), [](const lazy<int>& first, const auto& rest) {
    return then(first, [rest](int carry) { return carry_on(carry, rest); });
  }));
}

TEST_CASE("tutorial: arithmetic on Gray code") {
  const auto nothing = average(to_gray_code(rational(1, 3)), negate(to_gray_code(rational(1, 3))));
  std::vector<int> prefix;
  for (const int d : reader(streams::take(20, digits_of(nothing))).until_end()) prefix.push_back(d);
  CHECK(signed_interval(prefix).contains(0));
  CHECK(prefix.size() == 20);

  const converter_tests brief{.inputs = 12, .digits = 8, .seeds = 3, .outcome_digits = 0};
  const auto same = [](const lazy<gray_code>& x) { return gtos(average(x, negate(negate(x)))); };
  CHECK(test_converter(same, brief));

  for (int a = -4; a <= 4; ++a) {
    for (int b = -3; b <= 3; ++b) {
      const auto mean = average(to_gray_code(rational(a, 4)), negate(to_gray_code(rational(b, 3))));
      const auto digits = known_digits(evaluate(gtos(mean), {.max_depth = 15}));
      CHECK((digits.size() > 10 && signed_interval(digits).contains(rational(3 * a - 4 * b, 24))));
    }
  }
}

}  // namespace gray_arithmetic
