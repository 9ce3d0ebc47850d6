#include <type_traits>

#include "support.hpp"

// Each refusal stands beside a derivation that differs in that one condition and is accepted.
namespace logic_tests::kernel {

#define REFUSED(derivation, message) CHECK(verdict([&] { derivation; }) == (message))
#define PROVES(derivation, text) CHECK((derivation).conclusion() == f(text))

static_assert(!std::is_default_constructible_v<theorem>);
static_assert(!std::is_constructible_v<theorem, formula>);
static_assert(!std::is_constructible_v<theorem, detail::rule, formula>);

TEST_CASE("an axiom must be nc") {
  const char* const not_nc =
      "Axiom: an axiom must be nc: closed, and without disjunction, restriction or concurrency";
  PROVES(axiom("a", f("forall x. exists y. not not R(x, y)")), "forall x. exists y. ¬¬R(x, y)");
  for (const char* text : {"H or K", "not not (H or K)", "N(0)", "H when K", "conc(H)", "Q(x)", "A",
                           "not A", "(mu X(y). R(x, y))(0)"}) {
    REFUSED(axiom("a", f(text)), not_nc);
  }
  REFUSED(axiom("liar", f("mu X. not X")), "Axiom: the conclusion must be well-formed");
}

TEST_CASE("a theorem lists its assumptions and axioms") {
  const theorem h = axiom("h", f("H"));
  const theorem both = and_intro(and_intro(h, given("A")), and_intro(axiom("h", f("K")), h));
  CHECK(both.axioms() == std::vector<named_axiom>{{"h", f("H")}, {"h", f("K")}});
  CHECK(and_left(both).axioms().size() == 2);
  CHECK(both.extensions().empty());
  CHECK(both.assumptions() == std::vector{f("A")});
  CHECK(implies_intro(f("A"), both).assumptions().empty());
  CHECK(implies_intro(f("B"), both).assumptions() == std::vector{f("A")});
  // A case discharges its own disjunct only, and the major premise keeps what it assumed.
  CHECK(or_elim(given("A or B"), and_left(and_intro(h, given("B"))), h).assumptions() ==
        std::vector{f("A or B"), f("B")});
  CHECK(or_elim(or_left(given("A"), f("B")), h, h).assumptions() == std::vector{f("A")});
}

TEST_CASE("no rule lets an ill-formed formula in") {
  const formula bad = f("conc(conc(Bit))");
  const auto message = [](std::string rule) {
    return rule += ": the conclusion must be well-formed";
  };
  REFUSED(assume(bad), message("Assumption"));
  REFUSED(or_left(given("H"), bad), message("Or-left"));
  REFUSED(or_right(bad, given("H")), message("Or-right"));
  REFUSED(implies_intro(bad, given("H")), message("Implies-intro"));
  REFUSED(rest_return(bad, given("H")), message("Rest-return"));
  REFUSED(rest_efq(disjunction(bad, bad)), message("Rest-efq"));
  REFUSED(coclosure(op("nu X. conc(X)")), message("Coclosure"));
}

TEST_CASE("the propositional rules check their premises") {
  REFUSED(and_left(given("A or B")), "And-left: the premise must be A ∧ B");
  REFUSED(and_right(given("A -> B")), "And-right: the premise must be A ∧ B");
  REFUSED(or_elim(given("A and B"), given("C"), given("C")),
          "Or-elim: the first premise must be A ∨ B");
  REFUSED(or_elim(given("A or B"), given("A"), given("B")),
          "Or-elim: both cases must have the same conclusion");
  PROVES(implies_elim(given("H -> K"), given("H")), "K");
  REFUSED(implies_elim(given("H -> K"), given("K")), "Implies-elim: the second premise must be A");
  REFUSED(implies_elim(given("K when H"), given("H")),
          "Implies-elim: the first premise must be A → B");
}

TEST_CASE("congruence checks its premises") {
  PROVES(congruence(p("λz. R(z, x)"), given("R(x, x)"), given("x = y")), "R(y, x)");
  REFUSED(congruence(p("Q"), given("Q(y)"), given("x = y")),
          "Congruence: the first premise must be P(s)");
  REFUSED(congruence(p("Q"), given("Q(x)"), given("x < y")),
          "Congruence: the second premise must be s = t");
  REFUSED(congruence(p("Q"), given("Q(x)"), given("red = hue")),
          "Congruence: P must take one argument, of the sort of s");
}

TEST_CASE("an eigenvariable cannot be captured") {
  PROVES(forall_intro(t("x"), given("Q(y)")), "forall x. Q(y)");
  REFUSED(forall_intro(t("x"), given("Q(x)")),
          "Forall-intro: the eigenvariable must not be free in an assumption");
  REFUSED(forall_intro(t("0"), axiom("q", f("Q(0)"))),
          "Forall-intro: the eigenvariable must be a variable");

  const theorem some = given("exists x. Q(x)");
  const theorem h = use(given("forall x. Q(x) -> H"), given("Q(y)"));
  CHECK(exists_elim(some, t("y"), h).assumptions() ==
        std::vector{some.conclusion(), f("forall x. Q(x) -> H")});
  REFUSED(exists_elim(some, t("y"), given("Q(y)")),
          "Exists-elim: the eigenvariable must not be free in the conclusion");
  REFUSED(exists_elim(some, t("y"), use(given("Q(y) -> H"), given("Q(y)"))),
          "Exists-elim: the eigenvariable must not be free in an assumption");
  REFUSED(exists_elim(given("exists x. R(x, y)"), t("y"),
                      exists_intro(f("exists x. R(x, x)"), t("y"), given("R(y, y)"))),
          "Exists-elim: the eigenvariable must not be free in ∃x A");
  REFUSED(exists_elim(some, t("0"), given("H")),
          "Exists-elim: the eigenvariable must be a variable");
  REFUSED(exists_elim(given("forall x. Q(x)"), t("y"), h),
          "Exists-elim: the first premise must be ∃x A");
}

TEST_CASE("a derivation that needs substitution to capture is refused") {
  const theorem above = forall_elim(given("forall x. exists y. x < y"), t("y"));
  PROVES(above, "exists z. y < z");
  REFUSED(implies_elim(given("not exists y. y < y"), above),
          "Implies-elim: the second premise must be A");
  const formula top = f("exists x. forall y. R(x, y)");
  PROVES(exists_intro(top, t("y"), given("forall z. R(y, z)")), "exists x. forall y. R(x, y)");
  REFUSED(exists_intro(top, t("y"), given("forall y. R(y, y)")),
          "Exists-intro: the premise must be A[t/x]");
  REFUSED(congruence(p("λx. exists y. x < y"), given("exists y. y < y"), given("y = 0")),
          "Congruence: the first premise must be P(s)");
  const predicate_operator phi = op("mu X(x). forall y. X(y)");
  PROVES(induction(phi, p("λx. R(x, y)"), given("forall x. (forall z. R(z, y)) -> R(x, y)")),
         "forall x. (mu X(x). forall y. X(y))(x) -> R(x, y)");
  REFUSED(induction(phi, p("λx. R(x, y)"), given("forall x. (forall y. R(y, y)) -> R(x, y)")),
          "Induction: the premise must be Φ(P) ⊆ P");
}

TEST_CASE("the quantifier rules check shapes and sorts") {
  REFUSED(forall_elim(given("exists x. Q(x)"), t("0")), "Forall-elim: the premise must be ∀x A");
  REFUSED(forall_elim(given("forall x. H"), t("red")),
          "Forall-elim: the term must have the sort of the bound variable");
  REFUSED(exists_intro(f("forall x. Q(x)"), t("0"), given("Q(0)")),
          "Exists-intro: the conclusion must be ∃x A");
  REFUSED(exists_intro(f("exists x. H"), t("red"), given("H")),
          "Exists-intro: the term must have the sort of the bound variable");
}

TEST_CASE("an operator must be strictly positive") {
  PROVES(closure(op("N")), "forall x. x = 0 or N(x - 1) -> N(x)");
  PROVES(coclosure(op("Bits")), "Bits -> Bit and Bits");
  for (const char* text : {"mu X. not X", "mu X. not not X", "mu X. H when X"}) {
    const predicate_operator phi = op(text);
    const std::string why = ": the operator must be strictly positive";
    REFUSED(closure(phi), "Closure" + why);
    REFUSED(coclosure(phi), "Coclosure" + why);
    REFUSED(induction(phi, f("K"), assume(subset(phi(f("K")), f("K")))), "Induction" + why);
    REFUSED(coinduction(phi, f("K"), assume(subset(f("K"), phi(f("K"))))), "Coinduction" + why);
  }
}

TEST_CASE("induction and coinduction check their premises") {
  const theorem up = given("forall x. x = 0 or Q(x - 1) -> Q(x)");
  const theorem down = given("forall x. Q(x) -> x = 0 or Q(x - 1)");
  PROVES(induction(op("N"), p("Q"), up), "N subset Q");
  PROVES(coinduction(op("N"), p("Q"), down), "Q subset (nu X(x). x = 0 or X(x - 1))");
  REFUSED(induction(op("N"), p("Q"), down), "Induction: the premise must be Φ(P) ⊆ P");
  REFUSED(coinduction(op("N"), p("Q"), up), "Coinduction: the premise must be P ⊆ Φ(P)");
  REFUSED(induction(op("N"), p("R"), up), "Induction: P must have the operator's arity");
}

TEST_CASE("Rest-intro needs three Harrop formulas") {
  const auto intro = [](const formula& a, const formula& b0, const formula& b1) {
    return rest_intro(assume(implication(a, disjunction(b0, b1))),
                      assume(implication(negation(a), conjunction(b0, b1))));
  };
  PROVES(intro(f("not Bit"), f("H"), f("K")), "Bit when not Bit");
  for (const formula& content : {f("Bit"), f("A")}) {
    REFUSED(intro(content, f("H"), f("K")), "Rest-intro: A must be Harrop");
    REFUSED(intro(f("H"), content, f("K")), "Rest-intro: B0 must be Harrop");
    REFUSED(intro(f("H"), f("K"), content), "Rest-intro: B1 must be Harrop");
  }
  REFUSED(rest_intro(given("H -> Bit"), given("not H -> Bit")),
          "Rest-intro: the second premise must be ¬A → B0 ∧ B1");
  REFUSED(rest_intro(given("H -> H and K"), given("not H -> H and K")),
          "Rest-intro: the first premise must be A → B0 ∨ B1");
}

TEST_CASE("what is restricted or concurrent must be strict") {
  PROVES(rest_return(f("A"), given("Bit")), "Bit when A");
  PROVES(rest_efq(f("Bit")), "Bit when False");
  PROVES(conc_return(given("Bit")), "conc(Bit)");
  PROVES(conc_mp(given("H -> Bit"), given("conc(H)")), "conc(Bit)");
  for (const formula& b : {f("conc(Bit)"), f("Bit when H"), f("H -> Bit"), f("A")}) {
    REFUSED(rest_return(f("A"), assume(b)), "Rest-return: B must be strict");
    REFUSED(rest_efq(b), "Rest-efq: B must be strict");
    REFUSED(conc_return(assume(b)), "Conc-return: B must be strict");
    REFUSED(conc_mp(assume(implication(f("H"), b)), given("conc(H)")), "Conc-mp: B must be strict");
  }
}

TEST_CASE("an implication cannot stand for a restriction") {
  const theorem r = given("Bit when A");
  const theorem i = given("A -> Bit");
  PROVES(conc_lem(r, given("Bit when not A")), "conc(Bit)");
  REFUSED(conc_lem(i, given("not A -> Bit")), "Conc-lem: the first premise must be B ↾ A");
  REFUSED(conc_lem(r, given("not A -> Bit")), "Conc-lem: the second premise must be B ↾ ¬A");
  PROVES(rest_stab(r), "Bit when not not A");
  REFUSED(rest_stab(i), "Rest-stab: the premise must be B ↾ A");
  PROVES(rest_mp(r, given("A")), "Bit");
  REFUSED(rest_mp(i, given("A")), "Rest-mp: the first premise must be B ↾ A");
  PROVES(rest_antimon(given("B -> A"), r), "Bit when B");
  REFUSED(rest_antimon(given("B -> A"), i), "Rest-antimon: the second premise must be B ↾ A");
  PROVES(rest_bind(r, given("Bit -> H when A")), "H when A");
  REFUSED(rest_bind(i, given("Bit -> H when A")), "Rest-bind: the first premise must be B ↾ A");
  REFUSED(rest_bind(r, given("Bit -> A -> H")),
          "Rest-bind: the second premise must be B → (B' ↾ A)");
}

TEST_CASE("the premises of the rules for restriction and concurrency must agree") {
  const theorem r = given("Bit when A");
  for (const char* other : {"Bit when not B", "H when not A", "Bit when A"}) {
    REFUSED(conc_lem(r, given(other)), "Conc-lem: the second premise must be B ↾ ¬A");
  }
  for (const char* other : {"Bit -> H when B", "K -> H when A"}) {
    REFUSED(rest_bind(r, given(other)), "Rest-bind: the second premise must be B → (B' ↾ A)");
  }
  REFUSED(rest_mp(r, given("not not A")), "Rest-mp: the second premise must be A");
  REFUSED(rest_antimon(given("A -> B"), r), "Rest-antimon: the first premise must be A' → A");
  REFUSED(conc_mp(given("H -> Bit"), given("conc(K)")), "Conc-mp: the second premise must be ⇊(A)");
  REFUSED(conc_mp(given("H -> Bit"), given("H")), "Conc-mp: the second premise must be ⇊(A)");
}

TEST_CASE("Rest-Markov checks its premises, and the theorem lists it") {
  const theorem onto = given("forall y. exists x. x - 1 = y");
  const theorem decision = given("forall x in N. Q(x) or not Q(x)");
  const theorem found = rest_markov(decision, onto);
  PROVES(found, "(exists x in N. Q(x)) when (exists x in N. Q(x))");
  CHECK(rest_stab(found).extensions() == std::vector<std::string>{"Rest-Markov"});
  REFUSED(rest_markov(given("forall x in N. Z(x) or not Z(x)"), onto),
          "Rest-Markov: P must be Harrop");
  REFUSED(rest_markov(given("forall x in N. Q(x) or H"), onto),
          "Rest-Markov: the first premise must be ∀x (N(x) → P(x) ∨ ¬P(x))");
  REFUSED(rest_markov(decision, given("forall x. exists y. x - 1 = y")),
          "Rest-Markov: the second premise must be ∀y ∃x p(x) = y");
  for (const std::string range :
       {"Q(x)", "N(s(x))", "(nu X(y). y = 0 or X(y - 1))(x)", "(mu X(y). X(y - 1) or y = 0)(x)",
        "(mu X(y). y = x or X(y - 1))(x)", "(mu X(y). y = s(y) or X(y - 1))(x)",
        "(mu X(y). 1 = 0 or X(y - 1))(x)", "(mu X(y). y = 0 or Z(y - 1))(x)"}) {
    REFUSED(rest_markov(given("forall x. " + range + " -> Q(x) or not Q(x)"), onto),
            "Rest-Markov: N must be μ(λX λx (x = z ∨ X(p(x))))");
  }
}

TEST_CASE("a refusal shows what was expected and what was found") {
  CHECK_THROWS_WITH(
      implies_elim(given("x = x -> H"), reflexivity(term::variable("x", "colour"))),
      doctest::Contains("they differ in: x (a variable of real) against x (a variable of colour)"));
  CHECK_THROWS_WITH(implies_elim(given("H and Q(s(x)) -> H"), given("H and Q(s(0))")),
                    doctest::Contains("they differ in: x against 0"));
  CHECK_THROWS_WITH(implies_elim(given("H -> K"), given("A")),
                    "Implies-elim: the second premise must be A\n  expected: H\n  found: A");
}

TEST_CASE("a derivation of any depth can be listed, extracted and dropped") {
  theorem a = or_left(axiom("h", f("H")), f("K"));
  const theorem same = reflexivity(t("0"));
  for (int i = 0; i < 30'000; ++i) a = and_left(and_intro(a, same));
  CHECK(a.axioms().size() == 1);
  CHECK(extract(a) == program::term::left());
}

}  // namespace logic_tests::kernel
