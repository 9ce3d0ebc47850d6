#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/term.hpp>

namespace angelic::logic {

/// A program with the same denotation and the same types as `m`, and usually far smaller. It
/// duplicates no work.
ANGELIC_DECL program::term simplify(const program::term& m);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/simplify.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
