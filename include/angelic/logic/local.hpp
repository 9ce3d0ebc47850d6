#pragma once

// Locally angelic choice inside CFP. With B ∨ False for B, a branch wins as soon as it has a value,
// whatever is then done with that value. The ten rules hold with no condition of strictness.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/derived.hpp>

namespace angelic::logic::local {

ANGELIC_DECL formula restriction(const formula& a, const formula& b);
ANGELIC_DECL formula concurrency(const formula& b);

ANGELIC_DECL theorem rest_intro(const theorem& either, const theorem& both);

ANGELIC_DECL theorem rest_bind(const theorem& restricted, const theorem& next);

ANGELIC_DECL theorem rest_return(const formula& a, const theorem& b);

ANGELIC_DECL theorem rest_mp(const theorem& restricted, const theorem& a);

ANGELIC_DECL theorem rest_efq(const formula& b);

ANGELIC_DECL theorem conc_return(const theorem& b);

ANGELIC_DECL theorem conc_mp(const theorem& a_to_b, const theorem& concurrent);

// These three never look inside B.
using logic::conc_lem;
using logic::rest_antimon;
using logic::rest_stab;

}  // namespace angelic::logic::local

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/local.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
