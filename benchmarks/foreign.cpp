// Many Asio operations in one extraction.

#include <angelic/angelic.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "support/harness.hpp"

namespace bench {
namespace {

using namespace angelic;

/// The operations are the leaves of a tree of Pairs. All are started, and then all complete.
void complete_all(std::size_t operations) {
  boost::asio::io_context context;
  std::vector<std::function<void()>> handlers;
  std::vector<lazy<D>> parts(operations);
  for (lazy<D>& part : parts) {
    part = from_async(context.get_executor(), [&](auto h) { handlers.push_back(std::move(h)); });
  }
  for (std::size_t gap = 1; gap < operations; gap *= 2) {
    for (std::size_t i = 0; i + gap < operations; i += 2 * gap) {
      parts[i] = pair(std::move(parts[i]), std::move(parts[i + gap]));
    }
  }
  auto result = ed(context.get_executor(), std::move(parts[0]));
  while (handlers.size() < operations) context.run_one();
  for (auto& handler : handlers) boost::asio::post(context, std::move(handler));
  context.run();
  check(result.get().kind() == constructor::pair, "the result is not a Pair");
}

const bool completions = [] {
  for (const std::size_t operations : {4000, 32'000}) {
    const auto body = [operations](trial& t) {
      for (std::uint64_t i = 0; i < t.count; ++i) complete_all(operations);
    };
    add({"completions/" + std::to_string(operations) + "/angelic", body, 1});
  }
  return true;
}();

}  // namespace
}  // namespace bench
