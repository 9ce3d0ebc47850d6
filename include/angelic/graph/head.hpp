#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/graph/detail/step/leaf.hpp>
#include <angelic/graph/lazy.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>

namespace angelic {

/// What a value begins with.
enum class constructor : std::uint8_t { nil, left, right, pair, fun, amb, native, bottom };

namespace detail {

/// A node that is a head, with its children seen as `Child`. Asking for a part that the node does
/// not have throws `undefined`.
template <class T, template <class> class Child>
class constructor_view : public lazy<T> {
 public:
  [[nodiscard]] constructor kind() const noexcept {
    return static_cast<constructor>(tag_of(top()));
  }

  [[nodiscard]] bool is_left() const
    requires shaped<T, form::sum>
  {
    if (tag_of(top()) == tag::left) return true;
    if (tag_of(top()) != tag::right) throw_mismatch("Left or Right", top());
    return false;
  }
  [[nodiscard]] bool is_right() const
    requires shaped<T, form::sum>
  {
    return !is_left();
  }

  /// What is inside a Left.
  [[nodiscard]] auto left() const
    requires shaped<T, form::sum>
  {
    return child<0>(expect(tag::left, top())->first);
  }
  /// What is inside a Right.
  [[nodiscard]] auto right() const
    requires shaped<T, form::sum>
  {
    return child<1>(expect(tag::right, top())->first);
  }

  /// The halves of a Pair or an Amb.
  [[nodiscard]] auto first() const
    requires shaped<T, form::product> || shaped<T, form::choice>
  {
    return child<0>(binary()->first);
  }
  [[nodiscard]] auto second() const
    requires shaped<T, form::product> || shaped<T, form::choice>
  {
    return child<1>(binary()->second);
  }

  /// A native value, which lives as long as any handle to it. In `D`, name its type.
  template <std::destructible U = T>
    requires(!structured<U>) && (std::same_as<U, T> || std::same_as<T, D>)
  [[nodiscard]] const U& value() const {
    return leaf_value<U>(top());
  }

  /// Moves a native value out, such as a socket. It can be done once: from then on, every handle to
  /// the value finds it `undefined`. Nobody may be using it meanwhile.
  template <std::move_constructible U = T>
    requires(!structured<U>) && (std::same_as<U, T> || std::same_as<T, D>)
  [[nodiscard]] U take_value() const {
    return take_leaf_value<U>(top());
  }

 private:
  [[nodiscard]] node* top() const noexcept { return access::node_of(*this); }

  [[nodiscard]] node* binary() const {
    const bool is_amb =
        form_of<shape_t<T>> == form::choice || (std::same_as<T, D> && tag_of(top()) == tag::amb);
    return expect(is_amb ? tag::amb : tag::pair, top());
  }

  template <std::size_t I>
  ANGELIC_INLINE static auto child(node* n) noexcept {
    return access::wrap<Child<part_t<T, I>>>(ref::share(n));
  }
};

}  // namespace detail

/// A `lazy<T>` whose outermost constructor has arrived. Its parts are still lazy.
template <class T>
class head : public detail::constructor_view<T, lazy> {};

/// The head of `x` if it has arrived. Forces nothing, so the answer depends on timing: use it for
/// shortcuts that do not change the result.
template <class T>
ANGELIC_INLINE std::optional<head<T>> peek(const lazy<T>& x) noexcept {
  detail::node* found = detail::poll_head(detail::access::node_of(x));
  if (found == nullptr || detail::tag_of(found) == detail::tag::failed) return std::nullopt;
  return detail::access::wrap<head<T>>(detail::ref::share(found));
}

/// A copy of `f`, if `x` is `delay(f)` for an `f` of this type, and has not begun. With it a
/// function can recognise its own results. Like `peek`, it is for shortcuts.
template <std::copy_constructible F, class T>
std::optional<F> peek_delayed(const lazy<T>& x) {
  using thunk = detail::thunk_node<detail::glued<detail::delayed, F>>;
  detail::node* const n = detail::access::node_of(x);
  const detail::brief_claim held(n, detail::tag::thunk);
  if (!held || n->ops != &thunk::table) return std::nullopt;
  return thunk::of(n).f;
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
