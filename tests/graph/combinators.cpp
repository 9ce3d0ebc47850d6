#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "support/graph.hpp"

namespace combinator_tests {

using namespace angelic;
using namespace support;
using texts = std::set<std::string>;

template <std::invocable F>
texts all_of(F build, std::size_t depth = 8) {
  texts found;
  for (const auto& v : outcomes(build, {.max_depth = depth, .branch_steps = 100}).values)
    found.insert(to_string(v));
  return found;
}

lazy<bool> truth(char c) { return c == '?' ? diverge<bool>() : value(c == 't'); }
texts only(char c) { return {c == '?' ? "bot" : c == 't' ? "true" : "false"}; }

TEST_CASE("parallel or, and and if follow Kleene's tables, whichever branch wins") {
  for (const char a : {'t', 'f', '?'}) {
    for (const char b : {'t', 'f', '?'}) {
      const bool unknown = a == '?' || b == '?';
      const char either = a == 't' || b == 't' ? 't' : unknown ? '?' : 'f';
      const char both = a == 'f' || b == 'f' ? 'f' : unknown ? '?' : 't';
      CHECK(all_of([=] { return parallel_or(truth(a), truth(b)); }) == only(either));
      CHECK(all_of([=] { return parallel_and(truth(a), truth(b)); }) == only(both));
      for (const char c : {'t', 'f', '?'}) {
        const char picked = c == 't' || a == b ? a : c == 'f' ? b : '?';
        CHECK(all_of([=] { return parallel_if(truth(c), truth(a), truth(b)); }) == only(picked));
      }
    }
  }
}

TEST_CASE("choice among several can give any that arrives") {
  CHECK(all_of([] {
          return choose_among(value(1), diverge<int>(), slow(3, 5), bottom<int>(), value(5));
        }) == texts{"1", "3", "5"});
  CHECK(evaluate(choose_among(std::array{value(1)})) == 1);
  CHECK(evaluate(choose_among(std::vector{amb(value(1), value(1)), bottom<choice<int>>()})) == 1);
  CHECK_THROWS_AS(evaluate(choose_among(std::vector<lazy<int>>())), undefined);
}

TEST_CASE("unamb with assuming multiplies by zero without the other factor") {
  const auto times = [](const lazy<int>& a, const lazy<int>& b) {
    const auto is_zero = [](int n) { return n == 0; };
    return unamb(assuming(then(a, is_zero), value(0)), assuming(then(b, is_zero), value(0)));
  };
  CHECK(evaluate(times(diverge<int>(), slow(0, 30))) == 0);
  CHECK_THROWS_AS(evaluate(times(value(1), value(2))), undefined);
}

TEST_CASE("countable choice") {
  CHECK(all_of(any_natural, 3) == texts{"Left(Nil)", "Right(Left(Nil))", "Right(Right(Left(bot)))",
                                        "Right(Right(Right(bot)))"});
  const auto branch = [](std::uint64_t n) { return n == 150 ? slow(150, 20) : diverge<int>(); };
  CHECK(evaluate(choose_countably(branch), {.deadline = soon()}) == 150);
}

TEST_CASE("Markov search finds the least witness, or diverges in constant space") {
  CHECK(evaluate(markov_search([](std::uint64_t n) { return n * n > 1000; })) == 32);
  CHECK(evaluate(markov_search([](std::uint64_t n) { return value(n % 7 == 0); }, 8)) == 14);
  const std::ptrdiff_t before = live_nodes();
  const auto none = markov_search([](std::uint64_t) { return false; });
  CHECK_THROWS_AS(evaluate(none, {.max_steps = 10'000}), out_of_budget);
  CHECK(live_nodes() - before < 10);
}

TEST_CASE("global choice avoids a failing continuation; local choice does not") {
  const auto f = [](int n) { return n == 0 ? value(0) : bottom<int>(); };
  CHECK(all_of([=] { return conc_mp(f, conc_lem(value(0), value(1))); }) == texts{"0"});
  const auto lazy_f = [f](const lazy<int>& x) { return rest_bind(x, f); };
  CHECK(all_of([=] {
          return down(choose(mapamb_local(lazy_f, amb(up(value(0)), up(value(1))))));
        }) == texts{"0", "bot"});
}

TEST_CASE("the realizers of restriction") {
  CHECK(to_string(evaluate(rest_intro(left(diverge<unit>())))) == "Left(Nil)");
  CHECK(evaluate(conc_return(value(1))) == 1);
  const auto constant = fun<int>([](const lazy<int>&) { return 2; });
  CHECK(evaluate(rest_bind(value(1), constant)) == 2);
  CHECK_THROWS_AS(evaluate(rest_bind(rest_efq<int>(), constant)), undefined);
}

TEST_CASE("the enumerator says when it was cut short") {
  const auto c = amb(value(0), value(1));
  const auto pairs = outcomes(pair(c, c));
  CHECK(pairs.values.size() == 4);
  CHECK(!pairs.cut_short);
  CHECK(pairs.contains(evaluate(pair(value(1), value(0)))));
  CHECK(!pairs.contains(evaluate(pair(value(1), value(2)))));

  CHECK(!outcomes(amb(value(0), rec<int>([](auto x) { return x; }))).cut_short);
  CHECK(!outcomes(amb(value(0), slow(1, 50)), {.branch_steps = 50}).cut_short);
  CHECK(outcomes(amb(value(0), slow(1, 51)), {.branch_steps = 50}).cut_short);
  CHECK(outcomes(pair(c, c), {.total_steps = 5}).cut_short);
  CHECK(outcomes(choose(c)).cut_short);
  CHECK(outcomes([] { return choose_countably([](std::uint64_t n) { return n; }); },
                 {.total_steps = 1000})
            .cut_short);

  const auto endless = outcomes([] { return choose_countably([](std::uint64_t n) { return n; }); },
                                {.branch_steps = 60});
  CHECK((endless.cut_short && endless.values.size() > 20));

  const auto once = outcomes([=] {
    const auto x = choose(c);
    return pair(x, x);
  });
  CHECK(once.values.size() == 2);
  CHECK(!once.cut_short);
}

TEST_CASE("!, && and || on lazy truth values are parallel") {
  CHECK(evaluate(truth('?') || !truth('f')));
  CHECK_FALSE(evaluate(truth('?') && truth('f')));
  CHECK(all_of([] { return !(truth('t') && truth('?')); }) == only('?'));
}

TEST_CASE("after_rivals waits for its rivals' work, but no longer than they can run") {
  const auto winner = [](const lazy<int>& rival) {
    return evaluate(unamb(after_rivals(1000, value(0)), rival), {.max_steps = 5000});
  };
  CHECK(winner(after_steps(300, value(1))) == 1);
  CHECK(winner(after_steps(4000, value(1))) == 0);
  CHECK(winner(diverge<int>()) == 0);

  const promised<int> silent;
  CHECK(evaluate(unamb(after_rivals(4'000'000'000U, value(0)), silent.get())) == 0);
  CHECK(evaluate(after_rivals(4'000'000'000U, value(0)), {.max_steps = 5}) == 0);
  CHECK(evaluate(unamb(after_rivals(4'000'000'000U, value(0)), after_steps(5000, value(1)))) == 1);
  for (const std::uint64_t huge : {std::uint64_t{1} << 32U, UINT64_MAX}) {
    CHECK(evaluate(unamb(after_rivals(huge, value(0)), after_steps(5000, value(1)))) == 1);
  }
  CHECK(all_of([] { return unamb(after_rivals(9, value(0)), value(1)); }) == texts{"0", "1"});
}

TEST_CASE("peek_delayed finds a callable of the given type until it has run") {
  struct constant {
    int operator()() const { return n; }
    int n;
  };
  const lazy<int> x = delay(constant{3});
  CHECK(peek_delayed<constant>(x).value_or(constant{0}).n == 3);
  CHECK(!peek_delayed<constant>(delay([] { return 3; })));
  CHECK(!peek_delayed<constant>(value(3)));
  CHECK(evaluate(x) == 3);
  CHECK(!peek_delayed<constant>(x));
}

}  // namespace combinator_tests
