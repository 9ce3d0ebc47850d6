#pragma once

#include <angelic/graph/detail/ref.hpp>

#include <atomic>
#include <concepts>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace angelic::detail {

template <std::derived_from<node> N>
[[gnu::always_inline]] inline void publish(N* n, owner* me, tag t, node* first) noexcept {
  start_count(n, me);
  // Relaxed: whatever passes the handle to another thread orders these writes.
  n->state.store(t, std::memory_order_relaxed);
  n->first = first;
}

/// A Left or Right. Like the other makers, it leaves its arguments alone if it throws.
inline ref make_injection(tag t, ref&& child) {
  const node* inner = child.or_bottom();
  if (inner->size_class == 0 && inner->aux < data_constants / 2) {
    return ref::adopt(&constants.nodes[2 * inner->aux + (t == tag::left ? 1 : 2)]);
  }
  owner* me = current_owner;
  node* n = allocate<node>(me);
  publish(n, me, t, child.take());
  n->ops = nullptr;
  return ref::adopt(n);
}

/// A Pair or Amb.
[[gnu::always_inline]] inline ref make_binary(tag t, ref&& first, ref&& second) {
  owner* me = current_owner;
  node* n = allocate<node>(me);
  publish(n, me, t, first.take());
  n->second = second.take();
  return ref::adopt(n);
}

inline ref make_race(ref&& amb) {
  owner* me = current_owner;
  auto* n = allocate<suspension>(me);
  publish(n, me, tag::race, amb.take());
  n->ops = nullptr;
  return ref::adopt(n);
}

/// A node followed by a `P`, whose lifetime the node's `code` manages.
template <std::derived_from<node> Base, std::destructible P>
struct with_payload : Base {
  // NOLINTNEXTLINE(modernize-use-equals-default): a default would be deleted, because of the union
  with_payload() noexcept {}
  ~with_payload() {}  // NOLINT(modernize-use-equals-default)

  static P& of(node* n) noexcept { return static_cast<with_payload*>(n)->payload; }
  static const P& of(const node* n) noexcept {
    return static_cast<const with_payload*>(n)->payload;
  }
  static void drop(node* n) noexcept { of(n).~P(); }

  template <class... Args>
    requires std::constructible_from<P, Args...>
  [[gnu::always_inline]] static ref make(tag t, const code* ops, ref* first, Args&&... args) {
    owner* me = current_owner;
    auto* n = allocate<with_payload>(me);
    try {
      ::new (static_cast<void*>(std::addressof(n->payload))) P(std::forward<Args>(args)...);
    } catch (...) {
      deallocate(n);
      throw;
    }
    publish(n, me, t, first != nullptr ? first->take() : nullptr);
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
  static constexpr code table{&run, &thunk_node::drop};
};

/// A thunk that runs `f` once `*dependency`, if given, has a head.
template <class F, step Stored = std::decay_t<F>>
[[gnu::always_inline]] inline ref make_thunk(ref* dependency, F&& f, tag t = tag::thunk) {
  return thunk_node<Stored>::make(t, &thunk_node<Stored>::table, dependency, std::forward<F>(f));
}

/// A function body takes its own node and its unevaluated argument. It may run on several threads.
template <class F>
concept function_body = std::is_invocable_r_v<ref, const F&, node*, node*>;

template <function_body F>
struct fun_node : with_payload<node, F> {
  static node* run(node* self, node* argument) {
    return std::as_const(fun_node::of(self))(self, argument).take();
  }
  static constexpr code table{&run, &fun_node::drop};
};

template <class F, function_body Stored = std::decay_t<F>>
ref make_fun(F&& f) {
  return fun_node<Stored>::make(tag::fun, &fun_node<Stored>::table, nullptr, std::forward<F>(f));
}

}  // namespace angelic::detail
