#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/detail/heap/ref.hpp>
#include <angelic/graph/detail/native_operators.hpp>
#include <angelic/graph/detail/type_rules.hpp>
#include <angelic/graph/types.hpp>

#include <concepts>
#include <type_traits>
#include <utility>

namespace angelic {

template <class T>
class lazy;

namespace detail {

/// The library's way in and out of a handle.
struct access {
  template <class T>
  static ref& of(lazy<T>& x) noexcept {
    return x.node_;
  }
  template <class T>
  static node* node_of(const lazy<T>& x) noexcept {
    return x.node_.or_bottom();
  }
  template <class Handle>
  ANGELIC_INLINE static Handle wrap(ref&& r) noexcept {
    Handle x;
    of(x) = std::move(r);
    return x;
  }
};

template <class T>
ref&& unwrap(lazy<T>&& x) noexcept {
  return std::move(access::of(x));
}

template <class T>
ANGELIC_INLINE lazy<T> wrap(ref&& r) noexcept {
  return access::wrap<lazy<T>>(std::move(r));
}

/// A handle to a node that somebody else keeps alive. It does not count.
template <class Handle>
class borrowed {
 public:
  ANGELIC_INLINE explicit borrowed(node* n) noexcept
      : handle_(access::wrap<Handle>(ref::adopt(n))) {}
  borrowed(const borrowed&) = delete;
  borrowed& operator=(const borrowed&) = delete;
  ANGELIC_INLINE ~borrowed() { static_cast<void>(access::of(handle_).take()); }

  const Handle& operator*() const noexcept { return handle_; }

 private:
  Handle handle_;
};

template <class T>
T type_behind(const lazy<T>*);

/// A `lazy`, or a view derived from one.
template <class X>
concept handle = requires(const std::remove_reference_t<X>* x) { type_behind(x); };

template <handle X>
using type_behind_t = decltype(type_behind(std::declval<const std::remove_reference_t<X>*>()));

}  // namespace detail

/// A value of type `T` that may never arrive: a counted handle to a node of the graph.
///
/// Copies share the node, which is evaluated at most once. Like `std::shared_ptr`, different
/// handles may be used on different threads. A default-constructed or moved-from handle is ⊥.
template <class T>
class lazy {
  static_assert(detail::is_regular<T>,
                "angelic: irregular type. choice<T> needs a T that is neither a choice nor a "
                "variable; the variable of a fix must stand under a constructor, inside its fix "
                "and never left of an arrow; a native type must be an unqualified object type.");

 public:
  lazy() noexcept = default;
  ANGELIC_INLINE lazy(const lazy&) noexcept = default;
  ANGELIC_INLINE lazy(lazy&&) noexcept = default;
  ANGELIC_INLINE lazy& operator=(const lazy&) noexcept = default;
  ANGELIC_INLINE lazy& operator=(lazy&&) noexcept = default;
  ANGELIC_INLINE ~lazy() = default;

  /// Views a node at an equal type, or as `D`. Nothing is copied.
  template <detail::viewable_as<T> U>
  ANGELIC_INLINE lazy(lazy<U> other) noexcept : node_(detail::unwrap(std::move(other))) {
    detail::learn_if_erased<U, T>();
  }

  /// Lazy application: `call(*this, argument)`.
  template <detail::handle X>
    requires detail::shaped<T, detail::form::function> &&
             detail::viewable_as<detail::type_behind_t<X>, detail::part_t<T, 0>>
  auto operator()(X argument) const {
    return call(*this, std::move(argument));
  }

 private:
  friend struct detail::access;
  detail::ref node_;
};

/// Views an untyped node at type `T`. Nothing is checked now: a case that later finds the wrong
/// constructor, or a native value of another type, is ⊥.
template <class T>
  requires std::is_object_v<T>
lazy<T> cast(lazy<D> x) noexcept {
  return detail::wrap<T>(detail::unwrap(std::move(x)));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
