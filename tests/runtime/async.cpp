#include <angelic/angelic.hpp>

#include <doctest/doctest.h>
#include <boost/asio/bind_executor.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/io_context_strand.hpp>
#include <boost/asio/use_future.hpp>

#if BOOST_VERSION >= 108000
#include <boost/asio/bind_cancellation_slot.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/deferred.hpp>
#include <boost/asio/use_awaitable.hpp>
#endif

#if BOOST_VERSION >= 108100
#include <boost/asio/any_completion_handler.hpp>
#endif

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <vector>

#include "runtime/pools.hpp"

namespace async_tests {

using namespace angelic;
using namespace support;

lazy<choice<int>> race() { return amb(diverge<int>(), slow(2, 500)); }

TEST_CASE("a handler never runs inside the initiating call") {
  asio::io_context context;
  std::stop_source stopped;
  stopped.request_stop();
  int completions = 0;
  async_reader numbers(context.get_executor(), naturals_from(0));
  asio::post(context, [&] {
    const auto count = [&](const std::exception_ptr&, int) { ++completions; };
    async_ed(context.get_executor(), value(1), count);
    async_ed(context.get_executor(), value(1), {.stop = stopped.get_token()}, count);
    numbers.async_next(count);
    numbers.async_next(count);
    CHECK(completions == 0);
  });
  context.run();
  CHECK(completions == 4);
}

TEST_CASE("a handler runs on its own executor, which has work until then") {
  asio::thread_pool pool(2);
  asio::io_context home;
  const auto strand = asio::make_strand(home);
  int result = 0;
  async_ed(pool.get_executor(), race(),
           asio::bind_executor(
               strand, [&, only_moves = std::make_unique<int>()](const std::exception_ptr&, int n) {
                 result = strand.running_in_this_thread() ? n : -1;
               }));
  home.run();
  CHECK(result == 2);
  pool.join();
}

TEST_CASE("a handler may be bound to an old-style strand, or to the system executor") {
  asio::io_context context;
  asio::io_context::strand strand(context);
  async_reader numbers(context.get_executor(), naturals_from(5));
  int sum = 0;
  const auto add = [&](const std::exception_ptr&, int n) {
    sum += strand.running_in_this_thread() ? n : 100 * n;
  };
  async_ed(context.get_executor(), race(), asio::bind_executor(strand, add));
  numbers.async_next(asio::bind_executor(strand, add));
  async_ed(context.get_executor(), race(), asio::bind_executor(asio::system_executor(), add));
  async_ed(context.get_executor(), race(), asio::detached);
  context.run();
  CHECK(sum == 207);
}

#if BOOST_VERSION >= 108100
TEST_CASE("a handler may be type-erased") {
  using erased = asio::any_completion_handler<void(std::exception_ptr, int)>;
  asio::io_context context;
  const auto strand = asio::make_strand(context);
  async_reader numbers(context.get_executor(), naturals_from(5));
  int sum = 0;
  const auto add = [&](const std::exception_ptr&, int n) {
    sum += strand.running_in_this_thread() ? n : 100 * n;
  };
  async_ed(context.get_executor(), race(), erased(add));
  numbers.async_next(erased(asio::bind_executor(strand, add)));
  context.run();
  CHECK(sum == 205);
}
#endif

struct ledger {
  int allocations = 0;
  int outstanding = 0;
  int outstanding_at_completion = -1;
};

template <class T>
struct counting_allocator {
  using value_type = T;
  explicit counting_allocator(ledger* book) : book(book) {}
  template <class U>
  counting_allocator(const counting_allocator<U>& other) : book(other.book) {}
  T* allocate(std::size_t n) const {
    ++book->allocations;
    ++book->outstanding;
    return std::allocator<T>().allocate(n);
  }
  void deallocate(T* p, std::size_t n) const {
    --book->outstanding;
    std::allocator<T>().deallocate(p, n);
  }
  bool operator==(const counting_allocator&) const = default;
  ledger* book;
};

struct counted_handler {
  using allocator_type = counting_allocator<char>;
  [[nodiscard]] allocator_type get_allocator() const { return allocator_type(book); }
  void operator()(const std::exception_ptr&, int) const {
    book->outstanding_at_completion = book->outstanding;
  }
  ledger* book;
};

TEST_CASE("a handler's allocator is used, and is free again when it runs") {
  ledger ran;
  ledger dropped;
  {
    asio::io_context context;
    async_ed(context.get_executor(), race(), counted_handler{&ran});
    context.run();
    async_ed(context.get_executor(), race(), counted_handler{&dropped});
  }
  CHECK(ran.allocations > 0);
  CHECK(ran.outstanding_at_completion == 0);
  CHECK(dropped.outstanding == 0);
  CHECK(dropped.outstanding_at_completion == -1);
}

TEST_CASE("use_future, for values, errors and streams") {
  struct no_default {
    explicit no_default(int n) : n(n) {}
    int n;
  };
  const leak_check leaks;
  asio::thread_pool pool(2);
  const auto on = pool.get_executor();
  CHECK(async_ed(on, race(), asio::use_future).get() == 2);
  CHECK(async_ed(on, value(no_default(3)), asio::use_future).get().value().n == 3);
  CHECK_THROWS_AS(async_ed(on, throwing("no"), asio::use_future).get(), std::range_error);

  // Each read has the budget to itself, and one that runs out of it consumes nothing.
  async_reader numbers(on, seq(slow(0, 15), naturals_from(0)), {.max_steps = 10});
  CHECK_THROWS_AS(numbers.async_next(asio::use_future).get(), out_of_budget);
  for (int i = 0; i < 30; ++i) CHECK(numbers.async_next(asio::use_future).get() == i);
  pool.join();
}

TEST_CASE("a second read while one is pending is refused") {
  asio::io_context context;
  async_reader numbers(context.get_executor(), naturals_from(0));
  auto first = numbers.async_next(asio::use_future);
  auto second = numbers.async_next(asio::use_future);
  context.run();
  CHECK(first.get() == 0);
  CHECK_THROWS_AS(second.get(), std::logic_error);
}

#if BOOST_VERSION >= 108000

asio::awaitable<int> awaiting(asio::any_io_executor on) {
  async_reader numbers(on, naturals_from(5));
  const int first = co_await numbers.async_next(asio::use_awaitable);
  const int second = co_await async_ed(on, race(), asio::use_awaitable);
  co_return first + second;
}

asio::awaitable<int> by_default(asio::any_io_executor plain) {
  const asio::use_awaitable_t<>::executor_with_default<asio::any_io_executor> on(plain);
  auto numbers = asio::use_awaitable.as_default_on(async_reader(plain, naturals_from(5)));
  const int first = co_await numbers.async_next();
  const int second = co_await async_ed(on, race());
  const options limited{.max_steps = 9999};
  co_return first + second + co_await async_ed(on, race(), limited);
}

TEST_CASE("without a token, the executor's default is used") {
  asio::io_context context;
  auto result = asio::co_spawn(context, by_default(context.get_executor()), asio::use_future);
  context.run();
  CHECK(result.get() == 9);
}

TEST_CASE("use_awaitable and deferred") {
  asio::io_context context;
  const auto on = context.get_executor();
  counter steps = 0;
  auto later = async_ed(on, slow(3, 1, &steps), asio::deferred);
  async_reader numbers(on, naturals_from(4));
  auto read_later = numbers.async_next(asio::deferred);
  auto awaited = asio::co_spawn(context, awaiting(on), asio::use_future);
  context.run();
  CHECK(awaited.get() == 7);
  CHECK(steps == 0);
  auto result = std::move(later)(asio::use_future);
  auto element = std::move(read_later)(asio::use_future);
  context.restart();
  context.run();
  CHECK(result.get() == 3);
  CHECK(element.get() == 4);
}

TEST_CASE("a cancellation slot cancels, and a cancelled read loses nothing") {
  for (const auto kind : {asio::cancellation_type::terminal, asio::cancellation_type::total}) {
    asio::io_context context;
    gate released;
    const auto waiting = markov_search([&](std::uint64_t) { return released.is_open(); });
    async_reader numbers(context.get_executor(),
                         lazy<stream<int>>(pair(seq(waiting, value(8)), naturals_from(9))));
    std::array<asio::cancellation_signal, 2> signals;
    auto read =
        numbers.async_next(asio::bind_cancellation_slot(signals[0].slot(), asio::use_future));
    auto endless = async_ed(context.get_executor(), diverge<int>(),
                            asio::bind_cancellation_slot(signals[1].slot(), asio::use_future));
    asio::post(context, [&] {
      for (auto& s : signals) s.emit(kind);
    });
    context.run();
    CHECK_THROWS_AS(read.get(), cancelled);
    CHECK_THROWS_AS(endless.get(), cancelled);
    signals[0].emit(kind);  // too late, and no concern of the next read
    released.open();
    read = numbers.async_next(asio::use_future);
    context.restart();
    context.run();
    CHECK(read.get() == 8);
  }
}

#endif

}  // namespace async_tests
