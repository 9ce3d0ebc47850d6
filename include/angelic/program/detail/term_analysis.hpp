// What the simplifier asks about terms, and its ways to rebuild one. A "let" is (λa. M) N.
#pragma once

#include <angelic/program/term.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace angelic::program::detail::simplification {

using kind = term_kind;

inline bool is_case(const term& m) { return m.kind() >= kind::case_sum; }
inline bool is_application(const term& m) {
  return m.kind() == kind::apply || m.kind() == kind::apply_strict;
}
/// A let, lazy or strict.
inline bool is_let(const term& m) {
  return is_application(m) && m.operand(0).kind() == kind::lambda;
}
inline term let(const std::string& a, const term& value, const term& body) {
  return term::apply(term::lambda(a, body), value);
}

/// For an application or a `case`, the operand that it cannot do without.
inline std::size_t subject_index(const term& m) { return m.kind() == kind::apply_strict ? 1 : 0; }

inline term with_operand(const term& m, std::size_t i, const term& operand) {
  std::vector<term> operands(m.operands().begin(), m.operands().end());
  operands[i] = operand;
  return m.with_operands(std::move(operands));
}

/// A λ or a `case`, with its binders and operands replaced.
inline term rebound(const term& m, const std::vector<std::string>& names,
                    const std::vector<term>& parts) {
  switch (m.kind()) {
    case kind::lambda: return term::lambda(names[0], parts[0]);
    case kind::case_sum: return term::case_sum(parts[0], names[0], parts[1], names[1], parts[2]);
    case kind::case_pair: return term::case_pair(parts[0], names[0], names[1], parts[1]);
    case kind::case_amb: return term::case_amb(parts[0], names[0], names[1], parts[1]);
    default: return m.with_operands(parts);
  }
}

/// Renames every binder to `choose(is_used, names_in_scope)`.
template <class Choose>
term renamed(const term& m, const Choose& choose,
             std::vector<std::pair<std::string, std::string>>& scope) {
  if (m.kind() == kind::variable) {
    const auto found = std::find_if(scope.rbegin(), scope.rend(),
                                    [&](const auto& entry) { return entry.first == m.name(); });
    return found == scope.rend() ? m : term::variable(found->second);
  }
  if (m.operands().empty()) return m;
  std::vector<std::string> names;
  std::vector<term> parts;
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    const std::size_t outer = scope.size();
    for (const std::string& binder : m.binders(i)) {
      names.push_back(choose(m.operand(i).has_free(binder), scope.size()));
      if (names.back() != "_") scope.emplace_back(binder, names.back());
    }
    parts.push_back(renamed(m.operand(i), choose, scope));
    scope.resize(outer);
  }
  return rebound(m, names, parts);
}

/// How a variable is used.
struct usage {
  std::size_t copies = 0;       // Its occurrences.
  std::size_t evaluations = 0;  // How many of them one run can reach; under a λ, more than one.
  bool inspected = false;       // Whether it is the subject of a `case`.
};

inline usage usage_of(const std::string& a, const term& m, bool applied = false) {
  if (!m.has_free(a)) return {};
  if (m.kind() == kind::variable) return {1, 1};
  usage all{0, 0, is_case(m) && m.operand(0).name() == a};
  std::size_t in_clauses = 0;
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    if (std::count(m.binders(i).begin(), m.binders(i).end(), a) != 0) continue;
    const usage part = usage_of(a, m.operand(i), i == 0 && is_application(m));
    all.copies += part.copies;
    all.inspected = all.inspected || part.inspected;
    if (is_case(m) && i > 0) {
      in_clauses = std::max(in_clauses, part.evaluations);
    } else {
      all.evaluations += part.evaluations;
    }
  }
  all.evaluations += in_clauses + (m.kind() == kind::lambda && !applied ? 1 : 0);
  return all;
}

/// Whether `m` is ⊥ whenever `a` is, because it starts by evaluating `a`.
inline bool starts_with(const term& m, const std::string& a) {
  if (is_case(m) || is_application(m)) return starts_with(m.operand(subject_index(m)), a);
  return m.name() == a;
}

/// The ways in which `m` can end other than in `bot`, and whether each is a value.
struct endings {
  std::size_t count = 0;
  bool all_values = true;

  void add(const term& m) {
    if (is_let(m)) return add(m.operand(0).operand(0));
    if (is_case(m)) {
      for (const term& clause : m.operands().subspan(1)) add(clause);
    } else if (m.kind() != kind::bottom) {
      ++count;
      all_values = all_values && is_whnf(m);
    }
  }
};

/// rec λf. λa. M, which is a function whatever M is.
inline bool is_loop(const term& m) {
  return m.kind() == kind::rec && m.operand(0).kind() == kind::lambda &&
         m.operand(0).operand(0).kind() == kind::lambda;
}

}  // namespace angelic::program::detail::simplification
