#pragma once

// Ways to choose, all built on `amb` and `choose`.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/detail/step/keeper.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

namespace angelic {

/// Whichever of `a` and `b` arrives. Deterministic if they agree whenever both are defined.
template <class T>
ANGELIC_INLINE lazy<T> unamb(lazy<T> a, std::type_identity_t<lazy<T>> b) {
  return detail::wrap<T>(
      detail::make_choice(detail::unwrap(std::move(a)), detail::unwrap(std::move(b))));
}

/// One of the branches in a range that arrives. ⊥ if there are none.
template <class Range>
  requires requires(Range& range) {
    { *std::begin(range) } -> detail::handle;
  }
auto choose_among(Range&& branches) {
  using branch = lazy<detail::type_behind_t<decltype(*std::begin(branches))>>;
  std::vector<branch> round;
  for (auto b = std::begin(branches); b != std::end(branches); ++b) round.push_back(*b);
  for (std::size_t gap = 1; gap < round.size(); gap *= 2) {
    for (std::size_t i = 0; i + gap < round.size(); i += 2 * gap) {
      round[i] = unamb(std::move(round[i]), std::move(round[i + gap]));
    }
  }
  return round.empty() ? branch() : std::move(round.front());
}

/// One of two or more branches that arrives.
template <class T, std::convertible_to<lazy<T>>... More>
  requires(sizeof...(More) > 0)
lazy<T> choose_among(lazy<T> first, More... more) {
  return choose_among(std::vector<lazy<T>>{std::move(first), lazy<T>(std::move(more))...});
}

/// `x`, but only after so many steps.
template <class T>
lazy<T> after_steps(std::uint64_t steps, lazy<T> x) {
  if (steps == 0) return x;
  return delay([steps, x = std::move(x)] { return after_steps(steps - 1, x); });
}

/// `x`, but in a race its rivals go first: until they have had so many steps' worth of work, or
/// none of them can run, or they are stuck in a slow step. Unlike `after_steps`, the wait costs
/// nothing. A count above 2^32 - 1 is taken as that.
template <class T>
lazy<T> after_rivals(std::uint64_t steps, lazy<T> x) {
  lazy<T> late = delay([x = std::move(x)] { return x; });
  const auto wait = static_cast<std::uint32_t>(std::min<std::uint64_t>(steps, UINT32_MAX));
  if (wait > 0) detail::rest(detail::access::node_of(late), detail::end_of_time + wait);
  return late;
}

/// `x`, but when it loses a race, the foreign work that it was waiting for goes on: until `x` has
/// arrived, or the last handle to the result has gone. Its own steps stop as usual.
template <class T>
lazy<T> keep_waiting(lazy<T> x) {
  return detail::wrap<T>(detail::make_keeping(detail::unwrap(std::move(x))));
}

/// `x` if `condition` holds, and otherwise ⊥.
template <class T>
lazy<T> assuming(lazy<bool> condition, lazy<T> x) {
  return then(std::move(condition),
              [x = std::move(x)](bool holds) { return holds ? x : bottom<T>(); });
}

namespace detail {

inline lazy<bool> decided_by(bool decisive, const lazy<bool>& a, const lazy<bool>& b) {
  const auto from = [decisive](const lazy<bool>& first, const lazy<bool>& second) {
    return then(first, [=](bool v) { return v == decisive ? value(v) : second; });
  };
  return unamb(from(a, b), from(b, a));
}

}  // namespace detail

/// True as soon as either is true, even if the other is ⊥.
inline lazy<bool> parallel_or(const lazy<bool>& a, const lazy<bool>& b) {
  return detail::decided_by(true, a, b);
}

/// False as soon as either is false, even if the other is ⊥.
inline lazy<bool> parallel_and(const lazy<bool>& a, const lazy<bool>& b) {
  return detail::decided_by(false, a, b);
}

inline lazy<bool> operator!(lazy<bool> a) {
  return then(std::move(a), [](bool holds) { return !holds; });
}

/// `parallel_or` and `parallel_and`. Neither side comes first, so neither guards the other.
inline lazy<bool> operator||(const lazy<bool>& a, const lazy<bool>& b) { return parallel_or(a, b); }
inline lazy<bool> operator&&(const lazy<bool>& a, const lazy<bool>& b) {
  return parallel_and(a, b);
}

/// `yes` or `no`, as `condition` says; and if the two are equal, that value even if it is ⊥.
template <std::equality_comparable T>
lazy<T> parallel_if(lazy<bool> condition, lazy<T> yes, lazy<T> no) {
  const auto agreed = then(yes, [=](const T&) {
    return then(no, [=](const T& n) { return peek(yes)->value() == n ? no : bottom<T>(); });
  });
  return unamb(then(std::move(condition), [=](bool c) { return c ? yes : no; }), agreed);
}

/// The paper's countable choice, rec λa. Amb(Left, Right(a)): any natural number, or infinity.
inline lazy<fix<choice<sum<unit, self>>>> any_natural() {
  using any = fix<choice<sum<unit, self>>>;
  return delay([]() -> lazy<any> { return amb(left<any>(), right(any_natural())); });
}

/// Countable choice among `branch(from)`, `branch(from + 1)`, …: one that arrives, however many of
/// the others do not.
template <std::copy_constructible F>
  requires std::invocable<const F&, std::uint64_t>
lazy<detail::result_t<const F&, std::uint64_t>> choose_countably(F branch, std::uint64_t from = 0) {
  return unamb(delay([=] { return branch(from); }),
               delay([=] { return choose_countably(branch, from + 1); }));
}

/// Markov search: the least n ≥ `from` for which `holds(n)`, a `bool` or a `lazy<bool>`.
/// It diverges, in constant space, if there is none.
template <std::copy_constructible P>
  requires std::same_as<detail::result_t<const P&, std::uint64_t>, bool>
lazy<std::uint64_t> markov_search(P holds, std::uint64_t from = 0) {
  return then(delay([=] { return holds(from); }),
              [=](bool found) { return found ? value(from) : markov_search(holds, from + 1); });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
