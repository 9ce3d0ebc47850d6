#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/combinators.hpp>
#include <angelic/graph/detail/native_traits.hpp>
#include <angelic/graph/head.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace angelic {
namespace detail {

/// What stands for a `lazy<T>` that has arrived: a copy of a native value, `unit`, or else its
/// head.
template <class T>
using arrived_t =
    std::conditional_t<std::is_same_v<T, unit> || (!structured<T> && copyable<T>), T, head<T>>;

/// `Result(tag, what has arrived)`, once `x` has.
template <class Result, class T, std::copy_constructible Tag>
lazy<Result> tagged(Tag tag, lazy<T> x) {
  return wrap<Result>(make_thunk(&access::of(x), [tag](node* n) {
    if constexpr (std::is_same_v<T, unit>) {
      return make_leaf(Result(tag));
    } else if constexpr (std::is_same_v<arrived_t<T>, T>) {
      return make_leaf(Result(tag, leaf_value<T>(n)));
    } else {
      return make_leaf(Result(tag, *borrowed<head<T>>(n)));
    }
  }));
}

/// More tail calls than a sprint takes, so that whatever races them gets a real turn.
inline constexpr std::uint64_t head_start = 8;

/// Random, since any fixed order of turns would fall into step with some loop.
inline std::uint32_t toss() noexcept {
  static constinit thread_local std::uint64_t state = 0;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return static_cast<std::uint32_t>(state >> 32);
}

/// One of the `results`, of which those that are marked need only a step. Now and then any other
/// gets a head start, since it could lose to them for ever.
template <class Result, std::size_t N>
lazy<Result> choose_evenly(const std::array<lazy<Result>, N>& results,
                           const std::array<bool, N>& has_arrived) {
  if (!may_toss) return choose_among(results);
  const std::size_t first = toss() % N;
  if (!has_arrived[first] && toss() % 8 == 0) {
    const std::uint64_t patience = head_start << (toss() % 16 == 0 ? toss() % 8 : 0);
    return unamb(results[first], after_steps(patience, choose_among(results)));
  }
  for (std::size_t i = 0; i < N; ++i) {
    if (has_arrived[(first + i) % N]) return results[(first + i) % N];
  }
  return choose_among(results);
}

}  // namespace detail

/// One of the values that arrives; `index()` says which. Unlike `amb` it favours none, so a loop
/// that keeps asking sees each value that has arrived, or soon would.
template <class... Ts>
  requires(sizeof...(Ts) > 0)
lazy<std::variant<detail::arrived_t<Ts>...>> first_of(lazy<Ts>... xs) {
  using result = std::variant<detail::arrived_t<Ts>...>;
  return delay([... xs = std::move(xs)] {
    const auto tag_each = []<std::size_t... I>(std::index_sequence<I...>, const auto&... each) {
      return std::array{detail::tagged<result>(std::in_place_index<I>, each)...};
    };
    return detail::choose_evenly(tag_each(std::index_sequence_for<Ts...>(), xs...),
                                 {peek(xs).has_value()...});
  });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
