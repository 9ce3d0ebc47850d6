#pragma once

// Streams from streams. A callable takes what `then` would give it, and may be called from several
// threads at once. A result ends where its input does.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/streams/detail/callable.hpp>

#include <concepts>
#include <cstdint>
#include <utility>

namespace angelic::streams {
namespace detail {

using namespace angelic::detail;

template <class Result, std::copy_constructible F, plain_stream S>
lazy<stream<Result>> map_with(const F& f, lazy<S> s) {
  return case_pair(std::move(s), [f](const auto& x, const auto& rest) {
    return pair(then(x, f), map_with<Result, F, S>(f, rest));
  });
}

template <std::copy_constructible P, class T>
lazy<stream<T>> filter_with(const P& p, lazy<stream<T>> s) {
  return case_pair(std::move(s), [p](const lazy<T>& x, const lazy<stream<T>>& rest) {
    return then(then(x, p), [p, x, rest](bool passes) -> lazy<stream<T>> {
      if (passes) return pair(x, filter_with(p, rest));
      return filter_with(p, rest);
    });
  });
}

template <class Result, std::copy_constructible F, class A, class B>
lazy<stream<Result>> zip(const F& f, lazy<stream<A>> s, lazy<stream<B>> t) {
  return case_pair(std::move(s),
                   [f, t = std::move(t)](const lazy<A>& x, const lazy<stream<A>>& xs) {
                     return case_pair(t, [f, x, xs](const lazy<B>& y, const lazy<stream<B>>& ys) {
                       auto both = then(x, [f, x, y] {
                         return then(y, [f, x](argument_t<B> b) {
                           if constexpr (structured<A>) {
                             return f(*peek(x), b);
                           } else {
                             return f(peek(x)->value(), b);
                           }
                         });
                       });
                       return pair(std::move(both), zip<Result>(f, xs, ys));
                     });
                   });
}

}  // namespace detail

/// `f` of each element. That is computed when it is needed, so one that is ⊥ holds up no other.
template <std::move_constructible F, detail::plain_stream S>
lazy<stream<detail::mapped_t<F, S>>> map(F f, lazy<S> s) {
  return detail::map_with<detail::mapped_t<F, S>>(detail::shared_callable(std::move(f)),
                                                  std::move(s));
}

/// The elements for which `p` gives true, as a `bool` or a `lazy<bool>`.
template <std::move_constructible P, detail::plain_stream S>
  requires std::convertible_to<detail::mapped_t<P, S>, bool>
lazy<stream<detail::item_t<S>>> filter(P p, lazy<S> s) {
  return detail::filter_with(detail::shared_callable(std::move(p)),
                             lazy<stream<detail::item_t<S>>>(std::move(s)));
}

/// `f` of the elements at each place, as far as both streams go.
template <std::move_constructible F, detail::plain_stream S, detail::plain_stream T>
lazy<stream<detail::mapped_t<F, S, T>>> zip_with(F f, lazy<S> s, lazy<T> t) {
  return detail::zip<detail::mapped_t<F, S, T>>(detail::shared_callable(std::move(f)),
                                                lazy<stream<detail::item_t<S>>>(std::move(s)),
                                                lazy<stream<detail::item_t<T>>>(std::move(t)));
}

/// The first `n` elements. It ends without waiting for the next.
template <detail::plain_stream S>
lazy<stream<detail::item_t<S>>> take(std::uint64_t n, lazy<S> s) {
  if (n == 0) return empty_stream<detail::item_t<S>>();
  return case_pair(std::move(s), [n](const auto& x, const auto& rest) {
    return pair(x, streams::take<S>(n - 1, rest));
  });
}

/// All but the first `n` elements, which are not computed.
template <detail::plain_stream S>
lazy<stream<detail::item_t<S>>> drop(std::uint64_t n, lazy<S> s) {
  if (n == 0) return s;
  return case_pair(std::move(s),
                   [n](const auto&, const auto& rest) { return streams::drop<S>(n - 1, rest); });
}

}  // namespace angelic::streams

#include <angelic/detail/epilogue.hpp>
