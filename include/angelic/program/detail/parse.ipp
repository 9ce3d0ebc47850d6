#pragma once

#include <angelic/program/detail/parser.hpp>
#include <angelic/program/parse.hpp>

namespace angelic::program {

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

ANGELIC_DECL term parse_term(std::string_view text) {
  return detail::parse(text, &detail::parser::read_term);
}

ANGELIC_DECL type parse_type(std::string_view text) {
  return detail::parse<type>(text, &detail::parser::read_type);
}

ANGELIC_DECL script parse_script(std::string_view text) {
  return detail::parse(text, &detail::parser::read_script);
}

}  // namespace angelic::program
