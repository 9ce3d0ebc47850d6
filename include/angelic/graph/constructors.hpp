#pragma once

// The constructors of D, native values and suspensions. None of them evaluates anything.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/detail/step/choice.hpp>
#include <angelic/graph/detail/step/leaf.hpp>
#include <angelic/graph/lazy.hpp>

#include <concepts>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

template <class V>
concept native_value =
    !handle<V> && !structured<std::decay_t<V>> && std::constructible_from<std::decay_t<V>, V>;

/// Callables may return a `U`, a `lazy<U>`, or nothing, which stands for Nil.
template <class R>
struct lifted : std::decay<R> {};
template <>
struct lifted<void> : std::type_identity<unit> {};
template <handle R>
struct lifted<R> : std::type_identity<type_behind_t<R>> {};

template <class F, class... Args>
using result_t = typename lifted<std::invoke_result_t<F, Args...>>::type;

template <class F, class... Args>
  requires std::invocable<F&, Args...>
ANGELIC_INLINE ref invoke_lifted(F& f, Args&&... args) {
  using R = std::invoke_result_t<F&, Args...>;
  if constexpr (std::is_void_v<R>) {
    f(std::forward<Args>(args)...);
    return ref::adopt(nil_node());
  } else if constexpr (handle<R>) {
    lazy<type_behind_t<R>> result = f(std::forward<Args>(args)...);
    return unwrap(std::move(result));
  } else {
    return make_leaf(f(std::forward<Args>(args)...));
  }
}

/// The glue of `delay`.
struct delayed {
  template <std::invocable F>
  ANGELIC_INLINE ref operator()(node* /*unused*/, F& f) const {
    return invoke_lifted(f);
  }
};

}  // namespace detail

/// A native C++ value. It may be move-only.
template <detail::native_value V>
ANGELIC_INLINE lazy<std::decay_t<V>> value(V&& v) {
  return detail::wrap<std::decay_t<V>>(detail::make_leaf(std::forward<V>(v)));
}

/// ⊥, and known to be: it loses a race at once, and extracting it throws `undefined`.
template <class T = D>
  requires std::is_object_v<T>
lazy<T> bottom() noexcept {
  return {};
}

/// The stream without elements: ⊥, with the reason `end_of_stream`.
template <class T>
  requires std::is_object_v<T>
lazy<stream<T>> empty_stream() noexcept {
  return detail::wrap<stream<T>>(detail::ref::adopt(detail::end_node()));
}

/// Whatever `f()` gives. `f` runs at most once, when the value is first needed, as one step.
/// If it throws, the value is ⊥ with the exception as its reason.
template <std::invocable F>
ANGELIC_INLINE lazy<detail::result_t<F&>> delay(F f) {
  return detail::wrap<detail::result_t<F&>>(detail::make_glued(nullptr, detail::delayed(), f));
}

/// ⊥, but not known to be: it takes steps for ever, in constant space.
template <class T = D>
  requires std::is_object_v<T>
lazy<T> diverge() {
  return delay([] { return diverge<T>(); });
}

inline lazy<unit> nil() noexcept {
  return detail::wrap<unit>(detail::ref::adopt(detail::nil_node()));
}

/// Left(x). `B` is the type of the other side.
template <class B = unit, class A = unit>
  requires std::is_object_v<B>
ANGELIC_INLINE lazy<sum<A, B>> left(lazy<A> x = nil()) {
  return detail::wrap<sum<A, B>>(
      detail::make_injection(detail::tag::left, detail::unwrap(std::move(x))));
}

/// Right(x). `A` is the type of the other side.
template <class A = unit, class B = unit>
  requires std::is_object_v<A>
ANGELIC_INLINE lazy<sum<A, B>> right(lazy<B> x = nil()) {
  return detail::wrap<sum<A, B>>(
      detail::make_injection(detail::tag::right, detail::unwrap(std::move(x))));
}

template <class A, class B>
ANGELIC_INLINE lazy<product<A, B>> pair(lazy<A> a, lazy<B> b) {
  return detail::wrap<product<A, B>>(detail::make_binary(
      detail::tag::pair, detail::unwrap(std::move(a)), detail::unwrap(std::move(b))));
}

/// Amb(a, b): a pair, until `choose` or an extraction races its sides.
template <class A, detail::viewable_as<A> B>
ANGELIC_INLINE lazy<choice<A>> amb(lazy<A> a, lazy<B> b) {
  detail::learn_if_erased<B, A>();
  return detail::wrap<choice<A>>(detail::make_binary(detail::tag::amb, detail::unwrap(std::move(a)),
                                                     detail::unwrap(std::move(b))));
}

/// Locally angelic choice: a side of `c` that has a head. The choice is made once, at the latest
/// when the value is needed, and `c` is left as it is. The loser stops between steps and keeps its
/// progress.
template <detail::shaped<detail::form::choice> C>
ANGELIC_INLINE lazy<detail::part_t<C, 0>> choose(lazy<C> c) {
  return detail::wrap<detail::part_t<C, 0>>(detail::make_choice(detail::unwrap(std::move(c))));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
