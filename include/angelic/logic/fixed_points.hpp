#pragma once

// Folding, unfolding, and the strong forms of (co)induction. Trusted.
//
// All six follow from the rules in kernel.hpp. They are rules themselves because those derivations
// write out Φ(Φ(μΦ)), and give programs that copy what these hand over.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/kernel.hpp>
#include <angelic/logic/monotonicity.hpp>

#include <vector>

namespace angelic::logic {

/// P ∩ Q.
inline predicate intersection_of(const predicate& p, const predicate& q) {
  const std::vector<term> xs = p.fresh_variables();
  return comprehension(xs, conjunction(p(xs), q(xs)));
}

/// P ∪ Q.
inline predicate union_of(const predicate& p, const predicate& q) {
  const std::vector<term> xs = p.fresh_variables();
  return comprehension(xs, disjunction(p(xs), q(xs)));
}

/// Φ, for μΦ or νΦ.
inline predicate_operator operator_of(const predicate& fixed_point) {
  const formula applied = fixed_point(fixed_point.fresh_variables());
  if (applied.kind() < formula_kind::least || applied.head() != fixed_point) {
    throw syntax_error("not a fixed point: " + to_string(fixed_point));
  }
  return applied.unfolding();
}

namespace detail {

/// Φ(μΦ)(t), for μΦ(t), and the same for ν.
inline formula unfolded(rule r, const formula& a) {
  conditions_of(r).require(a.kind() >= formula_kind::least, "expected a fixed point", a);
  return a.unfolding()(a.head())(a.arguments());
}

}  // namespace detail

/// μΦ(t) ⟹ Φ(μΦ)(t), and the same for ν
inline theorem unfold(const theorem& fixed) {
  constexpr auto r = detail::rule::unfold;
  return {r, unfolded(r, fixed.conclusion()), {fixed}};
}

/// Φ(μΦ)(t) ⟹ μΦ(t), which is `goal`, and the same for ν
inline theorem fold(const formula& goal, const theorem& unfolded) {
  constexpr auto r = detail::rule::fold;
  require_premise(r, unfolded, detail::unfolded(r, goal),
                  "the premise must be the goal, unfolded once");
  return {r, goal, {unfolded}};
}

/// Φ(P ∩ μΦ) ⊆ P ⟹ μΦ ⊆ P
inline theorem strong_induction(const predicate_operator& phi, const predicate& p,
                                const theorem& step) {
  constexpr auto r = detail::rule::strong_induction;
  require_operator(r, phi, p.arity());
  require_premise(r, step, subset(phi(intersection_of(p, mu(phi))), p),
                  "the premise must be Φ(P ∩ μΦ) ⊆ P");
  return {r, subset(mu(phi), p), {step}};
}

/// Φ(P) ∩ μΦ ⊆ P ⟹ μΦ ⊆ P
inline theorem half_strong_induction(const predicate_operator& phi, const predicate& p,
                                     const theorem& step) {
  constexpr auto r = detail::rule::half_strong_induction;
  require_operator(r, phi, p.arity());
  require_premise(r, step, subset(intersection_of(phi(p), mu(phi)), p),
                  "the premise must be Φ(P) ∩ μΦ ⊆ P");
  return {r, subset(mu(phi), p), {step}};
}

/// P ⊆ Φ(P ∪ νΦ) ⟹ P ⊆ νΦ
inline theorem strong_coinduction(const predicate_operator& phi, const predicate& p,
                                  const theorem& step) {
  constexpr auto r = detail::rule::strong_coinduction;
  require_operator(r, phi, p.arity());
  require_premise(r, step, subset(p, phi(union_of(p, nu(phi)))),
                  "the premise must be P ⊆ Φ(P ∪ νΦ)");
  return {r, subset(p, nu(phi)), {step}};
}

/// P ⊆ Φ(P) ∪ νΦ ⟹ P ⊆ νΦ
inline theorem half_strong_coinduction(const predicate_operator& phi, const predicate& p,
                                       const theorem& step) {
  constexpr auto r = detail::rule::half_strong_coinduction;
  require_operator(r, phi, p.arity());
  require_premise(r, step, subset(p, union_of(phi(p), nu(phi))),
                  "the premise must be P ⊆ Φ(P) ∪ νΦ");
  return {r, subset(p, nu(phi)), {step}};
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
