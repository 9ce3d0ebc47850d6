#include <doctest/doctest.h>

#include <angelic/program/parse.hpp>
#include <angelic/program/regularity.hpp>
#include <angelic/program/typing.hpp>
#include <cstdint>
#include <optional>
#include <string>

#include "generator.hpp"
#include "support.hpp"

namespace typing_tests {

using namespace angelic::program;
using namespace program_tests;
using condition = type_error::condition;

/// The condition that fails when `text` is typed, if any.
std::optional<condition> failure(const std::string& text) {
  try {
    infer(parse_script(text));
    return std::nullopt;
  } catch (const type_error& error) {
    return error.failed();
  }
}

std::string refusal(const std::string& text) {
  return message_of<type_error>([&] { infer(parse_script(text)); });
}

std::string inferred(const char* text) { return to_string(infer(parse_term(text))); }
bool same(const char* s, const char* t) { return equivalent(parse_type(s), parse_type(t)); }

TEST_CASE("types are equal when their unfoldings are") {
  CHECK(same("fix a. 1 + a", "1 + fix b. 1 + b"));
  CHECK(same("fix a. 1 * 1 * a", "fix a. 1 * 1 * 1 * a"));
  CHECK(same("fix a. fix b. a * b", "fix c. c * c"));
  CHECK(same("fix a. b", "b"));
  CHECK(same("fix a. a * (fix a. 1 + a) * a", "fix a. a * (fix b. 1 + b) * a"));
  CHECK_FALSE(same("fix a. 1 * 2 * a", "fix a. 2 * 1 * a"));
  CHECK_FALSE(same("fix a. a * b", "fix b. b * b"));
  CHECK_FALSE(same("a", "b"));
  CHECK_THROWS_AS(same("1", "fix a. a"), type_error);
}

TEST_CASE("contractive, determined and regular types") {
  CHECK_FALSE(is_contractive(parse_type("1 + fix a. fix b. a")));
  CHECK(is_contractive(parse_type("fix a. fix b. c")));
  CHECK(is_determined(parse_type("fix a. fix b. A(1) * a")));
  CHECK_FALSE(is_determined(parse_type("fix a. A(1 * a)")));
  CHECK_FALSE(is_determined(parse_type("a")));
  for (const char* regular :
       {"a", "fix a. A(3 * a)", "fix a. 1 -> a", "fix a. (fix a. 1 + a) -> a"}) {
    CHECK_MESSAGE(is_regular(parse_type(regular)), regular);
  }
  for (const char* irregular :
       {"A(a)", "A(A(1))", "fix a. A(a)", "fix a. 1 + A(a)", "fix a. (a -> 1) -> 1", "fix a. a"}) {
    CHECK_FALSE_MESSAGE(is_regular(parse_type(irregular)), irregular);
  }
}

TEST_CASE("the paper's programs have the paper's types") {
  const script program = sample("gtos");
  const auto has = [&](const char* name, const char* t) {
    CHECK_NOTHROW(check(program.link(name), parse_type(t)));
    CHECK(equivalent(infer(program).at(name).body, parse_type(t)));
  };
  has("gtos", "(fix a. 2 * a) -> fix a. A(3 * a)");
  has("mapamb", "(a -> b) -> A(a) -> A(b)");
  has("conSD", "2 * 2 -> A(3)");
  has("onedigit", "(fix a. 2 * a) -> 3 -> 3 * fix a. 2 * a");
  CHECK(infer(program.link("gtos")).body == parse_type("(fix a. 2 * a) -> fix a. A(3 * a)"));
  CHECK_THROWS_AS(check(program.link("gtos"), parse_type("(fix a. 2 * a) -> fix a. 3 * a")),
                  type_error);
  CHECK(infer(sample("mapamb")).at("main").body == parse_type("A(fix n. 1 + n)"));
  CHECK(infer(sample("countable_choice").link()).body == parse_type("fix n. A(1 + n)"));
}

TEST_CASE("the paper's counterexamples have no type") {
  CHECK(refusal(sample_text("mapamb") + "wrong = f Amb(0, 1);") ==
        "line 7, column 11: `Amb(Left(Nil), Right(Left(Nil)))` has type `A(a)`, but "
        "`fix b. 1 + b` is expected here");
  CHECK(refusal(sample_text("irregular_nested")) ==
        "line 3, column 8: `Amb(Amb(Nil, Nil), Amb(bot, bot))` needs the type `A(A(1))`, which is "
        "not regular: the operand of A is a choice, so is not determined");
  CHECK(failure(sample_text("irregular_loop")) == condition::determined);
}

TEST_CASE("an error says which condition failed") {
  CHECK(failure("main : fix a. a = bot;") == condition::contractive);
  CHECK(failure("main : fix a. a -> 1 = bot;") == condition::strictly_positive);
  CHECK(failure("main : fix a. A(a) = bot;") == condition::determined);
  CHECK(failure("main : A(A(1)) = bot;") == condition::determined);
  CHECK(failure(R"(main = \a. a a;)") == condition::strictly_positive);
  CHECK(failure("main = case Amb(0, 0) of { Pair(a, b) -> a };") == condition::equal);
  CHECK(failure("main = Amb(Nil, 0);") == condition::equal);
  CHECK(failure("main = rec Nil;") == condition::equal);
  CHECK(message_of<type_error>([] { infer(parse_term("Left(a)")); }) ==
        "line 1, column 6: 'a' has no type in the context");
}

TEST_CASE("an irregular type is refused even where the result does not show it") {
  CHECK(failure(R"(main : 1 = (\_. Nil) Amb(Amb(Nil, Nil), bot);)") == condition::determined);
  CHECK(failure(R"(main : 1 = (\_. Nil) (\a. a a);)") == condition::strictly_positive);
  CHECK(failure(R"(id = \a. a; main : 1 = (\_. Nil) (rec \f. f (id f));)") ==
        condition::strictly_positive);
}

TEST_CASE("definitions are polymorphic, lambda-bound variables are not") {
  CHECK(failure(R"(id = \a. a; main = Pair(id id Nil, id 0);)") == std::nullopt);
  CHECK(failure(R"(main = \id. Pair(id Nil, id 0);)") == condition::equal);
  CHECK(failure(R"(id = Nil; main : 1 -> 1 = \id. (\a. a) id;)") == std::nullopt);
  CHECK(failure(R"(id : 1 -> 1 = \a. a; main = id 0;)") == condition::equal);
  CHECK(failure(R"(main : a -> b = \a. a;)") == condition::equal);
}

TEST_CASE("a variable that must be determined stays so") {
  const std::string first = R"(\x. case Amb(x, x) of { Amb(a, _) -> a })";
  CHECK(inferred(first.c_str()) == "a -> a  -- determined: a");
  CHECK(failure("f = " + first + "; main = f Nil;") == std::nullopt);
  CHECK(failure("f = " + first + "; main = f Amb(Nil, Nil);") == condition::determined);
  CHECK(failure("f : a -> a = " + first) == condition::determined);
  CHECK(failure(R"(f : a -> A(a) = \a. Amb(a, a); main = f (f Nil);)") == condition::determined);
}

TEST_CASE("a context fixes its type variables") {
  const context assumed{{"f", parse_type("a -> b")}, {"x", parse_type("a")}};
  CHECK_NOTHROW(check(parse_term("f x"), parse_type("b"), assumed));
  CHECK_THROWS_AS(check(parse_term("f x"), parse_type("a"), assumed), type_error);
  CHECK(to_string(infer(parse_term("Left(f x)"), assumed)) == "b + c");
}

TEST_CASE("an inferred type is written as a regular one") {
  CHECK(inferred(R"(rec \a. Left(Amb(a, a)))") == "(fix a. A(a + b)) + b");
  CHECK(inferred(R"(rec \a. Pair(Nil, Pair(Nil, a)))") == "fix a. 1 * a");
}

TEST_CASE("only annotations, and what they need, are checked before a run") {
  CHECK_NOTHROW(check(parse_script(R"(a : 1 = Nil; main = (\f. f f) a;)")));
  CHECK_THROWS_AS(check(parse_script(R"(w = \f. f f; main : 1 = (\_. Nil) w;)")), type_error);
}

TEST_CASE("generated programs check, and so does whatever is inferred") {
  int typable = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    generator random(seed);
    const type t = random.any_type(2);
    const term typed = random.typed_term(t, 5);
    REQUIRE(is_regular(t));
    REQUIRE(equivalent(t, unfold(t)));
    REQUIRE_NOTHROW(check(typed, t));
    REQUIRE_NOTHROW(infer(typed));

    const term m = random.untyped_term(3, true);
    std::optional<scheme> found;
    try {
      found = infer(m);
    } catch (const type_error&) {
      continue;
    }
    ++typable;
    type instance = found->body;
    for (const std::string& a : found->determined) instance = substitute(instance, a, type());
    REQUIRE(is_regular(instance));
    REQUIRE_NOTHROW(check(m, instance));
  }
  CHECK(typable > 50);
  CHECK(typable < 350);
}

TEST_CASE("the deepest term is typed, and a type that explodes is refused") {
  CHECK_NOTHROW(check(term::numeral(term::max_depth - 2), parse_type("fix n. 1 + n")));
  std::string text = R"(f0 = \a. Pair(a, a);)";
  for (int i = 0; i < 10; ++i) {
    const std::string f = std::string("f").append(std::to_string(i));
    text.append("f").append(std::to_string(i + 1)).append(" = \\a. ");
    text.append(f).append(" (").append(f).append(" a);");
  }
  CHECK(message_of<limit_error>([&] {
          infer(parse_script(text));
        }).ends_with("a type has more nodes than the limit of 100000"));
}

}  // namespace typing_tests
