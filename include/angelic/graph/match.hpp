#pragma once

// Cases that save a step. If the subject has arrived, the clause runs at once, on the caller's
// stack: so it must be quick, must not throw, and may recur only through a `delay` or a `case`.
// Otherwise it runs later, as that of a `case` does.
//
// The arguments after the clauses are passed on to them, and are copied only if they have to wait.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>

#include <concepts>
#include <cstddef>
#include <utility>

namespace angelic {
namespace detail {

template <class T, std::size_t I>
using borrowed_child = borrowed<lazy<part_t<T, I>>>;

template <tag Tag, class T, class F, std::copy_constructible... Args>
  requires std::invocable<F&, child_t<T, 0>, child_t<T, 1>, const Args&...>
ANGELIC_INLINE auto match_binary(const lazy<T>& x, F& f, const Args&... args) {
  using R = result_t<F&, child_t<T, 0>, child_t<T, 1>, const Args&...>;
  if (const node* n = try_head(access::node_of(x)); n != nullptr && tag_of(n) == Tag) {
    return wrap<R>(invoke_lifted(f, *borrowed_child<T, 0>(n->first),
                                 *borrowed_child<T, 1>(n->second), args...));
  }
  lazy<T> subject = x;
  auto later = [f = std::move(f), ... kept = args](child_t<T, 0> a, child_t<T, 1> b) mutable {
    return f(a, b, std::as_const(kept)...);
  };
  return case_binary<Tag>(subject, later);
}

}  // namespace detail

/// `f(a, b, args...)` for Pair(a, b).
template <detail::shaped<detail::form::product> T, class F, std::copy_constructible... Args>
  requires std::invocable<F&, detail::child_t<T, 0>, detail::child_t<T, 1>, const Args&...>
ANGELIC_INLINE auto match_pair(const lazy<T>& x, F f, const Args&... args) {
  return detail::match_binary<detail::tag::pair>(x, f, args...);
}

/// `f(a, b, args...)` for Amb(a, b). Nothing is chosen.
template <detail::shaped<detail::form::choice> T, class F, std::copy_constructible... Args>
  requires std::invocable<F&, detail::child_t<T, 0>, detail::child_t<T, 1>, const Args&...>
ANGELIC_INLINE auto match_amb(const lazy<T>& x, F f, const Args&... args) {
  return detail::match_binary<detail::tag::amb>(x, f, args...);
}

/// `on_left(a, args...)` for Left(a), and likewise. Their results must have equal types.
template <detail::shaped<detail::form::sum> T, class OnLeft, class OnRight,
          std::copy_constructible... Args,
          class L = detail::result_t<OnLeft&, detail::child_t<T, 0>, const Args&...>>
  requires detail::viewable_as<detail::result_t<OnRight&, detail::child_t<T, 1>, const Args&...>, L>
ANGELIC_INLINE lazy<L> match_sum(const lazy<T>& x, OnLeft on_left, OnRight on_right,
                                 const Args&... args) {
  using namespace detail;
  learn_if_erased<result_t<OnRight&, child_t<T, 1>, const Args&...>, L>();
  auto select = [l = std::move(on_left), r = std::move(on_right)](node* n,
                                                                  const Args&... more) mutable {
    return wrap<L>(tag_of(n) == tag::left
                       ? invoke_lifted(l, *borrowed_child<T, 0>(n->first), more...)
                       : invoke_lifted(r, *borrowed_child<T, 1>(n->first), more...));
  };
  if (known_side(x)) return select(head_of(access::node_of(x)), args...);
  return then(x, [select = std::move(select), ... kept = args](const head<T>& h) mutable {
    static_cast<void>(h.is_left());  // throws unless it is that or a Right
    return select(access::node_of(h), kept...);
  });
}

/// `f(x, args...)`, once `x` has a head: strict application.
template <class T, class F, std::copy_constructible... Args>
  requires std::invocable<F&, const lazy<T>&, const Args&...>
ANGELIC_INLINE auto match_strict(const lazy<T>& x, F f, const Args&... args) {
  using namespace detail;
  using R = result_t<F&, const lazy<T>&, const Args&...>;
  if (has_value(access::node_of(x))) return wrap<R>(invoke_lifted(f, x, args...));
  lazy<T> subject = x;
  return wrap<R>(
      make_thunk(&access::of(subject), [f = std::move(f), ... kept = args](node* n) mutable {
        return invoke_lifted(f, *borrowed<lazy<T>>(n), std::as_const(kept)...);
      }));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
