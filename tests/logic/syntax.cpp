#include <string>
#include <utility>

#include "support.hpp"

namespace logic_tests::syntax {

std::string error_in(std::string_view text) {
  try {
    f(text);
  } catch (const syntax_error& error) {
    return error.what();
  }
  return "accepted";
}

std::string repeated(const std::string& piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

TEST_CASE("formulas are equal up to the names of bound variables, and no further") {
  CHECK(f("forall x. exists y. R(x, y)") == f("forall y. exists x. R(y, x)"));
  CHECK(f("forall x. exists y. R(x, y)") != f("forall x. exists y. R(y, x)"));
  CHECK(f("forall x. H") != f("forall x:colour. H"));
  CHECK(f("Q(x)") != f("Q(y)"));
  CHECK(p("mu Y(n). n = 0 or Y(n - 1)") == p("N"));
  CHECK(p("nu Y(n). n = 0 or Y(n - 1)") != p("N"));
  CHECK(p("λx. Q(x)") == p("Q"));
  CHECK(term::variable("x", "real") != term::variable("x", "colour"));
  CHECK(term::variable("x", "real") != term::function("x", {}, "real"));
  CHECK(term::fresh("x", "real") != term::fresh("x", "real"));
  CHECK(predicate::variable("H", {}) != p("H"));
}

TEST_CASE("substitution captures nothing") {
  CHECK(substitute(f("exists y. R(x, y)"), t("x"), t("s(y)")) == f("exists z. R(s(y), z)"));
  CHECK(substitute(f("Q(x) and forall x. Q(x)"), t("x"), t("0")) == f("Q(0) and forall x. Q(x)"));
  CHECK(substitute(f("forall y. Z(s(y))"), p("Z"), p("λx. exists z. R(x, z) and R(z, y)")) ==
        f("forall w. exists z. R(s(w), z) and R(z, y)"));
  CHECK(substitute(f("mu X. A or X"), p("A"), p("nu X. B and X")) ==
        f("mu Y. (nu X. B and X) or Y"));
  CHECK(op("mu X(x, y). forall z. (nu Y(w). X(w, x) and Y(z))(y)")(p("R")) ==
        p("λx, y. forall z. (nu Y(w). R(w, x) and Y(z))(y)"));
}

TEST_CASE("ill-sorted expressions and missing parts are errors") {
  CHECK_THROWS_AS(equality(t("x"), t("red")), syntax_error);
  CHECK_THROWS_AS(p("Q")(t("red")), syntax_error);
  CHECK_THROWS_AS(p("Q")(), syntax_error);
  CHECK_THROWS_AS(forall(t("0"), f("Q(0)")), syntax_error);
  CHECK_THROWS_AS(predicate_operator(p("Z"), p("R")), syntax_error);
  CHECK_THROWS_AS(predicate_operator(p("Q"), p("Q")), syntax_error);
  CHECK_THROWS_AS(predicate_operator(p("λx. Z(0)"), p("Q")), syntax_error);
  CHECK_THROWS_AS(op("N")(p("R")), syntax_error);
  CHECK_THROWS_AS(f("H").left(), syntax_error);
  CHECK_THROWS_AS(f("H").at(t("0")), syntax_error);
  CHECK_THROWS_AS(f("H").unfolding(), syntax_error);
  CHECK_THROWS_AS(operator_of(p("λx. N(s(x))")), syntax_error);
}

TEST_CASE("printing is readable and reads back") {
  const std::pair<const char*, const char*> samples[] = {
      {"A -> B -> C", "A → B → C"},
      {"(A -> B) -> C", "(A → B) → C"},
      {"(A or B) or C and not not A", "(A ∨ B) ∨ C ∧ ¬¬A"},
      {"A or B when x != 0 -> conc(A or C)", "(A ∨ B) ↾ x ≠ 0 → ⇊(A ∨ C)"},
      {"x - (y - z) > x - y - z", "x - y - z < x - (y - z)"},
      {"forall x in N. exists y in Q. x < y", "∀x. N(x) → (∃y. Q(y) ∧ x < y)"},
      {"N subset Z", "N ⊆ Z"},
      {"(forall x. Q(x)) and H <-> False", "¬((∀x. Q(x)) ∧ H) ∧ (False → (∀x. Q(x)) ∧ H)"},
      {"exists c:colour, x. c = hue", "∃c:colour, x. c = hue"},
      {"(nu X(x). Q(x) and X(s(x)))(007)", "(νX(x). Q(x) ∧ X(s(x)))(7)"},
      {"(\\x, y. R(y, x))(0, 1) and (H or K)", "R(1, 0) ∧ Bit"},
      {"\xEF\xBB\xBF\tH\r\n∧\xC2\xA0x − 1 = 0\r\n", "H ∧ x - 1 = 0"},
  };
  for (const auto& [text, printed] : samples) {
    CHECK(test_language().print(f(text)) == printed);
    CHECK(f(printed) == f(text));
  }
  CHECK(to_string(f("exists y. R(x, y)").fresh_variable()).starts_with("y#"));
  CHECK(to_string(substitute(f("exists y. R(x, y)"), t("x"), t("y"))) == "∃y'. R(y, y')");
  CHECK(to_string(p("N")) == "μN(x). x = 0 ∨ N(x - 1)");
  CHECK(to_string(and_intro(given("A"), given("B"))) == "A, B ⊢ A ∧ B");
}

TEST_CASE("a language's definitions can be read back") {
  language copy({"real"});
  for (const char* sign : {"-", "*", "/"}) copy.add_function(sign, {"real", "real"}, "real");
  copy.add_function("-", {"real"}, "real").add_function("abs", {"real"}, "real");
  copy.add_relation("<=", {"real", "real"});
  for (const std::string& line : reals::vocabulary().definitions()) copy.define(line);
  CHECK(copy.formula("G subset S2 and D' subset D") ==
        reals::vocabulary().formula("G ⊆ S₂ ∧ D′ ⊆ D"));
}

TEST_CASE("bad text is refused with its place and cause") {
  CHECK(
      error_in("") ==
      "line 1, column 1: expected a term, a formula or a predicate but found the end of the text");
  CHECK(error_in("H ∧\n (K") == "line 2, column 4: expected ')' but found the end of the text");
  CHECK(error_in("H K") == "line 1, column 3: expected the end of the text but found 'K'");
  CHECK(error_in("¬H ∧ W(x)") == "line 1, column 6: W is not declared");
  CHECK(error_in("H or W") == "line 1, column 6: W is not a declared predicate");
  CHECK(error_in("Q(red)") == "line 1, column 1: expected the sorts (real) but found (colour)");
  CHECK(error_in("H -> Q") == "line 1, column 6: this predicate needs arguments");
  CHECK(error_in("forall x:int. H") == "line 1, column 10: int is not a declared sort");
  CHECK(error_in("H & K") == "line 1, column 3: this character has no meaning in a formula");
  CHECK(error_in("\xFF\xFEH") == "line 1, column 1: this character has no meaning in a formula");
  CHECK(error_in("₈ = 8") == "line 1, column 1: a name cannot begin with a subscript or a prime");

  language l = test_language();
  CHECK_THROWS_WITH(l.define("P(x) := R(x, y)"), "line 1, column 9: y is not a parameter");
  CHECK_THROWS_WITH(l.define("N(x) := H"), "line 1, column 1: N is already in use");
  CHECK_THROWS_WITH(l.add_relation("Q", {"real"}), "Q is already in use");
  CHECK_THROWS_WITH(l.add_relation("P", {"int"}), "int is not a declared sort");
  CHECK_THROWS_AS(l.add_relation("or", {}), syntax_error);
  CHECK(l.define("P(x) := R(x, x)").formula("P(0)") == f("R(0, 0)"));
}

TEST_CASE("expressions past the limits are refused, and those within them work") {
  for (const std::string& text :
       {repeated("(", 1'000'000), repeated("not ", 100'000) + "H",
        repeated("H and ", 100'000) + "H", "Q(" + repeated("0 - ", 100'000) + "0)",
        "forall " + repeated("x, ", 100'000) + "x. H"}) {
    CHECK(error_in(text).find("at most 500 deep") != std::string::npos);
  }
  const auto doubled = [] {
    formula a = f("H");
    for (int i = 0; i < 64; ++i) a = conjunction(a, a);
  };
  CHECK_THROWS_WITH(doubled(), "an expression may have at most 100000 nodes");
  const formula deep = f(repeated("H -> ", 480) + "A");
  CHECK(f(to_string(deep)) == deep);
}

TEST_CASE("the judgements") {
  // Harrop, definitely non-Harrop, strict, well-formed, nc, admissible.
  const std::pair<const char*, const char*> table[] = {
      {"forall x. exists y. x = y and not Q(x)", "H-SWNA"},
      {"Q(x)", "H-SW-A"},
      {"False", "H-SWNA"},
      {"nu X. H and X", "H-SWNA"},
      {"not not (H or K)", "H-SW-A"},
      {"A -> H", "H-SW--"},
      {"conc(H) -> H", "H-SW--"},
      {"A", "---W-A"},
      {"nu X. A and X", "---W-A"},
      {"A and B", "---W-A"},
      {"A or B", "-DSW-A"},
      {"H and Bit", "-DSW-A"},
      {"A and Bit", "-DSW-A"},
      {"H -> Bit", "-D-W-A"},
      {"A and (H -> Bit)", "-D-W-A"},
      {"H and (H -> Bit)", "-D-W-A"},
      {"(H -> Bit) and (H -> Bit)", "-DSW-A"},
      {"Bit -> Bit", "-DSW-A"},
      {"Bit -> A", "--SW--"},
      {"A -> Bit", "-D-W--"},
      {"Bits", "-DSW-A"},
      {"nu X. (H -> Bit) and X", "-D-W-A"},
      {"H when K", "-D-W--"},
      {"Bit when K", "-D-W-A"},
      {"conc(H) and Bit", "-DSW--"},
      {"(nu X. conc(H) and X) and Bit", "-DSW--"},
      {"H when Bit", "-D-W--"},
      {"conc(Bit)", "-D-W-A"},
      {"conc(conc(Bit))", "-D---A"},
      {"conc(Bit when H)", "-D---A"},
      {"not (A when H)", "H-S---"},
      {"nu X. conc(X)", "-D----"},
      {"mu X. not X", "H-S-NA"},
      {"mu X. not not X", "H-S-NA"},
      {"mu X. Bit when X", "-D----"},
      {"mu X. nu Y. (X -> H) or Y", "-DS--A"},
      {"conc((mu X(x). x = 0 or forall y in N. X(x - y))(0))", "-D-W-A"},
      {"(mu X(x). conc(x = 0 or forall y in N. X(x - y)))(0)", "-D-W--"},
  };
  for (const auto& [text, expected] : table) {
    const formula a = f(text);
    const std::string found{is_harrop(a) ? 'H' : '-', is_definitely_non_harrop(a) ? 'D' : '-',
                            is_strict(a) ? 'S' : '-', is_well_formed(a) ? 'W' : '-',
                            is_nc(a) ? 'N' : '-',     is_admissible(a) ? 'A' : '-'};
    CHECK(text + (": " + found) == text + (": " + std::string(expected)));
  }
  CHECK(is_strictly_positive(op("mu X. not A -> X")));
  CHECK_FALSE(is_strictly_positive(op("mu X. (X -> A) -> A")));
  CHECK(is_admissible(reals::vocabulary().predicate("S2")));
  CHECK_FALSE(is_admissible(reals::vocabulary().formula("G subset S2")));
}

TEST_CASE("the type of a formula") {
  const std::pair<const char*, const char*> table[] = {
      {"Bit -> H", "1"},
      {"H when K", "1"},
      {"H -> Bit and K", "1 + 1"},
      {"N(x) -> N(y)", "(fix n. 1 + n) -> fix n. 1 + n"},
      {"A and B -> conc(exists x. Z(x) or False)", "a_A * a_B -> A(a_Z + 1)"},
      {"nu X. mu Y. X or (Y and nu V. H and V)", "fix x. fix y. x + y"},
  };
  for (const auto& [text, type] : table) CHECK(type_of(f(text)) == program::parse_type(type));
  CHECK(verdict([] { type_of(f("conc(A)")); }) == "type_of: the expression must be well-formed");
}

TEST_CASE("the sequential reading of S2 is S, and that of D' is D") {
  const language& l = reals::vocabulary();
  CHECK(sequential(l.formula("S2(x)")) == l.formula("S(x)"));
  CHECK(sequential(l.formula("D'(x) -> D'(y)")) == l.formula("D(x) -> D(y)"));
}

TEST_CASE("the realizability formula") {
  const auto shown = [](const char* text) { return to_string(realizability(f(text))); };
  CHECK(shown("nu X. H and X") == "λc. c = Nil ∧ (νX. H ∧ X)");
  CHECK(shown("not A") == "λc. c = Nil ∧ ¬(∃a. Aʳ(a))");
  CHECK(shown("H -> A and K") == "λc. (c : a_A) ∧ (H → Aʳ(c) ∧ K)");
  CHECK(shown("A -> B") == "λc. (c : a_A -> a_B) ∧ c ≠ ⊥ ∧ (∀a. Aʳ(a) → Bʳ(c·a))");
  CHECK(shown("K when H") == "λc. (c : 1) ∧ (H → c ≠ ⊥) ∧ (c ≠ ⊥ → c = Nil ∧ K)");
  CHECK(shown("conc(H)") ==
        "λc. ∃a, b. c = Amb(a, b) ∧ (a : 1) ∧ (b : 1) ∧ (a ≠ ⊥ ∨ b ≠ ⊥) ∧ "
        "(a ≠ ⊥ → a = Nil ∧ H) ∧ (b ≠ ⊥ → b = Nil ∧ H)");
  CHECK(shown("N(0)") ==
        "λc. (μNʳ(x, c). (∃a. c = Left(a) ∧ a = Nil ∧ x = 0) ∨ "
        "(∃b. c = Right(b) ∧ Nʳ(x - 1, b)))(0, c)");
  CHECK(shown("nu X. A and (H -> X)") ==
        "νXʳ(c). ∃a, b. c = Pair(a, b) ∧ Aʳ(a) ∧ (b : fix a. a_A * a) ∧ (H → Xʳ(b))");
}

}  // namespace logic_tests::syntax
