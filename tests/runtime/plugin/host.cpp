// Built with hidden visibility, once with its symbols exported and once without.

#include <angelic/graph.hpp>

#include <dlfcn.h>
#include <doctest/doctest.h>

#include <memory>
#include <stdexcept>
#include <thread>

#include "interface.hpp"
#include "support/graph.hpp"

namespace plugin_tests {

using namespace angelic;
using namespace support;

lazy<int> nth(lazy<stream<int>> s, int n) {
  return case_pair(std::move(s),
                   [n](const auto& x, const auto& rest) { return n == 0 ? x : nth(rest, n - 1); });
}

TEST_CASE("values pass between a program and its plugin") {
  void* library = dlopen(ANGELIC_PLUGIN, RTLD_NOW | RTLD_LOCAL);
  REQUIRE(library != nullptr);
  const auto& plugin = *static_cast<const plugin_interface*>(dlsym(library, "plugin"));

  CHECK(evaluate(nth(plugin.doubled(naturals_from(0)), 10'000)) == 20'000);
  CHECK(plugin.evaluated(nth(plugin.doubled(naturals_from(0)), 10'000)) == 20'000);
  CHECK(evaluate(delay([&] { return plugin.evaluated(slow(3, 100)); })) == 3);
  CHECK(evaluate(plugin.wrapped(slow(7, 10))).contents == 7);
  CHECK(evaluate(right(plugin.truth())) == evaluate(right(left())));
  CHECK_THROWS_AS(plugin.evaluated(bottom<int>()), undefined);
  CHECK_THROWS_AS(evaluate(plugin.wrapped(throwing("no"))), std::range_error);

  const auto resource = std::make_shared<int>(0);
  std::thread([&] { plugin.evaluated(then(slow(1, 99), [resource](int n) { return n; })); }).join();
  evaluate(plugin.wrapped(then(slow(1, 99), [resource](int n) { return n; })));
  CHECK(resource.use_count() == 1);
}

}  // namespace plugin_tests
