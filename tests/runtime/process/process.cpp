// Cases that end or fork the process. CTest runs each in a process of its own.

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_future.hpp>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <future>
#include <iterator>
#include <thread>

#include "runtime/pools.hpp"

#ifdef __unix__
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace process_tests {

using namespace angelic;
using namespace support;
using namespace std::chrono_literals;

template <std::invocable F>
bool is_cancelled(F f) {
  try {
    f();
  } catch (const cancelled&) {
    return true;
  }
  return false;
}

TEST_CASE("exit: the program exits while the built-in pool is busy") {
  struct late_user {
    ~late_user() {
      if (ed(slow(1, 10)).get() != 1) std::abort();
    }
  };
  static const late_user destroyed_after_the_pool;
  static counter steps = 0;
  static counter sleepers = 0;
  const auto sleep = [] {
    ++sleepers;
    std::this_thread::sleep_for(1h);
    return 0;
  };
  const auto endless = ed(amb(spin(steps), choose(amb(delay(sleep), blocking(sleep)))));
  CHECK(eventually([] { return steps > 1000 && sleepers == 2; }));
}

TEST_CASE("cancel: open extractions end with cancelled at exit") {
  static struct waiter {
    std::future<int> plain;
    std::future<int> through_token;
    std::atomic<bool> was_called{false};
    lazy<unit> operation;
    ~waiter() {
      if (!is_cancelled([this] { plain.get(); }) ||
          !is_cancelled([this] { through_token.get(); }) ||
          !is_cancelled([this] { ed(operation).get(); }) || !was_called) {
        std::abort();
      }
    }
  } pending;
  const auto on = default_executor();
  const auto timer = std::make_shared<asio::steady_timer>(on, 1h);
  pending.operation = from_async(on, [timer](auto h) { timer->async_wait(std::move(h)); });
  pending.plain = ed(seq(pending.operation, value(1)));
  pending.through_token = async_ed(on, diverge<int>(), asio::use_future);
  async_ed(on, diverge<int>(),
           [](const std::exception_ptr& error, int) { pending.was_called = error != nullptr; });
  CHECK(pending.plain.wait_for(10ms) == std::future_status::timeout);
}

void go_round(counter& rounds) {
  async_ed(default_executor(), value(1), [&rounds](const std::exception_ptr& error, int) {
    ++rounds;
    if (!error) go_round(rounds);
  });
}

TEST_CASE("loop: the program exits while handlers start new operations") {
  static counter rounds = 0;
  for (int i = 0; i < 50; ++i) go_round(rounds);
  CHECK(eventually([] { return rounds > 1000; }));
}

#ifdef __linux__

TEST_CASE("threads: use_future starts none, and is ready when run returns") {
  const auto threads = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  const auto before = threads();
  asio::io_context context;
  async_reader numbers(context.get_executor(), naturals_from(0));
  auto result = async_ed(context.get_executor(), value(1), asio::use_future);
  auto element = numbers.async_next(asio::use_future);
  context.run();
  CHECK(result.wait_for(0s) == std::future_status::ready);
  CHECK(element.wait_for(0s) == std::future_status::ready);
  CHECK(threads() == before);
}

template <std::predicate F>
bool holds_in_child(F f) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(100);
    _exit(f() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0;
}

TEST_CASE("fork: ed answers or fails in the child") {
  const auto on = default_executor();
  gate in_step;
  gate in_call;
  gate released;
  const auto stuck = delay([&] { return in_step.open(), released.wait(); });
  const auto blocked = blocking([&] { return in_call.open(), released.wait(); });
  const auto operation = from_async(on, [](auto handler) { handler(); });
  auto both = ed(pair(blocked, stuck));
  REQUIRE((in_step.wait() && in_call.wait()));

  CHECK(holds_in_child([] { return ed(amb(diverge<int>(), slow(1, 9999))).get() == 1; }));
  CHECK(holds_in_child([&] { return ed(on, slow(1, 10)).get() == 1; }));
  CHECK(holds_in_child([&] { return reader(on, naturals_from(4)).next() == 4; }));
  CHECK(holds_in_child([&] { return is_cancelled([&] { ed(stuck).get(); }); }));
  CHECK(holds_in_child([&] { return is_cancelled([&] { ed(blocked).get(); }); }));
  CHECK(holds_in_child([&] { return is_cancelled([&] { ed(operation).get(); }); }));
  CHECK(
      holds_in_child([&] { return is_cancelled([&] { async_ed(on, nil(), asio::use_future); }); }));
  released.open();
  CHECK(to_string(both.get()) == "Pair(true, true)");
}

#endif

}  // namespace process_tests
