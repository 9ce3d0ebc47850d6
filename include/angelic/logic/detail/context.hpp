#pragma once

// The hypotheses of a proof in a file, and what follows from them without being spelled out. Like
// all of the file reader, it only calls the rules.

#include <angelic/logic/detail/linear_search.hpp>
#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/kernel.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::logic::detail {

/// A μ or ν, other than False.
inline bool is_unfoldable(const formula& a) {
  return a.kind() >= formula_kind::least && a != falsity();
}

/// Whether two expressions may be compared as numbers. Those of one uninterpreted function are
/// compared by their arguments.
inline bool are_numbers(const expression& a, const expression& b) {
  const bool is_arithmetic = a->name == "abs" || a->name.find_first_of("+-*/") == 0;
  return is_term(a) && is_term(b) && a->reach + b->reach == 0 && a->sorts == arity{"real"} &&
         b->sorts == a->sorts && (is_arithmetic || !same_root(*a, *b));
}

/// Whether they are the same but for numbers.
inline bool are_alike(const expression& a, const expression& b) {
  return a == b || are_numbers(a, b) ||
         (same_root(*a, *b) &&
          std::equal(a->parts.begin(), a->parts.end(), b->parts.begin(), are_alike));
}
inline bool are_alike(const formula& a, const formula& b) { return are_alike(tree(a), tree(b)); }

/// `a`, with `hole` for the first number in which it differs from `b`, which is alike.
inline expression with_hole(const expression& a, const expression& b, const term& hole,
                            std::vector<term>& sides) {
  if (are_numbers(a, b)) {
    sides = {term(a), term(b)};
    return tree(hole);
  }
  expressions parts = a->parts;
  std::size_t i = 0;
  while (same(parts[i], b->parts[i])) ++i;
  parts[i] = with_hole(parts[i], b->parts[i], hole, sides);
  return make(a->kind, std::move(parts), a->name, a->sorts, a->index);
}

struct hypothesis {
  std::string name;  // "_" if it has none
  theorem proof;
  std::vector<theorem> facts{};  // what linear arithmetic is told of it
  bool is_split = false;         // one of its cases is a hypothesis too
};

class proof_context {
 public:
  static constexpr std::size_t max_effort = 200'000;

  std::vector<hypothesis> hypotheses;

  void add(std::string name, const theorem& proof) {
    hypotheses.push_back({std::move(name), proof});
    add_facts(proof, true, hypotheses.back().facts);
  }

  void forget_after(std::size_t count) {
    hypotheses.erase(hypotheses.begin() + static_cast<std::ptrdiff_t>(count), hypotheses.end());
  }

  void spend(std::size_t steps = 1) {
    effort_ += steps;
    if (effort_ <= max_effort) return;
    throw refusal("Proof",
                  "a file may take at most " + std::to_string(max_effort) + " steps to check");
  }

  /// Why the last thing that was tried has failed, as lines of an error.
  [[nodiscard]] const std::string& obstacle() const noexcept { return obstacle_; }

  /// `goal` is Harrop.
  std::optional<theorem> by_linear(const formula& goal, std::vector<theorem> facts = {}) {
    for (const hypothesis& h : hypotheses) {
      if (!h.is_split) facts.insert(facts.end(), h.facts.begin(), h.facts.end());
    }
    linear_search search(goal, facts);
    spend(1 + search.operations() / 2000);
    if (search.is_refuted()) return linear_rule::apply(goal, facts, search.certificate());
    if (explains_) obstacle_ = why_unproved(search);
    return std::nullopt;
  }

  /// `goal`, from a fact that says the same up to linear arithmetic and one unfolding.
  std::optional<theorem> convert(const theorem& fact, const formula& goal) {
    const formula& a = fact.conclusion();
    obstacle_.clear();
    if (a == goal) return fact;
    if (a.kind() == formula_kind::restriction && goal.kind() == a.kind() && is_harrop(a.left())) {
      const auto weaker = by_linear(implication(goal.left(), a.left()));
      if (!weaker)
        return failed("the condition " + shown(tree(a.left())) + " does not follow from " +
                      shown(tree(goal.left())));
      return by_equations(a.left() == goal.left() ? fact : rest_antimon(*weaker, fact), goal);
    }
    if (auto same_numbers = by_equations(fact, goal)) return same_numbers;
    if (is_unfoldable(goal) && are_alike(a, unfolded(rule::fold, goal))) {
      const auto inside = by_equations(fact, unfolded(rule::fold, goal));
      return inside ? fold(goal, *inside) : inside;
    }
    if (is_unfoldable(a) && are_alike(unfolded(rule::unfold, a), goal))
      return by_equations(unfold(fact), goal);
    if (!is_harrop(goal)) return std::nullopt;
    std::vector<theorem> facts;
    add_facts(fact, true, facts);
    return by_linear(goal, std::move(facts));
  }

  /// Tries the hypotheses, each side of a disjunction in turn, and for ∃x each c that has x = c in
  /// the formula. What is Harrop is left to linear arithmetic.
  std::optional<theorem> search(const formula& goal) {
    const bool explained = std::exchange(explains_, false);
    std::optional<theorem> found = search_for(goal);
    explains_ = explained;
    return found;
  }

 private:
  static void add_facts(const theorem& proof, bool is_outermost, std::vector<theorem>& facts) {
    const formula& a = proof.conclusion();
    if (a.kind() == formula_kind::conjunction) {
      add_facts(and_left(proof), is_outermost, facts);
      add_facts(and_right(proof), is_outermost, facts);
    } else if (is_harrop(a) || a.kind() == formula_kind::disjunction) {
      facts.push_back(proof);
    }
    if (is_outermost && is_unfoldable(a) &&
        unfolded(rule::unfold, a).kind() == formula_kind::conjunction) {
      add_facts(unfold(proof), false, facts);
    }
  }

  std::optional<theorem> failed(const std::string& why) {
    obstacle_ = "\n  " + why + obstacle_;
    return std::nullopt;
  }

  std::optional<theorem> by_equations(theorem fact, const formula& goal) {
    if (!are_alike(fact.conclusion(), goal)) return std::nullopt;
    while (fact.conclusion() != goal) {
      const term hole = term::fresh("z", "real");
      std::vector<term> sides;
      const formula holed(with_hole(tree(fact.conclusion()), tree(goal), hole, sides));
      const formula equation = equality(sides[0], sides[1]);
      const std::optional<theorem> equal = by_linear(equation);
      if (!equal)
        return explains_ ? failed("it does not follow that " + shown(tree(equation))) : equal;
      fact = congruence(comprehension({hole}, holed), fact, *equal);
    }
    return fact;
  }

  std::optional<theorem> search_for(const formula& goal) {
    spend();
    for (std::size_t i = hypotheses.size(); i-- > 0;) {
      if (hypotheses[i].is_split || is_harrop(goal)) continue;
      if (auto found = by_equations(hypotheses[i].proof, goal)) return found;
    }
    if (is_harrop(goal)) {
      if (auto found = by_linear(goal); found || goal.kind() != formula_kind::existential)
        return found;
    }
    switch (goal.kind()) {
      case formula_kind::conjunction: {
        const auto left = search_for(goal.left());
        const auto right = left ? search_for(goal.right()) : left;
        return right ? and_intro(*left, *right) : right;
      }
      case formula_kind::disjunction: {
        if (const auto left = search_for(goal.left())) return or_left(*left, goal.right());
        const auto right = search_for(goal.right());
        return right ? or_right(goal.left(), *right) : right;
      }
      case formula_kind::implication: {
        add("_", assume(goal.left()));
        const auto right = search_for(goal.right());
        hypotheses.pop_back();
        return right ? implies_intro(goal.left(), *right) : right;
      }
      case formula_kind::existential: return search_witness(goal);
      default: return std::nullopt;
    }
  }

  std::optional<theorem> search_witness(const formula& goal) {
    const term x = goal.fresh_variable();
    std::vector<term> candidates;
    somewhere(tree(goal.at(x)), [&](const expression& e, position) {
      if (e->kind == tag::equality && e->reach == 0 && same(e->parts[0], tree(x)) &&
          !occurs(tree(x), e->parts[1])) {
        candidates.emplace_back(e->parts[1]);
      }
      return false;
    });
    for (const term& c : candidates) {
      if (const auto found = search_for(goal.at(c))) return exists_intro(goal, c, *found);
    }
    return std::nullopt;
  }

  std::string obstacle_;
  bool explains_ = true;
  std::size_t effort_ = 0;
};

}  // namespace angelic::logic::detail
