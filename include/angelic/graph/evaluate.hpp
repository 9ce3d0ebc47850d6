#pragma once

// Extraction on the calling thread, without Asio. Races are fair, but nothing runs in parallel, so
// a slow step holds up everything else.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/data.hpp>
#include <angelic/graph/detail/drive/this_thread.hpp>
#include <angelic/graph/lazy.hpp>
#include <angelic/graph/options.hpp>

#include <utility>

namespace angelic {

/// An element of data(x): evaluates all of `x`, and races the sides of each Amb in it.
/// Throws a `no_answer`, or the exception of the step that made a needed part ⊥.
template <class T>
extracted<T> evaluate(lazy<T> x, const options& opts = {}) {
  using namespace detail;
  return to_result<extracted<T>>(detail::evaluate(unwrap(std::move(x)), opts, wanted::everything));
}

/// As much of an element of data(x) as arrives within the limits in `opts`, with ⊥ for the rest.
/// Both halves of a Pair make progress. Throws `cancelled` if a stop is requested.
template <class T>
approximation<T> evaluate_partial(lazy<T> x, const options& opts) {
  using namespace detail;
  return to_result<approximation<T>>(
      detail::evaluate(unwrap(std::move(x)), opts, wanted::what_arrives));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
