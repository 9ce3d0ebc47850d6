#include <doctest/doctest.h>

#include <angelic/program/format.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/print.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "generator.hpp"
#include "support.hpp"

namespace parse_tests {

using namespace angelic::program;
using namespace program_tests;

std::string reprinted(const char* text) { return to_string(parse_term(text)); }

template <class Error = syntax_error>
std::string refusal(const std::string& text) {
  return message_of<Error>([&] { parse_script(text); });
}

std::string encoded(std::u32string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char32_t c : text) {
    for (std::size_t i = 0; i < width; ++i) {
      bytes += static_cast<char>(c >> (8 * (big_endian ? width - 1 - i : i)));
    }
  }
  return bytes;
}

TEST_CASE("application groups to the left, $! to the right, and a lambda takes all it can") {
  const term f = term::variable("f");
  const term a = term::variable("a");
  CHECK(parse_term("f a a") == term::apply(term::apply(f, a), a));
  CHECK(parse_term("f a $! f $! a") ==
        term::apply_strict(term::apply(f, a), term::apply_strict(f, a)));
  CHECK(parse_term(R"(f \a. a $! f)") ==
        term::apply(f, term::lambda("a", term::apply_strict(a, f))));
  CHECK(parse_term("rec f a") == term::apply(term::rec(f), a));
}

TEST_CASE("in types * binds tighter than +, and + tighter than ->") {
  const type a = type::variable("a");
  CHECK(parse_type("a + a * 1 -> a -> 1") ==
        type::function(type::sum(a, type::product(a, {})), type::function(a, {})));
  CHECK(parse_type("1 + 1 + a") == type::sum({}, type::sum({}, a)));
  CHECK(parse_type("fix a. 1 + a -> 1") == parse_type("fix a. ((1 + a) -> 1)"));
  CHECK(to_string(parse_type("fix α. A(3 × α) → 2")) == "fix α. A(((1 + 1) + 1) * α) -> 1 + 1");
}

TEST_CASE("shorthands") {
  CHECK(reprinted("Pair(Left, Right)") == "Pair(Left(Nil), Right(Nil))");
  CHECK(reprinted("002") == "Right(Right(Left(Nil)))");
  CHECK(reprinted("λa b. a↓⊥") == R"(\a. \b. a $! bot)");
  CHECK(reprinted("Left $! a") == R"((\a. Left(a)) $! a)");
  CHECK(reprinted("case a of { Right(b) → b; Left → a; }") ==
        "case a of { Left(_) -> a; Right(b) -> b }");
}

TEST_CASE("let and parameters stand for lambdas") {
  CHECK(parse_term("let a = f b in a a") == parse_term("(λa. a a) (f b)"));
  CHECK(parse_term("let g a _ = let b = a in b in f g") ==
        parse_term("(λg. f g) (λa _. (λb. b) a)"));
  CHECK(parse_script("k : a -> b -> a; k a _ = a;") == parse_script("k : a -> b -> a = λa _. a;"));
  CHECK(refusal("k : 1; j = Nil;") ==
        "line 1, column 8: expected the definition of 'k', found 'j'");
  CHECK(refusal("main = let a = 0;") == "line 1, column 17: expected 'in', found ';'");
}

TEST_CASE("a type alias is written out where it is used") {
  CHECK(parse_script("type Stream(a) = fix s. a * s; type Map(a, b) = Stream(a) -> Stream(b);"
                     "f : Map(s, a) = bot;") ==
        parse_script("f : (fix t. s * t) -> (fix t. a * t) = bot;"));
  CHECK(parse_script("type s = 2; f : fix s. s * s = bot;") ==
        parse_script("f : fix t. t * t = bot;"));
  CHECK(refusal("type N = 1 + N;") == "line 1, column 6: 'N' refers to itself: use fix");
  CHECK(refusal("type N = a;") == "line 1, column 6: 'a' is not a parameter");
  CHECK(refusal("type N = 1; type N = 2;") == "line 1, column 18: 'N' is already defined");
  CHECK(refusal("type P(a) = a * a; f : P = bot;").ends_with("takes 1 type(s) in brackets"));
  std::string doubling = "type T0 = 1;";
  for (int i = 0; i < 60; ++i) {
    const std::string last = "T" + std::to_string(i);
    doubling += "type T" + std::to_string(i + 1) + " = ";
    doubling.append(last).append(" * ").append(last) += ';';
  }
  CHECK(refusal<limit_error>(doubling).find("limit of") != std::string::npos);
}

TEST_CASE("let, in and type are still names") {
  const script named = parse_script(
      "let = λin type. in; in : type -> type = λlet. let; type = let in in;"
      "main = case Pair(let, in) of { Pair(in, let) -> in let type };");
  CHECK(named.at("type").body == parse_term("(let) in in"));
  CHECK(named.at("type").body.free_variables().size() == 2);
  CHECK(named.definitions().size() == 4);
  CHECK(parse_script(format(named)) == named);
}

TEST_CASE("format uses the short forms") {
  const script s = parse_script("f : (fix n. 1 + n) -> 1 + 1 = λ_. (λb. Pair(b, b)) (Left(Nil));");
  CHECK(format(s, {{"N", parse_type("fix k. 1 + k")}}) ==
        "type N = fix k. 1 + k;\n\nf : N -> 2;\nf _ = let b = Left in Pair(b, b);\n");
}

TEST_CASE("what is printed is read back") {
  for (std::uint32_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    generator random(seed);
    const term m = random.untyped_term(6, false);
    REQUIRE(parse_term(to_string(m)) == m);
    REQUIRE(parse_term(to_string(m, 30)) == m);
    const type t = random.any_type(3);
    REQUIRE(parse_type(to_string(t)) == t);
    script closed;
    term body = m;
    for (const std::string& a : m.free_variables()) body = term::lambda(a, body);
    closed.add({"main", body, t});
    REQUIRE(parse_script(format(closed)) == closed);
  }
  CHECK(sample("gtos").contains("gtos"));
  CHECK(parse_script(to_string(sample("gtos"))) == sample("gtos"));
}

TEST_CASE("the deepest terms and types are read back too") {
  const term a = term::variable("a");
  for (const char* text : {"rec h", "\\b. h", "a h", "h a", "h $! a", "a $! h", "Amb(a, h)",
                           "case a of { Left(_) -> a; Right(_) -> h }"}) {
    CAPTURE(text);
    const term layer = parse_term(text);
    term m = a;
    while (m.depth() < term::max_depth) m = substitute(layer, "h", m);
    CHECK((parse_term(to_string(m, 80)) == m));
  }
  for (const char* text : {"h -> 1", "1 -> h", "h * 1", "A(h)", "fix a. h"}) {
    CAPTURE(text);
    const type layer = parse_type(text);
    type t;
    while (t.depth() < type::max_depth) t = substitute(layer, "h", t);
    CHECK((parse_type(to_string(t)) == t));
  }
}

TEST_CASE("a syntax error gives the place and what was expected") {
  CHECK(refusal("main = ;") == "line 1, column 8: expected a term, found ';'");
  CHECK(refusal("-- λ\r\nmain = λa a;") == "line 2, column 12: expected '.', found ';'");
  CHECK(refusal("main = Pair(0") == "line 1, column 14: expected ',', found the end of the text");
  CHECK(refusal("main : 4 = 0;") == "line 1, column 8: expected a type, found '4'");
  CHECK(refusal("main = 12a;") == "line 1, column 8: expected a term, found '12a'");
  CHECK(refusal("main = Left 0;") == "line 1, column 13: expected '(' after Left, found '0'");
  CHECK(refusal("a = 0\nmain = a;") ==
        "line 2, column 6: expected ';' before the name of the next definition, found '='");
  CHECK(refusal("main = case 0 of { Left(a) -> a };") ==
        "line 1, column 33: expected ';' and a clause for Right, found '}'");
  CHECK(refusal("main = case 0 of { Left -> 0; Left -> 0 };") ==
        "line 1, column 31: expected a clause for Right, found 'Left'");
  CHECK(refusal("main = — 0;") == "line 1, column 8: expected a term, found the character U+2014");
  CHECK(refusal("main : 1 \xD7 1 = bot;") ==
        "line 1, column 10: expected '=', found the byte 0xD7, which is not UTF-8: save the file "
        "as UTF-8");
}

TEST_CASE("a definition may use only those above it") {
  CHECK(refusal("main = (\\a. a) a;\na = 0;") ==
        "line 1, column 16: 'a' is not defined above this point");
  CHECK(refusal("s = Pair(0, s);") ==
        "line 1, column 13: 's' refers to itself: write rec \\s. ...");
  CHECK(refusal("a = 0; a = 1;") == "line 1, column 8: 'a' is already defined");
}

TEST_CASE("encodings and line ends do not matter") {
  const script clean = parse_script("-- note\nid = \\a. a;\nmain = id bot;\n");
  CHECK(parse_script("\xEF\xBB\xBF-- note\r\nid\t=\t\\a. a;\r\nmain = id bot;\r\n\x1A") == clean);
  CHECK(parse_script("-- caf\xE9\rid = \\a.\xC2\xA0 a;\rmain = id bot") == clean);
  const std::u32string_view wide = U"\uFEFF-- note\r\nid = λa. a;\r\nmain = id ⊥;\r\n";
  for (const bool big_endian : {false, true}) {
    CHECK(parse_script(encoded(wide, 2, big_endian)) == clean);
    CHECK(parse_script(encoded(wide.substr(1), 2, big_endian)) == clean);
    CHECK(parse_script(encoded(wide, 4, big_endian)) == clean);
  }
  CHECK(refusal(encoded(U"\uFEFFmain = λ;", 2, false)) ==
        "line 1, column 9: expected a variable, found ';'");
  CHECK(refusal(encoded(wide, 2, false) + "x") ==
        "the text is in UTF-16 but ends in the middle of a character");
}

TEST_CASE("input past a limit is refused, with the limit") {
  for (const char* unit : {"(", "\\a. ", "Left(", "case ", "0 $! ", "0 "}) {
    CAPTURE(unit);
    CHECK(refusal<limit_error>("main = " + repeat(unit, 100'000))
              .ends_with("nested deeper than the limit of 2000"));
  }
  CHECK(refusal<limit_error>("main = " + repeat("rec ", 10'000) + "0").ends_with("of 2000"));
  for (const char* unit : {"(", "fix a. ", "A(", "1 -> ", "1 + "}) {
    CAPTURE(unit);
    CHECK(refusal<limit_error>("main : " + repeat(unit, 10'000) + "1").ends_with("of 2000"));
  }
  CHECK(refusal<limit_error>("main = 99999999999999999999999;") ==
        "line 1, column 8: a numeral is unary, and this one is above the limit of 1998");
  CHECK(refusal<limit_error>(std::string(max_text_size + 1, ' ')) ==
        "the text is longer than the limit of 2097152 bytes");
  std::string numerals;
  for (int i = 0; i < 3000; ++i) numerals.append("a") += std::to_string(i) + " = 1998;";
  CHECK(refusal<limit_error>(numerals).ends_with("more nodes than the limit of 5000000"));
}

}  // namespace parse_tests
