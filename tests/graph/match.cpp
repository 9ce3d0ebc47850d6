#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <memory>

#include "support/graph.hpp"

namespace match_tests {

using namespace angelic;

const auto add = [](const lazy<int>& a, const lazy<int>& b, const auto& more) {
  return then(a, [b, more](int x) { return then(b, [=](int y) { return x + y + *more; }); });
};

TEST_CASE("a match runs its clause at once if the subject has arrived, and otherwise waits") {
  const support::leak_check leaks;
  for (const bool is_late : {false, true}) {
    const auto given = [&](auto x) { return after_steps(is_late ? 3 : 0, x); };
    int calls = 0;
    const auto first = [&](const lazy<int>& a, const auto&...) { return ++calls, a; };
    const auto none = [](const lazy<unit>&, int n) { return n; };
    const lazy<int> all[] = {match_pair(given(pair(value(1), value(2))), first),
                             match_amb(given(amb(value(1), value(2))), first),
                             match_sum(given(left(value(1))), first, none, 7),
                             match_strict(given(value(1)), first)};
    CHECK(calls == (is_late ? 0 : 4));
    for (const lazy<int>& x : all) CHECK(evaluate(x) == 1);
    CHECK(calls == 4);
    CHECK(evaluate(match_sum(given(right<int>()), first, none, 7)) == 7);
  }
}

TEST_CASE("a match that waits keeps copies of its arguments") {
  auto more = std::make_shared<int>(4);
  const lazy<int> total = match_pair(after_steps(1, pair(value(1), value(2))), add, more);
  more.reset();
  CHECK(evaluate(total) == 7);
}

TEST_CASE("a match on ⊥ or on another constructor is ⊥") {
  const auto one = [](const auto&...) { return 1; };
  for (const lazy<D>& x : {bottom(), lazy<D>(nil()), after_steps(1, lazy<D>(nil()))}) {
    CHECK_THROWS_AS(evaluate(match_pair(x, one)), undefined);
    CHECK_THROWS_AS(evaluate(match_amb(x, one)), undefined);
    CHECK_THROWS_AS(evaluate(match_sum(x, one, one)), undefined);
  }
  CHECK_THROWS_AS(evaluate(match_strict(bottom(), one)), undefined);
}

}  // namespace match_tests
