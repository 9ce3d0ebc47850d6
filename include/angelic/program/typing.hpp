// Checking and inferring the types of programs.
#pragma once

#include <angelic/program/detail/checker.hpp>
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
inline void check(const term& m, const type& t, const context& assumed = {}) {
  const std::map<std::string, scheme> no_definitions;
  detail::checker checker(no_definitions);
  for (const auto& [name, its_type] : assumed) checker.assume(name, its_type);
  checker.check(m, t);
}

/// The most general type of `m`; throws `type_error` if it has none. The type variables of
/// `assumed` keep their names, and stay fixed.
inline scheme infer(const term& m, const context& assumed = {}) {
  const std::map<std::string, scheme> no_definitions;
  detail::checker checker(no_definitions);
  for (const auto& [name, its_type] : assumed) checker.assume(name, its_type);
  return checker.infer(m);
}

/// The type of each definition: its annotation, checked, or else its most general type. Each use of
/// a definition may take another instance of it.
inline std::map<std::string, scheme> infer(const script& program) {
  std::map<std::string, scheme> types;
  std::size_t spent = 0;
  for (const definition& next : program.definitions()) {
    detail::checker checker(types, spent);
    try {
      types.emplace(next.name, next.annotation
                                   ? checker.check(next.body, *next.annotation, next.where)
                                   : checker.infer(next.body));
    } catch (const limit_error& excess) {
      throw limit_error(excess.what(), next.where);
    }
    spent += checker.nodes() + types.at(next.name).body.size();
  }
  return types;
}

/// Throws `type_error` unless every annotation holds. A definition that no annotated one needs
/// may be untypable.
inline void check(const script& program) {
  const auto all = program.definitions();
  std::set<std::string> needed;
  for (auto next = all.rbegin(); next != all.rend(); ++next) {
    if (next->annotation) needed.insert(next->name);
    if (!needed.contains(next->name)) continue;
    needed.insert(next->body.free_variables().begin(), next->body.free_variables().end());
  }
  script typed;
  for (const definition& next : all) {
    if (needed.contains(next.name)) typed.add(next);
  }
  infer(typed);
}

/// The type, and then a comment that names the determined variables which no `A` in it shows.
inline std::string to_string(const scheme& s) {
  const std::set<std::string> shown = detail::regularity_check::run(s.body);
  std::string hidden;
  for (const std::string& name : s.determined) {
    if (!shown.contains(name)) hidden.append(hidden.empty() ? "  -- determined: " : ", ") += name;
  }
  return to_string(s.body) + hidden;
}

}  // namespace angelic::program
