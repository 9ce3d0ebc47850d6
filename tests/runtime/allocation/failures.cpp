// A program of its own, because it replaces operator new.

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <atomic>
#include <cstdlib>
#include <future>
#include <new>

#include "support/graph.hpp"

namespace {

std::atomic<long> until_failure{-1};
std::atomic<long> blocks{0};

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* block = until_failure-- == 0 ? nullptr : std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  ++blocks;
  return block;
}
[[gnu::noinline]] void operator delete(void* block) noexcept {
  if (block != nullptr) --blocks;
  std::free(block);
}
void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }

namespace allocation_tests {

using namespace angelic;
using namespace support;

lazy<stream<choice<int>>> sample() {
  return rec<stream<choice<int>>>([](const auto& rest) {
    const auto lost = choose(amb(bottom<int>(), bottom<int>()));
    lazy<int> deep = slow(0, 9);
    for (int i = 0; i < 30; ++i) deep = then(deep, [](int n) { return n + 1; });
    return pair(amb(diverge<int>(), choose(amb(lost, deep))), rest);
  });
}

/// Fails the k-th allocation of `extract`, for every k, and then tries again on the same graph.
template <std::invocable<const lazy<stream<choice<int>>>&> F>
void check_every_failure(F extract) {
  REQUIRE(extract(sample()));  // the first run sets up this thread
  long failures = 0;
  for (long k = 0;; ++k) {
    const std::ptrdiff_t before = live_nodes();
    bool reached = false;
    bool right = true;
    {
      const auto graph = sample();
      until_failure = k;
      try {
        right = extract(graph);
      } catch (const std::bad_alloc&) {
        ++failures;
      }
      reached = until_failure.exchange(-1) < 0;
      right = right && extract(graph);
    }
    const std::ptrdiff_t leaked = live_nodes() - before;
    INFO("allocation ", k);
    CHECK(right);
    CHECK(leaked == 0);
    if (!reached) break;
  }
  CHECK(failures > 100);
}

bool is_right(const data<stream<int>>& d) {
  return d.first().value() == 30 && d.second().first().value() == 30;
}

/// Once the thread and doctest have set themselves up, a sweep must leave no block of any kind.
template <std::invocable F>
void check_no_leak(F sweep) {
  sweep();
  const long before = blocks;
  sweep();
  const long leaked = blocks - before;
  CHECK(leaked == 0);
}

TEST_CASE("evaluate survives a failure of any allocation") {
  check_no_leak([] {
    check_every_failure([](const auto& graph) {
      return is_right(evaluate(graph, {.max_steps = 9999, .max_depth = 3}));
    });
  });
}

TEST_CASE("ed survives a failure of any allocation, in both modes of racing") {
  for (const auto race : {racing::staged, racing::strands}) {
    check_no_leak([race] {
      // The first run makes the strands, which are then reused: Asio crashes if that step fails.
      boost::asio::io_context context;
      check_every_failure([&](const auto& graph) {
        context.restart();
        auto result =
            ed(context.get_executor(), graph, {.max_steps = 9999, .max_depth = 3, .race = race});
        context.run();
        return is_right(result.get());
      });
    });
  }
}

}  // namespace allocation_tests
