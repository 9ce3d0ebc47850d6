#pragma once

// Loops in constant memory. The body runs again at each precision, perhaps on several threads at
// once, so it must depend only on its arguments. It may choose, by `piecewise` or by any other
// question: those rounds are kept, and do not run again.

#include <angelic/detail/prologue.hpp>

#include <angelic/real/detail/loop.hpp>
#include <angelic/real/real.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <ranges>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

/// How to reach the reals in the state of a loop.
template <class State>
struct state_traits {};

template <class State>
concept loop_state = std::copyable<State> && requires { typename state_traits<State>::real; };

template <ball Ball>
struct state_traits<basic_real<Ball>> {
  using real = basic_real<Ball>;
  static void each(real& x, std::invocable<real&> auto& f) { f(x); }
};

template <std::ranges::forward_range Range>
  requires loop_state<std::ranges::range_value_t<Range>>
struct state_traits<Range> {
  using part = state_traits<std::ranges::range_value_t<Range>>;
  using real = typename part::real;
  static void each(Range& xs, std::invocable<real&> auto& f) {
    for (auto& x : xs) part::each(x, f);
  }
};

template <loop_state First, loop_state... More>
struct tuple_traits {
  using real = typename state_traits<First>::real;
  static void each(auto& xs, std::invocable<real&> auto& f) {
    std::apply(
        [&](First& first, More&... more) {
          state_traits<First>::each(first, f);
          (state_traits<More>::each(more, f), ...);
        },
        xs);
  }
};

template <loop_state A, loop_state B>
struct state_traits<std::pair<A, B>> : tuple_traits<A, B> {};
template <loop_state First, loop_state... More>
struct state_traits<std::tuple<First, More...>> : tuple_traits<First, More...> {};

template <loop_state State>
using state_handles = handles<typename state_traits<State>::real::ball_type>;

template <loop_state State>
state_handles<State> take_reals(State& state) {
  state_handles<State> all;
  const auto take = [&](auto& x) { all.push_back(std::move(real_access::of(x))); };
  state_traits<State>::each(state, take);
  return all;
}

template <loop_state State>
State with_reals(State shape, state_handles<State> all) {
  std::size_t next = 0;
  const auto put = [&](auto& x) { real_access::of(x) = std::move(all[next++]); };
  state_traits<State>::each(shape, put);
  return shape;
}

/// The state after `round(state, i)` for each `i` below `rounds`.
template <loop_state State, std::move_constructible F>
  requires std::invocable<const F&, State&, std::uint64_t>
State after_rounds(F round, State shape, std::uint64_t rounds) {
  using Ball = typename state_traits<State>::real::ball_type;
  if (rounds == 0) return shape;
  handles<Ball> start = take_reals(shape);
  const auto body = [shared = std::make_shared<const F>(std::move(round)), shape](
                        checkpoint<Ball>& at, std::uint64_t end) {
    const std::size_t size = at.state.size();
    State state = with_reals(shape, std::move(at.state));
    const std::uint64_t serial = last_serial;
    std::uint64_t i = at.round;
    for (; i < end && last_serial - serial < batch_nodes; ++i) (*shared)(state, i);
    at = {i, take_reals(state)};
    if (at.state.size() == size) return;
    throw std::invalid_argument("the state of a loop began with " + std::to_string(size) +
                                " reals, and now has " + std::to_string(at.state.size()));
  };
  return with_reals(shape, make_loop<Ball>(body, std::move(start), rounds));
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE handles<boost_ball> make_loop(loop_body<boost_ball>, handles<boost_ball>,
                                                    std::uint64_t);
#endif

}  // namespace detail

/// term(first) + … + term(last), which is 0 if `last` is less than `first`. A term may be lazy.
template <std::move_constructible F,
          detail::real_type Real = detail::result_t<const F&, std::int64_t>>
Real sum_of(std::int64_t first, std::int64_t last, F term) {
  const auto start = static_cast<std::uint64_t>(first);
  const std::uint64_t span = static_cast<std::uint64_t>(last) - start;
  if (last >= first && span == std::numeric_limits<std::uint64_t>::max()) {
    throw std::length_error("a sum has fewer than 2^64 terms");
  }
  auto add = [start, term = std::move(term)](Real& sum, std::uint64_t i) {
    sum += Real(term(static_cast<std::int64_t>(start + i)));
  };
  return detail::after_rounds(std::move(add), Real(), last < first ? 0 : span + 1);
}

/// `f` applied `times` times to `start`: a real, or an array, vector, pair or tuple of such states.
/// `f` must keep its shape, and may take the number of the round, from 0, as a second argument.
/// Throws `std::invalid_argument` if `times` is negative.
template <detail::loop_state State, std::move_constructible F>
  requires std::invocable<const F&, State> || std::invocable<const F&, State, std::int64_t>
State iterated(F f, State start, std::int64_t times) {
  if (times < 0) {
    throw std::invalid_argument("a loop cannot run " + std::to_string(times) + " times");
  }
  auto round = [f = std::move(f)](State& state, [[maybe_unused]] std::uint64_t i) {
    if constexpr (std::invocable<const F&, State>) {
      state = State(f(std::move(state)));
    } else {
      state = State(f(std::move(state), static_cast<std::int64_t>(i)));
    }
  };
  return detail::after_rounds(std::move(round), std::move(start),
                              static_cast<std::uint64_t>(times));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
