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

/// A node followed by a `P`, whose lifetime the node's `code` manages.
template <std::derived_from<node> Base, std::destructible P>
struct with_payload : Base {
  ANGELIC_INLINE with_payload(owner* maker, tag kind, std::uint8_t size) noexcept
      : Base(maker, kind, size) {}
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

}  // namespace angelic::detail
