// From programs to C++ source.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/print.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/typing.hpp>

#include <string>
#include <string_view>

namespace angelic::program {

/// A header that needs only <angelic/graph.hpp>. For each definition it has a function in
/// `name_space`, which builds the value anew. That is a `lazy` of the annotated type, with `D` for
/// its type variables, or a `lazy<D>` if there is no annotation.
///
/// Throws `type_error` if an annotation does not hold, and `syntax_error` if `name_space` is not a
/// C++ name.
ANGELIC_DECL std::string emit_cpp(const script& program, std::string_view name_space);

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/emit.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
