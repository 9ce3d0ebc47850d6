#include <doctest/doctest.h>

#include <angelic/program/parse.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <string>
#include <vector>

#include "support.hpp"

namespace term_tests {

using namespace angelic::program;
using namespace program_tests;

term replaced(const char* body, const char* name, const char* replacement) {
  return substitute(parse_term(body), name, parse_term(replacement));
}

TEST_CASE("terms and types are equal up to the names of bound variables") {
  CHECK(parse_term(R"(\a. \b. a)") == parse_term(R"(\b. \a. b)"));
  CHECK(parse_term(R"(\a. \b. a)") != parse_term(R"(\a. \a. a)"));
  CHECK(parse_term(R"(\a. b)") != parse_term(R"(\b. b)"));
  CHECK(parse_term("case p of { Pair(a, a) -> a }") == parse_term("case p of { Pair(_, b) -> b }"));
  CHECK(parse_type("fix a. a * b") == parse_type("fix c. c * b"));
  CHECK(parse_type("fix a. a * b") != parse_type("fix b. b * b"));
}

TEST_CASE("a clause binds its variables in its own body only") {
  const term m = parse_term("case a of { Left(b) -> b c; Right(c) -> c d }");
  CHECK(std::vector(m.free_variables().begin(), m.free_variables().end()) ==
        std::vector<std::string>{"a", "c", "d"});
}

TEST_CASE("substitution stops at a binder and never captures") {
  CHECK(replaced(R"(a (\a. a))", "a", "Nil") == parse_term(R"(Nil (\a. a))"));
  CHECK(replaced(R"(\b. a b b1)", "a", "b") == parse_term(R"(\c. b c b1)"));
  CHECK(replaced("case a of { Pair(b, b1) -> a b }", "a", "b") ==
        parse_term("case b of { Pair(c, _) -> b c }"));
  CHECK(replaced("case a of { Amb(b, b) -> a b }", "a", "b") ==
        parse_term("case b of { Amb(_, c) -> b c }"));
  CHECK(replaced("case a of { Left(a) -> a; Right(b) -> a b }", "a", "b") ==
        parse_term("case b of { Left(a) -> a; Right(c) -> b c }"));
  CHECK(substitute(parse_type("fix b. a * b"), "a", parse_type("b")) == parse_type("fix c. b * c"));
  CHECK(unfold(parse_type("fix n. 1 + n")) == parse_type("1 + fix n. 1 + n"));
}

TEST_CASE("a name that could not be read back is refused") {
  for (const char* name : {"", "_", "case", "1a", "a b", "a\"); exit(1); (\"", "λ"}) {
    CHECK_THROWS_AS(term::variable(name), syntax_error);
  }
  CHECK_THROWS_AS(type::fix("A", {}), syntax_error);
  CHECK_THROWS_AS(term::variable(repeat("a", 201)), limit_error);
  CHECK_THROWS_AS(term::nil().with_operands({term()}), error);
}

TEST_CASE("no term outgrows the limits") {
  CHECK(term::numeral(term::max_depth - 2).depth() == term::max_depth);
  CHECK(message_of<limit_error>([] { term::numeral(SIZE_MAX); }) ==
        "a term is nested deeper than the limit of 2000");
  CHECK(message_of<limit_error>([] {
          term m;
          for (int i = 0; i < 100; ++i) m = term::pair(m, m);
        }) == "a term has more nodes than the limit of 5000000");
}

TEST_CASE("a script links its definitions, and knows which are needed") {
  const script program =
      parse_script(R"(a = 0; unused = 1; b = \unused. Pair(a, unused); main = b a)");
  CHECK(program.link() == parse_term(R"((\x. Pair(0, x)) 0)"));
  CHECK(to_string(program.needed_by("b")) == "a = Left(Nil);\nb = \\unused. Pair(a, unused);\n");
  CHECK(message_of<syntax_error>([&] { program.link("c"); }) == "there is no definition of 'c'");
}

}  // namespace term_tests
