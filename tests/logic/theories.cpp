#include <algorithm>
#include <set>
#include <string>

#include "model.hpp"
#include "support.hpp"

namespace logic_tests::theories {

using number = model::number;

formula real(std::string_view text) { return reals::vocabulary().formula(text); }

number arithmetic(const std::string& name, const model::numbers& xs) {
  if (xs.empty()) return std::stoi(name);
  if (xs.size() == 1) return name == "abs" ? abs(xs[0]) : -xs[0];
  if (name == "+" || name == "-") return name == "+" ? xs[0] + xs[1] : xs[0] - xs[1];
  return name == "*" ? xs[0] * xs[1] : xs[0] / xs[1];
}

/// The rationals, sampled on a grid that is finer the fewer variables `a` has.
bool true_on_grid(const formula& a) {
  int variables = 0;
  for (formula b = a; b.kind() == formula_kind::universal; b = b.at(b.fresh_variable()))
    ++variables;
  const int parts = variables <= 1 ? 120 : variables == 2 ? 6 : 2;
  std::set<number> points{number(-1000), number(1000)};
  for (int k = -2 * parts; k <= 2 * parts; ++k) points.emplace(k, parts);
  for (int k = -2; k <= 2 && variables < 3; ++k) {
    for (const int side : {-1, 1}) points.insert(number(k, 2) + number(side, 10'007));
  }
  const auto at_most = [](const model::numbers& xs) { return xs[0] <= xs[1]; };
  model rationals{{points.begin(), points.end()},
                  arithmetic,
                  {{reals::vocabulary().predicate("λx, y. x <= y"), at_most}},
                  {}};
  return rationals.holds(a);
}

TEST_CASE("every axiom is nc and true at rational points, 0, ±1/2 and ±1 among them") {
  for (const named_axiom& a : reals::axioms()) {
    CAPTURE(a.name);
    CHECK(is_nc(a.statement));
    CHECK(true_on_grid(a.statement));
  }
  for (const char* point : {"0", "1/2", "-1/2", "1", "-1"}) {
    CHECK_FALSE(true_on_grid(real(std::string("forall x. x != ") + point)));
  }
  CHECK(verdict([] { reals::fact("magic"); }) == "Axiom: the reals have no axiom named magic");
}

TEST_CASE("the proofs are complete, and rest on the listed axioms alone") {
  const std::pair<theorem, const char*> proofs[] = {
      {reals::addition(), "forall x, y. N(x) -> N(y) -> N(x + y)"},
      {reals::predecessor_is_onto(), "forall y. exists x. x - 1 = y"},
      {reals::d_in_d_prime(), "D subset D'"},
      {reals::e_in_consd(), "E subset ConSD"},
      {reals::g_in_consd(), "G subset ConSD"},
      {reals::g_tent(), "forall x in G. G(1 - 2*|x|)"},
      {reals::g_abs(), "forall x in G. G(|x|)"},
      {reals::g_negate(), "forall x in G. G(-x)"},
      {reals::g_right_half(), "forall x in G. x >= 0 -> G(2*x - 1)"},
      {reals::g_reflect(), "forall x in G. x >= 0 -> G(1 - x)"},
      {reals::g_double(), "forall x in G. |x| <= 1/2 -> G(2*x)"},
      {reals::g_in_s2(), "G subset S2"},
  };
  const std::vector<named_axiom> listed = reals::axioms();
  std::set<std::string> used;
  for (const auto& [proof, statement] : proofs) {
    CHECK(proof.conclusion() == real(statement));
    CHECK(proof.assumptions().empty());
    CHECK(proof.extensions().empty());
    for (const named_axiom& a : proof.axioms()) {
      CHECK(std::count(listed.begin(), listed.end(), a) == 1);
      used.insert(a.name);
    }
  }
  CHECK(used.size() == listed.size());
}

TEST_CASE("addition adds") {
  for (const bool simplify : {false, true}) {
    const program::term add = extract(reals::addition(), {.simplify = simplify});
    for (int k = 0; k < 12; ++k) {
      CHECK(run_with(add, "f " + std::to_string(k / 4) + " " + std::to_string(k % 4)) ==
            spelled(std::to_string(k / 4 + k % 4)));
    }
  }
}

TEST_CASE("E ⊆ ConSD answers from either sign") {
  const program::term m = extract(reals::e_in_consd());
  CHECK(run_with(m, "f Pair(bot, Right)") == spelled("Right"));
  CHECK(run_with(m, "f Pair(Left, bot)") == spelled("Left(Left)"));
  std::set<std::string> away;
  std::set<std::string> central;
  for (int seed = 0; seed < 30; ++seed) {
    away.insert(run_with(m, "f Pair(Right, Left)", seed));
    central.insert(run_with(m, "f Pair(Right, Right)", seed));
  }
  CHECK(away == std::set{spelled("Left(Right)")});
  CHECK(central == std::set{spelled("Left(Right)"), spelled("Right")});
}

TEST_CASE("the closure properties of G are the paper's stream operations") {
  // On the stream ⊥ : -1 : -1 : Nil, whose end they must leave alone.
  const auto image = [](const theorem& proof, const char* first) {
    return run_with(extract(proof),
                    std::string("f Pair(") + first + ", Pair(Left, Pair(Left, Nil)))");
  };
  CHECK(image(reals::g_tent(), "bot") == spelled("Pair(Left, Pair(Left, Nil))"));
  CHECK(image(reals::g_abs(), "bot") == spelled("Pair(Right, Pair(Left, Pair(Left, Nil)))"));
  CHECK(image(reals::g_negate(), "Right") == spelled("Pair(Left, Pair(Left, Pair(Left, Nil)))"));
  CHECK(image(reals::g_right_half(), "bot") == spelled("Pair(Right, Pair(Left, Nil))"));
  CHECK(image(reals::g_reflect(), "bot") == spelled("Pair(Right, Pair(Right, Pair(Left, Nil)))"));
  CHECK(image(reals::g_double(), "bot") == spelled("Pair(bot, Pair(Right, Nil))"));
}

TEST_CASE("two searches decide a semi-decidable predicate") {
  language l = reals::vocabulary();
  l.add_relation("P", {"real"}).add_relation("Yes", {"real", "real"});
  l.add_relation("No", {"real", "real"});
  const theorem decided = reals::decide_by_search(l.formula("P(x)"), l.predicate("λn. Yes(x, n)"),
                                                  l.predicate("λn. No(x, n)"));
  CHECK(decided.conclusion().right().right() == l.formula("conc(P(x) or not P(x))"));
  CHECK(decided.assumptions().empty());
  CHECK(decided.extensions() == std::vector<std::string>{"Rest-Markov"});

  const std::string never = " (λn. Right)";
  const std::string from_one = " (λn. case n of { Left(_) -> Right; Right(_) -> Left })";
  const program::term m = extract(forall_intro(l.term("x"), decided));
  CHECK(run_with(m, "f" + from_one + never) == spelled("Left"));
  CHECK(run_with(m, "f" + never + from_one) == spelled("Right"));

  const theorem test = assume(l.formula("forall n in N. P(n) or not P(n)"));
  const theorem least = rest_markov(test, reals::predecessor_is_onto());
  CHECK(run_with(extract(implies_intro(test.conclusion(), least)), "f" + from_one) == spelled("1"));
}

}  // namespace logic_tests::theories
