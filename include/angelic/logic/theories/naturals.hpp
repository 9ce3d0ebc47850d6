#pragma once

// The natural numbers as a subset of the reals. Their realizers are unary numerals.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/rewrite.hpp>
#include <angelic/logic/theories/reals.hpp>

namespace angelic::logic::reals {

/// ∀x, y. N(x) → N(y) → N(x + y), by induction on y.
ANGELIC_DECL theorem addition();

/// ∀y ∃x. x - 1 = y, which `rest_markov` asks for.
ANGELIC_DECL theorem predecessor_is_onto();

}  // namespace angelic::logic::reals

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/theories/naturals.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
