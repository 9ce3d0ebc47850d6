#pragma once

// Tidies an extracted program without changing what it denotes.
//
// ⊥ is a value here, so there is no η-rule, no `case` is dropped because its clauses agree, and a
// strict application turns lazy only where that cannot be seen. No computation is duplicated.
// A "let" is (λa. M) N.

#include <angelic/detail/prologue.hpp>

#include <angelic/program/term.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic {

/// A program with the same denotation and the same types as `m`, and usually far smaller.
ANGELIC_DECL program::term simplify(const program::term& m);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/simplify.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
