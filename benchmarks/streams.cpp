// The stream combinators, for each element that a reader on another thread receives.

#include <angelic/angelic.hpp>
#include <angelic/streams.hpp>

#include <boost/asio/thread_pool.hpp>

#include <cstdint>
#include <string>

#include "support/harness.hpp"

namespace bench {
namespace {

using namespace angelic;
using numbers = lazy<stream<std::uint64_t>>;

numbers counting(std::uint64_t from = 0, std::uint64_t step = 1) {
  return streams::iterate(from, [step](std::uint64_t n) { return n + step; });
}

/// The stream must count in steps of `step`.
void add_stream(const std::string& name, numbers (*make)(), std::uint64_t step) {
  const auto read = [make, step](trial& t) {
    boost::asio::thread_pool pool(t.threads);
    reader elements(pool.get_executor(), make());
    // A merge need not keep the order between its inputs, so each residue is checked by itself.
    std::uint64_t next[3] = {0, 1, 2};
    for (std::uint64_t i = 0; i < t.count; ++i) {
      const std::uint64_t n = elements.next() / step;
      check(n == next[n % 3], "an element is wrong");
      next[n % 3] += 3;
    }
  };
  add({"streams/" + name + "/1e5/angelic", read, 1, 100'000});
  add({"streams/" + name + "/1e6/angelic", read, 1, 1'000'000});
}

const bool combinators = [] {
  add_stream(
      "iterate", [] { return counting(); }, 1);
  add_stream(
      "map", [] { return streams::map([](std::uint64_t n) { return 2 * n; }, counting()); }, 2);
  add_stream(
      "filter",
      [] { return streams::filter([](std::uint64_t n) { return n % 2 == 0; }, counting()); }, 2);
  add_stream(
      "merge", [] { return streams::merge(counting(0, 3), counting(1, 3), counting(2, 3)); }, 1);
  add_stream(
      "merge_silent", [] { return streams::merge(counting(), diverge<stream<std::uint64_t>>()); },
      1);
  return true;
}();

}  // namespace
}  // namespace bench
