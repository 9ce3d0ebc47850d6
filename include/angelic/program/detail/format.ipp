#pragma once

#include <angelic/program/format.hpp>
#include <angelic/program/print.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace angelic::program {
namespace detail {

/// Whether `m` has a variable that would be read as a word of `let`.
inline bool names_a_let_word(const term& m) {
  const auto is_word = [](const std::string& name) { return name == "let" || name == "in"; };
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    if (std::ranges::any_of(m.binders(i), is_word) || names_a_let_word(m.operand(i))) return true;
  }
  return is_word(m.name());
}

inline void add_names(const type& t, std::set<std::string>& names) {
  names.insert(t.name());
  for (const type& operand : t.operands()) add_names(operand, names);
}

/// `t`, with a variable for each part that has an alias. Those are added to `used`.
inline type with_aliases(const type& t, const std::vector<type_alias>& aliases,
                         std::set<std::string>& used) {
  const auto found = std::ranges::find(aliases, t, &type_alias::meaning);
  if (found != aliases.end()) return type::variable(*used.insert(found->name).first);
  std::vector<type> operands;
  for (const type& operand : t.operands()) operands.push_back(with_aliases(operand, aliases, used));
  return t.with_operands(std::move(operands));
}

inline std::string short_text(const type& t) {
  std::string out;
  write_type(out, t, 0, true);
  return out;
}

/// Those whose names no type variable has, and no other alias.
inline std::vector<type_alias> usable_aliases(const script& program,
                                              const std::vector<type_alias>& aliases) {
  std::set<std::string> taken;
  for (const definition& next : program.definitions()) {
    if (next.annotation) add_names(*next.annotation, taken);
  }
  std::vector<type_alias> usable;
  for (const type_alias& alias : aliases) {
    require_name(alias.name, type_keywords);
    if (!alias.meaning.is_closed())
      throw syntax_error("the alias '" + alias.name + "' is not closed");
    if (taken.insert(alias.name).second) usable.push_back(alias);
  }
  return usable;
}

inline std::string formatted(const definition& d) {
  constexpr std::size_t width = 100;
  const bool has_sugar = d.name != "type" && !names_a_let_word(d.body);
  std::string head;
  const term* body = &d.body;
  for (; has_sugar && body->kind() == term_kind::lambda; body = &body->operand(0)) {
    head.append(" ").append(body->binders(0)[0]);
  }
  return term_printer::print_after(d.name + head + " = ", *body, width, has_sugar) + ";\n";
}

}  // namespace detail

ANGELIC_DECL std::string format(const script& program, const std::vector<type_alias>& aliases) {
  const std::vector<type_alias> usable = detail::usable_aliases(program, aliases);
  std::set<std::string> used;
  std::string definitions;
  for (const definition& next : program.definitions()) {
    definitions += '\n';
    if (next.annotation) {
      definitions += next.name + " : " +
                     detail::short_text(detail::with_aliases(*next.annotation, usable, used)) +
                     ";\n";
    }
    definitions += detail::formatted(next);
  }
  std::string out;
  for (const type_alias& alias : usable) {
    if (used.contains(alias.name))
      out += "type " + alias.name + " = " + detail::short_text(alias.meaning) + ";\n";
  }
  return out + definitions.substr(out.empty() && !definitions.empty() ? 1 : 0);
}

}  // namespace angelic::program
