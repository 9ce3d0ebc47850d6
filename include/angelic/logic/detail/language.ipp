#pragma once

#include <angelic/logic/detail/parser.hpp>
#include <angelic/logic/language.hpp>

namespace angelic::logic {
namespace detail {

template <std::copy_constructible Result>
Result read_whole(const vocabulary& names, std::string_view text, Result (parser::*read)()) {
  lexer in(text);
  Result result = (parser(names, in).*read)();
  in.expect_end();
  return result;
}

}  // namespace detail

ANGELIC_DECL language& language::define(std::string_view text) {
  names_.entries.push_back(detail::read_whole(names_, text, &detail::parser::read_definition));
  return *this;
}

ANGELIC_DECL logic::term language::term(std::string_view text) const {
  return detail::read_whole(names_, text, &detail::parser::read_term);
}

ANGELIC_DECL logic::formula language::formula(std::string_view text) const {
  return detail::read_whole(names_, text, &detail::parser::read_formula);
}

ANGELIC_DECL logic::predicate language::predicate(std::string_view text) const {
  return detail::read_whole(names_, text, &detail::parser::read_predicate);
}

ANGELIC_DECL std::string language::name_in(std::string_view text,
                                           const std::vector<std::string_view>& signs) {
  detail::lexer in(text);
  const bool is_sign = std::find(signs.begin(), signs.end(), in.peek().text) != signs.end();
  const detail::token name = is_sign ? in.take() : in.expect_name();
  in.expect_end();
  return name.text;
}

}  // namespace angelic::logic
