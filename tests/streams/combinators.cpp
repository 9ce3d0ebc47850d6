#include <angelic/streams.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <random>
#include <ranges>
#include <vector>

#include "streams/support.hpp"

namespace stream_combinator_tests {

using namespace angelic;
using namespace angelic::streams;
using namespace support;

TEST_CASE("random pipelines agree with std::ranges, and leave no node") {
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    INFO("seed ", seed);
    const leak_check leaks;
    std::mt19937 random(seed);
    const auto any_list = [&] {
      std::vector<int> list(random() % 40);
      std::ranges::generate(list, [&] { return static_cast<int>(random() % 100); });
      return list;
    };
    std::vector<int> expected = any_list();
    lazy<stream<int>> s = from_range(expected);
    for (auto stages = random() % 6; stages > 0; --stages) {
      const auto k = static_cast<int>(random() % 30);
      const auto split = std::ranges::next(expected.begin(), k, expected.end());
      const auto f = [k](int n) { return (n * 7 + k) % 100; };
      const auto p = [k](int n) { return (n + k) % 3 != 0; };
      std::vector<int> next;
      const auto out = std::back_inserter(next);
      switch (random() % 5) {
        case 0: s = map(f, s), std::ranges::transform(expected, out, f); break;
        case 1: s = filter(p, s), std::ranges::copy_if(expected, out, p); break;
        case 2: s = take(k, s), std::ranges::copy(expected.begin(), split, out); break;
        case 3: s = drop(k, s), std::ranges::copy(split, expected.end(), out); break;
        default: {
          const std::vector<int> other = any_list();
          s = zip_with(std::minus<>(), s, from_range(other));
          std::ranges::transform(expected, other, out, std::minus<>());
        }
      }
      expected = next;
    }
    CHECK(all_of(s) == expected);
  }
}

TEST_CASE("elements and callables may be lazy, structured or move-only") {
  const auto slowly = [](int n) { return slow(n + 1, 20); };
  CHECK(all_of(take(3, iterate(slow(1, 5), slowly))) == std::vector{1, 2, 3});
  CHECK(all_of(drop(1, map(slowly, from_range({diverge<int>(), value(4)})))) == std::vector{5});
  const auto truths = map([](int n) { return n > 1 ? right() : left(); }, from_range({1, 2}));
  const auto as_int = [](const head<boolean>& b, int n) { return b.is_right() ? n : -n; };
  CHECK(all_of(zip_with(as_int, truths, from_range({7, 8}))) == std::vector{-7, 8});

  std::vector<std::unique_ptr<int>> owned;
  owned.push_back(std::make_unique<int>(3));
  auto add = [more = std::make_unique<int>(1)](const std::unique_ptr<int>& p) {
    return *p + *more;
  };
  CHECK(all_of(map(std::move(add), from_range(std::move(owned)))) == std::vector{4});
  CHECK(all_of(take(2, from_range(std::views::iota(5)))) == std::vector{5, 6});
}

TEST_CASE("pointers to members are callables, and a named reader's range suits the views") {
  struct reading {
    int level;
    bool is_valid;
  };
  const std::vector<reading> all{{1, true}, {2, false}, {3, true}, {4, true}};
  reader levels(map(&reading::level, filter(&reading::is_valid, from_range(all))));
  std::vector<int> found;
  std::ranges::copy(levels.until_end() | std::views::take(2), std::back_inserter(found));
  CHECK(found == std::vector{1, 3});
}

TEST_CASE("long pipelines run in constant memory") {
  constexpr int length = scaled(400'000);
  const std::ptrdiff_t before = live_nodes();
  std::ptrdiff_t most = 0;
  const auto watching = [&](int n) { return most = std::max(most, live_nodes() - before), n + 1; };
  const auto rare = [](int n) { return n % length == 0; };
  const auto second = [](int, int n) { return n; };
  CHECK(all_of(take(1, drop(length, iterate(0, watching)))) == std::vector{length});
  CHECK(all_of(take(1, filter(rare, zip_with(second, naturals_from(0),
                                             map(watching, naturals_from(0)))))) ==
        std::vector{length});
  CHECK(most < 100);
}

/// The union of two ascending streams.
lazy<stream<long>> ascending(lazy<stream<long>> s, lazy<stream<long>> t) {
  const head<stream<long>> a = co_await s;
  const head<stream<long>> b = co_await t;
  const long x = co_await a.first();
  const long y = co_await b.first();
  if (x <= y) s = a.second();
  if (y <= x) t = b.second();
  co_return pair(x < y ? a.first() : b.first(), delay(std::bind_front(ascending, s, t)));
}

TEST_CASE("feedback shares its earlier elements, and is freed when dropped") {
  const leak_check leaks;
  int additions = 0;
  const auto fibonacci = [&] {
    return feedback<unsigned>([&](lazy<stream<unsigned>> itself) {
      const auto add = [&](unsigned a, unsigned b) { return ++additions, a + b; };
      return pair(value(0U), pair(value(1U), zip_with(add, itself, drop(1, itself))));
    });
  };
  CHECK(all_of(take(3000, fibonacci()))[30] == 832'040);
  CHECK(additions == 2998);

  const std::ptrdiff_t before = live_nodes();
  reader numbers(fibonacci(), {.read_ahead = 0});
  for (int i = 0; i < 1000; ++i) numbers.next();
  CHECK(live_nodes() - before < 30);

  std::ptrdiff_t most_nodes = 0;
  const auto watch = [&](int) {
    most_nodes = std::max(most_nodes, live_nodes() - before);
    return 0;
  };
  auto watched = zip_with(std::plus<>(), fibonacci(), iterate(0, watch));
  CHECK(all_of(take(1, drop(2999, std::move(watched))), {.max_steps = 1'000'000}).size() == 1);
  CHECK(most_nodes < 100);

  const auto hamming = feedback<long>([](const lazy<stream<long>>& itself) {
    const auto times = [&](long k) { return map([k](long n) { return k * n; }, itself); };
    return pair(value(1L), ascending(times(2), ascending(times(3), times(5))));
  });
  CHECK(all_of(take(1, drop(999, hamming)), {.max_steps = 50'000}) == std::vector{51'200'000L});
}

TEST_CASE("an element of a feedback that is ⊥ holds up no other") {
  for (const lazy<int>& missing : {diverge<int>(), bottom<int>()}) {
    const auto s =
        feedback<int>([&](const auto& itself) { return pair(missing, pair(value(7), itself)); });
    CHECK(all_of(take(1, drop(5, s))) == std::vector{7});
  }
}

TEST_CASE("feedback that needs a later element says so") {
  const leak_check leaks;
  const auto stuck =
      feedback<int>([](const auto& itself) { return pair(value(1), drop(1, itself)); });
  CHECK_THROWS_WITH_AS(all_of(stuck), doctest::Contains("depends on itself"), undefined);
}

TEST_CASE("the end of a stream is a ⊥ that only readers can tell") {
  const auto front = [](const auto& s) { return case_pair(s, [](auto x, auto) { return x; }); };
  CHECK_THROWS_AS(evaluate(front(empty_stream<int>())), end_of_stream);
  CHECK(evaluate(amb(front(empty_stream<int>()), slow(1, 99))) == 1);

  reader numbers(from_range({1, 2}));
  CHECK((numbers.try_next() == 1 && numbers.try_next() == 2));
  for (int i = 0; i < 2; ++i) CHECK(!numbers.try_next());
  CHECK_THROWS_AS(numbers.next(), end_of_stream);
  static_assert(std::ranges::input_range<decltype(numbers.until_end())>);

  reader broken(lazy<stream<int>>(pair(front(empty_stream<int>()), empty_stream<int>())));
  CHECK_THROWS_WITH_AS(broken.try_next(), doctest::Contains("an element needs"), undefined);
  CHECK_THROWS_AS(reader(bottom<stream<int>>()).try_next(), undefined);
}

}  // namespace stream_combinator_tests
