#include <angelic/digits.hpp>

#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "support/graph.hpp"

namespace test_converter_tests {

using namespace angelic;

enum class fault { none, forgets_to_flip, waits_for_the_sign, trusts_the_size, commits_too_soon };

using output = concurrent_stream<int>;
using cell = lazy<product<int, output>>;

lazy<output> convert(fault f, lazy<gray_code> code) {
  return case_pair(std::move(code), [f](const lazy<gray_digit>& a, const lazy<gray_code>& rest) {
    cell by_sign = then(a, [=](const head<gray_digit>& sign) -> cell {
      if (sign.is_left()) return pair(value(-1), convert(f, rest));
      return pair(value(1), convert(f, f == fault::forgets_to_flip ? rest : flip_head(rest)));
    });
    cell by_size = case_pair(rest, [=](const lazy<gray_digit>& b, const lazy<gray_code>& t) {
      return then(b, [=](const head<gray_digit>& size) -> cell {
        if (size.is_left() && f == fault::commits_too_soon)
          return pair(bottom<int>(), convert(f, t));
        if (size.is_left() && f != fault::trusts_the_size) return {};
        return pair(value(0), convert(f, pair(a, flip_head(t))));
      });
    });
    return amb(by_sign, f == fault::waits_for_the_sign ? cell() : by_size);
  });
}

converter_report report_on(fault f) {
  return test_converter([f](lazy<gray_code> code) { return convert(f, std::move(code)); },
                        {.inputs = 24, .digits = 12, .steps_per_digit = 3000});
}

TEST_CASE("test_converter passes right converters of every shape") {
  const support::leak_check leaks;
  const converter_tests brief{.inputs = 12, .digits = 16, .outcome_digits = 4};
  CHECK(report_on(fault::none));
  CHECK(test_converter(gtos, brief));
  CHECK(test_converter(paper::gtos, brief));
  CHECK(test_converter([](auto code) { return commit(gtos(code)); }, brief));
  CHECK(test_converter([](auto code) { return unpack(packed_gtos(pack(code))); }, brief));
}

TEST_CASE("it catches broken ones, and names the input, the seed and the digit") {
  const converter_report hangs = report_on(fault::waits_for_the_sign);
  CHECK(hangs.message.starts_with(
      "on the input -3/4, under seed 0, digit 3 does not arrive: out of budget"));
  CHECK((hangs.input == rational(-3, 4) && hangs.seed == 0 && hangs.digit == 3));
  CHECK(report_on(fault::commits_too_soon).message.find("does not arrive: undefined") !=
        std::string::npos);

  for (const fault f : {fault::forgets_to_flip, fault::trusts_the_size}) {
    const converter_report wrong = report_on(f);
    REQUIRE(wrong.seed);
    CHECK(wrong.message.ends_with("which is wrong"));
    auto cells = evaluate_partial(convert(f, test_input(wrong.input, *wrong.seed)),
                                  {.max_steps = 45'000, .max_depth = 15, .seed = wrong.seed});
    std::vector<int> prefix;
    for (; prefix.size() < wrong.digit; cells = cells.second())
      prefix.push_back(cells.first().value());
    CHECK(!signed_interval(prefix).contains(wrong.input));
  }
}

TEST_CASE("it finds a fault that only the enumerator shows") {
  const auto report =
      test_converter([](auto code) { return convert(fault::trusts_the_size, code); }, {.seeds = 0});
  CHECK((!report && !report.seed));
}

}  // namespace test_converter_tests
