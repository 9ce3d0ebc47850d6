// Built with hidden visibility, and loaded by host.cpp.

#include <utility>

#include "interface.hpp"

namespace {

using namespace angelic;

lazy<stream<int>> doubled(lazy<stream<int>> s) {
  return case_pair(std::move(s), [](const auto& x, const auto& rest) {
    return pair(unamb(diverge<int>(), then(x, [](int n) { return 2 * n; })), doubled(rest));
  });
}

}  // namespace

extern "C" [[gnu::visibility("default")]] const plugin_interface plugin{
    doubled,
    [](lazy<int> x) { return then(std::move(x), [](int n) { return parcel{n}; }); },
    [] { return left(); },
    [](lazy<int> x) { return evaluate(std::move(x)); },
};
