// The program of G ⊆ S₂, loaded and as C++, faces the checks of the hand-written converters.

#include <angelic/program/emit.hpp>
#include <angelic/program/load.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <set>

#include "digits/conversion_checks.hpp"
#include "emitted/gtos.inc"
#include "support.hpp"

namespace extracted_gtos_tests {

using namespace conversion;
using gtos_type = function<gray_code, concurrent_stream<signed_digit>>;

static_assert(std::same_as<decltype(cfp::gtos()), lazy<gtos_type>>);

converter loaded(logic::extract_options how = {}) {
  return cast<gtos_type>(program::load(logic::extract(logic::reals::g_in_s2(), how)));
}

std::array<converter, 3> converters() {
  return {loaded(), loaded({.simplify = false}), cfp::gtos()};
}

TEST_CASE("the program of G ⊆ S₂ has the paper's type, and is the one compiled here") {
  const logic::theorem proof = logic::reals::g_in_s2();
  const program::type type = logic::type_of(proof.conclusion());
  CHECK(type == program::parse_type("(fix s. (1 + 1) * s) -> fix a. A(((1 + 1) + 1) * a)"));
  program::script definitions;
  definitions.add({"gtos", logic::extract(proof), type});
  logic_tests::check_emitted("gtos.inc", program::emit_cpp(definitions, "cfp"));
}

TEST_CASE("extracted gtos: n digits are within 2^-n, whatever the delays and the threads") {
  const support::leak_check leaks;
  for (const converter& convert : converters()) check_random_fractions(convert);
}

TEST_CASE("extracted gtos: the codes of 0, with an undefined or a hollow digit") {
  const auto hollow = to_gray_code(0, left(diverge<unit>()));
  for (const converter& convert : converters()) {
    check_codes_of_zero(convert);
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      CHECK(approximates(read_digits(default_executor(), convert(hollow), 20, {.seed = seed}), 0));
    }
  }
}

TEST_CASE("extracted gtos: the results on the codes of 0 are exactly the paper's") {
  for (const converter& convert : converters()) {
    for (const auto& [code, sign] :
         {std::pair{"_,1,(-1)", 0}, {"1,1,(-1)", 1}, {"-1,1,(-1)", -1}}) {
      std::set<digit_list> found;
      const auto all =
          outcomes(convert(parse_gray_code(code)), {.max_depth = 9, .branch_steps = 500});
      for (const auto& value : all.values) {
        digit_list digits = known_digits(value);
        REQUIRE(digits.size() >= 6);
        digits.resize(6);
        found.insert(digits);
      }
      CHECK(found == zero_prefixes(sign, 6));
    }
  }
}

TEST_CASE("extracted gtos: an undefined digit costs the same per digit, in flat memory") {
  for (const converter& convert : {loaded(), converter(cfp::gtos())}) {
    check_flat_cost(convert, 2'000, 5'000);
  }
}

}  // namespace extracted_gtos_tests
