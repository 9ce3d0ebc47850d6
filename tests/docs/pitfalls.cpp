// The code that docs/pitfalls.md shows.

#include <angelic/angelic.hpp>
#include <angelic/streams.hpp>

#include <doctest/doctest.h>

#include <atomic>
#include <cstddef>
#include <future>
#include <memory>
#include <utility>
#include <vector>

#include "support/graph.hpp"

namespace pitfalls {

using namespace angelic;

TEST_CASE("pitfalls: a stream that is moved into its reader is not kept") {
  const std::ptrdiff_t before = support::live_nodes();
  auto numbers = streams::iterate(0, [](int n) { return n + 1; });
  reader in(std::move(numbers), {.read_ahead = 10});  // `numbers` no longer holds the first cell
  for (int i = 0; i < 5'000; ++i) in.next();
  CHECK(support::live_nodes() - before < 1'000);
}

TEST_CASE("pitfalls: a constructor wins at once") {
  const lazy<int> never = diverge<int>();
  const lazy<int> soon = after_steps(10, value(7));
  const auto wrong = amb(left<int>(never), right<int>(soon));  // may give Left(⊥)
  const auto which = evaluate(first_of(never, soon));
  CHECK(which.index() == 1);
  CHECK_THROWS_AS(evaluate(wrong, {.max_steps = 1'000}), out_of_budget);
}

TEST_CASE("pitfalls: slow code in blocking holds up no rival") {
  const auto gate = std::make_shared<std::promise<void>>();
  const auto slow_call = [opened = gate->get_future().share()] { return opened.wait(), 0; };
  const auto either = amb(blocking(slow_call), after_steps(1'000, value(1)));
  CHECK(evaluate(either) == 1);
  gate->set_value();
}

TEST_CASE("pitfalls: without read-ahead, nothing is computed before it is asked for") {
  const auto made = std::make_shared<std::atomic<int>>(0);
  auto frames = streams::iterate(std::vector<char>(1'000),
                                 [made](const std::vector<char>& last) { return ++*made, last; });
  reader in(std::move(frames), {.read_ahead = 0});
  for (int i = 0; i < 50; ++i) in.next();
  CHECK(*made == 49);
}

}  // namespace pitfalls
