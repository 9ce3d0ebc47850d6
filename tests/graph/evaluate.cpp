#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <cstdint>
#include <set>
#include <stop_token>
#include <string>

#include "support/graph.hpp"

namespace evaluate_tests {

using namespace angelic;
using namespace support;

TEST_CASE("undefined, cancelled, out of budget and out of time are distinct") {
  std::stop_source source;
  CHECK_THROWS_AS(evaluate(bottom<int>()), undefined);
  CHECK_THROWS_AS(evaluate(diverge<int>(), {.max_steps = 100}), out_of_budget);
  CHECK_THROWS_AS(evaluate(diverge<int>(), {.deadline = std::chrono::steady_clock::now()}),
                  out_of_time);
  const auto stopper = seq(delay([&] { source.request_stop(); }), diverge<int>());
  CHECK_THROWS_AS(evaluate(stopper, {.stop = source.get_token()}), cancelled);
  CHECK_THROWS_AS(evaluate(value(1), {.stop = source.get_token()}), cancelled);
}

TEST_CASE("a budget is exact") {
  for (const std::uint64_t length : {1, 2, 17, 500}) {
    CHECK(evaluate(slow(1, length), {.max_steps = length}) == 1);
    CHECK_THROWS_AS(evaluate(slow(1, length), {.max_steps = length - 1}), out_of_budget);
    counter steps = 0;
    CHECK_THROWS_AS(evaluate(amb(spin(steps), spin(steps)), {.max_steps = length}), out_of_budget);
    CHECK(steps == length);
  }
  CHECK(evaluate(amb(diverge<int>(), slow(1, 40)), {.max_steps = 120}) == 1);
}

TEST_CASE("an approximation is fair to both halves of a Pair, and shows what has not arrived") {
  const auto never = diverge<int>();
  const auto x = pair(pair(never, slow(1, 20)), pair(amb(never, slow(2, 20)), throwing("no")));
  CHECK(to_string(evaluate_partial(x, {.max_steps = 400})) == "Pair(Pair(bot, 1), Pair(2, bot))");
  CHECK(evaluate_partial(never, {.max_steps = 10}).is_bottom());
  CHECK(to_string(evaluate_partial(pair(rec<int>([](auto n) { return n; }), value(1)), {})) ==
        "Pair(bot, 1)");

  const auto beside = evaluate_partial(pair(naturals_from(0), slow(1, 20)), {.max_steps = 400});
  CHECK(beside.first().second().first().value() == 1);
  CHECK(beside.second().value() == 1);
}

TEST_CASE("a depth limit cuts without forcing") {
  counter steps = 0;
  CHECK(to_string(evaluate(naturals_from(0), {.max_depth = 3})) ==
        "Pair(0, Pair(1, Pair(bot, bot)))");
  CHECK(to_string(evaluate(right(right(left())), {.max_depth = 2})) == "Right(Right(bot))");
  CHECK(to_string(evaluate(left(spin(steps)), {.max_depth = 1})) == "Left(bot)");
  CHECK(evaluate_partial(spin(steps), {.max_depth = 0}).is_bottom());
  CHECK(steps == 0);
}

TEST_CASE("an Amb keeps both sides, and each occurrence is chosen on its own") {
  const auto c = amb(value(0), value(1));
  std::set<std::string> pairs;
  std::set<std::string> chosen_once;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    pairs.insert(to_string(evaluate(pair(c, c), {.seed = seed})));
    const auto chosen = choose(c);
    chosen_once.insert(to_string(evaluate(pair(chosen, chosen), {.seed = seed})));
  }
  CHECK(pairs == std::set<std::string>{"Pair(0, 0)", "Pair(0, 1)", "Pair(1, 0)", "Pair(1, 1)"});
  CHECK(chosen_once == std::set<std::string>{"Pair(0, 0)", "Pair(1, 1)"});
  CHECK(to_string(evaluate(case_amb(c, [](auto a, auto b) { return pair(a, b); }))) ==
        "Pair(0, 1)");
}

TEST_CASE(
    "a ready choice inside a step is counted, and is still open to seeds and the enumerator") {
  const auto shared = amb(bottom<int>(), value(2));
  const auto build = [=] {
    return delay([=] { return pair(choose(amb(value(0), value(1))), choose(shared)); });
  };
  const recorder record;
  CHECK(to_string(evaluate(build(), {.record = record})) == "Pair(0, 2)");
  CHECK((record.totals().left_wins == 1 && record.totals().right_wins == 1));
  CHECK(evaluate(shared) == 2);
  CHECK(evaluate(delay([=] { return outcomes(build).values.size(); })) == 2);
  std::set<std::string> seen;
  for (std::uint64_t seed = 0; seed < 20; ++seed)
    seen.insert(to_string(evaluate(build(), {.seed = seed})));
  CHECK(seen.size() == 2);
}

TEST_CASE("mapamb is globally angelic") {
  const auto f = [](int n) { return n == 0 ? diverge<int>() : value(10 * n); };
  const auto lazy_f = fun<int>([f](const lazy<int>& x) { return then(x, f); });
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CHECK(evaluate(mapamb(f, amb(value(0), slow(1, 9))), {.seed = seed}) == 10);
    CHECK(evaluate(mapamb(lazy_f, delay([] { return amb(value(0), value(2)); })), {.seed = seed}) ==
          20);
  }
}

TEST_CASE("a seed repeats a run exactly") {
  const auto run = [](std::uint64_t seed) {
    std::string order;
    const auto noting = [&](char name) {
      lazy<int> x = value(int{name});
      for (int i = 0; i < 40; ++i) x = then(x, [&order, name](int n) { return order += name, n; });
      return x;
    };
    const int winner =
        evaluate(choose_among(noting('a'), noting('b'), noting('c')), {.seed = seed});
    return order + std::to_string(winner);
  };
  std::set<std::string> runs;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CHECK(run(seed) == run(seed));
    runs.insert(run(seed));
  }
  CHECK(runs.size() > 10);
}

/// Diverges, and each step takes twice as long as the last.
lazy<int> doubling(int exponent, int& reached) {
  return delay([exponent, &reached] {
    reached = exponent;
    const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(1 << exponent);
    while (exponent < 22 && std::chrono::steady_clock::now() < end) {
    }
    return doubling(exponent + 1, reached);
  });
}

TEST_CASE("a loser whose steps grow slower does not get one in every race") {
  int reached = 0;
  const auto sign = doubling(0, reached);
  for (int race = 0; race < 300; ++race) {
    CHECK(evaluate(amb(then(sign, [](int n) { return n; }), slow(1, 60))) == 1);
  }
  CHECK(reached < 22);
}

lazy<int> forking() {
  return delay([] { return choose(amb(forking(), forking())); });
}

TEST_CASE("a branch that keeps forking does not starve its rival") {
  const leak_check leaks;
  CHECK(evaluate(amb(forking(), slow(1, 1000)), {.max_steps = 200'000}) == 1);
  CHECK(evaluate(amb(forking(), slow(1, 1000)), {.deadline = soon()}) == 1);
}

lazy<bool> exists_from(int n) {
  return parallel_or(n == 50 ? seq(slow(0, 1000), value(true)) : value(false),
                     delay([n] { return exists_from(n + 1); }));
}

TEST_CASE("an endless nest that unfolds in its rivals' sprints starves nobody") {
  CHECK(evaluate(exists_from(0), {.max_steps = 100'000}));
}

lazy<D> only_ambs() {
  return delay([]() -> lazy<D> { return amb(only_ambs(), only_ambs()); });
}

TEST_CASE("an Amb that leads only to Ambs still meets its limits") {
  const auto in_a_moment = std::chrono::steady_clock::now() + std::chrono::milliseconds(5);
  CHECK_THROWS_AS(evaluate(only_ambs(), {.deadline = in_a_moment}), out_of_time);
  CHECK_THROWS_AS(evaluate(only_ambs(), {.max_steps = 1000}), out_of_budget);
}

TEST_CASE("a race that many branches need is run once") {
  lazy<int> x = slow(0, 1000);
  const auto successor = [](int n) { return n + 1; };
  for (int level = 0; level < 100; ++level) x = choose(amb(then(x, successor), then(x, successor)));
  CHECK(evaluate(x, {.deadline = soon()}) == 100);
}

}  // namespace evaluate_tests
