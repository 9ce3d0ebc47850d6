#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <thread>
#include <variant>

#include "runtime/pools.hpp"

namespace time_tests {

using namespace angelic;
using namespace support;
using namespace std::chrono_literals;

TEST_CASE("first_of says which has arrived") {
  const lazy<std::variant<int, std::string>> a =
      first_of(diverge<int>(), delay([] { return std::string("text"); }));
  CHECK(std::get<1>(evaluate(a)) == "text");
  CHECK(evaluate(first_of(bottom<int>(), diverge<int>(), slow(3, 500))).index() == 2);
  CHECK(std::get<0>(evaluate(first_of(right(), diverge<unit>()))).is_right());
  CHECK(*std::get<0>(evaluate(first_of(value(std::make_unique<int>(4))))).value() == 4);
  CHECK_THROWS_AS(evaluate(first_of(throwing("no"), bottom<char>())), undefined);
  CHECK(outcomes([] { return first_of(value(1), value(1)); }).values.size() == 2);
}

/// How many rounds of `first_of(work, stop)` pass before it gives `stop`.
lazy<int> rounds_until(const lazy<unit>& stop, bool is_stop_first, int rounds = 0) {
  const auto stopped =
      is_stop_first
          ? then(first_of(stop, value(1)), [](const auto& first) { return first.index() == 0; })
          : then(first_of(value(1), stop), [](const auto& first) { return first.index() == 1; });
  return then(stopped, [=](bool is_over) {
    return is_over ? value(rounds) : rounds_until(stop, is_stop_first, rounds + 1);
  });
}

TEST_CASE("a select loop sees a timer, and anything else that has or would have arrived") {
  asio::io_context never_run;
  for (const bool is_stop_first : {false, true}) {
    const auto expired = [&] { return after(never_run.get_executor(), 0s); };
    CHECK(evaluate(rounds_until(expired(), is_stop_first)) < 100);
    CHECK(evaluate(rounds_until(seq(expired(), nil()), is_stop_first)) < 1000);
    CHECK(evaluate(rounds_until(seq(slow(0, 100), nil()), is_stop_first)) < 10'000);
    CHECK(ed(rounds_until(after(default_executor(), 5ms), is_stop_first), {.deadline = soon()})
              .get() >= 0);
  }
}

TEST_CASE("a timer counts from the call, is ready though it has lost, and leaves no work") {
  const leak_check leaks;
  asio::io_context context;
  const auto on = context.get_executor();
  const auto start = std::chrono::steady_clock::now();
  const auto tick = after(on, 30ms);
  const auto distant = after(on, std::chrono::hours::max());
  auto lost = ed(on, amb(seq(unamb(tick, distant), value(1)), slow(2, 200)));
  context.run();
  CHECK(lost.get() > 0);
  CHECK(eventually([&] { return peek(tick).has_value(); }));
  CHECK(std::chrono::steady_clock::now() - start >= 30ms);
  CHECK(!peek(distant));
  CHECK(evaluate(amb(after(on, -1s), diverge<unit>()), {.max_steps = 1}).kind() ==
        constructor::nil);
}

TEST_CASE("a timer that has expired outlives its context") {
  lazy<unit> expired;
  lazy<unit> distant;
  {
    asio::io_context context;
    expired = after(context.get_executor(), 0s);
    distant = after(context.get_executor(), 1h);
  }
  CHECK_NOTHROW(evaluate(expired));
  CHECK_THROWS_AS(evaluate(distant), cancelled);
}

TEST_CASE("within") {
  const leak_check leaks;
  asio::thread_pool pool(2);
  const auto on = pool.get_executor();
  CHECK(ed(on, within(on, 1h, slow(1, 5000))).get() == 1);
  CHECK(ed(on, within(on, 0s, value(1))).get() == 1);
  CHECK(ed(on, within(on, 2ms, diverge<int>())).get() == std::nullopt);
  CHECK(ed(on, within(on, 1.5ms, throwing("no"))).get() == std::nullopt);
  CHECK(ed(on, within(on, 1h, pair(nil(), diverge()))).get()->kind() == constructor::pair);
  pool.join();
}

TEST_CASE("keep_running starts at once, survives lost races, and stops with its last handle") {
  const leak_check leaks;
  asio::thread_pool pool(2);
  const auto on = pool.get_executor();
  counter starts = 0;
  gate solved;
  const auto solver = keep_running(
      on, blocking([&](const std::stop_token& stop) {
        ++starts;
        return eventually([&] { return solved.is_open() || stop.stop_requested(); }) ? 7 : 0;
      }));
  REQUIRE(eventually([&] { return starts == 1; }));
  for (int tick = 0; tick < 10; ++tick)
    CHECK(ed(on, first_of(solver, after(on, 1ms))).get().index() == 1);
  solved.open();
  CHECK(ed(on, solver).get() == 7);
  CHECK(starts == 1);

  counter steps = 0;
  std::optional endless = keep_running(on, spin(steps));
  REQUIRE(eventually([&] { return steps > 0; }));
  endless.reset();
  CHECK_THROWS_AS(ed(on, keep_running(on, throwing("no"))).get(), std::range_error);
  CHECK(outcomes(ed(on, keep_running(on, left(value(1)))).get()).values.size() == 1);
  pool.join();

  const auto orphan = [] {
    asio::io_context context;
    return keep_running(context.get_executor(), slow(3, 100));
  }();
  CHECK(evaluate(orphan) == 3);
}

}  // namespace time_tests
