// Reading terms, types and .amb files.
//
// A text is UTF-8, UTF-16 or UTF-32, with any kind of line end. What is not in the language is a
// `syntax_error`; what is past a limit is a `limit_error`.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/errors.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <string>
#include <string_view>

namespace angelic::program {

/// In bytes.
inline constexpr std::size_t max_text_size = std::size_t{2} << 20U;

/// The term may have free variables.
ANGELIC_DECL term parse_term(std::string_view text);

ANGELIC_DECL type parse_type(std::string_view text);

/// Annotations are read but not checked: see `check`.
ANGELIC_DECL script parse_script(std::string_view text);

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/parse.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
