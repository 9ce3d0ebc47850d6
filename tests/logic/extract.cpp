#include <random>
#include <string>
#include <vector>

#include "support.hpp"

namespace logic_tests::extraction {

using code = program::term;

TEST_CASE("only Harrop assumptions may stay open") {
  CHECK(extract(or_right(f("A"), given("H"))) == code::right());
  CHECK(verdict([] { extract(given("Bit")); }) ==
        "extract: an assumption that is not Harrop must be discharged first");
}

TEST_CASE("Rest-intro looks at the head of its input only") {
  const code m = extract(reals::d_in_d_prime());
  CHECK(run_with(m, "f Left(bot)") == spelled("Left"));
  CHECK(run_with(m, "f bot") == "bot");
}

TEST_CASE("a Harrop formula under a restriction still has to arrive") {
  const theorem h = given("H when K");
  const code m = extract(implies_intro(
      h.conclusion(), rest_mon(implies_intro(f("H"), or_left(given("H"), f("K"))), h)));
  CHECK(run_with(m, "f Nil") == spelled("Left"));
  CHECK(run_with(m, "f bot") == "bot");
}

TEST_CASE("Conc-mp with a Harrop conclusion applies no function") {
  const theorem c = given("conc(Bit)");
  CHECK(extract(implies_intro(c.conclusion(), conc_mp(given("Bit -> H"), c))) ==
        program::parse_term("λc. Amb(Nil, bot)"));
}

TEST_CASE("a case split is dropped only where it keeps the sides of Harrop formulas") {
  const auto split = [](const char* from, const theorem& left, const theorem& right) {
    return extract(implies_intro(f(from), or_elim(given(from), left, right)));
  };
  const theorem h = given("H");
  const theorem k = given("K");
  CHECK(split("H or K", or_left(h, f("K")), or_right(f("H"), k)) == program::parse_term("λa. a"));
  CHECK(run_with(split("H or K", or_right(f("K"), h), or_left(k, f("H"))), "f Left") ==
        spelled("Right"));
  CHECK(run_with(split("H or N(0)", or_left(h, f("K")), or_right(f("H"), k)), "f Right(2)") ==
        spelled("Right"));
}

TEST_CASE("induction and coinduction from Harrop predicates") {
  const theorem bit = or_right(f("H"), given("K"));
  const theorem always =
      coinduction(op("Bits"), f("K"), implies_intro(f("K"), and_intro(bit, given("K"))));
  CHECK(extract(always) == program::parse_term("rec λs. Pair(Right, s)"));
  // Well-founded recursion: the accessibility of x is no argument of the program.
  const predicate_operator accessible = op("mu X(x). forall y. y < x -> X(y)");
  const theorem step = assume(subset(accessible(p("Z")), p("Z")));
  CHECK(extract(implies_intro(step.conclusion(), induction(accessible, p("Z"), step))) ==
        program::parse_term("λs. rec λa. s a"));
  CHECK(extract(ex_falso(given("False"), f("A"))) == code::bottom());
}

TEST_CASE("the simplifier keeps ⊥ and sharing") {
  const auto unchanged = [](const char* text) {
    CHECK(simplify(program::parse_term(text)) == program::parse_term(text));
  };
  unchanged("λf. λa. f a");
  unchanged("λa. (λb. Nil) $! a");
  unchanged("λa. case a of { Left(_) -> Nil; Right(_) -> Nil }");
  unchanged("λa. case a of { Pair(b, c) -> Pair(b, c) }");
  unchanged("λf. (λa. Pair(a, a)) (f Nil)");
  unchanged("λf. (λa. λb. a) (f Nil)");
  unchanged("(λa. a a) (λa. a a)");
  CHECK(simplify(program::parse_term("(λx. λa. Pair(x, v1)) a")) ==
        program::parse_term("λb. Pair(a, v1)"));
}

TEST_CASE("the simplifier keeps the binders of two copies of a function apart") {
  const code twice = program::parse_term(
      "λx. λy. (λh. (h x) $! (h y)) (λp. case p of { Pair(a, _) -> λz. Pair(a, z) })");
  CHECK(simplify(twice) == program::parse_term("λx. λy. case y of { Pair(b, _) -> case x of { "
                                               "Pair(a, _) -> Pair(a, λz. Pair(b, z)) } }"));
}

TEST_CASE("the simplifier does not take a renamed binder for a variable whose shape it knows") {
  // Copying h renames a binder, and z keeps the outer case from moving in until that has happened.
  const std::string body = R"(λq. λr. λs. case v1 of { Right(_) -> bot; Left(_) ->
    (λz. (λh.
      case (case r of { Left(_) -> z; Right(_) ->
              case h q of { Pair(w, _) -> case h s of { Pair(t, _) ->
                case w of { Left(_) -> t; Right(_) -> bot } } } })
      of { Left(_) -> Left; Right(_) -> Right })
    (λp. case p of { Pair(a, _) -> Pair(a, a) })) bot })";
  const code bound = simplify(program::parse_term("λv1. " + body));
  const code free = code::lambda("v1", simplify(program::parse_term(body)));
  for (const code& m : {bound, free}) {
    CHECK(run_with(m, "f (Left) Pair(Left, Nil) (Right) Pair(Right, Nil)") == spelled("Right"));
  }
}

/// Closed terms, mostly redexes, whose few names shadow each other.
class term_generator {
 public:
  code make(int depth) {
    const auto part = [&] { return make(depth - 1); };
    switch (depth <= 0 ? pick(3) : pick(15)) {
      case 0: return pick(3) == 0 ? code::bottom() : code::nil();
      case 1:
      case 2: return scope_.empty() ? code::left() : code::variable(scope_[pick(scope_.size())]);
      case 3: return code::left(part());
      case 4: return code::right(part());
      case 5: return two(code::pair, part(), depth);
      case 6: return pick(3) == 0 ? code::rec(function(depth)) : two(code::amb, part(), depth);
      case 7: return function(depth);
      case 8:
      case 9: return two(code::apply, pick(4) == 0 ? part() : function(depth), depth);
      case 10: return two(code::apply_strict, pick(4) == 0 ? part() : function(depth), depth);
      case 11:
      case 12: {
        const code subject = part();
        const code left = function(depth);
        const code right = function(depth);
        return code::case_sum(subject, left.binders(0)[0], left.operand(0), right.binders(0)[0],
                              right.operand(0));
      }
      default: {
        const code subject = part();
        scope_.push_back(name());
        const code inner = function(depth);
        const std::string first = scope_.back();
        scope_.pop_back();
        return (pick(4) == 0 ? code::case_amb : code::case_pair)(
            subject, first, inner.binders(0)[0], inner.operand(0));
      }
    }
  }

  code function(int depth) {
    scope_.push_back(name());
    const code body = make(depth - 1);
    const std::string a = scope_.back();
    scope_.pop_back();
    return code::lambda(a, body);
  }

 private:
  std::size_t pick(std::size_t n) { return random_() % n; }
  std::string name() { return {static_cast<char>('a' + pick(3))}; }
  code two(code (*build)(code, code), const code& first, int depth) {
    return build(first, make(depth - 1));
  }

  std::mt19937 random_{6};
  std::vector<std::string> scope_;
};

/// The top of the denotation of `m`, by the reducer. A function shows its values on some arguments.
std::string observed(code m, int depth) {
  for (int fuel = 60; !is_whnf(m); --fuel) {
    if (fuel == 0 || m.kind() == program::term_kind::bottom) return "⊥";
    m = program::reduce_head(m)->result;
  }
  std::string text = std::to_string(static_cast<int>(m.kind())) + "(";
  if (depth == 0) return text;
  if (m.kind() != program::term_kind::lambda) {
    for (const code& part : m.operands()) text += observed(part, depth - 1);
    return text + ")";
  }
  for (const code& a : {code::bottom(), code::left(code::bottom()), code::right(code::left()),
                        code::pair(code::left(), code::right())}) {
    text += observed(code::apply(m, a), depth - 1);
  }
  return text + ")";
}

TEST_CASE("the simplifier preserves what the reducer can observe") {
  term_generator generate;
  int changed = 0;
  for (int i = 0; i < 1000; ++i) {
    const code m = generate.function(5);
    const code simple = simplify(m);
    changed += simple == m ? 0 : 1;
    CAPTURE(m);
    CAPTURE(simple);
    REQUIRE(observed(simple, 2) == observed(m, 2));
  }
  CHECK(changed > 400);
}

}  // namespace logic_tests::extraction
