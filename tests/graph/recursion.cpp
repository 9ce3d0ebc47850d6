#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <string>

#include "support/graph.hpp"

namespace recursion_tests {

using namespace angelic;
using namespace support;

lazy<int> successor(const lazy<int>& x) {
  return then(x, [](int n) { return n + 1; });
}

lazy<stream<int>> successors(const lazy<stream<int>>& s) {
  return case_pair(
      s, [](const auto& x, const auto& rest) { return pair(successor(x), successors(rest)); });
}

lazy<int> nth(const lazy<stream<int>>& s, int n) {
  return case_pair(s,
                   [n](const auto& x, const auto& rest) { return n == 0 ? x : nth(rest, n - 1); });
}

void check_depends_on_itself(const lazy<int>& x) {
  CHECK_THROWS_WITH_AS(evaluate(x, {.deadline = soon()}), doctest::Contains("depends on itself"),
                       undefined);
}

TEST_CASE("long chains are forced and dropped on a small stack") {
  const leak_check leaks;
  constexpr int length = scaled(1'000'000);
  const auto chain = [](const auto& link) {
    lazy<int> x = value(0);
    for (int i = 0; i < length; ++i) x = link(x);
    return x;
  };
  const auto captured = [](const lazy<int>& x) { return delay([x] { return successor(x); }); };
  const auto chosen = [](const lazy<int>& x) { return choose(amb(bottom<int>(), successor(x))); };
  on_small_stack([&] {
    CHECK(evaluate(chain(successor)) == length);
    CHECK(evaluate(chain(captured)) == length);
    chain(successor);
    chain(captured);
    chain(chosen);

    lazy<D> list = nil();
    for (int i = 0; i < length; ++i)
      list = i % 2 == 0 ? lazy<D>(pair(list, nil())) : pair(nil(), list);
    const auto copy = evaluate(list);
    CHECK(copy == evaluate(list));
    CHECK(to_string(copy).size() == 11 * length + 3);
  });
}

TEST_CASE("tail calls take no space, however their nodes are shared") {
  const std::ptrdiff_t before = live_nodes();
  std::ptrdiff_t most = 0;
  const auto loop = diverge<int>();
  const auto behind = delay([loop] { return loop; });
  CHECK_THROWS_AS(evaluate(amb(behind, loop), {.max_steps = 50'000}), out_of_budget);
  CHECK(live_nodes() - before < 10);

  counter steps = 0;
  const auto shared = spin(steps);
  for (int i = 0; i < 300; ++i) {
    std::thread([&] { CHECK_THROWS_AS(evaluate(shared, {.max_steps = 5}), out_of_budget); }).join();
  }
  CHECK(steps == 1500);
  CHECK(live_nodes() - before < 20);

  // Each tail call is shared until the next has been made.
  lazy<int> latest;
  const std::function<lazy<int>()> relay = [&] {
    most = std::max(most, live_nodes());
    return latest = delay(relay);
  };
  CHECK_THROWS_AS(evaluate(relay(), {.max_steps = 100'000}), out_of_budget);
  CHECK(most - before < 10'000);
}

TEST_CASE("streams defined with rec leave nothing behind") {
  const leak_check leaks;
  for (int i = 0; i < scaled(10'000); ++i) {
    const auto ones = rec<stream<int>>([](const auto& s) { return pair(value(1), s); });
    const auto naturals =
        rec<stream<int>>([](const auto& s) { return pair(value(0), successors(s)); });
    CHECK(evaluate(nth(ones, i % 9)) == 1);
    CHECK(evaluate(nth(naturals, i % 9)) == i % 9);
  }
}

TEST_CASE("a function defined with rec does not grow with its calls") {
  const leak_check leaks;
  const auto countdown = rec<function<int, int>>([](const auto& again) {
    return fun<int>([again](const lazy<int>& x) {
      return then(x, [again](int n) { return n == 0 ? value(-1) : again(value(n - 1)); });
    });
  });
  const std::ptrdiff_t before = live_nodes();
  CHECK(evaluate(countdown(value(10'000))) == -1);
  CHECK(live_nodes() - before < 10);
}

TEST_CASE("a thunk that needs itself says so, and loses a race") {
  const leak_check leaks;
  check_depends_on_itself(rec<int>([](const auto& x) { return x; }));
  check_depends_on_itself(rec<int>(successor));
  check_depends_on_itself(rec<int>([](const auto& x) { return choose(amb(x, successor(x))); }));
  CHECK(evaluate(amb(rec<int>(successor), slow(5, 1000))) == 5);
  CHECK(evaluate(
            rec<int>([](const auto& x) { return choose(amb(successor(x), slow(5, 1000))); })) == 5);
  CHECK_THROWS_WITH(evaluate(amb(rec<int>(successor), throwing("other"))),
                    doctest::Contains("other"));

  for (const int links : {0, 1, 23, 24, 25, 1000, 5000}) {
    lazy<int> x;
    const auto tie = [&] {
      x = delay([&x, links] {
        lazy<int> y = x;
        for (int i = 0; i < links; ++i) y = successor(y);
        return y;
      });
      return x;
    };
    check_depends_on_itself(tie());
    check_depends_on_itself(x);
    CHECK(evaluate(amb(tie(), slow(5, 1000))) == 5);
    check_depends_on_itself(x);
  }
}

TEST_CASE("a losing race that waits for itself stops too") {
  counter steps = 0;
  lazy<int> x;
  x = choose(amb(delay([&x] { return successor(x); }), unamb(spin(steps), slow(1, 3000))));
  std::uint64_t at_loss = 0;
  const auto afterwards =
      then(unamb(x, slow(2, 300)), [&](int) { return at_loss = steps, slow(3, 1000); });
  CHECK(evaluate(afterwards, {.max_steps = 100'000}) == 3);
  CHECK(steps == at_loss);
  CHECK(evaluate(x) == 1);
}

TEST_CASE("a branch that needed its own race is not spoilt for later") {
  lazy<int> x;
  const lazy<int> after = delay([&x] { return successor(x); });
  x = choose(amb(after, slow(5, 1000)));
  CHECK(evaluate(x) == 5);
  CHECK(evaluate(after) == 6);
}

}  // namespace recursion_tests
