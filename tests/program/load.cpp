#include <doctest/doctest.h>

#include <algorithm>
#include <angelic/graph.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/reduce.hpp>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "conversion.hpp"
#include "generator.hpp"
#include "support.hpp"

namespace load_tests {

using namespace angelic::program;
using namespace program_tests;
using angelic::D;
using angelic::lazy;

std::string run(const std::string& text, const environment& values = {}) {
  return to_string(angelic::evaluate(load(parse_term(text), values)));
}

/// The denotation to some depth, with nothing chosen, as the graph has it.
std::string unchosen(const lazy<D>& x, int depth) {
  if (depth == 0) return "...";
  angelic::evaluate_partial(angelic::seq(x, angelic::nil()), {.max_steps = 200});
  const auto head = angelic::peek(x);
  if (!head) return "bot";
  switch (head->kind()) {
    case angelic::constructor::nil: return "Nil";
    case angelic::constructor::left: return "Left " + unchosen(head->left(), depth - 1);
    case angelic::constructor::right: return "Right " + unchosen(head->right(), depth - 1);
    case angelic::constructor::fun:
      return "Fun " + unchosen(x(angelic::pair(angelic::left(), angelic::nil())), depth - 1);
    default:
      return (head->kind() == angelic::constructor::pair ? "Pair " : "Amb ") +
             unchosen(head->first(), depth - 1) + " " + unchosen(head->second(), depth - 1);
  }
}

/// The same, by the s-rules.
std::string unchosen(term m, int depth) {
  if (depth == 0) return "...";
  for (int i = 0; i < 60 && !is_whnf(m) && m.kind() != term_kind::bottom; ++i) {
    m = reduce_head(m)->result;
  }
  if (!is_whnf(m)) return "bot";
  if (m.kind() == term_kind::lambda) {
    return "Fun " + unchosen(term::apply(m, term::pair(term::left(), term::nil())), depth - 1);
  }
  std::string shown(detail::constructor_name(m.kind()));
  for (const term& operand : m.operands()) shown.append(" ") += unchosen(operand, depth - 1);
  return shown;
}

TEST_CASE("a loaded term has the denotation that reduction finds, typable or not") {
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    generator random(seed);
    const term m =
        seed % 2 == 0 ? random.untyped_term(5, true) : random.typed_term(random.any_type(2), 5);
    CAPTURE(m);
    REQUIRE(unchosen(load(m), 4) == unchosen(m, 4));
  }
}

TEST_CASE("a script keeps its denotation when its functions are written out and simplified") {
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    generator random(seed);
    script file;
    file.add({"helper",
              term::lambda("z", term::apply(random.untyped_term(4, true), term::variable("z")))});
    const term helper = term::variable("helper");
    file.add({"main", term::pair(term::apply(helper, random.untyped_term(4, true)),
                                 term::apply(random.untyped_term(5, true), helper))});
    CAPTURE(to_string(file));
    REQUIRE(unchosen(load(file), 4) == unchosen(file.link("main"), 4));
  }
}

TEST_CASE("the loaded gtos converts every code, with or without an undefined digit") {
  check_converter(
      angelic::cast<angelic::function<gray, racing_digits>>(load(sample("gtos"), "gtos")));
  check_converter(
      angelic::cast<angelic::function<gray, racing_digits>>(load(sample("gtos").link("gtos"))));
}

TEST_CASE("a loaded function takes C++ values and functions, and a term may name them") {
  const auto twice = load(parse_term(R"(\f. \a. f (f a))"));
  const auto next = angelic::fun<int>(
      [](const lazy<int>& n) { return angelic::then(n, [](int i) { return i + 1; }); });
  CHECK(angelic::evaluate(angelic::cast<int>(twice(next)(angelic::value(40)))) == 42);
  CHECK(run("Pair(next $! n, Amb(next bot, n))", {{"next", next}, {"n", angelic::value(1)}}) ==
        "Pair(2, 1)");
  CHECK(message_of<syntax_error>([] { run("Left(a)"); }) == "line 1, column 6: 'a' is not defined");
}

TEST_CASE("C++ is called only when its result is needed, and then once") {
  int calls = 0;
  const environment values{{"f", angelic::fun([&](const lazy<D>& a) {
                              ++calls;
                              return a;
                            })}};
  CHECK(run("case Pair(f 0, Pair(f $! 0, rec f)) of { Pair(a, b) -> Nil }", values) == "Nil");
  CHECK(calls == 0);
  CHECK(run(R"((\a. Pair(a, a)) (f Nil))", values) == "Pair(Nil, Nil)");
  CHECK(calls == 1);
}

TEST_CASE("a mismatch is undefined, and spoils nothing else") {
  CHECK_THROWS_AS(run("case Nil of { Pair(a, b) -> a }"), angelic::undefined);
  CHECK_THROWS_AS(run("case Pair(0, 0) of { Left -> 0; Right -> 0 }"), angelic::undefined);
  CHECK(run("Amb(case Amb(0, 0) of { Pair(a, b) -> a }, Nil)") == "Nil");
  CHECK(run(R"((\_. Nil) (Nil Nil))") == "Nil");
  const lazy<D> failing = angelic::delay([]() -> int { throw std::range_error("mine"); });
  CHECK_THROWS_AS(run(R"((\_. Nil) $! a)", {{"a", failing}}), std::range_error);
}

TEST_CASE("an endless loop takes bounded steps, and so loses its race") {
  for (const char* loop :
       {R"((\a. a a) (\a. a a))", R"((rec \f. \a. f a) Nil)", R"((rec \f. \a. Left $! f a) Nil)",
        R"((rec \f. \a. f $! Left(a)) Nil)"}) {
    CAPTURE(loop);
    const environment values{{"loop", load(parse_term(loop))}};
    CHECK(run(R"(Amb(loop, (rec \f. \n. case n of { Left -> Nil; Right(m) -> f m }) 500))",
              values) == "Nil");
    CHECK_THROWS_AS(angelic::evaluate(values.at("loop"), {.max_steps = 500}),
                    angelic::out_of_budget);
  }
}

TEST_CASE("a script is refused only against an annotation") {
  CHECK(to_string(angelic::evaluate(load(parse_script(R"(w = \f. f f; main = w (\_. Nil))")))) ==
        "Nil");
  CHECK_THROWS_AS(load(parse_script("unused : 1 = 0; main = Nil;")), type_error);
  CHECK_THROWS_AS(load(parse_script("a = Nil;")), syntax_error);
}

TEST_CASE("long chains of definitions, many variables and deep terms load and run") {
  std::string chain = R"(f0 = \a. a; v0 = Nil;)";
  std::string binders;
  std::string arguments;
  std::string body = "Nil";
  std::string expected = "Nil";
  for (int i = 1; i <= 3000; ++i) {
    const std::string n = std::to_string(i);
    const std::string before = std::to_string(i - 1);
    chain.append("f").append(n).append(" = \\a. f").append(before).append(" a;");
    chain.append("v").append(n).append(" = f1 v").append(before).append(";");
    if (i > 300) continue;
    binders.append(" a").append(n);
    arguments.append(" ").append(std::to_string(i % 7));
    body.insert(0, "Pair(a" + n + ", ") += ')';
    expected.insert(0, "Pair(" + to_string(term::numeral(i % 7)) + ", ") += ')';
  }
  CHECK(to_string(angelic::evaluate(load(parse_script(chain + "main = f3000 v3000;")))) == "Nil");
  CHECK(run("(\\" + binders + ". " + body + ")" + arguments) == expected);
  CHECK(run("1998") == to_string(term::numeral(1998)));
}

/// The most nodes alive at once while `cells` cells are read from a stream of choices.
std::ptrdiff_t peak_nodes(lazy<D> stream, int cells) {
  std::ptrdiff_t peak = 0;
  for (; cells != 0; --cells) {
    const lazy<D> cell = angelic::choose(stream);
    angelic::evaluate(angelic::seq(cell, angelic::nil()));
    stream = angelic::peek(cell)->second();
    peak = std::max(peak, angelic::detail::live_nodes.load());
  }
  return peak;
}

TEST_CASE("gtos runs in constant memory, even on an input that is itself a definition") {
  const std::ptrdiff_t before = angelic::detail::live_nodes;
  const script program =
      parse_script(sample_text("gtos") + R"(third = rec \s. Pair(Right, s); other = gtos third;)");
  for (const char* name : {"main", "other"}) {
    CAPTURE(name);
    const std::ptrdiff_t peak = peak_nodes(load(program, name), 2000);
    CHECK(peak > before);
    CHECK(peak < before + 100);
  }
  CHECK(angelic::detail::live_nodes == before);
}

}  // namespace load_tests
