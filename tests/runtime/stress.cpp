// Random shared graphs, with slow steps and foreign work, extracted and read from several threads
// at once and stopped at random. For a longer run: ANGELIC_STRESS_CASES=1000000
// build/tests/test_runtime -tc='stress*'

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <future>
#include <optional>
#include <random>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "runtime/pools.hpp"

namespace stress_tests {

using namespace angelic;
using namespace support;

using shape = product<choice<int>, int>;

lazy<int> sum_of(lazy<int> a, lazy<int> b) {
  const int x = co_await a;
  co_return (x + co_await b) % 7;
}

/// `n`, by way of something that takes time. The enumerator, which has no executor, gets it at
/// once.
lazy<int> roundabout(int n, std::uint32_t how, const asio::any_io_executor& on) {
  if (!on) return delay([n] { return n; });
  if (how % 8 == 0) return blocking([n](const std::stop_token&) { return n; });
  if (how % 8 < 4) {
    return from_async<int>(on,
                           [on, n](auto handler) { async_ed(on, slow(n, 3), std::move(handler)); });
  }
  // Now and then for long enough that the heartbeat steps in.
  const auto pause = std::chrono::microseconds(how % 512 == 7 ? 2500 : how % 40);
  return delay([n, pause] {
    for (const auto end = std::chrono::steady_clock::now() + pause;
         std::chrono::steady_clock::now() < end;) {
      std::this_thread::yield();
    }
    return n;
  });
}

lazy<shape> random_graph(std::uint32_t seed, const asio::any_io_executor& on = {}) {
  std::minstd_rand random(seed * 2654435761U + 1);
  std::vector<lazy<int>> nodes{value(1), slow(2, random() % 20), slow(3, 1)};
  const auto any = [&] {
    const std::size_t back = random() % nodes.size();
    return nodes[nodes.size() - 1 - random() % (back + 1)];
  };
  for (auto count = 2 + random() % 12; count > 0; --count) {
    lazy<int> a = any();
    const lazy<int> b = any();
    const auto k = static_cast<int>(random() % 30);
    switch (random() % 13) {
      case 0: nodes.push_back(diverge<int>()); break;
      case 1: nodes.push_back(seq(a, throwing("thrown"))); break;
      case 2: nodes.push_back(then(a, [=](int n) { return slow(n + k, k); })); break;
      case 3: nodes.push_back(then(a, [=](int n) { return n % 2 == 0 ? b : value(k); })); break;
      case 4: nodes.push_back(sum_of(a, b)); break;
      case 5: nodes.push_back(delay([a] { return a; })); break;
      case 6: nodes.push_back(rec<int>([a](const auto& x) { return unamb(x, a); })); break;
      case 7: nodes.push_back(delay([a, b] { return unamb(a, b); })); break;
      case 8: nodes.push_back(seq(roundabout(k, random(), on), a)); break;
      default: nodes.push_back(unamb(a, b));
    }
  }
  const lazy<int> a = any();
  const lazy<int> b = any();
  return pair(amb(a, b), nodes.back());
}

bool is_total(const approximation<shape>& d) {
  return !d.first().is_bottom() && !d.second().is_bottom();
}

struct tally {
  std::uint64_t results = 0;
  std::uint64_t errors = 0;
  std::uint64_t ambiguous = 0;
};

void run_case(std::uint32_t seed, const asio::any_io_executor& on, tally& counts) {
  const auto possible = outcomes([seed] { return random_graph(seed); }, {.branch_steps = 600});
  const bool must_answer = std::all_of(possible.values.begin(), possible.values.end(), is_total);
  counts.ambiguous += possible.values.size() > 1 ? 1 : 0;

  const auto judge = [&](const auto& result, bool may_be_stopped) {
    try {
      CHECK(possible.contains(result()));
      ++counts.results;
    } catch (const cancelled&) {
      CHECK(may_be_stopped);
      ++counts.errors;
    } catch (const std::exception&) {
      CHECK(!must_answer);
      ++counts.errors;
    }
  };

  std::minstd_rand random(seed + 1);
  auto graph = random_graph(seed, on);
  std::stop_source source;
  std::array<std::future<approximation<shape>>, 4> results;
  for (std::size_t i = 0; i < results.size(); ++i) {
    options opts{.deadline = soon(), .race = random() % 2 == 0 ? racing::staged : racing::strands};
    if (i > 0) opts.stop = source.get_token();
    if (!must_answer && i == 0) opts.max_steps = random() % 300;
    if (!must_answer && i > 0) {
      opts.deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(random() % 150);
    }
    if (random() % 4 == 0) opts.seed = random();
    results[i] = ed(on, graph, opts);
  }
  if (seed % 4 == 0) {
    const auto cells = rec<stream<shape>>([graph](const auto& rest) { return pair(graph, rest); });
    reader elements(on, cells,
                    {.max_steps = must_answer ? std::nullopt : std::optional<std::uint64_t>(300),
                     .read_ahead = 2});
    for (int i = 0; i < 3; ++i) judge([&] { return elements.next(); }, false);
  }
  const auto partial = evaluate_partial(std::move(graph), {.max_steps = random() % 100});
  if (!partial.is_bottom() && is_total(partial)) CHECK(possible.contains(partial));
  if (random() % 2 == 0) results[0].wait();
  source.request_stop();

  for (std::size_t i = 0; i < results.size(); ++i) judge([&] { return results[i].get(); }, i > 0);
}

TEST_CASE("stress: every result is one that the enumerator knows, and no node is left") {
  const char* asked = std::getenv("ANGELIC_STRESS_CASES");  // NOLINT(concurrency-mt-unsafe)
  const unsigned long cases = asked != nullptr ? std::stoul(asked) : 100 + scaled(3000);
  tally counts;
  for (std::uint32_t first = 0; first < cases; first += 50) {
    const leak_check leaks;
    asio::thread_pool pool(2 + first / 50 % 3);
    for (std::uint32_t seed = first; seed < first + 50; ++seed) {
      INFO("seed ", seed);
      run_case(seed, pool.get_executor(), counts);
    }
    pool.join();
  }
  CHECK(counts.results > cases / 2);
  CHECK(counts.ambiguous > cases / 4);
  if (asked != nullptr) {
    MESSAGE(counts.results, " results, ", counts.errors, " errors, ", counts.ambiguous,
            " graphs with several outcomes");
  }
}

}  // namespace stress_tests
