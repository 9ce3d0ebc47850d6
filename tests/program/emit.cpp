// The files in emitted/ are the output of `evaluate --emit-cpp`. They are compiled here, and the
// first test keeps them equal to what the emitter writes today.
#include <doctest/doctest.h>

#include <angelic/graph.hpp>
#include <angelic/program/emit.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <concepts>
#include <set>
#include <string>

#include "conversion.hpp"
#include "emitted/awkward.inc"
#include "emitted/gtos.inc"
#include "support.hpp"

namespace emit_tests {

using namespace angelic::program;
using namespace program_tests;

std::set<std::string> data_of(const angelic::lazy<angelic::D>& x) {
  std::set<std::string> found;
  for (const auto& d : angelic::outcomes(x, {.max_depth = 50}).values) found.insert(to_string(d));
  return found;
}

TEST_CASE("the compiled headers are what the emitter writes") {
  CHECK(emit_cpp(sample("gtos"), "emitted::gtos") == read_file("emitted/gtos.inc"));
  CHECK(emit_cpp(parse_script(read_file("emitted/awkward.amb")), "emitted::awkward") ==
        read_file("emitted/awkward.inc"));
}

TEST_CASE("the emitted gtos has its type, and converts") {
  static_assert(std::same_as<decltype(emitted::gtos::gtos()),
                             angelic::lazy<angelic::function<gray, racing_digits>>>);
  check_converter(emitted::gtos::gtos());
}

TEST_CASE("awkward names and untypable terms keep their meaning") {
  const auto found = data_of(emitted::awkward::main());
  CHECK(found == data_of(load(parse_script(read_file("emitted/awkward.amb")))));
  CHECK(found.size() == 2);
  CHECK(to_string(angelic::evaluate(emitted::awkward::names())) ==
        to_string(parse_term("Pair(1, Pair(2, 3))")));
  CHECK(to_string(angelic::evaluate(emitted::awkward::shadows())) == "Nil");
}

TEST_CASE("a let of a definition computes it once") {
  const std::string text = emit_cpp(parse_script(R"(
    slow = (rec \f n. case n of { Left -> Left; Right(m) -> f m }) 9;
    twice = let x = slow in Pair(x, x);
    wrapped = let x = Left(slow) in Pair(x, x);
    closure = let x = slow in \y. Pair(x, x);
  )"),
                                    "n");
  int mentions = 0;
  for (auto at = text.find("slow()"); at != std::string::npos; at = text.find("slow()", at + 1)) {
    ++mentions;
  }
  CHECK(mentions == 4);  // its own definition, and one in each of the others
}

TEST_CASE("nothing is emitted for a false annotation, or into a namespace that is not a name") {
  CHECK_THROWS_AS(emit_cpp(parse_script("a : 1 = 0;"), "n"), type_error);
  for (const char* name : {"", "a::", "::a", "a b", "1a", "class", "a::std", "a { int b; } //"}) {
    CAPTURE(name);
    CHECK_THROWS_AS(emit_cpp(script(), name), syntax_error);
  }
}

}  // namespace emit_tests
