// Checking and inferring the types of programs.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/errors.hpp>
#include <angelic/program/regularity.hpp>
#include <angelic/program/scheme.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <map>
#include <set>
#include <string>

namespace angelic::program {

/// The types of a term's free variables.
using context = std::map<std::string, type>;

/// Throws `type_error` unless `assumed` ⊢ `m` : `t`.
///
/// A free type variable stands for any regular type, the same one throughout `t` and `assumed`. If
/// it is the operand of an `A` in one of them, it stands for any determined regular type.
ANGELIC_DECL void check(const term& m, const type& t, const context& assumed = {});

/// The most general type of `m`; throws `type_error` if it has none. The type variables of
/// `assumed` keep their names, and stay fixed.
ANGELIC_DECL scheme infer(const term& m, const context& assumed = {});

/// The type of each definition: its annotation, checked, or else its most general type. Each use of
/// a definition may take another instance of it.
ANGELIC_DECL std::map<std::string, scheme> infer(const script& program);

/// Throws `type_error` unless every annotation holds. A definition that no annotated one needs
/// may be untypable.
ANGELIC_DECL void check(const script& program);

/// The type, and then a comment that names the determined variables which no `A` in it shows.
ANGELIC_DECL std::string to_string(const scheme& s);

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/typing.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
