// The conditions on types: contractive, determined, regular, and equal in the limit.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <algorithm>
#include <angelic/program/errors.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace angelic::program {

/// Whether `t`, under its leading `fix`es, is `1`, a sum, a product or a function type.
ANGELIC_DECL bool is_determined(const type& t);

/// Whether no part of `t` has the form `fix a. fix b. ... a`.
ANGELIC_DECL bool is_contractive(const type& t);

/// Whether `t` is contractive, the variable of each `fix` is strictly positive, and the operand of
/// each `A` is determined. A variable is not determined, so `A(a)` is not regular.
ANGELIC_DECL bool is_regular(const type& t);

/// Whether `s` and `t` unfold to the same infinite tree. Throws `type_error` if either is not
/// contractive, since it then has no such tree.
ANGELIC_DECL bool equivalent(const type& s, const type& t);

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/regularity.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
