#include <angelic/streams.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cstddef>
#include <exception>
#include <memory>
#include <optional>
#include <stdexcept>
#include <thread>
#include <vector>

#include "streams/support.hpp"

namespace source_tests {

using namespace angelic;
using namespace angelic::streams;
using namespace support;

TEST_CASE("a source with several writers loses nothing, and keeps each one's order") {
  constexpr int writers = 4;
  constexpr int each = 500 + scaled(20'000);
  for (const std::size_t capacity : {1, 16, 1'000'000}) {
    const leak_check leaks;
    source<int> in(capacity);
    auto elements = in.elements();
    const std::jthread feeding([&] {
      std::vector<std::jthread> threads;
      threads.reserve(writers);
      for (int w = 0; w < writers; ++w) {
        threads.emplace_back([&, w] {
          for (int i = 0; i < each; ++i) in.push(i * writers + w);
        });
      }
      threads.clear();
      in.close();
    });
    std::array<int, writers> seen{};
    int out_of_order = 0;
    for (const int n : all_of(std::move(elements)))
      out_of_order += n / writers == seen[n % writers]++ ? 0 : 1;
    CHECK(out_of_order == 0);
    CHECK(seen == std::array{each, each, each, each});
  }
}

TEST_CASE("a source holds no more than its capacity, and nothing that has been read") {
  const leak_check leaks;
  CHECK_THROWS_AS(source<int>(0), std::invalid_argument);
  source<int> in(2);
  CHECK((in.try_push(1) && in.try_push(slow(2, 5)) && !in.try_push(3)));
  const std::ptrdiff_t before = live_nodes();
  reader numbers(in.elements(), {.read_ahead = 0});
  for (int i = 1; i < 1000; ++i) {
    CHECK(numbers.next() == i);
    CHECK(in.try_push(i + 2));
  }
  CHECK(live_nodes() - before < 20);
}

TEST_CASE("a source ends when it is closed or destroyed, or with an error") {
  const leak_check leaks;
  std::optional<source<std::unique_ptr<int>>> owning(std::in_place);
  owning->push(std::make_unique<int>(1));
  const auto s = map([](const auto& p) { return *p; }, owning->elements());
  owning.reset();
  CHECK(all_of(s) == std::vector{1});

  source<int> in;
  in.push(1);
  in.close(std::make_exception_ptr(std::range_error("cut off")));
  CHECK_THROWS_AS(in.push(2), std::logic_error);
  reader numbers(in.elements());
  CHECK(numbers.try_next() == 1);
  CHECK_THROWS_AS(numbers.try_next(), std::range_error);
}

TEST_CASE("a full source leaves a move-only element with its owner") {
  source<std::unique_ptr<int>> in(1);
  CHECK(in.try_push(std::make_unique<int>(1)));
  auto second = std::make_unique<int>(2);
  CHECK_FALSE(in.try_push(std::move(second)));
  CHECK(second != nullptr);  // NOLINT(bugprone-use-after-move)
}

TEST_CASE("assigning to a source or a promised value ends the one it had") {
  source<int> first;
  source<int> second;
  const auto elements = first.elements();
  first = std::move(second);
  CHECK(all_of(elements).empty());

  promised<int> one;
  promised<int> other;
  const auto x = one.get();
  one = std::move(other);
  CHECK_THROWS_AS(evaluate(x, {.deadline = soon()}), undefined);
}

TEST_CASE("of two threads that supply one promised value, exactly one succeeds") {
  for (int round = 0; round < 300; ++round) {
    promised<int> answer;
    counter ready = 0;
    counter winners = 0;
    const auto supply = [&](int n) {
      for (++ready; ready < 2;) std::this_thread::yield();
      try {
        answer.set(n);
        winners += n;
      } catch (const std::logic_error&) {
        ++ready;
      }
    };
    std::thread rival(supply, 1);
    supply(2);
    rival.join();
    CHECK(evaluate(answer.get()) == winners.load());
  }
}

TEST_CASE("a promised value arrives once, from any thread") {
  const leak_check leaks;
  promised<int> later;
  const auto x = later.get();
  CHECK(evaluate(amb(x, slow(1, 500))) == 1);
  const std::jthread supplier([&] { later.set(slow(2, 10)); });
  CHECK(evaluate(x) == 2);

  promised<int> twice;
  twice.set(1);
  CHECK_THROWS_AS(twice.set(2), std::logic_error);
  const auto broken = promised<int>().get();
  CHECK_THROWS_AS(evaluate(broken), undefined);
}

}  // namespace source_tests
