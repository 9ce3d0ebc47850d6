#pragma once

#include <angelic/graph/cases.hpp>

#include <concepts>
#include <functional>
#include <memory>
#include <type_traits>
#include <utility>

namespace angelic::detail {

/// A callable that every cell of a stream can afford a copy of.
template <std::move_constructible F>
class shared_callable {
 public:
  explicit shared_callable(F f) : f_(hold(std::move(f))) {}

  template <class... Args>
    requires std::invocable<const F&, const Args&...>
  std::invoke_result_t<const F&, const Args&...> operator()(const Args&... args) const {
    if constexpr (is_small) {
      return std::invoke(f_, args...);
    } else {
      return std::invoke(*f_, args...);
    }
  }

 private:
  static constexpr bool is_small = std::is_trivially_copy_constructible_v<F> && sizeof(F) <= 32;

  static auto hold(F&& f) {
    if constexpr (is_small) {
      return f;
    } else {
      return std::make_shared<const F>(std::move(f));
    }
  }

  decltype(hold(std::declval<F>())) f_;
};

/// A type that unfolds to a Pair of an element and itself.
template <class S>
concept plain_stream = shaped<S, form::product> && is_equivalent<part_t<S, 1>, S>();

template <plain_stream S>
using item_t = part_t<S, 0>;

/// What a callable gives for one element of each stream.
template <class F, plain_stream... S>
using mapped_t = result_t<const F&, argument_t<item_t<S>>...>;

}  // namespace angelic::detail
