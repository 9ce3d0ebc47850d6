#pragma once

// Every result that extraction could give, found on the calling thread.

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/data.hpp>
#include <angelic/graph/detail/drive/explorer.hpp>
#include <angelic/graph/detail/heap/owner_scope.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace angelic {

struct outcome_limits {
  /// Constructors nested deeper than this come out as ⊥. An Amb does not count as a level.
  std::size_t max_depth = 16;
  /// A head that needs more steps than this is taken to be ⊥.
  std::uint64_t branch_steps = 10'000;
  /// The search ends after this many steps in all.
  std::uint64_t total_steps = 10'000'000;
};

template <class T>
struct outcome_set {
  /// Each distinct result once.
  std::vector<data<T>> values;
  /// If false, `values` is exactly data(x) to the given depth. If true, some head was given up on,
  /// or some choice was left unexplored.
  bool cut_short = false;

  [[nodiscard]] bool contains(const data<T>& d) const {
    return std::any_of(values.begin(), values.end(), [&](const data<T>& v) {
      return detail::equal_data(detail::access::node_of(v), detail::access::node_of(d), true);
    });
  }
};

namespace detail {

template <class T, std::invocable F>
outcome_set<T> enumerate(F& build, const outcome_limits& limits, bool is_fresh) {
  const owner_scope scope;
  const ready_wins_scope undecided(nullptr);
  explorer search(limits.branch_steps, limits.total_steps, is_fresh);
  outcome_set<T> found;
  std::unordered_map<std::string, outcome_set<T>> by_text;
  do {
    ref result = search.run(invoke_lifted(build), limits.max_depth);
    if (!result) continue;
    const auto d = access::wrap<data<T>>(std::move(result));
    if (outcome_set<T>& alike = by_text[to_string(d)]; !alike.contains(d)) {
      alike.values.push_back(d);
      found.values.push_back(d);
    }
  } while (search.next());
  found.cut_short = search.cut_short;
  return found;
}

}  // namespace detail

/// Enumerates data(x). A `choose` inside `x` can be decided only once; to see it go both ways,
/// use the overload below. Functions, and native values without ==, all count as equal.
template <class T>
outcome_set<detail::chosen_t<T>> outcomes(const lazy<T>& x, const outcome_limits& limits = {}) {
  auto same = [&] { return x; };
  return detail::enumerate<detail::chosen_t<T>>(same, limits, false);
}

/// Enumerates what the graph `build()` can give. It is built anew for each way that its choices can
/// go, so `build` must make the same graph, from fresh nodes, every time.
template <std::invocable F>
auto outcomes(F build, const outcome_limits& limits = {}) {
  return detail::enumerate<detail::chosen_t<detail::result_t<F&>>>(build, limits, true);
}

}  // namespace angelic
