#pragma once

// A lemma that is being given its premises one by one, while its variables are found by matching.

#include <angelic/logic/detail/context.hpp>
#include <angelic/logic/proof.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace angelic::logic::detail {

class lemma_application {
 public:
  /// `terms` are for its first variables.
  lemma_application(const theorem& lemma, std::vector<term> terms)
      : lemma_(lemma), rest_(lemma.conclusion()), terms_(std::move(terms)) {
    while (!terms_.empty() && rest_.kind() == formula_kind::universal) open_variable();
  }

  /// Moves on to the next premise, and says whether there is one.
  bool has_premise() {
    while (rest_.kind() == formula_kind::universal) open_variable();
    return rest_.kind() == formula_kind::implication;
  }

  [[nodiscard]] formula premise() const { return rest_.left(); }

  void give(const theorem& proof) {
    plan_.emplace_back(proof);
    rest_ = rest_.right();
  }

  /// The name of a variable of `a` that has no value yet; empty if there is none.
  [[nodiscard]] std::string unknown_in(const formula& a) const {
    const auto found =
        std::ranges::find_if(unknowns_, [&](const term& x) { return is_free_in(x, a); });
    return found == unknowns_.end() ? "" : found->name();
  }

  /// Takes values from where `pattern` and `target` run alike. Arithmetic has to settle the rest.
  /// `pattern` is a copy, since learning replaces the formula that it is part of.
  void learn(expression pattern, const expression& target) {
    const auto x =
        std::ranges::find_if(unknowns_, [&](const term& y) { return same(tree(y), pattern); });
    if (x != unknowns_.end() && is_term(target) && target->reach == 0 &&
        target->sorts == pattern->sorts) {
      rest_ = substitute(rest_, *x, term(target));
      for (argument& step : plan_) {
        if (step.index() == 0 && std::get<term>(step) == *x) step = term(target);
      }
      unknowns_.erase(x);
    } else if (pattern != target && !unknowns_.empty() && same_root(*pattern, *target)) {
      for (std::size_t i = 0; i < pattern->parts.size(); ++i)
        learn(pattern->parts[i], target->parts[i]);
    }
  }

  /// The same from the first conclusion of what is left that is like `goal`.
  void learn_from(const formula& goal) {
    formula end = rest_;
    while (!are_alike(end, goal) && end.kind() == formula_kind::implication) {
      end = end.right();
      if (!are_alike(end, goal)) strip_universals(end);
    }
    learn(tree(end), tree(goal));
  }

  theorem finish(const std::optional<formula>& goal) {
    const conditions must{"Application"};
    const auto ends_in_goal = [&] {
      formula end = rest_;
      return are_alike(end, *goal) || (strip_universals(end).size() <= count_universals(*goal));
    };
    while (goal && !ends_in_goal()) open_variable();
    if (goal) learn(tree(rest_), tree(*goal));
    must.require(terms_.empty(), "there are more terms than variables", lemma_.conclusion());
    const std::string open = unknown_in(rest_);
    must.require(open.empty(), "nothing shows the value of " + open + ": give it in [ ]",
                 lemma_.conclusion());
    theorem proof = lemma_;
    for (const argument& step : plan_) {
      const term* t = std::get_if<term>(&step);
      proof = t != nullptr ? forall_elim(proof, *t) : implies_elim(proof, std::get<theorem>(step));
    }
    return proof;
  }

 private:
  static std::size_t count_universals(formula a) { return strip_universals(a).size(); }

  void open_variable() {
    const term x = terms_.empty() ? unknowns_.emplace_back(rest_.fresh_variable()) : terms_.front();
    if (!terms_.empty()) terms_.erase(terms_.begin());
    rest_ = instance(rule::forall_elim, rest_, x);
    plan_.emplace_back(x);
  }

  theorem lemma_;
  formula rest_;
  std::vector<term> terms_;
  std::vector<term> unknowns_;
  std::vector<argument> plan_;
};

}  // namespace angelic::logic::detail
