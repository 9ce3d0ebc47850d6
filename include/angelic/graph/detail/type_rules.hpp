#pragma once

// What the compiler works out about the types of types.hpp.

#include <angelic/graph/types.hpp>

#include <concepts>
#include <cstddef>
#include <type_traits>

namespace angelic::detail {

enum class form { native, untyped, unit, sum, product, function, choice, fix, var };

template <class T>
inline constexpr form form_of = form::native;
template <>
inline constexpr form form_of<D> = form::untyped;
template <>
inline constexpr form form_of<unit> = form::unit;
template <class A, class B>
inline constexpr form form_of<sum<A, B>> = form::sum;
template <class A, class B>
inline constexpr form form_of<product<A, B>> = form::product;
template <class A, class B>
inline constexpr form form_of<function<A, B>> = form::function;
template <class T>
inline constexpr form form_of<choice<T>> = form::choice;
template <class T>
inline constexpr form form_of<fix<T>> = form::fix;
template <std::size_t I>
inline constexpr form form_of<var<I>> = form::var;

template <class T>
concept structured = form_of<T> != form::native;

template <bool... Conditions>
inline constexpr bool all_true = std::conjunction_v<std::bool_constant<Conditions>...>;

// Regularity. `Usable` counts the enclosing binders that no arrow's left side lies between.

template <class T>
inline constexpr bool is_determined = form_of<T> != form::choice && form_of<T> != form::var;
template <class T>
inline constexpr bool is_determined<fix<T>> = is_determined<T>;

template <class T, std::size_t Binders>
inline constexpr bool is_contractive = true;
template <class T, std::size_t Binders>
inline constexpr bool is_contractive<fix<T>, Binders> = is_contractive<T, Binders + 1>;
template <std::size_t I, std::size_t Binders>
inline constexpr bool is_contractive<var<I>, Binders> = I >= Binders;

template <class T, std::size_t Usable = 0>
inline constexpr bool is_regular = std::is_object_v<T> && std::same_as<T, std::remove_cv_t<T>>;
template <class A, class B, std::size_t Usable>
inline constexpr bool is_regular<sum<A, B>, Usable> =
    all_true<is_regular<A, Usable>, is_regular<B, Usable>>;
template <class A, class B, std::size_t Usable>
inline constexpr bool is_regular<product<A, B>, Usable> = is_regular<sum<A, B>, Usable>;
template <class A, class B, std::size_t Usable>
inline constexpr bool is_regular<function<A, B>, Usable> =
    all_true<is_regular<A>, is_regular<B, Usable>>;
template <class T, std::size_t Usable>
inline constexpr bool is_regular<choice<T>, Usable> = is_determined<T> && is_regular<T, Usable>;
template <class T, std::size_t Usable>
inline constexpr bool is_regular<fix<T>, Usable> =
    is_contractive<T, 1> && is_regular<T, Usable + 1>;
template <std::size_t I, std::size_t Usable>
inline constexpr bool is_regular<var<I>, Usable> = I < Usable;

// Substitution of closed types for the variables that are free under `Bound` binders.

template <std::size_t I, class First, class... Rest>
struct nth : nth<I - 1, Rest...> {};
template <class First, class... Rest>
struct nth<0, First, Rest...> : std::type_identity<First> {};

template <class T, std::size_t Bound, class... Values>
struct closed : std::type_identity<T> {};
template <class T, std::size_t Bound, class... Values>
using closed_t = typename closed<T, Bound, Values...>::type;

template <template <class...> class C, class... Parts, std::size_t Bound, class... Values>
  requires(structured<C<Parts...>> && form_of<C<Parts...>> != form::fix)
struct closed<C<Parts...>, Bound, Values...>
    : std::type_identity<C<closed_t<Parts, Bound, Values...>...>> {};
template <class T, std::size_t Bound, class... Values>
struct closed<fix<T>, Bound, Values...>
    : std::type_identity<fix<closed_t<T, Bound + 1, Values...>>> {};
template <std::size_t I, std::size_t Bound, class... Values>
  requires(I >= Bound)
struct closed<var<I>, Bound, Values...> : nth<I - Bound, Values...> {};

/// `T` unfolded until it does not begin with `fix`.
template <class T>
struct shape : std::type_identity<T> {};
template <class T>
  requires is_regular<fix<T>>
struct shape<fix<T>> : shape<closed_t<T, 0, fix<T>>> {};
template <class T>
using shape_t = typename shape<T>::type;

/// A value of `T` can begin with a constructor of form `F`.
template <class T, form F>
concept shaped = form_of<shape_t<T>> == F || std::same_as<T, D>;

template <class T, std::size_t I>
struct part : std::type_identity<D> {};
template <template <class...> class C, class... Parts, std::size_t I>
  requires structured<C<Parts...>>
struct part<C<Parts...>, I> : nth<(I < sizeof...(Parts) ? I : 0), Parts...> {};

/// The type of child `I` of a value of `T`.
template <class T, std::size_t I>
using part_t = typename part<shape_t<T>, I>::type;

// Equality of infinite unfoldings: a pair that comes round again is assumed equal.

template <class A, class B, class... Assumed>
constexpr bool is_equivalent() {
  using goal = product<A, B>;
  constexpr form f = form_of<shape_t<A>>;
  if constexpr (std::same_as<shape_t<A>, shape_t<B>> || (std::same_as<goal, Assumed> || ...)) {
    return true;
  } else if constexpr (f != form_of<shape_t<B>> || f == form::native || f >= form::fix) {
    return false;
  } else {
    return is_equivalent<part_t<A, 0>, part_t<B, 0>, goal, Assumed...>() &&
           is_equivalent<part_t<A, 1>, part_t<B, 1>, goal, Assumed...>();
  }
}

/// A `lazy<From>` is a `lazy<To>`.
template <class From, class To>
concept viewable_as = std::same_as<To, D> || is_equivalent<From, To>();

/// `T` with every choice removed. Extraction does not enter functions, so they keep theirs.
template <class T, class... Binders>
struct chosen : std::type_identity<T> {};
template <class T, class... Binders>
using chosen_t = typename chosen<T, Binders...>::type;

template <class A, class B, class... Binders>
struct chosen<sum<A, B>, Binders...>
    : std::type_identity<sum<chosen_t<A, Binders...>, chosen_t<B, Binders...>>> {};
template <class A, class B, class... Binders>
struct chosen<product<A, B>, Binders...>
    : std::type_identity<product<chosen_t<A, Binders...>, chosen_t<B, Binders...>>> {};
template <class A, class B, class... Binders>
struct chosen<function<A, B>, Binders...> : closed<function<A, B>, 0, Binders...> {};
template <class T, class... Binders>
struct chosen<choice<T>, Binders...> : chosen<T, Binders...> {};
template <class T, class... Binders>
struct chosen<fix<T>, Binders...>
    : std::type_identity<fix<chosen_t<T, closed_t<fix<T>, 0, Binders...>, Binders...>>> {};

}  // namespace angelic::detail
