#pragma once

// The nodes that hold code: thunks and functions.

#include <angelic/graph/detail/heap/make.hpp>

#include <atomic>
#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace angelic::detail {

/// A node that starts out suspended.
struct suspension : node {
  using node::node;

  /// Zero until the node has outlasted a sprint. Then, the time until which its rivals go first, to
  /// make up for what it has cost. Only a hint, so all accesses are relaxed.
  std::atomic<std::int64_t> rest_until{0};
};

/// Later than any clock reads. A node that rests until `end_of_time + n` lets its rivals go first
/// for n steps' worth of work, from when a task first comes to it.
inline constexpr std::int64_t end_of_time = std::int64_t{1} << 62;

/// A step takes the head of the node that it waited for, or null, and returns the thunk's value.
template <class F>
concept step = std::is_invocable_r_v<ref, F&, node*>;

template <step F>
struct thunk_node : with_payload<suspension, F> {
  /// The closure survives an exception, so that a step that ran out of memory can be repeated.
  static node* run(node* self, node* argument) {
    node* result = thunk_node::of(self)(argument).take();
    thunk_node::drop(self);
    return result;
  }
  static constexpr code table{&run, thunk_node::dropper};
};

/// A thunk that runs `f` once `*dependency`, if given, has a head.
template <class F, step Stored = std::decay_t<F>>
ANGELIC_INLINE ref make_thunk(ref* dependency, F&& f, tag t = tag::thunk) {
  return thunk_node<Stored>::make(t, &thunk_node<Stored>::table, dependency, std::forward<F>(f));
}

/// Users' closures, and a stateless `Glue` that calls them. A closure that has captured a const
/// handle is copied when it is moved, so it must go straight to its node and not through a lambda.
template <std::default_initializable Glue, std::move_constructible... Fs>
struct glued;

template <std::default_initializable Glue, std::move_constructible F>
struct glued<Glue, F> {
  ANGELIC_INLINE explicit glued(F&& only) : f(std::move(only)) {}
  ANGELIC_INLINE ref operator()(node* argument) { return Glue{}(argument, f); }
  ANGELIC_INLINE ref operator()(node* /*self*/, node* argument) const {
    return Glue{}(argument, f);
  }
  F f;
};

template <std::default_initializable Glue, std::move_constructible F, std::move_constructible G>
struct glued<Glue, F, G> {
  ANGELIC_INLINE glued(F&& one, G&& other) : f(std::move(one)), g(std::move(other)) {}
  ANGELIC_INLINE ref operator()(node* argument) { return Glue{}(argument, f, g); }
  F f;
  G g;
};

/// A thunk that runs `Glue{}(argument, fs...)`. It moves from `fs`.
template <std::default_initializable Glue, std::move_constructible... Fs>
ANGELIC_INLINE ref make_glued(ref* dependency, Glue /*unused*/, Fs&... fs) {
  using thunk = thunk_node<glued<Glue, Fs...>>;
  return thunk::make(tag::thunk, &thunk::table, dependency, std::move(fs)...);
}

/// A function body takes its own node and its unevaluated argument. It may run on several threads.
template <class F>
concept function_body = std::is_invocable_r_v<ref, const F&, node*, node*>;

template <function_body F>
struct fun_node : with_payload<node, F> {
  static node* run(node* self, node* argument) {
    return std::as_const(fun_node::of(self))(self, argument).take();
  }
  static constexpr code table{&run, fun_node::dropper};
};

template <class F, function_body Stored = std::decay_t<F>>
ref make_fun(F&& f) {
  return fun_node<Stored>::make(tag::fun, &fun_node<Stored>::table, nullptr, std::forward<F>(f));
}

/// A function that runs `Glue{}(argument, f)`. It moves from `f`.
template <std::default_initializable Glue, std::move_constructible F>
ref make_glued_fun(Glue /*unused*/, F& f) {
  using function = fun_node<glued<Glue, F>>;
  return function::make(tag::fun, &function::table, nullptr, std::move(f));
}

}  // namespace angelic::detail
