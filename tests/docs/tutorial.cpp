// The code that docs/tutorial.md shows.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <doctest/doctest.h>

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

  const converter_report report = test_converter(convert, {.inputs = 20});
  CHECK_MESSAGE(report, report.message);
  CHECK(signed_interval(first_digits(rational(3, 8), 50)).contains(rational(3, 8)));
}

}  // namespace tutorial
