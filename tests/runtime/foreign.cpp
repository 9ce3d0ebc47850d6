#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <boost/asio/steady_timer.hpp>
#include <chrono>
#include <functional>
#include <memory>
#include <stop_token>
#include <thread>

#include "runtime/pools.hpp"

namespace foreign_tests {

using namespace angelic;
using namespace support;

lazy<int> when(const gate& g, int result) {
  return seq(markov_search([&g](std::uint64_t) { return g.is_open(); }), value(result));
}

TEST_CASE("blocking runs once, when needed, off the executor") {
  const leak_check leaks;
  counter runs = 0;
  asio::io_context context;
  const auto id =
      blocking([&](const std::stop_token&) { return ++runs, std::this_thread::get_id(); });
  auto unneeded = ed(context.get_executor(), amb(seq(id, value(0)), slow(1, 1)));
  context.run();
  CHECK(unneeded.get() == 1);
  CHECK(runs == 0);
  auto both = ed(context.get_executor(), pair(id, id));
  context.restart();
  context.run();
  CHECK(both.get().first().value() != std::this_thread::get_id());
  CHECK(runs == 1);
  CHECK(evaluate(blocking([] { return slow(3, 3); })) == 3);
  CHECK_THROWS_AS(evaluate(blocking([]() -> int { throw std::range_error("no"); })),
                  std::range_error);
}

TEST_CASE("a blocking loser is stopped, and runs again if it is needed later") {
  on_every_pool([](const auto& on, const options& opts) {
    gate started;
    gate stopped;
    counter runs = 0;
    const auto work = blocking([&](const std::stop_token& stop) {
      if (++runs > 1) return 7;
      started.open();
      if (eventually([&] { return stop.stop_requested(); })) stopped.open();
      return -1;
    });
    CHECK(ed(on, amb(work, when(started, 2)), opts).get() == 2);
    // The loser's thread may let go after the result is out, and a new waiter would keep it going.
    REQUIRE(stopped.wait());
    CHECK(ed(on, work, opts).get() == 7);
    CHECK(runs == 2);
  });
}

TEST_CASE("blocking work goes on while anybody waits, and without a token it is kept") {
  asio::thread_pool pool(1);
  const auto on = pool.get_executor();
  gate started;
  gate released;
  counter runs = 0;
  const auto work = [&] {
    ++runs;
    started.open();
    return released.wait() ? 7 : 0;
  };
  const auto stoppable = blocking([&](const std::stop_token&) { return work(); });
  auto patient = ed(on, stoppable);
  REQUIRE(started.wait());
  const auto unstoppable = blocking(work);
  const auto both_running =
      seq(markov_search([&](std::uint64_t) { return runs == 2; }), slow(2, 500));
  CHECK(ed(on, choose_among(stoppable, unstoppable, both_running)).get() == 2);
  released.open();
  CHECK(patient.get() == 7);
  CHECK(ed(on, unstoppable).get() == 7);
  CHECK(runs == 2);
  pool.join();
}

TEST_CASE("when one side fails, the other's work is not disturbed") {
  on_every_pool([](const auto& on, const options& opts) {
    gate started;
    gate failed;
    counter runs = 0;
    const auto work = blocking([&](const std::stop_token& stop) {
      ++runs;
      started.open();
      failed.wait();
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      return stop.stop_requested() ? -1 : 7;
    });
    const auto failing = then(when(started, 0), [&] { return failed.open(), bottom<int>(); });
    CHECK(ed(on, amb(failing, unamb(work, seq(failing, failing))), opts).get() == 7);
    CHECK(runs == 1);
  });
}

TEST_CASE("work is not disturbed when the races around it collapse on several threads at once") {
  asio::thread_pool pool(8);
  for (int round = 0; round < 400; ++round) {
    gate started;
    gate failed;
    counter runs = 0;
    lazy<int> nest = blocking([&](const std::stop_token& stop) {
      ++runs;
      started.open();
      failed.wait();
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      return stop.stop_requested() ? -1 : 7;
    });
    const auto failing = then(when(started, 0), [&] { return failed.open(), bottom<int>(); });
    for (int depth = 0; depth <= round % 8; ++depth) nest = unamb(nest, seq(failing, failing));
    CHECK(ed(pool.get_executor(), amb(failing, nest), {.race = racing::strands}).get() == 7);
    CHECK(runs == 1);
  }
  pool.join();
}

TEST_CASE("blocking work may outlast the context that waited for it") {
  const leak_check leaks;
  gate started;
  gate released;
  const auto work = blocking([&] { return started.open(), released.wait(); });
  std::future<bool> orphan;
  {
    asio::thread_pool pool(1);
    orphan = ed(pool.get_executor(), work);
    REQUIRE(started.wait());
  }
  CHECK_THROWS_AS(orphan.get(), cancelled);
  released.open();
  CHECK(evaluate(work));
}

TEST_CASE("an Asio operation is a leaf") {
  const leak_check leaks;
  asio::thread_pool pool(2);
  const auto on = pool.get_executor();
  const auto completing = [on](auto... arguments) {
    return from_async<int>(on, [=](auto handler) { handler(arguments...); });
  };
  asio::steady_timer timer(pool, std::chrono::milliseconds(2));
  const auto tick = from_async(on, [&](auto handler) { timer.async_wait(std::move(handler)); });
  CHECK(ed(on, amb(diverge<int>(), seq(tick, value(1)))).get() == 1);
  CHECK(ed(on, completing(boost::system::error_code(), 5)).get() == 5);
  CHECK(
      ed(on, from_async<int>(on, [on](auto h) { async_ed(on, slow(6, 9), std::move(h)); })).get() ==
      6);
  CHECK_THROWS_AS(ed(on, completing(make_error_code(asio::error::eof), 0)).get(),
                  boost::system::system_error);
  CHECK_THROWS_AS(ed(on, from_async(on, [](auto) { throw std::range_error("no"); })).get(),
                  std::range_error);
  CHECK_THROWS_AS(ed(on, from_async(on, [](auto) {})).get(), cancelled);
  pool.join();
}

TEST_CASE("an operation that loses and completes all the same keeps its result") {
  asio::thread_pool pool(2);
  const auto on = pool.get_executor();
  gate started;
  counter starts = 0;
  std::function<void(int)> finish;
  const auto read = from_async<int>(on, [&](auto handler) {
    ++starts;
    finish = handler;
    started.open();
  });
  CHECK(ed(on, amb(read, when(started, 2))).get() == 2);
  std::exchange(finish, nullptr)(9);
  CHECK(ed(on, read).get() == 9);
  CHECK(starts == 1);
  pool.join();
}

#if ANGELIC_HAS_CANCELLATION_SLOTS

TEST_CASE("a timer that loses is cancelled, and is started again if it is needed later") {
  const leak_check leaks;
  asio::io_context context;
  const auto on = context.get_executor();
  asio::steady_timer timer(context, std::chrono::hours(1));
  gate started;
  const auto tick = from_async(on, [&](auto handler) {
    timer.async_wait(std::move(handler));
    started.open();
  });
  auto first = ed(on, amb(seq(tick, value(1)), when(started, 2)));
  context.run();
  CHECK(first.get() == 2);
  timer.expires_after(std::chrono::milliseconds(1));
  auto second = ed(on, seq(tick, value(1)));
  context.restart();
  context.run();
  CHECK(second.get() == 1);
}

TEST_CASE("an operation completes inside its own stop callback") {
  on_every_pool([](const auto& on, const options& opts) {
    gate started;
    const auto completions = std::make_shared<counter>(0);
    const auto leaf = from_async<int>(on, [&started, completions](auto handler) {
      if (started.is_open()) return handler(boost::system::error_code(), 7);
      auto slot = asio::get_associated_cancellation_slot(handler);
      slot.assign([completions, held = std::optional(std::move(handler))](auto) mutable {
        ++*completions;
        (*held)(make_error_code(asio::error::operation_aborted), 0);
        held.reset();
      });
      started.open();
    });
    CHECK(ed(on, amb(leaf, when(started, 2)), opts).get() == 2);
    REQUIRE(eventually([&] { return *completions > 0; }));
    CHECK(ed(on, leaf, opts).get() == 7);
    CHECK(*completions == 1);
  });
}

#endif

}  // namespace foreign_tests
