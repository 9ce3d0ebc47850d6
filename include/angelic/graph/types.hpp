#pragma once

// The paper's types, as tags for `lazy<T>`. Any other object type is native: its values are leaves.

#include <angelic/detail/prologue.hpp>

#include <cstddef>
#include <type_traits>

namespace angelic {

/// The untyped domain: any node at all.
struct D {};

/// 1, whose value is Nil.
struct unit {};

/// A + B: Left or Right.
template <class A, class B>
struct sum {};

/// A × B: Pair.
template <class A, class B>
struct product {};

/// A → B: Fun.
template <class A, class B>
struct function {};

/// A(T): Amb.
template <class T>
struct choice {};

/// A recursive type. It is the same type as its unfolding, and their handles convert freely.
template <class Body>
struct fix {};

/// The variable of the `fix` that lies `Level` binders further out than the nearest.
template <std::size_t Level>
struct var {};

/// The variable of the nearest `fix`.
using self = var<0>;

using boolean = sum<unit, unit>;
using natural = fix<sum<unit, self>>;

template <class T>
using stream = fix<product<T, self>>;

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
