#pragma once

// The six rules that the paper derives for restriction and concurrency.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/proof.hpp>

namespace angelic::logic {

/// B → B', B ↾ A ⟹ B' ↾ A
ANGELIC_DECL theorem rest_mon(const theorem& b_to_other, const theorem& restricted);

/// B ↾ A0, B ↾ A1, ¬¬(A0 ∨ A1) ⟹ ⇊(B)
ANGELIC_DECL theorem class_orelim(const theorem& if_a0, const theorem& if_a1,
                                  const theorem& covered);

/// B0 ↾ A0, B1 ↾ A1, ¬¬(A0 ∨ A1) ⟹ ⇊(B0 ∨ B1)
ANGELIC_DECL theorem class_either(const theorem& if_a0, const theorem& if_a1,
                                  const theorem& covered);

/// A ⟹ B ↾ ¬A
ANGELIC_DECL theorem rest_absurd(const theorem& a, const formula& b);

/// A ∨ B ⟹ B ↾ ¬A
ANGELIC_DECL theorem rest_exclude(const theorem& a_or_b);

/// (A ∨ B) ↾ A0 ⟹ B ↾ (A0 ∧ ¬A)
ANGELIC_DECL theorem rest_narrow(const theorem& restricted);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/derived.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
