// The code of docs/tutorial-proofs.md.

#include <angelic/angelic.hpp>
#include <angelic/logic/proof_file.hpp>
#include <angelic/program/emit.hpp>

#include <string>

#include "emitted/compare.inc"
#include "support.hpp"

namespace tutorial_use {

// A realizer of D(x). Like the sign test of an exact real, it never returns at zero.
angelic::lazy<angelic::boolean> sign(double x) {
  if (x == 0) return angelic::diverge<angelic::boolean>();
  return x < 0 ? angelic::left() : angelic::right();
}

// True only if x ≤ 1, and false only if x ≥ 0.
bool is_low(double x) {
  return angelic::ed(rough::compare()(sign(x))(sign(x - 1))).get().is_left();
}

TEST_CASE("tutorial: the header is that of the proof file") {
  const auto file = angelic::logic::check_proof_file(logic_tests::proofs_folder() / "compare.cfp");
  CHECK(is_admissible(file.vocabulary.formula("conc(Rough(x))")));
  logic_tests::check_emitted("compare.inc", emit_cpp(extract(file), "rough"));
}

TEST_CASE("tutorial: the header answers where a sign does not") {
  CHECK(is_low(-3));
  CHECK(is_low(0));
  CHECK_FALSE(is_low(1));
  CHECK_FALSE(is_low(7));
  CHECK(angelic::outcomes(rough::compare()(sign(0.5))(sign(-0.5))).values.size() == 2);
}

}  // namespace tutorial_use
