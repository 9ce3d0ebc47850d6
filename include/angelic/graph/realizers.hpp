#pragma once

// The programs that realize the rules for restriction and concurrency, and their locally angelic
// variants. Rest-return, Rest-antimon, Rest-mp and Rest-stab are realized by the identity, and so
// have no function here.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/functions.hpp>

#include <concepts>
#include <utility>

namespace angelic {

template <detail::shaped<detail::form::sum> T>
lazy<boolean> rest_intro(lazy<T> b) {
  return leftright(std::move(b));
}

/// `f` is a lazy function, or a callable as for `then`.
template <class T, std::move_constructible F>
  requires detail::handle<F> || detail::clause<F, detail::argument_t<T>>
auto rest_bind(lazy<T> a, F f) {
  if constexpr (detail::handle<F>) {
    return call_strict(std::move(f), std::move(a));
  } else {
    return then(std::move(a), std::move(f));
  }
}

template <class T>
  requires std::is_object_v<T>
lazy<T> rest_efq() {
  return bottom<T>();
}

template <class T>
lazy<choice<T>> conc_lem(lazy<T> a, lazy<T> b) {
  return amb(std::move(a), std::move(b));
}

template <class T>
lazy<choice<T>> conc_return(lazy<T> a) {
  return amb(std::move(a), bottom<T>());
}

template <std::move_constructible F, detail::shaped<detail::form::choice> C>
auto conc_mp(F f, lazy<C> c) {
  return mapamb(std::move(f), std::move(c));
}

/// B → B ∨ False. The result has a head whether or not `x` has.
template <class T>
lazy<sum<T, unit>> up(lazy<T> x) {
  return left(std::move(x));
}

/// A ∨ False → A.
template <detail::shaped<detail::form::sum> T>
lazy<detail::part_t<T, 0>> down(lazy<T> x) {
  return then(std::move(x), [](const head<T>& h) { return h.left(); });
}

/// Conc-mp for locally angelic choice: a side wins as soon as it has a head, before `f` has run.
/// `f` takes the lazy contents of a side.
template <std::copy_constructible F, detail::shaped<detail::form::choice> C,
          class Side = detail::part_t<C, 0>>
  requires std::invocable<const F&, const lazy<detail::part_t<Side, 0>>&>
auto mapamb_local(F f, lazy<C> c) {
  return mapamb([f](const head<Side>& side) { return up(delay([=] { return f(down(side)); })); },
                std::move(c));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
