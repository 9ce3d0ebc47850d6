#pragma once

// From a derivation to its realizer. Trusted for what the program computes; its type is checked.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/monotonicity.hpp>
#include <angelic/logic/simplify.hpp>
#include <angelic/logic/translations.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/typing.hpp>

#include <vector>

namespace angelic::logic {

struct extract_options {
  /// Whether to pass the program through `simplify`.
  bool simplify = true;
};

/// A closed program that realizes the conclusion of `proof` wherever its axioms are true and Nil
/// realizes its assumptions, checked to have `type_of` that conclusion. Assumptions that are not
/// Harrop are refused.
ANGELIC_DECL program::term extract(const theorem& proof, extract_options options = {});

/// A definition for each theorem that has a program, with its type. Where a proof uses an earlier
/// one of these theorems, its program names that definition. Throws `program::syntax_error` for a
/// name that an .amb file cannot have.
ANGELIC_DECL program::script extract(const std::vector<named_theorem>& theorems,
                                     extract_options options = {});

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/extract.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
