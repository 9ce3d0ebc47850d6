// Any order of stop, completion and destruction is safe.

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>
#include <boost/asio/bind_executor.hpp>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_future.hpp>

#if ANGELIC_HAS_CANCELLATION_SLOTS
#include <boost/asio/bind_cancellation_slot.hpp>
#endif

#include <chrono>
#include <exception>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <thread>
#include <utility>

#include "runtime/pools.hpp"

namespace ending_tests {

using namespace angelic;
using namespace support;
using namespace std::chrono_literals;

/// Calls `f` when its last copy goes.
template <std::invocable F>
std::shared_ptr<void> on_destruction(F f) {
  return {nullptr, [f](void*) { f(); }};
}

TEST_CASE("a context waits for an extraction that another thread is winding up") {
  auto context = std::make_unique<asio::io_context>();
  gate in_destructor;
  gate wound_up;
  std::stop_source source;
  async_ed(context->get_executor(), delay([slow_to_free = on_destruction([&] {
                                             in_destructor.open();
                                             std::this_thread::sleep_for(30ms);
                                             wound_up.open();
                                           })] { return 1; }),
           {.stop = source.get_token()}, [](const std::exception_ptr&, int) {});
  const std::jthread stopper([&] { source.request_stop(); });
  REQUIRE(in_destructor.wait());
  context.reset();
  CHECK(wound_up.is_open());
}

TEST_CASE("but not for itself, if the graph owns it") {
  auto context = std::make_shared<asio::io_context>();
  const std::weak_ptr watched = context;
  std::stop_source source;
  auto result =
      ed(context->get_executor(), delay([context] { return 1; }), {.stop = source.get_token()});
  std::optional unneeded = from_async(context->get_executor(), [context](auto) {});
  context.reset();
  SUBCASE("through a value") {
    source.request_stop();
    unneeded.reset();
  }
  SUBCASE("through an extraction") {
    unneeded.reset();
    source.request_stop();
  }
  CHECK_THROWS_AS(result.get(), cancelled);
  CHECK(watched.expired());
}

TEST_CASE("values and readers that name a strand may outlive its context") {
  const leak_check leaks;
  auto context = std::make_unique<asio::io_context>();
  std::optional strand = asio::make_strand(*context);
  auto timer = std::make_shared<asio::steady_timer>(*strand, 1h);
  const std::weak_ptr watched = timer;
  const auto tick = from_async(*strand, [timer](auto h) { timer->async_wait(std::move(h)); });
  reader numbers(*strand, naturals_from(0));
  async_reader more(*strand, naturals_from(0));
  timer.reset();
  strand.reset();
  context.reset();
  CHECK(watched.expired());
  CHECK_THROWS_WITH_AS(evaluate(tick), doctest::Contains("context was destroyed"), cancelled);
  CHECK_THROWS_AS(numbers.next(), cancelled);
  CHECK_THROWS_AS(more.async_next([](const std::exception_ptr&, int) {}), cancelled);
  CHECK(!more.get_executor());
}

TEST_CASE("an operation may lose while its context is being destroyed") {
  for (int round = 0; round < 20 + scaled(400); ++round) {
    auto context = std::make_unique<asio::io_context>();
    const auto tick = [&] {
      const auto timer = std::make_shared<asio::steady_timer>(*context, 1h);
      return from_async(context->get_executor(),
                        [timer](auto h) { timer->async_wait(std::move(h)); });
    }();
    std::stop_source source;
    auto result =
        ed(context->get_executor(), tick, {.stop = source.get_token(), .deadline = soon()});
    context->poll();
    const std::jthread stopper([&] { source.request_stop(); });
    if (round % 2 == 0) std::this_thread::yield();
    context.reset();
    CHECK_THROWS_AS(result.get(), cancelled);
  }
}

TEST_CASE("an abort that the end of its context causes is not an operation's own error") {
  auto context = std::make_unique<asio::io_context>();
  std::function<void(boost::system::error_code)> handler;
  // Like a timer, which aborts its wait when it is destroyed.
  const auto operation =
      from_async(context->get_executor(),
                 [&handler, timer = on_destruction([&handler] {
                              std::exchange(handler, nullptr)(asio::error::operation_aborted);
                            })](auto h) { handler = std::move(h); });
  auto result = ed(operation);
  {
    const auto work = asio::make_work_guard(*context);
    context->run_one();
  }
  REQUIRE(handler);
  context.reset();
  CHECK_THROWS_AS(result.get(), cancelled);
}

TEST_CASE("a handler with an executor of its own hears that the context has gone") {
  asio::io_context home;
  std::exception_ptr heard;
  std::future<int> future;
  {
    asio::io_context context;
    async_ed(
        context.get_executor(), diverge<int>(),
        asio::bind_executor(home, [&](const std::exception_ptr& error, int) { heard = error; }));
    future = async_ed(context.get_executor(), diverge<int>(), asio::use_future);
  }
  home.run();
  REQUIRE(heard);
  CHECK_THROWS_AS(std::rethrow_exception(heard), cancelled);
  CHECK_THROWS_AS(future.get(), cancelled);
}

#if ANGELIC_HAS_CANCELLATION_SLOTS
TEST_CASE("a cancellation signal may go before the handler runs") {
  for (const bool is_emitted : {false, true}) {
    asio::io_context context;
    auto signal = std::make_unique<asio::cancellation_signal>();
    auto result = async_ed(context.get_executor(), slow(1, 100),
                           asio::bind_cancellation_slot(signal->slot(), asio::use_future));
    if (is_emitted) signal->emit(asio::cancellation_type::terminal);
    signal.reset();
    context.run();
    if (is_emitted) {
      CHECK_THROWS_AS(result.get(), cancelled);
    } else {
      CHECK(result.get() == 1);
    }
  }
}
#endif

TEST_CASE("no destructor of a user's runs under a lock") {
  // Each destructor asks the extraction to stop, which takes its lock.
  struct noisy_error : std::runtime_error {
    explicit noisy_error(std::shared_ptr<void> held) : runtime_error("no"), held(std::move(held)) {}
    std::shared_ptr<void> held;
  };
  on_every_pool([](const auto& on, options opts) {
    for (const bool is_stuck : {false, true}) {
      std::stop_source source;
      opts.stop = source.get_token();
      const auto stopper = [source] {
        return on_destruction([source] { std::stop_source(source).request_stop(); });
      };
      auto failing = then(slow(0, 200), [stopper]() -> int { throw noisy_error(stopper()); });
      auto other = is_stuck ? rec<int>([](const auto& x) { return x; }) : slow(1, 2000);
      auto race = unamb(std::move(failing), std::move(other));
      auto result = ed(on, seq(std::move(race), diverge<int>()), opts);
      if (!is_stuck) asio::post(on, [stopper] { stopper(); });
      CHECK_THROWS_AS(result.get(), no_answer);
    }
  });
}

}  // namespace ending_tests
