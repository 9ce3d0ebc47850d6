// The code that the reference pages on streams and on time show.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>
#include <angelic/streams.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <thread>
#include <variant>
#include <vector>

namespace stream_pages {

using namespace angelic;
using namespace std::chrono_literals;

TEST_CASE("reference: streams") {
  const auto square = [](int n) { return n * n; };
  auto squares = streams::map(square, streams::iterate(1, [](int n) { return n + 1; }));
  std::vector<int> found;
  for (const int n : reader(streams::take(4, squares)).until_end()) found.push_back(n);
  CHECK(found == std::vector{1, 4, 9, 16});
}

TEST_CASE("reference: feedback") {
  auto fibonacci = streams::feedback<int>([](lazy<stream<int>> itself) {
    auto sums = streams::zip_with(std::plus<>(), itself, streams::drop(1, itself));
    return pair(value(0), pair(value(1), sums));
  });
  CHECK(reader(streams::drop(30, fibonacci)).next() == 832'040);
}

TEST_CASE("reference: source") {
  streams::source<int> in(100);
  reader numbers(in.elements());
  const std::jthread writer([&] {
    in.push(1);
    in.close();
  });
  CHECK(numbers.try_next() == 1);
  CHECK(numbers.try_next() == std::nullopt);
}

TEST_CASE("reference: time") {
  const auto executor = default_executor();
  lazy<std::optional<int>> in_time = within(executor, 20ms, diverge<int>());
  CHECK(ed(in_time).get() == std::nullopt);

  lazy<int> solver = keep_running(executor, after_steps(100'000, value(42)));
  while (ed(first_of(solver, after(executor, 1ms))).get().index() == 1) {
    // Another millisecond has passed: report progress.
  }
  CHECK(ed(solver).get() == 42);
}

}  // namespace stream_pages
