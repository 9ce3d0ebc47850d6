#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <memory>
#include <stdexcept>

#include "support/graph.hpp"

namespace coroutine_tests {

using namespace angelic;
using namespace support;

lazy<int> add(lazy<int> a, lazy<int> b) {
  const int x = co_await a;
  co_return x + co_await b;
}

lazy<std::int64_t> triangle(std::int64_t n) {
  if (n == 0) co_return 0;
  co_return n + co_await triangle(n - 1);
}

lazy<int> count_to(int limit, int* rounds) {
  while (*rounds < limit) {
    ++*rounds;
    co_await yield();
  }
  co_return *rounds;
}

lazy<stream<int>> sums(lazy<stream<int>> s, int total) {
  const auto cell = co_await s;
  total += co_await cell.first();
  const auto rest = delay([=] { return sums(cell.second(), total); });
  co_return pair(value(total), rest);
}

lazy<int> holding(std::shared_ptr<int> resource, lazy<int> x) {
  const int n = co_await x;
  if (n < 0) throw std::range_error("negative");
  co_return *resource;
}

lazy<int> unbox(lazy<std::unique_ptr<int>> box) { co_return *co_await box; }

TEST_CASE("a coroutine is a thunk, and co_await forces") {
  const leak_check leaks;
  int rounds = 0;
  const auto three = count_to(3, &rounds);
  CHECK(rounds == 0);
  CHECK(evaluate(add(three, add(three, choose(amb(diverge<int>(), value(1)))))) == 7);
  CHECK(to_string(evaluate(sums(naturals_from(1), 0), {.max_depth = 4})) ==
        "Pair(1, Pair(3, Pair(6, Pair(bot, bot))))");
  CHECK(evaluate(unbox(value(std::make_unique<int>(8)))) == 8);
}

TEST_CASE("a coroutine that loses resumes where it was") {
  int rounds = 0;
  const auto long_loop = count_to(5000, &rounds);
  CHECK(evaluate(amb(long_loop, slow(-1, 100)), {.max_steps = 10'000}) == -1);
  const int at_loss = rounds;
  CHECK((at_loss > 0 && at_loss < 5000));
  CHECK(evaluate(long_loop, {.max_steps = 5001 - at_loss}) == 5000);
}

TEST_CASE("a coroutine's frame goes when it fails, or is dropped") {
  const leak_check leaks;
  const auto resource = std::make_shared<int>(1);
  const auto awaits_bottom = holding(resource, bottom<int>());
  CHECK_THROWS_AS(evaluate(awaits_bottom), undefined);
  CHECK_THROWS_AS(evaluate(holding(resource, value(-1))), std::range_error);
  CHECK_THROWS_AS(evaluate(holding(resource, diverge<int>()), {.max_steps = 9}), out_of_budget);
  holding(resource, value(1));
  CHECK(resource.use_count() == 1);
}

lazy<int> from_slot(const lazy<int>* slot) { co_return co_await *slot; }

TEST_CASE("the awaited handle may change while the coroutine waits") {
  lazy<int> slot = slow(4, 10);
  const auto waiting = from_slot(&slot);
  CHECK_THROWS_AS(evaluate(waiting, {.max_steps = 3}), out_of_budget);
  slot = value(0);
  CHECK(evaluate(waiting) == 4);
}

lazy<int> in_condition(lazy<bool> b) {
  if (co_await b) co_return 1;
  co_return 0;
}

TEST_CASE("co_await in a condition works, or is refused where the compiler gets it wrong") {
  try {
    const int result = evaluate(in_condition(value(true)));
    CHECK(result == 1);
  } catch (const std::logic_error& refusal) {
    CHECK(doctest::String(refusal.what()) == doctest::Contains("miscompiles"));
  }
}

TEST_CASE("deep coroutine recursion takes no stack") {
  const leak_check leaks;
  constexpr std::int64_t depth = scaled(1'000'000);
  on_small_stack([] {
    CHECK(evaluate(triangle(depth)) == depth * (depth + 1) / 2);
    CHECK_THROWS_AS(evaluate(triangle(depth), {.max_steps = depth - 1}), out_of_budget);
  });
}

}  // namespace coroutine_tests
