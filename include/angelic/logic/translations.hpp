#pragma once

// What a formula says of a program: its type τ(A), its sequential reading A⁻, and realizability.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/judgements.hpp>
#include <angelic/logic/print.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/type.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic {

/// τ(P): the type of the programs extracted for a well-formed predicate or formula.
ANGELIC_DECL program::type type_of(const predicate& p);

/// A⁻: A without ⇊, and with an implication for each restriction.
ANGELIC_DECL formula sequential(const formula& a);

/// λc. c realizes A, for a well-formed A. The sort of c is "δ", the domain of programs.
ANGELIC_DECL predicate realizability(const formula& a);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/translations.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
