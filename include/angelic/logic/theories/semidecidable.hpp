#pragma once

// A proposition is decidable if it and its negation are semi-decidable. This rests on Rest-Markov,
// so <angelic/logic.hpp> leaves it out.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/derived.hpp>
#include <angelic/logic/markov.hpp>
#include <angelic/logic/theories/naturals.hpp>

namespace angelic::logic::reals {

/// A can be confirmed by searching N for evidence W:
/// (∀n ∈ N. W(n) ∨ ¬W(n)) ∧ ((∃n ∈ N. W(n)) → A) ∧ (A → ¬¬∃n ∈ N. W(n)).
ANGELIC_DECL formula semidecidable(const formula& a, const predicate& evidence);

/// semidecidable(A, yes) → semidecidable(¬A, no) → ⇊(A ∨ ¬A), for Harrop A, yes and no.
/// The program runs both searches at once.
ANGELIC_DECL theorem decide_by_search(const formula& a, const predicate& yes, const predicate& no);

}  // namespace angelic::logic::reals

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/theories/semidecidable.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
