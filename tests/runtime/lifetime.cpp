#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <array>
#include <boost/asio/steady_timer.hpp>
#include <chrono>
#include <future>
#include <optional>
#include <stop_token>
#include <thread>

#include "runtime/pools.hpp"

namespace lifetime_tests {

using namespace angelic;
using namespace support;

TEST_CASE("a cancellation at any step disturbs nobody, and loses nothing") {
  static constexpr int length = 40;
  on_every_pool([](const auto& on, const options& opts) {
    for (int k = 1; k <= length; ++k) {
      std::stop_source source;
      counter steps = 0;
      lazy<int> x = value(0);
      for (int i = 0; i < length; ++i) {
        x = then(x, [&steps, source, k](int n) mutable {
          ++steps;
          if (n + 1 == k) source.request_stop();
          return n + 1;
        });
        if (i % 8 == 0) x = choose(amb(diverge<int>(), x));
      }
      options stoppable = opts;
      stoppable.stop = source.get_token();
      auto first = ed(on, x, stoppable);
      auto second = ed(on, x, opts);
      CHECK_THROWS_AS(first.get(), cancelled);
      CHECK(second.get() == length);
      CHECK(ed(on, x, opts).get() == length);
      CHECK(steps == length);
    }
  });
}

TEST_CASE("instant branches race a cancellation, and complete exactly once") {
  const leak_check leaks;
  constexpr int rounds = 10'000;
  counter completions = 0;
  counter wrong = 0;
  asio::thread_pool pool(2);
  for (int i = 0; i < rounds; ++i) {
    std::stop_source source;
    if (i % 2 == 0) asio::post(pool, [source]() mutable { source.request_stop(); });
    async_ed(pool.get_executor(), amb(slow(1, 1), slow(1, 1)),
             {.stop = source.get_token(), .race = i % 3 == 0 ? racing::staged : racing::strands},
             [&](const std::exception_ptr& error, int result) {
               ++completions;
               if (result != (error ? 0 : 1)) ++wrong;
             });
    if (i % 2 == 1) asio::post(pool, [source]() mutable { source.request_stop(); });
  }
  pool.join();
  CHECK(completions == rounds);
  CHECK(wrong == 0);
}

TEST_CASE("destroying the context fails the future, and spoils nothing") {
  const leak_check leaks;
  for (const int handlers : {0, 1, 5}) {
    gate released;
    const auto waiting = markov_search([&](std::uint64_t) { return released.is_open(); });
    const auto race = amb(diverge<int>(), seq(waiting, value(4)));
    std::future<int> orphan;
    std::stop_source source;
    {
      asio::io_context context;
      orphan = ed(context.get_executor(), race, {.stop = source.get_token()});
      for (int i = 0; i < handlers; ++i) context.run_one();
    }
    source.request_stop();
    CHECK_THROWS_WITH_AS(orphan.get(), doctest::Contains("context was destroyed"), cancelled);
    {
      asio::thread_pool pool(2);
      orphan = ed(pool.get_executor(), race);
    }
    CHECK_THROWS_AS(orphan.get(), cancelled);
    released.open();
    asio::thread_pool pool(2);
    CHECK(ed(pool.get_executor(), race).get() == 4);
    pool.join();
  }
}

TEST_CASE("ed and a reader inside a step run there and then") {
  asio::thread_pool pool(1);
  const auto outer = delay([&] {
    reader numbers(pool.get_executor(), naturals_from(10));
    numbers.next();
    return numbers.next() + ed(pool.get_executor(), amb(diverge<int>(), slow(1, 100))).get();
  });
  CHECK(ed(pool.get_executor(), outer).get() == 12);
  pool.join();
}

TEST_CASE("an endless race lets a timer fire on the same thread") {
  asio::io_context context;
  std::stop_source source;
  asio::steady_timer timer(context, std::chrono::milliseconds(5));
  timer.async_wait([&](auto) { source.request_stop(); });
  auto endless = ed(context.get_executor(), amb(diverge<int>(), diverge<int>()),
                    {.stop = source.get_token(), .deadline = soon()});
  context.run();
  CHECK_THROWS_AS(endless.get(), cancelled);
}

TEST_CASE("threads that copy the same handles take them over from each other") {
  const leak_check leaks;
  const auto resource = std::make_shared<int>(0);
  asio::thread_pool pool(4);
  for (int round = 0; round < scaled(400); ++round) {
    std::array<std::future<std::uint64_t>, 4> results;
    const auto shared = value(resource);
    const auto copying = [shared](std::uint64_t n) { return seq(shared, value(n == 1000)); };
    for (auto& result : results) result = ed(pool.get_executor(), markov_search(copying));
    for (auto& result : results) CHECK(result.get() == 1000);
  }
  pool.join();
  CHECK(resource.use_count() == 1);
}

TEST_CASE("nodes may be dropped on any thread, while their maker is busy or gone") {
  const leak_check leaks;
  auto resource = std::make_shared<int>(0);
  for (const bool maker_is_busy : {false, true}) {
    asio::thread_pool pool(1);
    auto made =
        std::optional(ed(pool.get_executor(), left(delay([resource] { return resource; }))).get());
    std::stop_source source;
    counter steps = 0;
    if (maker_is_busy) {
      ed(pool.get_executor(), spin(steps), {.stop = source.get_token()});
      REQUIRE(eventually([&] { return steps > 0; }));
    } else {
      pool.join();
    }
    made.reset();
    CHECK(eventually([&] { return resource.use_count() == 1; }));
    source.request_stop();
    pool.join();
  }
}

}  // namespace lifetime_tests
