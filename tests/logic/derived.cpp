#include <angelic/graph.hpp>
#include <angelic/program/load.hpp>

#include <set>
#include <string>

#include "support.hpp"

namespace logic_tests::derived {

using code = program::term;

/// `proof`, with its assumptions discharged in the order given.
theorem closed(theorem proof, const std::vector<theorem>& assumed) {
  for (auto a = assumed.rbegin(); a != assumed.rend(); ++a) {
    proof = implies_intro(a->conclusion(), proof);
  }
  CHECK(proof.assumptions().empty());
  return proof;
}

void check_rule(const theorem& proof, const std::vector<theorem>& premises, const char* conclusion,
                const char* code) {
  CHECK(proof.conclusion() == f(conclusion));
  CHECK(extract(closed(proof, premises)) == program::parse_term(code));
}

TEST_CASE("the six derived rules give the paper's programs") {
  const theorem mon = given("N(0) -> N(1)");
  const theorem r0 = given("N(0) when H");
  const theorem r1 = given("N(0) when K");
  const theorem other = given("N(1) when K");
  const theorem covered = given("not not (H or K)");
  const theorem a = given("A");
  const theorem either = given("A or N(0)");
  const theorem restricted = given("A or N(0) when H");
  const char* const right_only = "λa. case a of { Left(_) -> bot; Right(b) -> b }";
  check_rule(rest_mon(mon, r0), {mon, r0}, "N(1) when H", "λf. λb. (λa. f a) $! b");
  check_rule(class_orelim(r0, r1, covered), {r0, r1, covered}, "conc(N(0))", "λa. λb. Amb(a, b)");
  check_rule(class_either(r0, other, covered), {r0, other, covered}, "conc(N(0) or N(1))",
             "λa. λb. Amb((λc. Left(c)) $! a, (λc. Right(c)) $! b)");
  check_rule(rest_absurd(a, f("N(0)")), {a}, "N(0) when not A", "λa. bot");
  check_rule(rest_exclude(either), {either}, "N(0) when not A", right_only);
  check_rule(rest_narrow(restricted), {restricted}, "N(0) when H and not A", right_only);
  CHECK(verdict([&] { class_orelim(r0, r1, given("H or K")); }) ==
        "Class-orelim: the third premise must be ¬¬(A0 ∨ A1)");
}

TEST_CASE("the local rules need no strictness") {
  const formula a = f("A");
  const formula b = f("B");
  const formula c = f("conc(Bit)");
  const theorem r = assume(local::restriction(a, b));
  const theorem next = assume(implication(b, local::restriction(a, c)));
  CHECK(local::rest_intro(given("H -> Bit"), given("not H -> H and K")).conclusion() ==
        local::restriction(f("H"), f("Bit")));
  CHECK(local::rest_bind(r, next).conclusion() == local::restriction(a, c));
  CHECK(local::rest_return(a, assume(c)).conclusion() == local::restriction(a, c));
  CHECK(local::rest_antimon(given("C -> A"), r).conclusion() == local::restriction(f("C"), b));
  CHECK(local::rest_efq(b).conclusion() == local::restriction(falsity(), b));
  CHECK(local::rest_stab(r).conclusion() == local::restriction(f("not not A"), b));
  CHECK(local::conc_lem(r, assume(local::restriction(negation(a), b))).conclusion() ==
        local::concurrency(b));
  CHECK(local::conc_return(assume(c)).conclusion() == local::concurrency(c));
  check_rule(local::rest_mp(r, assume(a)), {r, assume(a)}, "B",
             "λr. λa. case r of { Left(b) -> b; Right(_) -> bot }");
}

TEST_CASE("local choice commits before the function is applied, and global choice after") {
  const theorem step = given("N(0) -> N(1)");
  const auto results = [&](const theorem& choice, const theorem& mapped, const char* text) {
    std::set<std::string> seen;
    const program::term m = extract(closed(mapped, {step, choice}));
    const std::string partial = "f (λa. case a of { Left(_) -> 0; Right(_) -> bot }) ";
    for (int seed = 0; seed < 20; ++seed) seen.insert(run_with(m, partial + text, seed));
    return seen;
  };
  const theorem global = given("conc(N(0))");
  const theorem padded = assume(local::concurrency(f("N(0)")));
  CHECK(results(global, conc_mp(step, global), "Amb(0, 1)") == std::set{spelled("0")});
  CHECK(results(padded, local::conc_mp(step, padded), "Amb(Left(0), Left(1))") ==
        std::set{spelled("Left(0)"), spelled("Left(bot)")});
}

TEST_CASE("monotonicity extracts to the map of its type") {
  struct sample {
    const char* fixed_point;
    const char* input;
    const char* output;
  };
  const sample samples[] = {
      {"mu X. Bit and X", "Pair(Left, 1)", "Pair(Left, 2)"},
      {"mu X. exists x. Q(x) and (X or forall y. H -> X)", "Right(0)", "Right(1)"},
      {"mu X. Bit -> X", "(λb. 1) Left", "2"},
      {"mu X. (X or H) when K", "Left(0)", "Left(1)"},
      {"mu X. (X or H) when K", "bot", "bot"},
      {"mu X. conc(X or H)", "Amb(bot, Left(0))", "Left(1)"},
      {"mu X. mu L. H or X and L", "Right(Pair(0, Right(Pair(2, Left))))",
       "Right(Pair(1, Right(Pair(3, Left))))"},
      {"mu X. nu T. X or (mu L. H or T and L)", "Right(Right(Pair(Left(0), Left)))",
       "Right(Right(Pair(Left(1), Left)))"},
  };
  for (const sample& s : samples) {
    const predicate_operator phi = op(s.fixed_point);
    const theorem mon = monotonicity(phi, f("A"), f("B"));
    CHECK(mon.conclusion() == implication(f("A -> B"), subset(phi(f("A")), phi(f("B")))));
    CHECK(run_with(extract(mon), std::string("f (λn. Right(n)) ") + s.input) == spelled(s.output));
  }
  CHECK(verdict([] { monotonicity(op("mu X. not X"), f("A"), f("B")); }) ==
        "Monotonicity: the operator must be strictly positive and well-formed");
}

TEST_CASE("folding and unfolding cost nothing") {
  for (const formula& a : {f("N(x)"), f("Bits")}) {
    const theorem opened = unfold(assume(a));
    check_rule(fold(a, opened), {assume(a)}, a == f("Bits") ? "Bits" : "N(x)", "λa. a");
  }
  CHECK(unfold(given("N(x)")).conclusion() == f("x = 0 or N(x - 1)"));
  CHECK(verdict([] { fold(f("N(x)"), given("x = 0")); }) ==
        "fold: the premise must be the goal, unfolded once");
}

TEST_CASE("strong induction sees the predecessor, and half-strong induction the number itself") {
  const predicate goal = p("λx. exists y. N(y)");
  const auto some = [](const theorem& n) {
    return exists_intro(f("exists y. N(y)"), n.conclusion().arguments()[0], n);
  };
  const theorem zero = some(fold(f("N(0)"), or_left(reflexivity(t("0")), f("N(0 - 1)"))));
  const theorem predecessor =
      prove(subset(op("N")(intersection_of(goal, p("N"))), goal), [&](term, theorem n) {
        return cases(
            n, [&](theorem) { return zero; }, [&](theorem m) { return some(and_right(m)); });
      });
  const theorem strong = strong_induction(op("N"), goal, predecessor);
  CHECK(strong.conclusion() == subset(p("N"), goal));
  CHECK(run_with(extract(strong), "f 3") == spelled("2"));

  const theorem itself = prove(subset(intersection_of(op("N")(goal), p("N")), goal),
                               [&](term, theorem n) { return some(and_right(n)); });
  CHECK(run_with(extract(half_strong_induction(op("N"), goal, itself)), "f 3") == spelled("3"));
  CHECK(verdict([&] { strong_induction(op("N"), goal, itself); }) ==
        "Strong induction: the premise must be Φ(P ∩ μΦ) ⊆ P");
}

TEST_CASE("strong and half-strong coinduction can hand over to a finished stream") {
  const std::string first_two =
      "case f Pair(Left, rec λs. Pair(Right, s)) of { Pair(a, s) -> "
      "case s of { Pair(b, _) -> Pair(a, b) } }";
  const formula state = f("Bit and Bits");
  const theorem cons = suppose(
      state, [&](theorem s) { return and_intro(and_left(s), or_right(state, and_right(s))); });
  CHECK(run_with(extract(strong_coinduction(op("Bits"), state, cons)), first_two) ==
        spelled("Pair(Left, Right)"));
  const theorem drop = suppose(
      state, [&](theorem s) { return or_right(conjunction(f("Bit"), state), and_right(s)); });
  const theorem half = half_strong_coinduction(op("Bits"), state, drop);
  CHECK(half.conclusion() == f("Bit and Bits -> Bits"));
  CHECK(run_with(extract(half), first_two) == spelled("Pair(Right, Right)"));
}

TEST_CASE("the strong rules hand over the very nodes that they are given") {
  const auto steps_to_read = [](const theorem& proof, const std::string& text, std::size_t depth) {
    const angelic::recorder record(0);
    const code m = substitute(program::parse_term(text), "f", extract(proof));
    evaluate_partial(program::load(m), {.max_depth = depth, .record = record});
    return record.totals().steps;
  };
  const formula state = f("Bit and Bits");
  const theorem cons = suppose(
      state, [&](theorem s) { return and_intro(and_left(s), or_right(state, and_right(s))); });
  const theorem drop = suppose(
      state, [&](theorem s) { return or_right(conjunction(f("Bit"), state), and_right(s)); });
  const theorem itself = suppose(state, [](theorem s) { return and_right(s); });
  const std::string input = "f Pair(Left, rec λs. Pair(Right, s))";
  for (const theorem& proof : {strong_coinduction(op("Bits"), state, cons),
                               half_strong_coinduction(op("Bits"), state, drop)}) {
    CHECK(steps_to_read(proof, input, 300) < steps_to_read(itself, input, 300) + 20);
  }
}

TEST_CASE("a definition of 64 clauses can be unfolded, and used in an induction") {
  std::string text = "mu T(x). x = 0";
  for (int i = 1; i <= 64; ++i) {
    text += " or (exists y, z. x - y = z - " + std::to_string(i) + " and T(y) and T(z))";
  }
  const predicate trees = p(text);
  const predicate_operator phi = operator_of(trees);
  const formula a = trees(t("0"));
  CHECK(extract(implies_intro(a, fold(a, unfold(assume(a))))) == program::parse_term("λa. a"));
  const code copy = extract(induction(phi, trees, closure(phi)));
  CHECK(run_with(copy, "f Right(Left(Pair(Left, Left)))") ==
        spelled("Right(Left(Pair(Left, Left)))"));
}

TEST_CASE("tactics cope with unused variables and reused names") {
  CHECK(chain(given("forall x. Q(x) -> H"), given("forall x. H -> Z(x)")).conclusion() ==
        f("Q subset Z"));
  const formula inner = f("forall x. exists y. N(y)");
  const formula outer = f("forall x. N(x) -> forall x. exists y. N(y)");
  const theorem nested = prove(outer, [&](term x, theorem n) {
    return prove(inner, [&](term) { return exists_intro(f("exists y. N(y)"), x, n); });
  });
  CHECK(nested.conclusion() == outer);
  CHECK(rewrite(given("forall x, y. s(x) = x"), given("Q(s(0))")).conclusion() == f("Q(0)"));
}

TEST_CASE("use instantiates by matching") {
  const theorem lemma = given("forall x, y, z. R(x, s(y)) -> Q(x) -> R(y, z)");
  CHECK(use(lemma, given("R(y, s(x))"), given("Q(y)")).conclusion() == f("forall z. R(x, z)"));
  CHECK(use(lemma, t("0"), t("1"), t("2")).conclusion() == f("R(0, s(1)) -> Q(0) -> R(1, 2)"));
  CHECK(verdict([&] { use(lemma, given("R(0, s(1))"), given("Q(1)")); }) ==
        "use: the theorem must match the lemma's premise");
  CHECK(verdict([] {
          use(given("forall x. (exists y. R(x, y)) -> H"), given("exists y. R(y, y)"));
        }) == "use: the theorem must match the lemma's premise");
  CHECK(verdict([] { use(given("H"), t("0")); }) == "use: a term needs a lemma ∀x A");
}

TEST_CASE("prove, obtain and chain") {
  const theorem swapped = prove(f("(exists x. forall y. R(x, y)) -> forall y. exists x. R(x, y)"),
                                [](theorem h, term y) {
                                  return obtain(h, [&](term x, theorem all) {
                                    return exists_intro(f("exists x. R(x, y)"), x, use(all, y));
                                  });
                                });
  CHECK(swapped.assumptions().empty());
  const formula shadowed = f("Q(x) -> forall x, x. Q(x) -> Q(x)");
  CHECK(prove(shadowed, [](theorem, term, term, theorem q) { return q; }).conclusion() == shadowed);
  CHECK(verdict([] { prove(f("A -> B"), [](theorem a) { return a; }); }) ==
        "prove: the proof must end in the goal");
  CHECK(verdict([] { prove(f("A -> A"), [](term x) { return reflexivity(x); }); }) ==
        "prove: a term parameter needs a goal ∀x A");
  CHECK(chain(given("N subset Q"), given("Q subset Z"), given("Z subset N")).conclusion() ==
        f("N subset N"));
  CHECK(chain(given("x = y"), symmetric(given("z = y"))).conclusion() == f("x = z"));
}

TEST_CASE("rewriting") {
  const theorem twice = given("forall x. s(s(x)) = x");
  CHECK(rewrite(twice, given("R(s(s(0)), s(s(0))) and Q(s(s(1)))")).conclusion() ==
        f("R(0, 0) and Q(s(s(1)))"));
  CHECK(rewrite_to(f("R(s(s(0)), 1)"), given("R(0, s(s(1)))"), {twice}).conclusion() ==
        f("R(s(s(0)), 1)"));
  CHECK(verdict([&] { rewrite(twice, given("forall y. Q(s(s(y)))")); }) ==
        "rewrite: the equation's left side must occur");
  CHECK(verdict([&] { rewrite_to(f("Q(1)"), given("Q(0)"), {twice}); }) ==
        "rewrite: the theorem and the goal must rewrite to the same");
  CHECK(verdict([] {
          rewrite_to(f("H"), given("Q(0 - 1)"), {given("forall x, y. x - y = y - x")});
        }) == "rewrite: rewriting must end within 1000 steps: the equations may loop");
}

}  // namespace logic_tests::derived
