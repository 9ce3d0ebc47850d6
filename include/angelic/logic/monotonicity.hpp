#pragma once

// The canonical proof that a strictly positive operator is monotone. The kernel checks it like any
// other proof; extraction takes from it the map that (co)induction recurses through.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/proof.hpp>

#include <vector>

namespace angelic::logic {

/// ⊢ P ⊆ Q → Φ(P) ⊆ Φ(Q), for a well-formed, strictly positive Φ.
ANGELIC_DECL theorem monotonicity(const predicate_operator& phi, const predicate& p,
                                  const predicate& q);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/monotonicity.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
