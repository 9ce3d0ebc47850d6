// The other ways to race in C++, each written as its users would write it.

#include <utility>  // Boost 1.74 uses std::exchange without including it

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/strand.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/version.hpp>

#if BOOST_VERSION >= 107700 && defined(BOOST_ASIO_HAS_CO_AWAIT)
#define BENCH_HAS_AWAITABLE_OR
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/experimental/awaitable_operators.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/use_future.hpp>
#endif

#if BOOST_VERSION >= 108100
#define BENCH_HAS_PARALLEL_GROUP
#include <boost/asio/bind_executor.hpp>
#include <boost/asio/compose.hpp>
#include <boost/asio/deferred.hpp>
#include <boost/asio/experimental/parallel_group.hpp>
#endif

#include <atomic>
#include <future>
#include <memory>
#include <span>
#include <stop_token>
#include <thread>
#include <variant>
#include <vector>

#include "support/race.hpp"

namespace bench {
namespace {

namespace asio = boost::asio;

#ifdef BENCH_HAS_AWAITABLE_OR
namespace awaitable_or {

using namespace asio::experimental::awaitable_operators;

asio::awaitable<answer> compute(branch b) {
  while (!b.advance()) co_await asio::post(co_await asio::this_coro::executor, asio::use_awaitable);
  co_return b.state;
}

answer winner_of(const std::variant<answer, answer>& result) {
  return result.index() == 0 ? std::get<0>(result) : std::get<1>(result);
}

asio::awaitable<answer> first_of(std::span<const branch> branches, bool nested);

asio::awaitable<std::variant<answer, answer>> either(std::span<const branch> branches,
                                                     bool nested) {
  const auto side = [nested](std::span<const branch> some) {
    return some.size() == 1 ? compute(some[0]) : first_of(some, nested);
  };
  const std::size_t split = nested ? 1 : branches.size() / 2;
  return side(branches.first(split)) || side(branches.subspan(split));
}

asio::awaitable<answer> first_of(std::span<const branch> branches, bool nested) {
  co_return winner_of(co_await either(branches, nested));
}

asio::awaitable<void> in_turn(const race& r, std::uint64_t count) {
  for (; count > 0; --count) r.verify(winner_of(co_await either(r.branches, r.nested)));
}

void run(const race& r, const trial& t) {
  if (r.at_once == 0) {
    asio::io_context context(1);
    auto done = asio::co_spawn(context, in_turn(r, t.count), asio::use_future);
    context.run();
    return done.get();
  }
  asio::thread_pool pool(1);
  run_from_outside(
      r, t, [&] { return asio::co_spawn(pool, first_of(r.branches, r.nested), asio::use_future); });
  pool.join();
}

}  // namespace awaitable_or
#endif

#ifdef BENCH_HAS_PARALLEL_GROUP
namespace parallel_group {

using boost::system::error_code;

/// A composed operation, without a coroutine. As Asio requires, it never completes at once.
struct computation {
  template <std::move_constructible Self>
  void operator()(Self& self) {
    if (self.cancelled() != asio::cancellation_type::none) {
      self.complete(asio::error::operation_aborted, 0);
    } else if (std::exchange(started, true) && b.advance()) {
      self.complete({}, b.state);
    } else {
      asio::post(std::move(self));
    }
  }

  branch b;
  bool started = false;
};

auto compute(asio::io_context& context, const branch& b) {
  return asio::async_compose<const asio::deferred_t&, void(error_code, answer)>(
      computation{b}, asio::deferred, context);
}

void in_turn(asio::io_context& context, const race& r, std::uint64_t count) {
  using asio::experimental::make_parallel_group;
  using asio::experimental::wait_for_one;
  if (count == 0) return;
  const auto go_on = [&context, &r, count](answer result) {
    r.verify(result);
    in_turn(context, r, count - 1);
  };
  if (r.branches.size() == 2) {
    make_parallel_group(compute(context, r.branches[0]), compute(context, r.branches[1]))
        .async_wait(wait_for_one(), [go_on](auto order, error_code, answer a, error_code,
                                            answer b) { go_on(order[0] == 0 ? a : b); });
    return;
  }
  // Unbound, the operations of a ranged group would run on the system executor's threads.
  const auto bound = [&](const branch& b) { return bind_executor(context, compute(context, b)); };
  std::vector<decltype(bound({}))> all;
  all.reserve(r.branches.size());
  for (const branch& b : r.branches) all.push_back(bound(b));
  make_parallel_group(std::move(all))
      .async_wait(wait_for_one(), [go_on](const auto& order, const auto&, const auto& results) {
        go_on(results[order[0]]);
      });
}

void run(const race& r, const trial& t) {
  asio::io_context context(1);
  in_turn(context, r, t.count);
  context.run();
}

}  // namespace parallel_group
#endif

/// The first branch to arrive sets the promise.
struct outcome {
  void offer(answer result) {
    if (!decided.exchange(true)) winner.set_value(result);
  }

  std::atomic<bool> decided = false;
  std::promise<answer> winner;
};

namespace strands {

using strand = asio::strand<asio::thread_pool::executor_type>;

void compute(const strand& on, branch b, std::shared_ptr<outcome> shared) {
  asio::post(on, [&on, b, shared = std::move(shared)]() mutable {
    if (shared->decided) return;
    b.advance() ? shared->offer(b.state) : compute(on, b, std::move(shared));
  });
}

void run(const race& r, const trial& t) {
  asio::thread_pool pool(t.threads);
  std::vector<strand> lanes;
  while (lanes.size() < r.branches.size()) lanes.push_back(asio::make_strand(pool));
  run_from_outside(r, t, [&] {
    const auto shared = std::make_shared<outcome>();
    auto result = shared->winner.get_future();
    for (std::size_t i = 0; i < lanes.size(); ++i) compute(lanes[i], r.branches[i], shared);
    return result;
  });
  pool.join();
}

}  // namespace strands

namespace jthreads {

void run(const race& r, const trial& t) {
  for (std::uint64_t i = 0; i < t.count; ++i) {
    outcome shared;
    auto result = shared.winner.get_future();
    std::stop_source source;
    const auto compute = [&](branch b) {
      for (const std::stop_token stop = source.get_token(); !stop.stop_requested();) {
        if (!b.advance()) continue;
        source.request_stop();
        shared.offer(b.state);
      }
    };
    const std::jthread first(compute, r.branches[0]);
    const std::jthread second(compute, r.branches[1]);
    r.verify(result.get());
  }
}

}  // namespace jthreads
}  // namespace

std::vector<contender> peers() {
  std::vector<contender> all;
  // Asio's cancellation is not thread-safe, so these two keep to one thread.
#ifdef BENCH_HAS_AWAITABLE_OR
  all.push_back({"awaitable_or", awaitable_or::run, [](const race&) { return true; }, 1});
#endif
#ifdef BENCH_HAS_PARALLEL_GROUP
  all.push_back({"parallel_group", parallel_group::run,
                 [](const race& r) { return !r.nested && r.at_once == 0; }, 1});
#endif
  all.push_back({"strands", strands::run, [](const race& r) { return !r.nested; }});
  all.push_back({"jthreads", jthreads::run,
                 [](const race& r) { return r.branches.size() == 2 && r.at_once == 0; }, 2});
  return all;
}

}  // namespace bench
