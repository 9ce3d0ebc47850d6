#pragma once

// Streams from a rule, or from a range.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/streams/detail/callable.hpp>

#include <concepts>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace angelic::streams {
namespace detail {

using namespace angelic::detail;

template <class X>
lazy<typename lifted<X>::type> as_lazy(X&& x) {
  if constexpr (handle<X>) {
    return std::forward<X>(x);
  } else {
    return value(std::forward<X>(x));
  }
}

template <class T, std::copy_constructible F>
lazy<stream<T>> iterate_from(const lazy<T>& x, const F& f) {
  return pair(x, delay([x, f] {
                const lazy<T> next = then(x, f);
                return then(next, [next, f] { return iterate_from(next, f); });
              }));
}

/// Only the last cell that has been made holds this, so one step at a time uses it.
template <std::ranges::input_range R>
struct cursor {
  R range;
  std::optional<std::ranges::iterator_t<R>> at{};
  bool has_read = false;
};

template <std::ranges::input_range R>
using range_item_t = typename lifted<std::ranges::range_value_t<R>>::type;

template <std::ranges::input_range R>
lazy<stream<range_item_t<R>>> read_on(std::shared_ptr<cursor<R>> c) {
  return delay([c = std::move(c)]() -> lazy<stream<range_item_t<R>>> {
    if (!c->at) c->at.emplace(std::ranges::begin(c->range));
    if (std::exchange(c->has_read, false)) ++*c->at;
    if (*c->at == std::ranges::end(c->range)) return empty_stream<range_item_t<R>>();
    using item = std::ranges::range_value_t<R>;
    const auto read = [&]() -> item {
      if constexpr (copyable<item>) {
        return **c->at;
      } else {
        return std::ranges::iter_move(*c->at);
      }
    };
    auto cell = pair(as_lazy(read()), read_on(c));
    c->has_read = true;  // last, since a step that runs out of memory is repeated
    return cell;
  });
}

}  // namespace detail

/// x, f(x), f(f(x)), … `x` may be lazy. A cell arrives with its element, so none piles up
/// unevaluated.
template <std::move_constructible X, std::move_constructible F,
          class T = typename detail::lifted<X>::type>
  requires std::invocable<const F&, detail::argument_t<T>>
lazy<stream<T>> iterate(X x, F f) {
  auto next = [f = std::move(f)](detail::argument_t<T> last) -> lazy<T> {
    if constexpr (detail::handle<decltype(std::invoke(f, last))>) {
      return std::invoke(f, last);
    } else {
      return value(T(std::invoke(f, last)));
    }
  };
  return detail::iterate_from(detail::as_lazy(std::move(x)),
                              detail::shared_callable(std::move(next)));
}

/// The elements of a range, which is kept, and is read as far as the stream is. They may be lazy.
template <std::ranges::input_range R>
  requires std::move_constructible<R>
lazy<stream<detail::range_item_t<R>>> from_range(R range) {
  return detail::read_on(std::make_shared<detail::cursor<R>>(detail::cursor<R>{std::move(range)}));
}

template <std::copy_constructible T>
auto from_range(std::initializer_list<T> elements) {
  return streams::from_range(std::vector<T>(elements));
}

}  // namespace angelic::streams

#include <angelic/detail/epilogue.hpp>
