#pragma once

#include <angelic/graph/detail/heap/make.hpp>
#include <angelic/graph/detail/step/failure.hpp>

#include <atomic>
#include <concepts>
#include <type_traits>
#include <typeinfo>
#include <utility>

namespace angelic::detail {

struct leaf_code : code {
  const std::type_info* type;
};

template <std::destructible T>
struct leaf_node : with_payload<node, T> {
  static constexpr leaf_code table{{nullptr, leaf_node::dropper}, &typeid(T)};
};

inline const std::type_info& type_of_leaf(const node* leaf) noexcept {
  return *static_cast<const leaf_code*>(leaf->ops)->type;
}

/// Relaxed: the flag picks one taker, and reading a value while it is being taken is a race anyway.
inline bool is_taken(const node* leaf) noexcept {
  return leaf->is_taken.load(std::memory_order_relaxed);
}

/// Throws unless `n` holds a value of that type.
ANGELIC_NOINLINE inline void check_leaf(node* n, const std::type_info& type) {
  if (type_of_leaf(expect(tag::leaf, n)) != type)
    throw_mismatch("a native value of another type", n);
  if (is_taken(n)) throw undefined("undefined: the value has been moved out by take_value");
}

template <class V, std::destructible T = std::decay_t<V>>
ANGELIC_INLINE ref make_leaf(V&& v) {
  return leaf_node<T>::make(tag::leaf, &leaf_node<T>::table, nullptr, std::forward<V>(v));
}

/// The value in a leaf, checked: an untyped graph may hold anything.
template <std::destructible T>
ANGELIC_INLINE const T& leaf_value(node* n) {
  if (tag_of(n) != tag::leaf || n->ops != &leaf_node<T>::table || is_taken(n)) [[unlikely]] {
    check_leaf(n, typeid(T));
  }
  return leaf_node<T>::of(n);
}

template <std::move_constructible T>
T take_leaf_value(node* n) {
  check_leaf(n, typeid(T));
  if (n->is_taken.exchange(true, std::memory_order_relaxed)) check_leaf(n, typeid(T));
  return std::move(leaf_node<T>::of(n));
}

}  // namespace angelic::detail
