#pragma once

// The language of the paper's examples, and the facts about real numbers that their proofs use.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/kernel.hpp>
#include <angelic/logic/language.hpp>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::logic::reals {

/// One sort, "real", with + - * / |x| < <=, and the paper's definitions. Copy it to add your own.
ANGELIC_DECL const language& vocabulary();

}  // namespace angelic::logic::reals

namespace angelic::logic::reals {

/// The axiom of that name.
ANGELIC_DECL theorem fact(std::string_view name);

/// Every axiom that `fact` offers.
ANGELIC_DECL std::vector<named_axiom> axioms();

}  // namespace angelic::logic::reals

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/theories/reals.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
