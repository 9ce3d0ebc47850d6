#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <ranges>
#include <vector>

#include "runtime/pools.hpp"

namespace reader_tests {

using namespace angelic;
using namespace support;

static_assert(std::ranges::input_range<reader<stream<int>>>);
static_assert(std::same_as<std::ranges::range_value_t<reader<stream<choice<int>>>>, int>);

lazy<stream<int>> three_then(const lazy<stream<int>>& rest) {
  return pair(value(0), pair(value(1), pair(value(2), rest)));
}

TEST_CASE("reading a stream that nobody else holds takes bounded memory") {
  const leak_check leaks;
  asio::thread_pool pool(2);
  const std::ptrdiff_t before = live_nodes();
  std::ptrdiff_t most = 0;
  {
    int expected = 0;
    for (const int n : reader(pool.get_executor(), naturals_from(0))) {
      if (n != expected || expected == scaled(10'000'000)) break;
      if (++expected % 1000 == 0) most = std::max(most, live_nodes() - before);
    }
    CHECK(expected == scaled(10'000'000));
  }
  pool.join();
  CHECK(most < 40'000);
}

TEST_CASE("taking n elements does not wait for the next") {
  on_every_pool([](const auto& on, const options& opts) {
    reader numbers(on, three_then(diverge<stream<int>>()), opts);
    std::vector<int> taken;
    for (std::counted_iterator i(numbers.begin(), 3); i != std::default_sentinel; ++i)
      taken.push_back(*i);
    CHECK(taken == std::vector{0, 1, 2});
  });
}

TEST_CASE("an element is delivered even if the step after it is stuck") {
  gate delivered;
  asio::thread_pool pool(1);
  lazy<stream<int>> s = seq(delay([&] { delivered.wait(); }), naturals_from(0));
  for (int i = 0; i < 100; ++i) s = three_then(s);
  {
    reader numbers(pool.get_executor(), std::move(s));
    CHECK(*std::next(numbers.begin(), 299) == 2);
    CHECK(!delivered.is_open());
  }
  delivered.open();
  pool.join();
}

TEST_CASE("an error comes in its turn, and stays") {
  reader numbers(three_then(seq(throwing("late"), naturals_from(0))));
  for (int i = 0; i < 3; ++i) CHECK(numbers.next() == i);
  CHECK_THROWS_WITH_AS(numbers.next(), "late", std::range_error);
  CHECK_THROWS_WITH_AS(numbers.next(), "late", std::range_error);
  CHECK_THROWS_WITH_AS(reader(lazy<D>(nil())).next(), "undefined: expected Pair, found Nil",
                       undefined);
}

TEST_CASE("a reader that has thrown does so again, even if an element then arrives") {
  gate released;
  asio::thread_pool pool(2);
  const auto late = delay([&] { return released.wait() ? 7 : 0; });
  reader numbers(pool.get_executor(), lazy<stream<int>>(pair(late, naturals_from(0))),
                 {.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(20)});
  CHECK_THROWS_AS(numbers.next(), out_of_time);
  released.open();
  pool.join();
  CHECK_THROWS_AS(numbers.next(), out_of_time);

  reader mistyped(cast<stream<int>>(pair(value('a'), naturals_from(0))));
  for (int i = 0; i < 2; ++i) CHECK_THROWS_AS(mistyped.next(), undefined);
}

TEST_CASE("a reader's budget covers the whole read") {
  reader numbers(naturals_from(0), {.max_steps = 200});
  for (int i = 0; i < 100; ++i) CHECK(numbers.next() == i);
  CHECK_THROWS_AS(numbers.next(), out_of_budget);
}

TEST_CASE("read_ahead bounds what is computed early, and an idle reader is no work") {
  for (const std::size_t ahead : {0, 1, 5}) {
    counter cells = 0;
    const auto s =
        rec<stream<int>>([&](const auto& rest) { return ++cells, pair(value(1), rest); });
    asio::thread_pool pool(1);
    reader ones(pool.get_executor(), s, {.read_ahead = ahead});
    for (int i = 0; i < 50; ++i) CHECK(ones.next() == 1);
    pool.join();
    CHECK(cells <= 50 + ahead);
  }
}

TEST_CASE("a seeded reader repeats exactly") {
  const auto read = [&](std::uint64_t seed) {
    const auto coins = rec<stream<choice<int>>>(
        [](const auto& rest) { return pair(amb(value(0), value(1)), rest); });
    reader tosses(coins, {.seed = seed});
    std::vector<int> all(200);
    for (int& toss : all) toss = tosses.next();
    return all;
  };
  CHECK(read(1) == read(1));
  CHECK(read(1) != read(2));
}

TEST_CASE("elements are extracted whole") {
  using element = product<choice<int>, boolean>;
  reader pairs(rec<stream<element>>([](const auto& rest) {
    return pair(pair(amb(diverge<int>(), slow(1, 50)), delay([] { return right(); })), rest);
  }));
  for (int i = 0; i < 20; ++i) CHECK(to_string(pairs.next()) == "Pair(1, Right(Nil))");
}

lazy<stream<int>> slow_multiples(int n, int step) {
  return then(slow(n, n * 7 % 90),
              [step](int v) { return pair(value(v), slow_multiples(v + step, step)); });
}

TEST_CASE("racing the heads of streams loses no element") {
  on_every_pool([](const auto& on, const options& opts) {
    std::array streams{slow_multiples(0, 3), slow_multiples(1, 3), slow_multiples(2, 3)};
    std::array next{0, 1, 2};
    const auto front = [](const auto& s) { return case_pair(s, [](auto x, auto) { return x; }); };
    for (int round = 0; round < 60; ++round) {
      const int n =
          ed(on, choose_among(front(streams[0]), front(streams[1]), front(streams[2])), opts).get();
      CHECK(n == std::exchange(next[n % 3], n + 3));
      streams[n % 3] = peek(streams[n % 3])->second();
    }
    for (int i = 0; i < 3; ++i) CHECK(reader(on, streams[i], opts).next() == next[i]);
  });
}

}  // namespace reader_tests
