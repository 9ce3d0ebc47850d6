#pragma once

// Rewriting with equations ∀x1…∀xn (l = r), from left to right.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/proof.hpp>

#include <optional>
#include <string>
#include <vector>

namespace angelic::logic {

/// Finds the first instance of l in the conclusion of `a`, and replaces it wherever it occurs.
ANGELIC_DECL theorem rewrite(const theorem& equation, const theorem& a);

/// Proves `goal` from `a`, if the equations rewrite both to the same formula.
ANGELIC_DECL theorem rewrite_to(const formula& goal, theorem a,
                                const std::vector<theorem>& equations);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/rewrite.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
