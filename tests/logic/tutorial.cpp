// The code of docs/tutorial-proofs.md.

#include <angelic/logic.hpp>
#include <angelic/program/emit.hpp>

#include <angelic/angelic.hpp>

#include <set>
#include <string>

#include "emitted/compare.inc"
#include "support.hpp"

namespace tutorial_proof {

using namespace angelic::logic;

language make_language() {
  language l = reals::vocabulary();
  l.define("Rough(x) := x - 1 <= 0 or x >= 0");
  return l;
}

theorem rough_comparison() {
  const language l = make_language();
  const auto f = [&](const char* text) { return l.formula(text); };

  const theorem low = axiom("low", f("forall x. x <= 0 -> x - 1 <= 0"));
  const theorem high = axiom("high", f("forall x. x - 1 >= 0 -> x >= 0"));
  const theorem apart = axiom("apart", f("forall x. not x != 0 -> x - 1 != 0"));

  const auto is_low = [&](theorem h) { return or_left(h, f("x >= 0")); };
  const auto is_high = [&](theorem h) { return or_right(f("x - 1 <= 0"), h); };
  const theorem by_first = suppose(f("x <= 0 or x >= 0"), [&](theorem sign) {
    return cases(
        sign, [&](theorem h) { return is_low(use(low, h)); }, is_high);
  });
  const theorem by_second = suppose(f("x - 1 <= 0 or x - 1 >= 0"), [&](theorem sign) {
    return cases(sign, is_low, [&](theorem h) { return is_high(use(high, h)); });
  });

  const formula goal = f("forall x. D(x) -> D(x - 1) -> conc(Rough(x))");
  return prove(goal, [&](term x, theorem first, theorem second) {
    const theorem unless_zero = rest_mon(by_first, use(reals::d_in_d_prime(), first));
    const theorem unless_one = rest_mon(by_second, use(reals::d_in_d_prime(), second));
    return conc_lem(unless_zero, rest_antimon(use(apart, x), unless_one));
  });
}

std::string header() {
  const theorem proof = rough_comparison();
  angelic::program::script definitions;
  definitions.add({"compare", extract(proof), type_of(proof.conclusion())});
  return angelic::program::emit_cpp(definitions, "rough");
}

TEST_CASE("tutorial: the theorem, its program and its header") {
  const theorem proof = rough_comparison();
  CHECK(make_language().print(proof.conclusion()) == "∀x. D(x) → D(x - 1) → ⇊(Rough(x))");
  CHECK(proof.assumptions().empty());
  CHECK(proof.axioms().size() == 5);
  CHECK(to_string(type_of(proof.conclusion())) == "1 + 1 -> 1 + 1 -> A(1 + 1)");
  CHECK(to_string(extract(proof)) ==
        "\\a. \\b. Amb(case a of { Left(_) -> Left(Nil); Right(_) -> Right(Nil) }, "
        "case b of { Left(_) -> Left(Nil); Right(_) -> Right(Nil) })");
  CHECK(is_admissible(make_language().formula("conc(Rough(x))")));
  logic_tests::check_emitted("compare.inc", header());
}

TEST_CASE("tutorial: implications cannot be raced") {
  const language l = make_language();
  CHECK_THROWS_WITH(conc_lem(assume(l.formula("D(x)")), assume(l.formula("D(x - 1)"))),
                    "Conc-lem: the first premise must be B ↾ A\n  found: x ≠ 0 → x ≤ 0 ∨ 0 ≤ x");
}

}  // namespace tutorial_proof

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

TEST_CASE("tutorial: the header answers where a sign does not") {
  CHECK(is_low(-3));
  CHECK(is_low(0));
  CHECK_FALSE(is_low(1));
  CHECK_FALSE(is_low(7));
  CHECK(angelic::outcomes(rough::compare()(sign(0.5))(sign(-0.5))).values.size() == 2);
}

}  // namespace tutorial_use
