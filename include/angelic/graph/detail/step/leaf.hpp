#pragma once

#include <angelic/graph/detail/heap/make.hpp>
#include <angelic/graph/detail/step/failure.hpp>

#include <concepts>
#include <ostream>
#include <type_traits>
#include <typeinfo>
#include <utility>

namespace angelic::detail {

// Containers, pairs and variants claim to be comparable or copyable whatever they hold, and then
// fail to compile. `deeply` asks the question of their parts too.
template <template <class> class Trait, class T>
struct deeply : Trait<T> {};

template <template <class> class Trait, template <class...> class Holder, class... Parts>
  requires(!requires { typename Holder<Parts...>::value_type; }) &&
          (
              requires { std::tuple_size<Holder<Parts...>>::value; } ||
              requires(Holder<Parts...> h) { h.valueless_by_exception(); })
struct deeply<Trait, Holder<Parts...>>
    : std::conjunction<Trait<Holder<Parts...>>, deeply<Trait, std::remove_cv_t<Parts>>...> {};

template <template <class> class Trait, class T>
  requires(!std::same_as<typename T::value_type, T>)
struct deeply<Trait, T>
    : std::conjunction<Trait<T>, deeply<Trait, std::remove_cv_t<typename T::value_type>>> {};

template <class T>
struct has_equality : std::bool_constant<std::equality_comparable<T>> {};

template <class T>
concept comparable = deeply<has_equality, T>::value;

template <class T>
concept copyable = deeply<std::is_copy_constructible, T>::value;

template <std::destructible T>
struct leaf_node : with_payload<node, T> {
  static constexpr auto equality() noexcept -> bool (*)(const node*, const node*) {
    if constexpr (comparable<T>) {
      return
          [](const node* a, const node* b) -> bool { return leaf_node::of(a) == leaf_node::of(b); };
    } else {
      return nullptr;
    }
  }

  static void print(std::ostream& out, const node* self) {
    if constexpr (std::same_as<T, bool>) {
      out << (leaf_node::of(self) ? "true" : "false");
    } else if constexpr (requires { out << leaf_node::of(self); }) {
      out << leaf_node::of(self);
    } else {
      out << "<value>";
    }
  }

  static constexpr leaf_code table{{nullptr, leaf_node::dropper}, &typeid(T), equality(), &print};
};

inline const leaf_code& code_of_leaf(const node* leaf) noexcept {
  return *static_cast<const leaf_code*>(leaf->ops);
}

template <class V, std::destructible T = std::decay_t<V>>
ANGELIC_INLINE ref make_leaf(V&& v) {
  return leaf_node<T>::make(tag::leaf, &leaf_node<T>::table, nullptr, std::forward<V>(v));
}

/// The value in a leaf, checked: an untyped graph may hold anything.
template <std::destructible T>
const T& leaf_value(node* n) {
  const std::type_info& found = *code_of_leaf(expect(tag::leaf, n)).type;
  if (&found != &typeid(T) && found != typeid(T)) [[unlikely]] {
    throw_mismatch("a native value of another type", n);
  }
  return leaf_node<T>::of(n);
}

}  // namespace angelic::detail
