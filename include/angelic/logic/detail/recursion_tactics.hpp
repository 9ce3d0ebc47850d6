#pragma once

// Induction and coinduction, from the shape of the goal.

#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/proof.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <variant>
#include <vector>

namespace angelic::logic::detail {

enum class strength : std::uint8_t { plain, strong, half_strong };

/// What is left to prove, and how its proof gives one of the old goal.
struct subgoal {
  formula goal;
  std::function<theorem(const theorem&)> close;
};

/// For a goal μΦ ⊆ P.
inline subgoal by_induction(const formula& goal, strength how) {
  formula inside = goal;
  const std::vector<term> xs = strip_universals(inside);
  conditions{"Induction"}.require(
      inside.kind() == formula_kind::implication && inside.left().kind() == formula_kind::least &&
          inside.left().arguments() == xs,
      "the goal must be ∀x. I(x) → A, for an inductive I: fix other variables first", goal);
  const predicate_operator phi = inside.left().unfolding();
  const predicate p = comprehension(xs, inside.right());
  const predicate given = how == strength::plain    ? phi(p)
                          : how == strength::strong ? phi(intersection_of(p, mu(phi)))
                                                    : intersection_of(phi(p), mu(phi));
  const auto rule = how == strength::plain    ? induction
                    : how == strength::strong ? strong_induction
                                              : half_strong_induction;
  return {subset(given, p), [=](const theorem& step) { return rule(phi, p, step); }};
}

/// For a goal ∀y. A → … → νΦ(t). Its invariant is λz. ∃y. A ∧ … ∧ t = z.
class coinduction_goal {
 public:
  explicit coinduction_goal(const formula& goal) : end_(goal) {
    for (;;) {
      for (const term& y : strip_universals(end_)) steps_.emplace_back(ys_.emplace_back(y));
      if (end_.kind() != formula_kind::implication) break;
      steps_.emplace_back(assume(end_.left()));
      end_ = end_.right();
    }
    conditions{"Coinduction"}.require(end_.kind() == formula_kind::greatest,
                                      "the goal must end in a coinductive predicate", goal);
  }

  [[nodiscard]] predicate invariant() const {
    const std::vector<term> zs = end_.head().fresh_variables();
    return comprehension(zs, some(0, zs));
  }

  /// The goal, but ending in the invariant.
  [[nodiscard]] theorem entry() const { return generalized(entered()); }

  [[nodiscard]] subgoal step(strength how) const {
    const predicate_operator phi = end_.unfolding();
    const predicate p = invariant();
    const predicate target = how == strength::plain    ? phi(p)
                             : how == strength::strong ? phi(union_of(p, nu(phi)))
                                                       : union_of(phi(p), nu(phi));
    const auto rule = how == strength::plain    ? coinduction
                      : how == strength::strong ? strong_coinduction
                                                : half_strong_coinduction;
    formula goal = target(end_.arguments());
    for (auto s = steps_.rbegin(); s != steps_.rend(); ++s) {
      const term* y = std::get_if<term>(&*s);
      goal =
          y != nullptr ? forall(*y, goal) : implication(std::get<theorem>(*s).conclusion(), goal);
    }
    return {goal, [*this, phi, p, target, rule](const theorem& proof) {
              const auto one_round = [&](const std::vector<term>& zs, const theorem& state) {
                return opened(0, state, zs, target, proof);
              };
              return generalized(
                  member(rule(phi, p, inclusion(p, one_round)), end_.arguments(), entered()));
            }};
  }

 private:
  /// The premises, and then the equations t = z.
  [[nodiscard]] std::vector<formula> conjuncts(const std::vector<term>& zs) const {
    std::vector<formula> all;
    for (const argument& s : steps_) {
      if (const theorem* premise = std::get_if<theorem>(&s)) all.push_back(premise->conclusion());
    }
    for (std::size_t i = 0; i < zs.size(); ++i) all.push_back(equality(end_.arguments()[i], zs[i]));
    return all;
  }

  /// The invariant of `zs`, with the first so many variables free. It ends in ¬False, so that
  /// each conjunct is the left side of a conjunction.
  [[nodiscard]] formula some(std::size_t first, const std::vector<term>& zs) const {
    const std::vector<formula> all = conjuncts(zs);
    formula a = negation(falsity());
    for (auto c = all.rbegin(); c != all.rend(); ++c) a = conjunction(*c, a);
    for (std::size_t i = ys_.size(); i-- > first;) a = exists(ys_[i], a);
    return a;
  }

  /// The invariant of t, from the premises.
  [[nodiscard]] theorem entered() const {
    const std::vector<term> ts = end_.arguments();
    theorem proof = implies_intro(falsity(), assume(falsity()));
    for (auto t = ts.rbegin(); t != ts.rend(); ++t) proof = and_intro(reflexivity(*t), proof);
    for (auto s = steps_.rbegin(); s != steps_.rend(); ++s) {
      if (const theorem* premise = std::get_if<theorem>(&*s)) proof = and_intro(*premise, proof);
    }
    std::vector<formula> claims{invariant()(ts)};
    for (const term& y : ys_) claims.push_back(claims.back().at(y));
    for (std::size_t i = ys_.size(); i-- > 0;) proof = exists_intro(claims[i], ys_[i], proof);
    return proof;
  }

  [[nodiscard]] theorem generalized(theorem proof) const {
    for (auto s = steps_.rbegin(); s != steps_.rend(); ++s) {
      const term* y = std::get_if<term>(&*s);
      proof = y != nullptr ? forall_intro(*y, proof)
                           : implies_intro(std::get<theorem>(*s).conclusion(), proof);
    }
    return proof;
  }

  /// `target` of `zs`, from the invariant with the first so many variables free.
  [[nodiscard]] theorem opened(std::size_t first, theorem state, const std::vector<term>& zs,
                               const predicate& target, theorem proof) const {
    if (first < ys_.size()) {
      return exists_elim(state, ys_[first],
                         opened(first + 1, assume(some(first + 1, zs)), zs, target, proof));
    }
    const auto next = [&] { return and_left(std::exchange(state, and_right(state))); };
    for (const argument& s : steps_) {
      const term* y = std::get_if<term>(&s);
      proof = y != nullptr ? forall_elim(proof, *y) : implies_elim(proof, next());
    }
    std::vector<term> reached = end_.arguments();
    for (std::size_t i = 0; i < zs.size(); ++i) {
      const term hole = reached[i] = term::fresh("z", zs[i].sort());
      proof = congruence(comprehension({hole}, target(reached)), proof, next());
      reached[i] = zs[i];
    }
    return proof;
  }

  formula end_;
  std::vector<term> ys_;
  std::vector<argument> steps_;  // the variables and the assumed premises, in order
};

}  // namespace angelic::logic::detail
