#pragma once

// First-order matching, for instantiation, rewriting and the folding of definitions in print.

#include <angelic/logic/syntax.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace angelic::logic::detail {

/// The variables of a pattern, and the terms found for them so far.
class matcher {
 public:
  matcher() = default;
  explicit matcher(const std::vector<term>& variables) {
    for (const term& x : variables) add(x);
  }

  void add(const term& x) { slots_.push_back({tree(x), nullptr}); }

  /// Extends the assignment so that `pattern` becomes `target`. On failure it is left half done.
  bool match(const expression& pattern, const expression& target) {
    if (pattern->kind == tag::variable) {
      for (slot& s : slots_) {
        if (!same(s.variable, pattern)) continue;
        const bool is_term = target->kind == tag::variable || target->kind == tag::function;
        if (!is_term || target->reach > 0 || target->sorts != pattern->sorts) return false;
        if (!s.value) s.value = target;
        return same(s.value, target);
      }
    }
    if (!same_root(*pattern, *target)) return false;
    if (pattern == target && is_sealed(pattern) && !mentions_a_slot(pattern)) return true;
    for (std::size_t i = 0; i < pattern->parts.size(); ++i) {
      if (!match(pattern->parts[i], target->parts[i])) return false;
    }
    return true;
  }

  /// The term found for `x`, or else `x`.
  term value_of(const term& x) const {
    for (const slot& s : slots_) {
      if (s.value && same(s.variable, tree(x))) return term(s.value);
    }
    return x;
  }

  /// The terms found, if every variable has one.
  std::optional<std::vector<term>> values() const {
    std::vector<term> found;
    for (const slot& s : slots_) {
      if (!s.value) return std::nullopt;
      found.emplace_back(s.value);
    }
    return found;
  }

 private:
  struct slot {
    expression variable;
    expression value;
  };
  bool mentions_a_slot(const expression& e) const {
    return std::ranges::any_of(slots_, [&](const slot& s) { return occurs(s.variable, e); });
  }

  std::vector<slot> slots_;
};

}  // namespace angelic::logic::detail
