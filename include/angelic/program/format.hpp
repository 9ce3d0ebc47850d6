// Scripts as text for people to read.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/script.hpp>
#include <angelic/program/type.hpp>

#include <string>
#include <vector>

namespace angelic::program {

/// `type name = meaning;`
struct type_alias {
  std::string name;
  type meaning;
};

/// The text of an .amb file that reads back as `program`. Unlike `to_string` it uses `let`,
/// parameters on the left, short patterns, and those of the aliases that fit. Throws `syntax_error`
/// for an alias that is not closed, or whose name cannot be written.
ANGELIC_DECL std::string format(const script& program, const std::vector<type_alias>& aliases = {});

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/format.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
