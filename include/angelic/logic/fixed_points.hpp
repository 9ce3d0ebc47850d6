#pragma once

// Derived rules for μ and ν: folding, unfolding, and the strong forms of (co)induction.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/monotonicity.hpp>

#include <vector>

namespace angelic::logic {

/// P ∩ Q and P ∪ Q.
ANGELIC_DECL predicate intersection_of(const predicate& p, const predicate& q);
ANGELIC_DECL predicate union_of(const predicate& p, const predicate& q);

/// Φ, for μΦ or νΦ.
ANGELIC_DECL predicate_operator operator_of(const predicate& fixed_point);

/// μΦ(t) ⟹ Φ(μΦ)(t), and the same for ν.
ANGELIC_DECL theorem unfold(const theorem& fixed);

/// Φ(μΦ)(t) ⟹ μΦ(t), which is `goal`, and the same for ν.
ANGELIC_DECL theorem fold(const formula& goal, const theorem& unfolded);

/// Φ(P ∩ μΦ) ⊆ P ⟹ μΦ ⊆ P
ANGELIC_DECL theorem strong_induction(const predicate_operator& phi, const predicate& p,
                                      const theorem& step);

/// Φ(P) ∩ μΦ ⊆ P ⟹ μΦ ⊆ P
ANGELIC_DECL theorem half_strong_induction(const predicate_operator& phi, const predicate& p,
                                           const theorem& step);

/// P ⊆ Φ(P ∪ νΦ) ⟹ P ⊆ νΦ
ANGELIC_DECL theorem strong_coinduction(const predicate_operator& phi, const predicate& p,
                                        const theorem& step);

/// P ⊆ Φ(P) ∪ νΦ ⟹ P ⊆ νΦ
ANGELIC_DECL theorem half_strong_coinduction(const predicate_operator& phi, const predicate& p,
                                             const theorem& step);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/fixed_points.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
