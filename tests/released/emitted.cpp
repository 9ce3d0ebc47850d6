// The C++ that a release has emitted. check.sh puts that release's tests/ on the include path.

#include <doctest/doctest.h>

#include <logic/emitted/compare.inc>
#include <logic/emitted/gtos.inc>
#include <program/conversion.hpp>
#include <program/emitted/awkward.inc>
#include <program/emitted/gtos.inc>

namespace released_tests {

TEST_CASE("emitted converters still convert") {
  program_tests::check_converter(emitted::gtos::gtos());
  program_tests::check_converter(cfp::gtos());
}

TEST_CASE("other emitted programs keep their meaning") {
  using namespace angelic;
  CHECK(to_string(evaluate(emitted::awkward::shadows())) == "Nil");
  CHECK(outcomes(emitted::awkward::main(), {.max_depth = 50}).values.size() == 2);
  CHECK(to_string(evaluate(rough::compare()(left())(diverge<boolean>()))) == "Left(Nil)");
}

}  // namespace released_tests
