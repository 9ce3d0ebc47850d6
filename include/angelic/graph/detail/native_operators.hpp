#pragma once

// A leaf carries no << or ==, since to instantiate those may fail to compile. They are learnt, by
// type, where data is printed or compared, and where a type is about to be forgotten in `D`.

#include <angelic/graph/detail/native_traits.hpp>
#include <angelic/graph/detail/step/leaf.hpp>
#include <angelic/graph/detail/type_rules.hpp>

#include <atomic>
#include <concepts>
#include <ostream>
#include <type_traits>
#include <typeinfo>

namespace angelic::detail {

/// One operator for each type that has been learnt. Entries are static, and are never removed.
template <class Signature>
class ANGELIC_VISIBLE native_operator {
 public:
  native_operator(const std::type_info& type, Signature* function) noexcept
      : type_(type), function_(function), next_(newest.load(std::memory_order_relaxed)) {
    // Release, and acquire in `of`: an entry is complete before it is found.
    while (!newest.compare_exchange_weak(next_, this, std::memory_order_acq_rel)) {
    }
  }

  /// Null if there is none.
  static Signature* of(const node* leaf) noexcept {
    const native_operator* entry = newest.load(std::memory_order_acquire);
    while (entry != nullptr && entry->type_ != type_of_leaf(leaf)) entry = entry->next_;
    return entry != nullptr && !is_taken(leaf) ? entry->function_ : nullptr;
  }

 private:
  static inline constinit std::atomic<const native_operator*> newest{nullptr};

  const std::type_info& type_;
  Signature* function_;
  const native_operator* next_;
};

using native_equality = native_operator<bool(const node*, const node*)>;
using native_output = native_operator<void(std::ostream&, const node*)>;

/// Calls `f` with the identity of each native type in `T`.
template <bool EntersFunctions, class T, class F>
void for_each_native(std::type_identity<T> type, F f) {
  if constexpr (!structured<T>) {
    if constexpr (requires { sizeof(T); }) f(type);
  } else if constexpr (form_of<T> != form::function || EntersFunctions) {
    if constexpr (form_of<T> >= form::sum && form_of<T> <= form::fix) {
      [f]<template <class...> class C, class... Parts>(std::type_identity<C<Parts...>>) {
        (for_each_native<EntersFunctions>(std::type_identity<Parts>(), f), ...);
      }(type);
    }
  }
}

struct output_learner {
  template <class T>
  void operator()(std::type_identity<T> /*unused*/) const noexcept {
    static const native_output entry(typeid(T), [](std::ostream& out, const node* leaf) {
      print_native(out, leaf_node<T>::of(leaf));
    });
  }
};

struct equality_learner {
  template <class T>
  void operator()(std::type_identity<T> /*unused*/) const noexcept {
    if constexpr (comparable<T>) {
      static const native_equality entry(typeid(T), [](const node* a, const node* b) -> bool {
        return leaf_node<T>::of(a) == leaf_node<T>::of(b);
      });
    }
  }
};

template <class T>
void learn_to_print() noexcept {
  for_each_native<false>(std::type_identity<T>(), output_learner());
}

template <class T>
void learn_to_compare() noexcept {
  for_each_native<false>(std::type_identity<T>(), equality_learner());
}

/// Call where a `lazy<From>` is viewed as a `lazy<To>`.
template <class From, class To>
ANGELIC_INLINE void learn_if_erased() noexcept {
  if constexpr (std::same_as<To, D>) {
    for_each_native<true>(std::type_identity<From>(), output_learner());
    for_each_native<true>(std::type_identity<From>(), equality_learner());
  }
}

}  // namespace angelic::detail
