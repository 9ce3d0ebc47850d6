#pragma once

// Markov's principle with restriction: a rule beyond CFP. Trusted by the theorems that list it in
// `extensions()`. <angelic/logic.hpp> leaves it out; include this header to opt in.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/kernel.hpp>

#include <vector>

namespace angelic::logic {

/// ∀x (N(x) → P(x) ∨ ¬P(x)), ∀y ∃x p(x) = y ⟹ E ↾ E, where E is ∃x (N(x) ∧ P(x)), P is Harrop,
/// and N is μ(λX λx (x = z ∨ X(p(x)))).
///
/// The realizer tries 0, 1, 2, …. The second premise says that each of them stands for an element
/// of N, which the paper takes from the reals, where p(x) is x - 1.
inline theorem rest_markov(const theorem& decision, const theorem& onto) {
  constexpr auto r = detail::rule::rest_markov;
  constexpr auto shape = "the first premise must be ∀x (N(x) → P(x) ∨ ¬P(x))";
  constexpr auto numbers = "N must be μ(λX λx (x = z ∨ X(p(x))))";
  const detail::conditions must = conditions_of(r);

  const formula& all = shaped(r, decision, formula_kind::universal, shape);
  const term x = all.fresh_variable();
  const formula one = all.at(x);
  must.require(
      one.kind() == formula_kind::implication && one.right().kind() == formula_kind::disjunction,
      shape, all);
  const formula n = one.left();
  const formula p = one.right().left();
  must.require(one.right().right() == negation(p), shape, all);
  must.require(is_harrop(p), "P must be Harrop", p);

  must.require(n.kind() == formula_kind::least && n.arguments() == std::vector{x}, numbers, n);
  const term y = all.fresh_variable();
  const predicate smaller = predicate::fresh("X", {x.sort()});
  const formula clauses = n.unfolding()(smaller)(y);
  must.require(!is_free_in(x, clauses) && clauses.kind() == formula_kind::disjunction, numbers, n);
  const formula zero = clauses.left();
  const formula step = clauses.right();
  must.require(zero.kind() == formula_kind::equality && zero.arguments()[0] == y &&
                   !detail::occurs(detail::tree(y), detail::tree(zero.arguments()[1])),
               numbers, n);
  must.require(step.kind() == formula_kind::variable && step.head() == smaller, numbers, n);
  require_premise(r, onto, forall(x, exists(y, equality(step.arguments()[0], x))),
                  "the second premise must be ∀y ∃x p(x) = y");

  const formula found = exists(x, conjunction(n, p));
  return {r, restriction(found, found), {decision, onto}};
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
