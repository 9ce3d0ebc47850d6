#pragma once

// The rules of CFP, after Berger and Tsuiki's "Extracting total Amb programs from proofs". Trusted.
//
// A conclusion inherits the assumptions of its premises, less those in [brackets], and must be
// well-formed. A rule that does not apply throws `refusal`.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/theorem.hpp>

#include <string>
#include <utility>
#include <vector>

namespace angelic::logic {
namespace detail {

/// The conclusion of a premise that has to have a certain form.
inline const formula& shaped(rule r, const theorem& t, formula_kind kind,
                             std::string_view condition) {
  conditions_of(r).require(t.conclusion().kind() == kind, condition, t.conclusion());
  return t.conclusion();
}

inline void require_premise(rule r, const theorem& t, const formula& a, std::string_view what) {
  conditions_of(r).require_equal(t.conclusion(), a, what);
}

inline void require_strict(rule r, const formula& b) {
  conditions_of(r).require(is_strict(b), "B must be strict", b);
}

inline void require_operator(rule r, const predicate_operator& phi, const arity& of_p) {
  const auto shown = [&] { return "\n  found: " + to_string(mu(phi)); };
  if (!is_strictly_positive(phi)) {
    throw refusal(name_of(r), "the operator must be strictly positive", shown());
  }
  if (phi.arity() != of_p) throw refusal(name_of(r), "P must have the operator's arity", shown());
}

/// A[t/x], for `quantified` = ∀x A or ∃x A.
inline formula instance(rule r, const formula& quantified, const term& t) {
  conditions_of(r).require(t.sort() == quantified.fresh_variable().sort(),
                           "the term must have the sort of the bound variable", quantified);
  return quantified.at(t);
}

inline void require_eigenvariable(rule r, const term& x, const std::vector<formula>& assumptions,
                                  const std::optional<formula>& discharged = {}) {
  if (!x.is_variable()) {
    throw refusal(name_of(r), "the eigenvariable must be a variable", "\n  found: " + to_string(x));
  }
  for (const formula& a : assumptions) {
    conditions_of(r).require(discharged == a || !is_free_in(x, a),
                             "the eigenvariable must not be free in an assumption", a);
  }
}

}  // namespace detail

/// A ⊢ A
inline theorem assume(const formula& a) { return {detail::rule::assume, a}; }

/// ⊢ A, for an nc formula A. Nothing checks that A is true.
inline theorem axiom(std::string name, const formula& a) {
  constexpr auto r = detail::rule::axiom;
  detail::conditions_of(r).require(
      is_nc(a), "an axiom must be nc: closed, and without disjunction, restriction or concurrency",
      a);
  theorem result(r, a);
  result.step_->name = std::move(name);
  return result;
}

/// ⊢ t = t
inline theorem reflexivity(const term& t) { return {detail::rule::reflexivity, equality(t, t)}; }

/// P(s), s = t ⟹ P(t)
inline theorem congruence(const predicate& p, const theorem& ps, const theorem& s_is_t) {
  constexpr auto r = detail::rule::congruence;
  const formula& equation =
      shaped(r, s_is_t, formula_kind::equality, "the second premise must be s = t");
  const std::vector<term> sides = equation.arguments();
  conditions_of(r).require(p.arity() == arity{sides[0].sort()},
                           "P must take one argument, of the sort of s", equation);
  require_premise(r, ps, p(sides[0]), "the first premise must be P(s)");
  return {r, p(sides[1]), {ps, s_is_t}};
}

/// A, B ⟹ A ∧ B
inline theorem and_intro(const theorem& a, const theorem& b) {
  return {detail::rule::and_intro, conjunction(a.conclusion(), b.conclusion()), {a, b}};
}

/// A ∧ B ⟹ A
inline theorem and_left(const theorem& a_and_b) {
  constexpr auto r = detail::rule::and_left;
  return {r,
          shaped(r, a_and_b, formula_kind::conjunction, "the premise must be A ∧ B").left(),
          {a_and_b}};
}

/// A ∧ B ⟹ B
inline theorem and_right(const theorem& a_and_b) {
  constexpr auto r = detail::rule::and_right;
  return {r,
          shaped(r, a_and_b, formula_kind::conjunction, "the premise must be A ∧ B").right(),
          {a_and_b}};
}

/// A ⟹ A ∨ B
inline theorem or_left(const theorem& a, const formula& b) {
  return {detail::rule::or_left, disjunction(a.conclusion(), b), {a}};
}

/// B ⟹ A ∨ B
inline theorem or_right(const formula& a, const theorem& b) {
  return {detail::rule::or_right, disjunction(a, b.conclusion()), {b}};
}

/// A ∨ B, [A] C, [B] C ⟹ C
inline theorem or_elim(const theorem& a_or_b, const theorem& from_a, const theorem& from_b) {
  constexpr auto r = detail::rule::or_elim;
  const formula& split =
      shaped(r, a_or_b, formula_kind::disjunction, "the first premise must be A ∨ B");
  require_premise(r, from_b, from_a.conclusion(), "both cases must have the same conclusion");
  return {r, from_a.conclusion(), {a_or_b, {from_a, split.left()}, {from_b, split.right()}}};
}

/// [A] B ⟹ A → B
inline theorem implies_intro(const formula& a, const theorem& b) {
  return {detail::rule::implies_intro, implication(a, b.conclusion()), {theorem::premise(b, a)}};
}

/// A → B, A ⟹ B
inline theorem implies_elim(const theorem& a_to_b, const theorem& a) {
  constexpr auto r = detail::rule::implies_elim;
  const formula& step =
      shaped(r, a_to_b, formula_kind::implication, "the first premise must be A → B");
  require_premise(r, a, step.left(), "the second premise must be A");
  return {r, step.right(), {a_to_b, a}};
}

/// A ⟹ ∀x A, where x is not free in an assumption
inline theorem forall_intro(const term& x, const theorem& a) {
  constexpr auto r = detail::rule::forall_intro;
  require_eigenvariable(r, x, a.assumptions());
  return {r, forall(x, a.conclusion()), {a}};
}

/// ∀x A ⟹ A[t/x]
inline theorem forall_elim(const theorem& all, const term& t) {
  constexpr auto r = detail::rule::forall_elim;
  return {r,
          instance(r, shaped(r, all, formula_kind::universal, "the premise must be ∀x A"), t),
          {all}};
}

/// A[t/x] ⟹ ∃x A
inline theorem exists_intro(const formula& some, const term& t, const theorem& instance) {
  constexpr auto r = detail::rule::exists_intro;
  conditions_of(r).require(some.kind() == formula_kind::existential, "the conclusion must be ∃x A",
                           some);
  require_premise(r, instance, detail::instance(r, some, t), "the premise must be A[t/x]");
  return {r, some, {instance}};
}

/// ∃x A, [A[y/x]] B ⟹ B, where y is not free in ∃x A, in B, or in B's other assumptions
inline theorem exists_elim(const theorem& some, const term& y, const theorem& b) {
  constexpr auto r = detail::rule::exists_elim;
  const formula& claim =
      shaped(r, some, formula_kind::existential, "the first premise must be ∃x A");
  const formula opened = instance(r, claim, y);
  require_eigenvariable(r, y, b.assumptions(), opened);
  conditions_of(r).require(!is_free_in(y, claim), "the eigenvariable must not be free in ∃x A",
                           claim);
  conditions_of(r).require(!is_free_in(y, b.conclusion()),
                           "the eigenvariable must not be free in the conclusion", b.conclusion());
  return {r, b.conclusion(), {some, {b, opened}}};
}

/// ⊢ Φ(μΦ) ⊆ μΦ
inline theorem closure(const predicate_operator& phi) {
  constexpr auto r = detail::rule::closure;
  require_operator(r, phi, phi.arity());
  return {r, subset(phi(mu(phi)), mu(phi))};
}

/// Φ(P) ⊆ P ⟹ μΦ ⊆ P
inline theorem induction(const predicate_operator& phi, const predicate& p, const theorem& step) {
  constexpr auto r = detail::rule::induction;
  require_operator(r, phi, p.arity());
  require_premise(r, step, subset(phi(p), p), "the premise must be Φ(P) ⊆ P");
  return {r, subset(mu(phi), p), {step}};
}

/// ⊢ νΦ ⊆ Φ(νΦ)
inline theorem coclosure(const predicate_operator& phi) {
  constexpr auto r = detail::rule::coclosure;
  require_operator(r, phi, phi.arity());
  return {r, subset(nu(phi), phi(nu(phi)))};
}

/// P ⊆ Φ(P) ⟹ P ⊆ νΦ
inline theorem coinduction(const predicate_operator& phi, const predicate& p, const theorem& step) {
  constexpr auto r = detail::rule::coinduction;
  require_operator(r, phi, p.arity());
  require_premise(r, step, subset(p, phi(p)), "the premise must be P ⊆ Φ(P)");
  return {r, subset(p, nu(phi)), {step}};
}

/// A → B0 ∨ B1, ¬A → B0 ∧ B1 ⟹ (B0 ∨ B1) ↾ A, where A, B0 and B1 are Harrop
inline theorem rest_intro(const theorem& either, const theorem& both) {
  constexpr auto r = detail::rule::rest_intro;
  constexpr auto shape = "the first premise must be A → B0 ∨ B1";
  const formula a = shaped(r, either, formula_kind::implication, shape).left();
  const formula b = either.conclusion().right();
  conditions_of(r).require(b.kind() == formula_kind::disjunction, shape, either.conclusion());
  conditions_of(r).require(is_harrop(a), "A must be Harrop", a);
  conditions_of(r).require(is_harrop(b.left()), "B0 must be Harrop", b.left());
  conditions_of(r).require(is_harrop(b.right()), "B1 must be Harrop", b.right());
  require_premise(r, both, implication(negation(a), conjunction(b.left(), b.right())),
                  "the second premise must be ¬A → B0 ∧ B1");
  return {r, restriction(a, b), {either, both}};
}

/// B ↾ A, B → (B' ↾ A) ⟹ B' ↾ A
inline theorem rest_bind(const theorem& restricted, const theorem& next) {
  constexpr auto r = detail::rule::rest_bind;
  constexpr auto shape = "the second premise must be B → (B' ↾ A)";
  const formula& b =
      shaped(r, restricted, formula_kind::restriction, "the first premise must be B ↾ A");
  const formula result = shaped(r, next, formula_kind::implication, shape).right();
  conditions_of(r).require(result.kind() == formula_kind::restriction, shape, next.conclusion());
  require_premise(r, next, implication(b.right(), restriction(b.left(), result.right())), shape);
  return {r, result, {restricted, next}};
}

/// B ⟹ B ↾ A, where B is strict
inline theorem rest_return(const formula& a, const theorem& b) {
  constexpr auto r = detail::rule::rest_return;
  require_strict(r, b.conclusion());
  return {r, restriction(a, b.conclusion()), {b}};
}

/// A' → A, B ↾ A ⟹ B ↾ A'
inline theorem rest_antimon(const theorem& stronger, const theorem& restricted) {
  constexpr auto r = detail::rule::rest_antimon;
  constexpr auto shape = "the first premise must be A' → A";
  const formula& b =
      shaped(r, restricted, formula_kind::restriction, "the second premise must be B ↾ A");
  const formula narrower = shaped(r, stronger, formula_kind::implication, shape).left();
  require_premise(r, stronger, implication(narrower, b.left()), shape);
  return {r, restriction(narrower, b.right()), {stronger, restricted}};
}

/// B ↾ A, A ⟹ B
inline theorem rest_mp(const theorem& restricted, const theorem& a) {
  constexpr auto r = detail::rule::rest_mp;
  const formula& b =
      shaped(r, restricted, formula_kind::restriction, "the first premise must be B ↾ A");
  require_premise(r, a, b.left(), "the second premise must be A");
  return {r, b.right(), {restricted, a}};
}

/// ⊢ B ↾ False, where B is strict
inline theorem rest_efq(const formula& b) {
  constexpr auto r = detail::rule::rest_efq;
  require_strict(r, b);
  return {r, restriction(falsity(), b)};
}

/// B ↾ A ⟹ B ↾ ¬¬A
inline theorem rest_stab(const theorem& restricted) {
  constexpr auto r = detail::rule::rest_stab;
  const formula& b = shaped(r, restricted, formula_kind::restriction, "the premise must be B ↾ A");
  return {r, restriction(negation(negation(b.left())), b.right()), {restricted}};
}

/// B ↾ A, B ↾ ¬A ⟹ ⇊(B)
inline theorem conc_lem(const theorem& if_a, const theorem& if_not_a) {
  constexpr auto r = detail::rule::conc_lem;
  const formula& b = shaped(r, if_a, formula_kind::restriction, "the first premise must be B ↾ A");
  require_premise(r, if_not_a, restriction(negation(b.left()), b.right()),
                  "the second premise must be B ↾ ¬A");
  return {r, concurrency(b.right()), {if_a, if_not_a}};
}

/// B ⟹ ⇊(B), where B is strict
inline theorem conc_return(const theorem& b) {
  constexpr auto r = detail::rule::conc_return;
  require_strict(r, b.conclusion());
  return {r, concurrency(b.conclusion()), {b}};
}

/// A → B, ⇊(A) ⟹ ⇊(B), where B is strict
inline theorem conc_mp(const theorem& a_to_b, const theorem& concurrent) {
  constexpr auto r = detail::rule::conc_mp;
  const formula& step =
      shaped(r, a_to_b, formula_kind::implication, "the first premise must be A → B");
  require_premise(r, concurrent, concurrency(step.left()), "the second premise must be ⇊(A)");
  require_strict(r, step.right());
  return {r, concurrency(step.right()), {a_to_b, concurrent}};
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
