#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "support/graph.hpp"

namespace limit_tests {

using namespace angelic;
using namespace support;
using namespace std::chrono_literals;
using steady = std::chrono::steady_clock;

TEST_CASE("at most four steps begin after a deadline, however cheap the earlier ones were") {
  for (const int cheap : {0, 3, 2000, 2001, 2002, 2003}) {
    for (const bool in_race : {false, true}) {
      const auto deadline = steady::now() + 20ms;
      int late = 0;
      lazy<int> x = value(0);
      for (int i = 0; i < cheap; ++i) x = then(x, [](int n) { return n; });
      for (int i = 0; i < 20; ++i) {
        x = then(x, [&](int n) {
          late += steady::now() > deadline ? 1 : 0;
          std::this_thread::sleep_until(deadline + 1ms);
          return n;
        });
      }
      CHECK_THROWS_AS(evaluate(in_race ? unamb(x, x) : x, {.deadline = deadline}), out_of_time);
      CHECK(late <= 4);
    }
  }
}

TEST_CASE("any deadline that the clock can express works") {
  CHECK_THROWS_AS(evaluate(diverge<int>(), {.deadline = steady::time_point::min()}), out_of_time);
  CHECK_THROWS_AS(evaluate(diverge<int>(), {.deadline = steady::time_point()}), out_of_time);
  CHECK(evaluate(slow(1, 999), {.deadline = steady::time_point::max() - 1ns}) == 1);
}

using unary = function<int, int>;

TEST_CASE("a recursive function that races itself is its other side") {
  for (const std::uint64_t delay_by : {0, 200}) {
    const auto f = rec<unary>([=](const lazy<unary>& g) {
      const auto countdown = fun<int>([g](const lazy<int>& n) {
        return then(n, [g](int k) { return k == 0 ? value(-1) : g(value(k - 1)); });
      });
      return unamb(g, delay_by == 0 ? countdown : seq(slow(0, delay_by), countdown));
    });
    CHECK(evaluate(f(value(5)), {.max_steps = 10'000}) == -1);
    CHECK(evaluate(f(value(5)), {.max_steps = 100'000, .seed = 1}) == -1);
  }
}

TEST_CASE("a tower of recursive functions takes no stack") {
  on_small_stack([] {
    const leak_check leaks;
    lazy<unary> f = fun<int>([](const lazy<int>& n) { return n; });
    for (int i = 0; i < scaled(200'000); ++i) {
      lazy<unary> itself;
      evaluate(rec<unary>([&itself, f, is_first = std::make_shared<bool>(true)](const auto& g) {
        if (std::exchange(*is_first, false)) itself = g;
        return f;
      }));
      f = evaluate(itself);
    }
    CHECK(evaluate(call_strict(f, value(3))) == 3);
  });
}

TEST_CASE("an Amb that is its own side meets every limit") {
  lazy<D> x;
  const lazy<D> again = delay([&x] { return x; });
  x = amb(again, again);
  CHECK_THROWS_AS(evaluate(x, {.max_steps = 1000}), out_of_budget);
  CHECK_THROWS_AS(evaluate(x, {.max_steps = 1000, .seed = 1}), out_of_budget);
  CHECK_THROWS_AS(evaluate(x, {.max_steps = 1000, .race = racing::strands}), out_of_budget);
  CHECK_THROWS_AS(evaluate(x, {.deadline = steady::now() + 5ms}), out_of_time);
  CHECK(outcomes(x, {.branch_steps = 50, .total_steps = 10'000}).cut_short);
  // The cycle is of our own making, so we break it.
  detail::node* tie = detail::access::node_of(again);
  detail::release(std::exchange(tie->first, detail::nil_node()));
}

lazy<int> forking() {
  return delay([] { return choose(amb(forking(), forking())); });
}

TEST_CASE("outcomes reports the sides beside those that fork for ever") {
  const outcome_limits limits{.max_depth = 40, .branch_steps = 100, .total_steps = 20'000};
  for (const auto& x : {amb(forking(), value(1)), amb(slow(1, 50), forking()),
                        amb(unamb(forking(), slow(1, 50)), forking())}) {
    const auto found = outcomes(x, limits);
    CHECK((found.values.size() == 1 && to_string(found.values[0]) == "1" && found.cut_short));
  }
  lazy<D> many = nil();
  for (int i = 0; i < 30; ++i) many = pair(amb(forking(), value(1)), many);
  const auto found = outcomes(many, limits);
  REQUIRE(found.values.size() == 1);
  CHECK(to_string(found.values[0]).find("bot") == std::string::npos);
}

TEST_CASE("refuted candidates leave nothing behind") {
  constexpr std::uint64_t last = 30'000;
  for (const std::uint64_t effort : {0, 30}) {
    for (const options& opts : {options{}, options{.seed = 1}}) {
      const std::ptrdiff_t before = live_nodes();
      std::ptrdiff_t most = 0;
      const auto candidate = [&](std::uint64_t n) {
        most = std::max(most, live_nodes() - before);
        return seq(slow(0, effort), n == last / (1 + effort) ? value(1) : bottom<int>());
      };
      CHECK(evaluate(choose_countably(candidate), opts) == 1);
      CHECK(most < 1000);
    }
  }
}

TEST_CASE("a search that fails keeps its reasons in order, up to a limit") {
  const auto search = [](int count, std::uint64_t effort, const options& opts = {}) {
    lazy<int> x = throwing("last");
    for (int i = count; i-- > 0;) x = unamb(seq(slow(0, effort), throwing(std::to_string(i))), x);
    try {
      evaluate(std::move(x), opts);
    } catch (const undefined& lost) {
      return lost.reasons();
    }
    return std::vector<std::exception_ptr>();
  };
  for (const std::uint64_t effort : {0, 40}) {
    const auto reasons = search(100, effort);
    REQUIRE(reasons.size() == 101);
    for (std::size_t i = 0; i < 100; ++i) CHECK(detail::describe(reasons[i]) == std::to_string(i));
  }
  // Shared by steps: by time, a slow throw lets the search run far ahead of its failures.
  const auto reasons = search(20'000, 0, {.max_steps = 10'000'000});
  CHECK((reasons.size() > 10'000 && reasons.size() < 15'000));
  CHECK(detail::describe(reasons.back()) == "last");
}

}  // namespace limit_tests
