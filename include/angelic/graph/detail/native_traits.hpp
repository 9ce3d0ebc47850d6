#pragma once

// What can really be done with a native type. Containers, pairs, variants and the structs that hold
// them claim to be comparable or copyable whatever is inside, and then fail to compile.

#include <concepts>
#include <cstddef>
#include <ostream>
#include <type_traits>
#include <utility>

namespace angelic::detail {

template <class T>
concept variant_like =
    requires(const T& x) { x.valueless_by_exception(); } || requires(const T& x) { x.which(); };

template <class T>
concept tuple_like = requires { std::tuple_size<T>::value; };

/// Whether `Trait` holds of `T` and of its parts. A type that comes round again is taken on trust.
template <template <class, class...> class Trait, class T, class... Outer>
constexpr bool holds_deeply();

template <template <class, class...> class Trait, class... Outer, template <class...> class Holder,
          class... Parts>
constexpr bool holds_of_arguments(std::type_identity<Holder<Parts...>> /*unused*/) {
  return (holds_deeply<Trait, std::remove_cv_t<Parts>, Outer...>() && ...);
}

template <template <class, class...> class Trait, class T, class... Outer>
constexpr bool holds_deeply() {
  if constexpr ((std::same_as<T, Outer> || ...)) {  // NOLINT(bugprone-branch-clone)
    return true;
  } else if constexpr (!Trait<T, Outer...>::value) {
    return false;
  } else if constexpr (requires { typename T::value_type; }) {
    return holds_deeply<Trait, std::remove_cv_t<typename T::value_type>, T, Outer...>();
  } else if constexpr ((tuple_like<T> || variant_like<T>)&&requires {
                         holds_of_arguments<Trait>(std::type_identity<T>());
                       }) {
    return holds_of_arguments<Trait, T, Outer...>(std::type_identity<T>());
  } else {
    return true;
  }
}

template <class T, class... Outer>
struct has_equality : std::bool_constant<std::equality_comparable<T>> {};

template <class T>
concept comparable = holds_deeply<has_equality, T>();

template <class T, class... Outer>
struct has_copy;

// These initialise any member of an aggregate, but the second is ill-formed for a move-only one.
struct any_member {
  template <class Member>
  operator Member() const;
};

template <class... Outer>
struct copied_member {
  template <class Member>
  operator Member() const;
  template <class Member>
    requires(!holds_deeply<has_copy, Member, Outer...>())
  operator Member() const = delete;
};

/// Whether an aggregate has a move-only member among its first 32.
template <class T, class Copied, std::size_t... I>
constexpr bool has_move_only_member(std::index_sequence<I...> /*unused*/) {
  constexpr std::size_t count = sizeof...(I);
  if constexpr (requires { T{(void(I), any_member())...}; }) {
    if constexpr (!requires { T{(void(I), Copied())...}; }) {
      return true;
    } else if constexpr (count < 32 && requires { T{any_member(), (void(I), any_member())...}; }) {
      return has_move_only_member<T, Copied>(std::make_index_sequence<count + 1>());
    }
    return false;
  } else if constexpr (count < 32) {  // a later member may have no default
    return has_move_only_member<T, Copied>(std::make_index_sequence<count + 1>());
  } else {
    return false;
  }
}

template <class T, class... Outer>
struct has_copy : std::is_copy_constructible<T> {};

template <class T, class... Outer>
  requires std::is_class_v<T> && std::is_aggregate_v<T> && std::is_copy_constructible_v<T> &&
           (!std::is_trivially_copy_constructible_v<T>)
struct has_copy<T, Outer...>
    : std::bool_constant<
          !has_move_only_member<T, copied_member<T, Outer...>>(std::index_sequence<0>())> {};

template <class T>
concept copyable = holds_deeply<has_copy, T>();

template <class T>
inline constexpr bool has_output = requires(std::ostream& out, const T& x) { out << x; };

template <template <class...> class Holder, class... Parts>
  requires variant_like<Holder<Parts...>>
inline constexpr bool has_output<Holder<Parts...>> =
    requires(std::ostream& out, const Holder<Parts...>& x) { out << x; } &&
    (has_output<Parts> && ...);

template <class T>
void print_native(std::ostream& out, const T& x) {
  if constexpr (std::same_as<T, bool>) {
    out << (x ? "true" : "false");
  } else if constexpr (requires { x.is_initialized(), x.get_ptr(); }) {
    // As Boost.Optional would, whose own << compiles only with a further header.
    x ? print_native(out << ' ', *x) : void(out << "--");
  } else if constexpr (has_output<T>) {
    out << x;
  } else {
    out << "<value>";
  }
}

}  // namespace angelic::detail
