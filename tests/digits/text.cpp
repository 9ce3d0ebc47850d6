#include <angelic/digits.hpp>

#include <doctest/doctest.h>

#include <string>
#include <vector>

namespace text_tests {

using namespace angelic;

TEST_CASE("numbers are read as people type them") {
  const auto reads = [](const char* text, int p, int q) {
    CHECK(parse_number(text) == rational(p, q));
  };
  reads("000144", 144, 1);
  reads("0.09", 9, 100);
  reads(".5", 1, 2);
  reads("+1.", 1, 1);
  reads(" -3 / 4 ", -3, 4);
  reads("010/-08", -5, 4);
  reads("\u22121.5e+1\r\n", -15, 1);
  reads("-0", 0, 1);
  CHECK(parse_number("1E-20").str() == "1/100000000000000000000");
  CHECK(parse_number("1234567890123456789012345678901234567").str() ==
        "1234567890123456789012345678901234567");
}

TEST_CASE("a bad number is refused with its place") {
  const auto refuses = [](const std::string& text, const char* message) {
    CHECK_THROWS_WITH_AS(parse_number(text), doctest::Contains(message), parse_error);
  };
  refuses("12a3.4",
          "'12a3.4' as a number: at character 3, expected the end of the number, found 'a'");
  refuses("1,5", "character 2");
  refuses("\u22121π", "character 3, expected the end of the number, found 'π'");
  refuses("", "expected a digit, found the end");
  refuses(".", "expected a digit");
  refuses("1e", "expected an exponent");
  refuses("1/0.0", "the denominator is zero");
  refuses("1e999999999999", "limit of 100000");
  refuses(std::string(100'001, '1'), "limit of 100000");
}

TEST_CASE("Gray codes are read with their delays") {
  const auto code = parse_gray_code(" 1 , -1@50, _ ,( +1,\u22121 ) ");
  CHECK(known_digits(evaluate_partial(code, {.max_steps = 40})) == std::vector{1});
  const auto cells = evaluate_partial(code, {.max_steps = 1000, .max_depth = 10});
  CHECK(known_digits(cells) == std::vector{1, -1});
  CHECK(known_digits(cells.second().second().second()) == std::vector{1, -1, 1, -1, 1, -1});
}

TEST_CASE("a bad Gray code is refused with its place") {
  const auto refuses = [](const std::string& text, const char* message) {
    CHECK_THROWS_WITH_AS(parse_gray_code(text), doctest::Contains(message), parse_error);
  };
  refuses("", "expected a digit");
  refuses("1,0,(1)", "character 3, expected a digit (1, -1 or _), found '0'");
  refuses("1,1", "repeating tail");
  refuses("11,(1)", "expected a comma");
  refuses("1,()", "character 4");
  refuses("(1", "expected a comma or )");
  refuses("(1),1", "nothing after");
  refuses("(1@)", "a number of steps");
  refuses("(1@99999999999999999999)", "limit");
}

}  // namespace text_tests
