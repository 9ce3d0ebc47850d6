#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/combinators.hpp>
#include <angelic/graph/promised.hpp>

#include <concepts>
#include <type_traits>
#include <utility>

namespace angelic::streams {
namespace detail {

/// `s`, each of whose cells is copied to `echo` as it arrives. The definition reads the copies,
/// which hold no cell that is still to be computed, so there is no cycle of ownership.
/// An element holds the earlier ones until it is computed, so each is tried before its cell
/// arrives.
template <class T>
lazy<stream<T>> echoed(lazy<stream<T>> s, forward_reference<stream<T>> echo) {
  return case_pair(std::move(s),
                   [echo = std::move(echo)](const lazy<T>& x, const lazy<stream<T>>& rest) {
                     const forward_reference<stream<T>> next;
                     lazy<stream<T>> cell = pair(x, echoed(rest, next));
                     if (!peek(x)) cell = unamb(seq(x, cell), after_rivals(512, cell));
                     echo.set(pair(x, next.get()));
                     return cell;
                   });
}

}  // namespace detail

/// The stream `define(itself)`, whose cells may depend on its own earlier ones. Unlike `rec`, it
/// shares them.
template <class T, std::move_constructible F>
  requires std::is_invocable_r_v<lazy<stream<T>>, F&, lazy<stream<T>>>
lazy<stream<T>> feedback(F define) {
  return delay([define = std::move(define)]() mutable {
    const forward_reference<stream<T>> itself;
    return detail::echoed<T>(define(itself.get()), itself);
  });
}

}  // namespace angelic::streams

#include <angelic/detail/epilogue.hpp>
