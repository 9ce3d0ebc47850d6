// Reading terms, types and .amb files.
//
// A text is UTF-8, UTF-16 or UTF-32, with any kind of line end. What is not in the language is a
// `syntax_error`; what is past a limit is a `limit_error`.
#pragma once

#include <angelic/program/detail/parser.hpp>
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

namespace detail {

template <class Result>
Result parse(std::string_view text, Result (parser::*read)()) {
  if (text.size() > max_text_size) {
    throw limit_error("the text is longer than the limit of " + std::to_string(max_text_size) +
                      " bytes");
  }
  return parser(text).whole(read);
}

}  // namespace detail

/// The term may have free variables.
inline term parse_term(std::string_view text) {
  return detail::parse(text, &detail::parser::read_term);
}

inline type parse_type(std::string_view text) {
  return detail::parse(text, &detail::parser::read_type);
}

/// Annotations are read but not checked: see `check`.
inline script parse_script(std::string_view text) {
  return detail::parse(text, &detail::parser::read_script);
}

}  // namespace angelic::program
