// A step that is slow keeps alive only what it can reach.

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#if ANGELIC_HAS_CANCELLATION_SLOTS
#include <boost/asio/bind_cancellation_slot.hpp>
#endif

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stop_token>
#include <vector>

#include "runtime/pools.hpp"

namespace memory_tests {

using namespace angelic;
using namespace support;

constexpr int length = 20'000;

/// How many nodes are alive once a long stretch of the stream has been read.
std::ptrdiff_t left_after_reading(reader<stream<int>>& numbers, std::ptrdiff_t before) {
  for (int i = 0; i < length; ++i) numbers.next();
  return live_nodes() - before;
}

TEST_CASE("a slow loser keeps neither the winner, nor what its own continuation has captured") {
  for (const std::uint64_t steps_first : {0, 1000}) {
    for (const bool is_nested : {false, true}) {
      const std::ptrdiff_t before = live_nodes();
      gate entered;
      gate released;
      asio::thread_pool pool(2);
      auto race = [&] {
        const auto numbers = naturals_from(0);
        auto stuck = then(slow(0, steps_first), [&] { return entered.open(), released.wait(); });
        auto loser = seq(std::move(stuck), numbers);
        if (is_nested) loser = unamb(std::move(loser), diverge<stream<int>>());
        auto once_stuck = markov_search([&](std::uint64_t) { return entered.is_open(); });
        return unamb(std::move(loser), seq(std::move(once_stuck), numbers));
      }();
      reader numbers(pool.get_executor(), std::move(race), {.read_ahead = 1024});
      CHECK(left_after_reading(numbers, before) < length / 4);
      released.open();
      pool.join();
    }
  }
}

TEST_CASE("nor does a slow step that follows a race with a failed side") {
  const auto resource = std::make_shared<int>(0);
  gate entered;
  gate released;
  asio::thread_pool pool(2);
  auto race =
      unamb(seq(slow(0, 200), bottom<std::shared_ptr<int>>()), seq(slow(0, 201), value(resource)));
  auto stuck =
      then(std::move(race), [&] { return delay([&] { return entered.open(), released.wait(); }); });
  auto result = ed(pool.get_executor(), std::move(stuck), {.max_steps = 9999});
  REQUIRE(entered.wait());
  CHECK(eventually([&] { return resource.use_count() == 1; }));
  released.open();
  pool.join();
}

TEST_CASE("nor does a slow step of an extraction that was stopped") {
  const auto resource = std::make_shared<int>(0);
  gate entered;
  gate released;
  asio::thread_pool pool(1);
  auto x = then(delay([&] { return entered.open(), released.wait(); }), [resource] { return 1; });
  SUBCASE("by a token") {
    std::stop_source source;
    ed(pool.get_executor(), std::exchange(x, {}), {.stop = source.get_token()});
    REQUIRE(entered.wait());
    source.request_stop();
  }
#if ANGELIC_HAS_CANCELLATION_SLOTS
  SUBCASE("by a slot") {
    asio::cancellation_signal signal;
    async_ed(pool.get_executor(), std::exchange(x, {}),
             asio::bind_cancellation_slot(signal.slot(), [](auto, int) {}));
    REQUIRE(entered.wait());
    signal.emit(asio::cancellation_type::terminal);
  }
#endif
  CHECK(resource.use_count() == 1);
  released.open();
  pool.join();
}

/// Runs `make` in a step, and then keeps its thread in that step while `meanwhile` runs.
template <std::invocable Make, std::invocable F>
void while_maker_is_stuck(Make make, F meanwhile) {
  gate entered;
  gate released;
  asio::thread_pool maker(1);
  ed(maker.get_executor(), delay([&] { return make(), entered.open(), released.wait(); }));
  REQUIRE(entered.wait());
  meanwhile();
  released.open();
  maker.join();
}

TEST_CASE("dead nodes do not wait for a maker that is stuck") {
  const leak_check leaks;
  for (const std::size_t handles : {1, 2, 5}) {
    const auto resource = std::make_shared<int>(0);
    std::vector<lazy<std::shared_ptr<int>>> made;
    while_maker_is_stuck([&] { made.assign(handles, value(resource)); },
                         [&] {
                           made.clear();
                           CHECK(resource.use_count() == 1);
                         });
  }

  const std::ptrdiff_t before = live_nodes();
  lazy<stream<int>> made;
  asio::thread_pool other(1);
  while_maker_is_stuck([&] { made = naturals_from(0); },
                       [&] {
                         reader numbers(other.get_executor(), std::move(made),
                                        {.read_ahead = 1024});
                         CHECK(left_after_reading(numbers, before) < length / 4);
                       });
  other.join();
}

TEST_CASE("nor do those whose last handle the maker itself drops") {
  const auto resource = std::make_shared<int>(0);
  std::optional<lazy<std::shared_ptr<int>>> copy;
  while_maker_is_stuck(
      [&] {
        const auto kept = value(resource);
        copy = kept;
        std::thread([&] { copy.reset(); }).join();
      },
      [&] {
        CHECK(eventually([&] { return evaluate(value(true)) && resource.use_count() == 1; }));
      });
}

}  // namespace memory_tests
