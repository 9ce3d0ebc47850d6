#pragma once

// Every result that extraction could give, found on the calling thread.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/data.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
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
    detail::learn_to_compare<T>();
    return std::any_of(values.begin(), values.end(), [&](const data<T>& v) {
      return detail::equal_data(detail::access::node_of(v), detail::access::node_of(d), true);
    });
  }
};

namespace detail {

/// `is_fresh` says that `build` makes a new graph each time.
ANGELIC_DECL outcome_set<D> enumerate(const std::function<ref()>& build,
                                      const outcome_limits& limits, bool is_fresh);

template <class T, std::invocable F>
outcome_set<T> enumerate_as(F& build, const outcome_limits& limits, bool is_fresh) {
  learn_to_compare<T>();
  outcome_set<D> found = enumerate([&] { return invoke_lifted(build); }, limits, is_fresh);
  outcome_set<T> typed{.values = {}, .cut_short = found.cut_short};
  for (data<D>& d : found.values)
    typed.values.push_back(access::wrap<data<T>>(unwrap(std::move(d))));
  return typed;
}

}  // namespace detail

/// Enumerates data(x). A `choose` inside `x` can be decided only once; to see it go both ways,
/// use the overload below. Functions, and native values without ==, all count as equal.
template <class T>
outcome_set<detail::chosen_t<T>> outcomes(const lazy<T>& x, const outcome_limits& limits = {}) {
  auto same = [&] { return x; };
  return detail::enumerate_as<detail::chosen_t<T>>(same, limits, false);
}

/// Enumerates what the graph `build()` can give. It is built anew for each way that its choices can
/// go, so `build` must make the same graph, from fresh nodes, every time.
template <std::invocable F>
auto outcomes(F build, const outcome_limits& limits = {}) {
  return detail::enumerate_as<detail::chosen_t<detail::result_t<F&>>>(build, limits, true);
}

}  // namespace angelic

#ifdef ANGELIC_DEFINE_GRAPH
#include <angelic/graph/detail/outcomes.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
