#pragma once

#include <angelic/program/detail/checker.hpp>
#include <angelic/program/typing.hpp>

namespace angelic::program {

ANGELIC_DECL void check(const term& m, const type& t, const context& assumed) {
  const std::map<std::string, scheme> no_definitions;
  detail::checker checker(no_definitions);
  for (const auto& [name, its_type] : assumed) checker.assume(name, its_type);
  checker.check(m, t);
}

ANGELIC_DECL scheme infer(const term& m, const context& assumed) {
  const std::map<std::string, scheme> no_definitions;
  detail::checker checker(no_definitions);
  for (const auto& [name, its_type] : assumed) checker.assume(name, its_type);
  return checker.infer(m);
}

ANGELIC_DECL std::map<std::string, scheme> infer(const script& program) {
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

ANGELIC_DECL void check(const script& program) {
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

ANGELIC_DECL std::string to_string(const scheme& s) {
  const std::set<std::string> shown = detail::regularity_check::run(s.body);
  std::string hidden;
  for (const std::string& name : s.determined) {
    if (!shown.contains(name)) hidden.append(hidden.empty() ? "  -- determined: " : ", ") += name;
  }
  return to_string(s.body) + hidden;
}

}  // namespace angelic::program
