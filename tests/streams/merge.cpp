#include <angelic/streams.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <stdexcept>
#include <stop_token>
#include <thread>
#include <vector>

#include "streams/support.hpp"

namespace merge_tests {

using namespace angelic;
using namespace angelic::streams;
using namespace support;

lazy<stream<int>> repeat(int n, std::uint64_t steps = 0) {
  return after_steps(
      steps, delay([=]() -> lazy<stream<int>> { return pair(value(n), repeat(n, steps)); }));
}

TEST_CASE("merge keeps each input's order, loses nothing, and ends when all have") {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    INFO("seed ", seed);
    const leak_check leaks;
    std::mt19937 random(seed);
    std::vector<std::vector<int>> lists(1 + random() % 5);
    std::vector<lazy<stream<int>>> inputs;
    for (std::vector<int>& list : lists) {
      for (auto n = random() % 30; n > 0; --n)
        list.push_back(static_cast<int>(10 * n + inputs.size()));
      inputs.push_back(
          filter([steps = random() % 3 * 20](int) { return after_steps(steps, value(true)); },
                 from_range(list)));
    }
    if (inputs.size() > 2)
      inputs = {merge(inputs[0], inputs[1]), merge(std::vector(inputs.begin() + 2, inputs.end()))};
    std::vector<std::vector<int>> found(lists.size());
    const options opts{.seed = seed % 2 == 0 ? std::optional<std::uint64_t>(seed) : std::nullopt};
    for (const int n : all_of(merge(std::move(inputs)), opts)) found[n % 10].push_back(n);
    CHECK(found == lists);
  }
}

TEST_CASE("merge shares evenly among quick inputs, and starves no slow or nested one") {
  const auto counts = [](lazy<stream<int>> s) {
    std::array<int, 5> count{};
    for (const int n : all_of(take(6000, std::move(s)), {.max_steps = 10'000'000})) ++count[n];
    return count;
  };
  CHECK(counts(merge(repeat(0), repeat(1), repeat(2))) == std::array{2000, 2000, 2000, 0, 0});
  const auto ready = [] {
    lazy<stream<int>> s = repeat(0);
    for (int i = 0; i < 6000; ++i) s = pair(value(0), s);
    return s;
  };
  CHECK(counts(merge(ready(), repeat(1)))[1] == 3000);
  CHECK(counts(merge(ready(), repeat(1, 100)))[1] == 3000);
  CHECK(counts(merge(ready(), repeat(1, 5000)))[1] > 5);
  const auto nested =
      counts(merge(ready(), merge(repeat(1), merge(repeat(2), merge(repeat(3), repeat(4))))));
  CHECK(nested == std::array{1200, 1200, 1200, 1200, 1200});
}

TEST_CASE("merges that are nested directly share evenly") {
  const leak_check leaks;
  constexpr int depth = 30;
  const auto nest = [] {
    lazy<stream<int>> s = repeat(0);
    for (int i = 1; i <= depth; ++i) s = merge(s, repeat(i));
    return s;
  };
  std::array<int, depth + 1> count{};
  for (const int n : all_of(take(620, nest()), {.max_steps = 100'000'000})) ++count[n];
  CHECK(std::ranges::min(count) == 20);

  // An input whose thread is descheduled loses its turn, so in time only its arrival is certain.
  count = {};
  reader timed(nest(), {.deadline = soon(), .read_ahead = 0});
  while (std::ranges::min(count) < 5) ++count[timed.next()];
  CHECK(std::ranges::min(count) == 5);
}

TEST_CASE("a nest of merges of any depth takes no stack") {
  const leak_check leaks;
  lazy<stream<int>> s = repeat(0);
  for (int i = 0; i < scaled(20'000); ++i) s = merge(s, repeat(1));
  CHECK(all_of(take(2, std::move(s))).size() == 2);
}

TEST_CASE("a merge behind another function counts as one input") {
  constexpr int depth = 8;
  lazy<stream<int>> s = repeat(0);
  for (int i = 1; i <= depth; ++i) s = merge({map(std::identity(), s), repeat(i)});
  std::array<int, depth + 1> count{};
  for (const int n : all_of(take(10'000, std::move(s)), {.max_steps = 100'000'000})) ++count[n];
  for (int i = 1; i <= depth; ++i) CHECK(count[i] >= 10'000 >> (depth + 1 - i));
}

TEST_CASE("a crowd of silent and ended inputs neither slows nor skews the busy ones") {
  std::vector<lazy<stream<int>>> inputs{repeat(0), repeat(1)};
  const std::vector<source<int>> quiet(500);
  for (const source<int>& s : quiet)
    inputs.insert(inputs.end(), {s.elements(), empty_stream<int>()});
  const auto found = all_of(take(30'000, merge(std::move(inputs))), {.max_steps = 3'000'000});
  CHECK(std::ranges::count(found, 0) > 10'000);
  CHECK(std::ranges::count(found, 1) > 10'000);
}

TEST_CASE("a work list that feeds itself ends when it is empty") {
  auto found = all_of(feedback<int>([](const lazy<stream<int>>& itself) {
    const auto halves =
        map([](int n) { return n / 2; }, filter([](int n) { return n > 1; }, itself));
    return merge(from_range({8, 3}), halves);
  }));
  std::ranges::sort(found);
  CHECK(found == std::vector{1, 1, 2, 3, 4, 8});
}

TEST_CASE("silent inputs hold up nothing, in constant memory") {
  const leak_check leaks;
  source<int> quiet;
  asio::thread_pool pool(2);
  const std::ptrdiff_t before = live_nodes();
  {
    reader numbers(pool.get_executor(),
                   merge(diverge<stream<int>>(), quiet.elements(), empty_stream<int>(), repeat(1)),
                   {.deadline = soon(), .read_ahead = 64});
    for (int i = 0; i < scaled(100'000); ++i) numbers.next();
    CHECK(live_nodes() - before < 1000);
    quiet.push(2);
    int waited = 0;
    while (numbers.next() != 2) ++waited;
    CHECK(waited < 400);
  }
  pool.join();
}

TEST_CASE("foreign work behind an input is not restarted for every element of another") {
  const leak_check leaks;
  counter starts = 0;
  counter stops = 0;
  const auto solving = [&](std::chrono::milliseconds time) {
    const auto solver = blocking([&, time](const std::stop_token& stop) {
      ++starts;
      for (const auto end = std::chrono::steady_clock::now() + time;
           std::chrono::steady_clock::now() < end;) {
        if (stop.stop_requested()) return ++stops, 0;
        std::this_thread::yield();
      }
      return 2;
    });
    return seq(unamb(solver, diverge<int>()), repeat(2));
  };
  const auto is_two = [](int n) { return n == 2; };
  CHECK(all_of(take(1, filter(is_two, merge(repeat(1), solving(std::chrono::milliseconds(20)))))) ==
        std::vector{2});
  CHECK(starts == 1);

  const auto has_started = [&](int) { return starts == 2; };
  all_of(take(1, filter(has_started, merge(repeat(1), solving(std::chrono::hours(1))))));
  CHECK(eventually([&] { return stops == 1; }));
}

TEST_CASE("an input's error comes when the others have ended") {
  reader numbers(merge(seq(throwing("broken"), repeat(0)), from_range({1, 2})));
  CHECK((numbers.next() == 1 && numbers.next() == 2));
  CHECK_THROWS_WITH_AS(numbers.try_next(), doctest::Contains("broken"), undefined);
}

}  // namespace merge_tests
