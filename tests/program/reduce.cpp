#include <doctest/doctest.h>

#include <angelic/program/parse.hpp>
#include <angelic/program/reduce.hpp>
#include <angelic/program/typing.hpp>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "generator.hpp"
#include "support.hpp"

namespace reduce_tests {

using namespace angelic::program;
using namespace program_tests;

/// The rules of one p-step, and its result.
std::string stepped(const char* text, side moving = side::left) {
  const reduction step =
      reduce_parallel(parse_term(text), [&](std::string_view) { return moving; });
  std::string shown;
  for (const rule used : step.rules) shown += to_string(used) + " ";
  return shown + "=> " + to_string(step.result);
}

std::set<std::string> results(const term& m, int steps) {
  std::set<std::string> found;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    computation run(m, seed);
    for (int i = 0; i < steps; ++i) run.step();
    found.insert(to_string(approximation(run.current())));
  }
  return found;
}

TEST_CASE("each s-rule") {
  CHECK(stepped(R"((\a. Left(a)) bot)") == "p-i c-i s-i => Left(bot)");
  CHECK(stepped(R"((\a. a) bot Nil)") == "p-i c-i s-ii s-i => bot Nil");
  CHECK(stepped(R"((\a. a) $! Amb(bot, bot))") == "p-i c-i s-iii => Amb(bot, bot)");
  CHECK(stepped(R"((\a. a) bot $! Nil)") == "p-i c-i s-iv s-i => bot $! Nil");
  CHECK(stepped(R"(bot $! (\a. a) Nil)") == "p-i c-i s-v s-i => bot $! Nil");
  CHECK(stepped("rec Nil") == "p-i c-i s-vi => Nil (rec Nil)");
  CHECK(stepped("case 1 of { Left(_) -> bot; Right(a) -> a }") == "p-i c-i s-vii => Left(Nil)");
  CHECK(stepped("case Amb(Nil, bot) of { Amb(a, b) -> b a }") == "p-i c-i s-vii => bot Nil");
  CHECK(stepped("case Pair(bot, Nil) of { Pair(a, a) -> a }") == "p-i c-i s-vii => Nil");
  CHECK(stepped("case Nil Nil of { Pair(a, b) -> a }") ==
        "p-i c-i s-viii s-ix => case bot of { Pair(a, b) -> a }");
  for (const char* stuck :
       {"bot", "Amb(0, 0) 0", "Nil $! bot", R"(case \a. a of { Amb(a, b) -> a })",
        "case Amb(0, 0) of { Pair(a, b) -> a }"}) {
    CHECK(stepped(stuck) == "p-i c-i s-ix => bot");
  }
}

TEST_CASE("each c-rule and p-rule") {
  CHECK(stepped("Amb(Nil Nil, Nil)") == "p-i c-ii s-ix => Amb(bot, Nil)");
  CHECK(stepped("Amb(Nil, Nil Nil)", side::right) == "p-i c-ii' s-ix => Amb(Nil, bot)");
  CHECK(stepped("Amb(Nil, bot)") == "p-i c-iii => Nil");
  CHECK(stepped("Amb(Nil, Left(bot))", side::right) == "p-i c-iii' => Left(bot)");
  CHECK(stepped(R"(Pair(Amb(Nil, bot), \a. a))") == R"(p-ii p-i c-iii p-iii => Pair(Nil, \a. a))");
  CHECK_FALSE(reduce_head(parse_term("Amb(bot, bot)")));
  CHECK_FALSE(reduce_choice(parse_term("Left(bot)"), side::left));
  CHECK(reduce_choice(parse_term("Amb(0, 1)"), side::right)->result == term::numeral(1));
  CHECK_THROWS_AS(reduce_head(parse_term("a Nil")), syntax_error);
}

TEST_CASE("the approximation keeps what has become data") {
  CHECK(approximation(parse_term(R"(Pair(Left(Amb(0, 0)), Pair(Nil Nil, \a. a a)))")) ==
        parse_term(R"(Pair(Left(bot), Pair(bot, \a. a a)))"));
}

TEST_CASE("every seed gives both sides a turn in any 128 steps") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    computation run(parse_term("Amb(bot, bot)"), seed);
    for (int window = 0; window < 4; ++window) {
      std::set<rule> used;
      for (int i = 0; i < 128; ++i) used.insert(run.step().rules.at(1));
      REQUIRE(used == std::set{rule::c_ii, rule::c_ii_prime});
    }
  }
}

TEST_CASE("the paper's examples reduce as it says") {
  using texts = std::set<std::string>;
  CHECK(results(sample("mapamb").link(), 80) == texts{"Left(Nil)"});
  CHECK(results(parse_term(R"((\c. Pair(c, c)) Amb(0, 1))"), 2).size() == 4);
  CHECK(results(sample("irregular_nested").link(), 10) == texts{"Nil", "bot"});
  CHECK(results(sample("irregular_loop").link(), 30) == texts{"bot"});
  const texts numbers = results(sample("countable_choice").link(), 20);
  for (std::size_t n = 0; n < 4; ++n) CHECK(numbers.contains(to_string(term::numeral(n))));
}

/// Each part of `m` that is still to be reduced has the type that `t` gives it, less the choices
/// made on the way there.
void check_remainder(const term& m, const type& t) {
  const type head = unfold(t);
  if (m.kind() == term_kind::amb || !is_whnf(m)) return check(m, t);
  if (head.kind() == type_kind::choice) return check_remainder(m, head.operand(0));
  if (m.kind() == term_kind::lambda || m.kind() == term_kind::nil) return check(m, t);
  REQUIRE(head.kind() == (m.kind() == term_kind::pair ? type_kind::product : type_kind::sum));
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    check_remainder(m.operand(i), head.operand(m.kind() == term_kind::right ? 1 : i));
  }
}

TEST_CASE("reduction preserves types") {
  int head_steps = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    generator random(seed);
    const type t = random.any_type(1);
    const term start = random.typed_term(t, 5);
    term m = start;
    for (int i = 0; i < 12 && !is_whnf(m); ++i, ++head_steps) {
      m = reduce_head(m)->result;
      REQUIRE_NOTHROW(check(m, t));
    }
    computation run(start, seed);
    for (int i = 0; i < 12; ++i) REQUIRE_NOTHROW(check_remainder(run.step().result, t));
  }
  CHECK(head_steps > 500);
}

}  // namespace reduce_tests
