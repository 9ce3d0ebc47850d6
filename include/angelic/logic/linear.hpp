#pragma once

// Linear arithmetic: a rule beyond CFP, which a theorem lists in `extensions()`.
// <angelic/logic.hpp> leaves it out; include this header to opt in.

#include <angelic/detail/prologue.hpp>

#include <angelic/detail/config.hpp>
#include <angelic/logic/kernel.hpp>

#include <vector>

namespace angelic::logic {

/// Proves `goal` from `facts`, if it follows in every ordered field. It knows the connectives, a ∀
/// in the goal and an ∃ in a fact, and on the sort "real" numerals, + - * / |x|, =, < and ≤. Any
/// other term or formula is an unknown, and so is a product of unknowns.
///
/// Throws `refusal` unless the goal is Harrop, and if it does not follow: then with values for
/// which it fails.
ANGELIC_DECL theorem linear(const formula& goal, const std::vector<theorem>& facts = {});

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/linear.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
