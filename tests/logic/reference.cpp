// The code of docs/logic.md.

#include <angelic/logic.hpp>
#include <angelic/logic/linear.hpp>

#include "support.hpp"

namespace logic_reference {

using namespace angelic::logic;

theorem rough_comparison() {
  language l = reals::vocabulary();
  l.define("Rough(x) := x - 1 <= 0 or x >= 0");
  const auto f = [&](const char* text) { return l.formula(text); };

  const auto is_low = [&](theorem h) { return or_left(linear(f("x - 1 <= 0"), {h}), f("x >= 0")); };
  const auto is_high = [&](theorem h) {
    return or_right(f("x - 1 <= 0"), linear(f("x >= 0"), {h}));
  };
  const auto rough = [&](const char* signs, theorem test) {
    const theorem either = suppose(f(signs), [&](theorem s) { return cases(s, is_low, is_high); });
    return rest_mon(either, use(reals::d_in_d_prime(), test));
  };

  const formula goal = f("forall x. D(x) -> D(x - 1) -> conc(Rough(x))");
  return prove(goal, [&](term, theorem first, theorem second) {
    const theorem apart = linear(f("not x != 0 -> x - 1 != 0"));
    return conc_lem(rough("x <= 0 or x >= 0", first),
                    rest_antimon(apart, rough("x - 1 <= 0 or x - 1 >= 0", second)));
  });
}

TEST_CASE("reference: a proof in C++, and its program") {
  const theorem proof = rough_comparison();
  CHECK(proof.assumptions().empty());
  CHECK(to_string(type_of(proof.conclusion())) == "1 + 1 -> 1 + 1 -> A(1 + 1)");
  CHECK(to_string(extract(proof)) ==
        "\\a. \\b. Amb(case a of { Left(_) -> Left(Nil); Right(_) -> Right(Nil) }, "
        "case b of { Left(_) -> Left(Nil); Right(_) -> Right(Nil) })");
}

TEST_CASE("implications cannot be raced") {
  const language& l = reals::vocabulary();
  CHECK_THROWS_WITH(conc_lem(assume(l.formula("D(x)")), assume(l.formula("D(x - 1)"))),
                    "Conc-lem: the first premise must be B ↾ A\n  found: x ≠ 0 → x ≤ 0 ∨ 0 ≤ x");
}

}  // namespace logic_reference
