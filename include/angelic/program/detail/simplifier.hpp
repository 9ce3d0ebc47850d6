// Tidies a program without changing what it denotes.
//
// ⊥ is a value here, so there is no η-rule, no `case` is dropped because its clauses agree, and a
// strict application turns lazy only where that cannot be seen. No computation is duplicated.
#pragma once

#include <angelic/program/detail/term_analysis.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace angelic::program::detail::simplification {

class simplifier {
 public:
  /// `computations` are those free variables of `m` whose value each use computes again.
  explicit simplifier(const term& m, std::set<std::string> computations = {})
      : original_(m),
        computations_(std::move(computations)),
        allowance_(2000 + m.size()),
        scope_(m.free_variables().begin(), m.free_variables().end()) {}

  term run() {
    std::vector<std::pair<std::string, std::string>> scope;
    term m = renamed(
        original_, [&](bool, std::size_t) { return fresh(); }, scope);
    try {
      for (std::size_t i = 0; i < max_passes; ++i) {
        const std::optional<term> next = pass(m);
        if (!next) break;
        m = *next;
      }
    } catch (const limit_error&) {
      // The next pass would outgrow a term's limits; the last one's result is as right.
    }
    return renamed(
        m, [&](bool used, std::size_t depth) { return used ? letter(depth) : "_"; }, scope);
  }

 private:
  static constexpr std::size_t max_passes = 100;
  static constexpr std::size_t max_growth = 200;  // Nodes that one rewrite may copy.

  std::string unless_free(std::string name) const {
    while (original_.has_free(name)) name += '\'';
    return name;
  }
  /// Never ends in a digit, as the names that `substitute` invents do.
  std::string fresh() { return unless_free("v" + std::to_string(++last_name_) + "_"); }
  std::string letter(std::size_t n) const {
    return unless_free(static_cast<char>('a' + n % 26) + (n < 26 ? "" : std::to_string(n / 26)));
  }

  /// Whether copying `m` costs nothing.
  bool is_atom(const term& m) const {
    if (m.operands().empty()) return !computations_.contains(m.name());
    return is_constructor(m) && m.size() <= 3 &&
           std::ranges::all_of(m.operands(), [&](const term& part) { return is_atom(part); });
  }

  bool may_copy(const term& m, std::size_t copies) {
    const std::size_t growth = copies > 1 ? (copies - 1) * m.size() : 0;
    if (growth > std::min(max_growth, allowance_)) return false;
    allowance_ -= growth;
    return true;
  }

  /// `m`, with a fresh name for each of its own binders for which `clashes(name)`.
  template <class Clashes>
  term without_clashes(const term& m, const Clashes& clashes) {
    bool needed = false;
    for (std::size_t i = 0; i < m.operands().size(); ++i) {
      needed = needed || std::any_of(m.binders(i).begin(), m.binders(i).end(), clashes);
    }
    if (!needed) return m;
    std::vector<std::string> names;
    std::vector<term> parts(m.operands().begin(), m.operands().end());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      for (const std::string& binder : m.binders(i)) {
        names.push_back(fresh());
        parts[i] = substitute(parts[i], binder, term::variable(names.back()));
      }
    }
    return rebound(m, names, parts);
  }

  /// Rewrites from the leaves up. Empty if nothing changes.
  std::optional<term> pass(const term& given) {
    if (given.operands().empty()) return std::nullopt;
    term m = without_clashes(given, [&](const std::string& a) { return scope_.contains(a); });
    std::vector<term> parts(m.operands().begin(), m.operands().end());
    bool changed = false;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const bool learns = is_case(m) && i > 0 && parts[0].kind() == kind::variable &&
                          shapes_.emplace(parts[0].name(), pattern(m, i)).second;
      scope_.insert(m.binders(i).begin(), m.binders(i).end());
      if (const std::optional<term> part = pass(parts[i])) {
        parts[i] = *part;
        changed = true;
      }
      for (const std::string& binder : m.binders(i)) scope_.erase(binder);
      if (learns) shapes_.erase(parts[0].name());
    }
    if (changed) m = m.with_operands(std::move(parts));
    if (std::optional<term> next = rewritten(m)) return next;
    return changed ? std::optional(m) : std::nullopt;
  }

  /// What the subject of the `case` is, inside clause `i`.
  static term pattern(const term& m, std::size_t i) {
    const term a = term::variable(m.binders(i).front());
    const term b = term::variable(m.binders(i).back());
    if (m.kind() == kind::case_sum) return i == 1 ? term::left(a) : term::right(a);
    return m.kind() == kind::case_pair ? term::pair(a, b) : term::amb(a, b);
  }

  term reduced(const term& m) { return rewritten(m).value_or(m); }

  std::optional<term> rewritten(const term& m) {
    if (m.kind() == kind::rec) return recursion(m.operand(0));
    if (m.kind() == kind::lambda) return loop_itself(m);
    if (!is_case(m) && !is_application(m)) return std::nullopt;
    const term& subject = m.operand(subject_index(m));
    if (subject.kind() == kind::bottom) return subject;
    if (is_let(subject) || is_case(subject)) {
      if (std::optional<term> moved = moved_inside(m, subject)) return moved;
    }
    const auto shape = shapes_.find(subject.name());
    const term& known = shape == shapes_.end() ? subject : shape->second;
    if (is_case(m)) return selected(m, known);
    const term& f = m.operand(0);
    if (m.kind() == kind::apply) return is_let(m) ? inlined(f, m.operand(1)) : std::nullopt;
    const auto needs = [&](const std::string& a) {
      return !a.empty() && starts_with(f.operand(0), a);
    };
    if (is_whnf(known) || (is_let(m) && (needs(f.binders(0)[0]) || needs(subject.name())))) {
      return reduced(term::apply(f, subject));
    }
    return std::nullopt;
  }

  static std::optional<term> recursion(const term& f) {
    if (f.kind() != kind::lambda) return std::nullopt;
    if (!f.operand(0).has_free(f.binders(0)[0])) return f.operand(0);
    if (starts_with(f.operand(0), f.binders(0)[0])) return term::bottom();
    return std::nullopt;
  }

  /// λa. L a is L if that is a recursive function. In general it is not, since L may be ⊥.
  static std::optional<term> loop_itself(const term& m) {
    const std::string& a = m.binders(0)[0];
    const term& call = m.operand(0);
    if (call.kind() != kind::apply || call.operand(1).kind() != kind::variable ||
        call.operand(1).name() != a)
      return std::nullopt;
    const term& loop = call.operand(0);
    return is_loop(loop) && !loop.has_free(a) ? std::optional(loop) : std::nullopt;
  }

  /// The clause of the `case` that `value` selects.
  std::optional<term> selected(const term& given, const term& value) {
    const bool fits =
        given.kind() == kind::case_sum
            ? value.kind() == kind::left || value.kind() == kind::right
            : value.kind() == (given.kind() == kind::case_pair ? kind::pair : kind::amb);
    if (!fits) return std::nullopt;
    const term m = without_clashes(given, [&](const std::string& a) { return value.has_free(a); });
    const std::size_t clause = value.kind() == kind::right ? 2 : 1;
    term body = m.operand(clause);
    for (std::size_t k = value.operands().size(); k-- > 0;) {
      const term f = term::lambda(m.binders(clause)[k], body);
      body = inlined(f, value.operand(k)).value_or(term::apply(f, value.operand(k)));
    }
    return body;
  }

  /// (λa. M) N, with N put for a if no work is lost by that.
  std::optional<term> inlined(const term& f, const term& value) {
    const std::string& a = f.binders(0)[0];
    const term& body = f.operand(0);
    if (is_atom(value)) return substitute(body, a, value);
    const usage use = usage_of(a, body);
    if ((use.evaluations <= 1 || value.kind() == kind::lambda) && may_copy(value, use.copies)) {
      return substitute(body, a, value);
    }
    if (!use.inspected || !is_constructor(value)) return std::nullopt;
    // Name the fields, so that the constructor itself is free to copy.
    std::vector<term> fields;
    for (std::size_t k = 0; k < value.operands().size(); ++k) {
      fields.push_back(term::variable(fresh()));
    }
    term result = substitute(body, a, value.with_operands(fields));
    for (std::size_t k = 0; k < fields.size(); ++k) {
      result = let(fields[k].name(), value.operand(k), result);
    }
    return result;
  }

  /// Moves `m`, which needs its subject, to where that let or `case` ends.
  std::optional<term> moved_inside(const term& m, const term& subject) {
    const term context = with_operand(m, subject_index(m), term::bottom());
    endings ends;
    ends.add(subject);
    // Copies are worth it only if each learns something from its value.
    const bool ignores_value =
        is_let(m) && !m.operand(0).operand(0).has_free(m.operand(0).binders(0)[0]);
    if (ends.count > 1 && (ignores_value || !ends.all_values || !may_copy(context, ends.count))) {
      return std::nullopt;
    }
    return plugged(context, subject);
  }

  term plugged(const term& context, const term& subject) {
    // `shapes_` is consulted under these binders, so they must hide nothing that it speaks of.
    const auto captures = [&](const std::string& a) {
      return scope_.contains(a) || context.has_free(a);
    };
    if (is_let(subject)) {
      const term f = without_clashes(subject.operand(0), captures);
      return with_operand(subject, 0, f.with_operands({plugged(context, f.operand(0))}));
    }
    if (!is_case(subject)) return reduced(with_operand(context, subject_index(context), subject));
    const term m = without_clashes(subject, captures);
    std::vector<term> parts{m.operand(0)};
    for (const term& clause : m.operands().subspan(1)) parts.push_back(plugged(context, clause));
    return m.with_operands(std::move(parts));
  }

  term original_;
  std::set<std::string> computations_;
  std::size_t allowance_;  // Nodes that may still be copied.
  std::size_t last_name_ = 0;
  std::set<std::string> scope_;         // No binder shadows another while `pass` is inside it.
  std::map<std::string, term> shapes_;  // What the enclosing clauses say of their subjects.
};

}  // namespace angelic::program::detail::simplification
