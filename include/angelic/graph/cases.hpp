#pragma once

// Ways to wait for a head. Each returns at once; its callable runs at most once, as one step, when
// the result is needed and the subject has arrived. If the subject is ⊥, so is the result.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/head.hpp>

#include <concepts>
#include <optional>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

/// What a strict callable is given: a native value itself, or else the head.
template <class T>
using argument_t = const std::conditional_t<structured<T>, head<T>, T>&;

/// A callable that takes an `Argument`, or nothing.
template <class F, class Argument>
concept clause = std::invocable<F&, Argument> || std::invocable<F&>;

template <class F, class Argument>
struct clause_result : lifted<std::invoke_result_t<F&>> {};
template <class F, class Argument>
  requires std::invocable<F&, Argument>
struct clause_result<F, Argument> : lifted<std::invoke_result_t<F&, Argument>> {};
template <class F, class Argument>
using clause_result_t = typename clause_result<F, Argument>::type;

template <class Argument, clause<const Argument&> F>
ANGELIC_INLINE ref run_clause(F& f, const Argument& argument) {
  if constexpr (std::invocable<F&, const Argument&>) {
    return invoke_lifted(f, argument);
  } else {
    return invoke_lifted(f);
  }
}

template <class T, std::size_t I>
using child_t = const lazy<part_t<T, I>>&;

template <tag Tag, class T, std::invocable<child_t<T, 0>, child_t<T, 1>> F>
ANGELIC_INLINE auto case_binary(lazy<T>& subject, F& f) {
  const auto glue = [](node* n, F& g) {
    expect(Tag, n);
    return invoke_lifted(g, *borrowed<lazy<part_t<T, 0>>>(n->first),
                         *borrowed<lazy<part_t<T, 1>>>(n->second));
  };
  return wrap<result_t<F&, child_t<T, 0>, child_t<T, 1>>>(
      make_glued(&access::of(subject), glue, f));
}

}  // namespace detail

/// Strict application. `f` takes a `const T&` if `T` is native, a `head<T>` if not, or nothing.
template <class T, detail::clause<detail::argument_t<T>> F>
ANGELIC_INLINE lazy<detail::clause_result_t<F, detail::argument_t<T>>> then(lazy<T> x, F f) {
  using namespace detail;
  const auto glue = [](node* n, F& g) {
    if constexpr (structured<T>) {
      return run_clause(g, *borrowed<head<T>>(n));
    } else {
      return run_clause(g, leaf_value<T>(n));
    }
  };
  return wrap<clause_result_t<F, argument_t<T>>>(make_glued(&access::of(x), glue, f));
}

/// Each clause takes the lazy contents of its constructor, or nothing. Their results must have
/// equal types, or one must be `D`.
template <detail::shaped<detail::form::sum> T, detail::clause<detail::child_t<T, 0>> OnLeft,
          detail::clause<detail::child_t<T, 1>> OnRight,
          class L = detail::clause_result_t<OnLeft, detail::child_t<T, 0>>,
          class R = detail::clause_result_t<OnRight, detail::child_t<T, 1>>>
  requires detail::viewable_as<R, L> || std::same_as<R, D>
ANGELIC_INLINE auto case_sum(lazy<T> x, OnLeft on_left, OnRight on_right) {
  using namespace detail;
  const auto glue = [](node* n, OnLeft& l, OnRight& r) {
    if (tag_of(n) == tag::left) return run_clause(l, *borrowed<lazy<part_t<T, 0>>>(n->first));
    if (tag_of(n) != tag::right) throw_mismatch("Left or Right", n);
    return run_clause(r, *borrowed<lazy<part_t<T, 1>>>(n->first));
  };
  learn_if_erased<L, R>();
  learn_if_erased<R, L>();
  return wrap<std::conditional_t<std::same_as<R, D>, D, L>>(
      make_glued(&access::of(x), glue, on_left, on_right));
}

/// `f` takes the two lazy halves of a Pair.
template <detail::shaped<detail::form::product> T,
          std::invocable<detail::child_t<T, 0>, detail::child_t<T, 1>> F>
ANGELIC_INLINE auto case_pair(lazy<T> x, F f) {
  return detail::case_binary<detail::tag::pair>(x, f);
}

/// `f` takes the two lazy sides of an Amb. Nothing is chosen.
template <detail::shaped<detail::form::choice> T,
          std::invocable<detail::child_t<T, 0>, detail::child_t<T, 1>> F>
ANGELIC_INLINE auto case_amb(lazy<T> x, F f) {
  return detail::case_binary<detail::tag::amb>(x, f);
}

/// `b`, once `a` has a head.
template <class A, class B>
lazy<B> seq(lazy<A> a, lazy<B> b) {
  return then(std::move(a), [b = std::move(b)] { return b; });
}

namespace detail {

/// Whether `x` is a Right, if it is known to be that or a Left.
template <shaped<form::sum> T>
ANGELIC_INLINE std::optional<bool> known_side(const lazy<T>& x) noexcept {
  const node* known = poll_head(access::node_of(x));
  if (known == nullptr || (tag_of(known) != tag::left && tag_of(known) != tag::right)) return {};
  return tag_of(known) == tag::right;
}

/// `f` of whether `x` is a Right, in the manner of match.hpp.
template <shaped<form::sum> T, class F, std::copy_constructible... Args>
  requires std::invocable<F&, bool, const Args&...>
ANGELIC_INLINE lazy<result_t<F&, bool, const Args&...>> match_side(const lazy<T>& x, F f,
                                                                   const Args&... args) {
  if (const std::optional<bool> is_right = known_side(x)) return f(*is_right, args...);
  return then(x, [f = std::move(f), ... kept = args](const head<T>& h) {
    return f(h.is_right(), kept...);
  });
}

}  // namespace detail

/// Left or Right, as `x` is, with Nil inside.
template <detail::shaped<detail::form::sum> T>
lazy<boolean> leftright(lazy<T> x) {
  return detail::match_side(x, [](bool is_right) { return is_right ? right() : left(); });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
