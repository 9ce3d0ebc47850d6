// The code that docs/tutorial.md shows.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <doctest/doctest.h>

#include <cstdint>
#include <vector>

namespace tutorial {

using namespace angelic;

using output = concurrent_stream<int>;
using cell = lazy<product<int, output>>;

lazy<output> convert(lazy<gray_code> code);

cell by_sign(lazy<gray_digit> a, lazy<gray_code> rest) {
  const head<gray_digit> sign = co_await a;
  if (sign.is_left()) co_return pair(value(-1), convert(rest));
  co_return pair(value(1), convert(flip_head(rest)));
}

cell by_size(lazy<gray_digit> a, lazy<gray_code> rest) {
  const head<gray_code> front = co_await rest;
  const head<gray_digit> small = co_await front.first();
  if (small.is_left()) co_return bottom<product<int, output>>();
  co_return pair(value(0), convert(pair(a, flip_head(front.second()))));
}

lazy<output> convert(lazy<gray_code> code) {
  return case_pair(std::move(code), [](const lazy<gray_digit>& a, const lazy<gray_code>& rest) {
    return amb(by_sign(a, rest), by_size(a, rest));
  });
}

std::vector<int> first_digits(const rational& x, std::size_t count, const options& opts = {}) {
  reader digits(convert(to_gray_code(x)), opts);
  std::vector<int> prefix;
  while (prefix.size() < count) prefix.push_back(digits.next());
  return prefix;
}

TEST_CASE("tutorial") {
  CHECK(first_digits(0, 4) == std::vector{0, 0, 0, 0});

  const rational x(3, 8);
  const auto all = outcomes(convert(to_gray_code(x)), {.max_depth = 7, .branch_steps = 100});
  for (data<stream<int>> cells : all.values) {
    std::vector<int> prefix;
    for (; prefix.size() < 6; cells = cells.second()) prefix.push_back(cells.first().value());
    CHECK(signed_interval(prefix).contains(x));
  }
  CHECK(all.values.size() > 1);

  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CHECK(signed_interval(first_digits(x, 50, {.seed = seed})).contains(x));
  }
  CHECK(first_digits(rational(1, 3), 50, {.seed = 7}) ==
        first_digits(rational(1, 3), 50, {.seed = 7}));
}

}  // namespace tutorial
