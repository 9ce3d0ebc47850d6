#pragma once

#include <angelic/graph/detail/heap/ref.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace angelic::detail {

/// A Left or Right. Like the other makers, it leaves its arguments alone if it throws.
ANGELIC_INLINE ref make_injection(tag t, ref&& child) {
  // By address, so that the compiler can fold a constant argument into a constant result.
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(child.or_bottom()) -
                             reinterpret_cast<std::uintptr_t>(nil_node());
  if (offset < data_constants / 2 * sizeof(node)) {
    node* inner = child.take();
    return ref::adopt(inner + (inner - nil_node()) + (t == tag::left ? 1 : 2));
  }
  node* n = allocate<node>(t);
  n->first = child.take();
  n->ops = nullptr;
  return ref::adopt(n);
}

/// A Pair or Amb.
ANGELIC_INLINE ref make_binary(tag t, ref&& first, ref&& second) {
  node* n = allocate<node>(t);
  n->first = first.take();
  n->second = second.take();
  return ref::adopt(n);
}

ANGELIC_INLINE ref make_race(ref&& amb) {
  node* n = allocate<suspension>(tag::race);
  n->first = amb.take();
  n->aux = tag_of(n->first) == tag::amb ? 1 : 0;
  n->ops = nullptr;
  return ref::adopt(n);
}

/// A race, or its winner if the running extraction would pick that without a step.
ANGELIC_INLINE ref make_choice(ref&& amb) {
  std::uint64_t* wins = current_owner->ready_wins;
  const int side =
      wins != nullptr && state_of(amb.or_bottom()) == tag::amb ? ready_side(amb.get()) : -1;
  if (side < 0) return make_race(std::move(amb));
  ++wins[side];
  const ref decided = std::move(amb);
  if (!is_unique(decided.get())) return ref::share(side_of(decided.get(), side));
  // Takes the winner, and leaves the loser first, where destruction needs no nesting.
  if (side == 0) std::swap(decided->first, decided->second);
  return ref::adopt(std::exchange(decided->second, bottom_node()));
}

/// An undecided race whose Amb was there before it.
inline bool is_ready_made_race(const node* n) noexcept {
  return tag_of(n) == tag::race && n->aux == 1;
}

/// A node followed by a `P`, whose lifetime the node's `code` manages.
template <std::derived_from<node> Base, std::destructible P>
struct with_payload : Base {
  ANGELIC_INLINE with_payload(owner* home, tag state, std::uint8_t size_class) noexcept
      : Base(home, state, size_class) {}
  ~with_payload() {}  // NOLINT(modernize-use-equals-default): the union would delete a default

  static P& of(node* n) noexcept { return static_cast<with_payload*>(n)->payload; }
  static const P& of(const node* n) noexcept {
    return static_cast<const with_payload*>(n)->payload;
  }
  static void drop(node* n) noexcept { of(n).~P(); }
  static constexpr auto dropper = std::is_trivially_destructible_v<P> ? nullptr : &drop;

  template <class... Args>
    requires std::constructible_from<P, Args...>
  ANGELIC_INLINE static ref make(tag t, const code* ops, ref* first, Args&&... args) {
    auto* n = allocate<with_payload>(t);
    try {
      ::new (static_cast<void*>(std::addressof(n->payload))) P(std::forward<Args>(args)...);
    } catch (...) {
      deallocate(n);
      throw;
    }
    n->first = first != nullptr ? first->take() : nullptr;
    n->ops = ops;
    return ref::adopt(n);
  }

  union {
    P payload;
  };
};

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
  ANGELIC_INLINE explicit glued(F&& f) : f(std::move(f)) {}
  ANGELIC_INLINE ref operator()(node* argument) { return Glue{}(argument, f); }
  F f;
};

template <std::default_initializable Glue, std::move_constructible F, std::move_constructible G>
struct glued<Glue, F, G> {
  ANGELIC_INLINE glued(F&& f, G&& g) : f(std::move(f)), g(std::move(g)) {}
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

}  // namespace angelic::detail
