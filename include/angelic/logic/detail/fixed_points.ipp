#pragma once

#include <angelic/logic/fixed_points.hpp>

namespace angelic::logic {

ANGELIC_DECL predicate intersection_of(const predicate& p, const predicate& q) {
  const std::vector<term> xs = p.fresh_variables();
  return comprehension(xs, conjunction(p(xs), q(xs)));
}

ANGELIC_DECL predicate union_of(const predicate& p, const predicate& q) {
  const std::vector<term> xs = p.fresh_variables();
  return comprehension(xs, disjunction(p(xs), q(xs)));
}

ANGELIC_DECL predicate_operator operator_of(const predicate& fixed_point) {
  const formula applied = fixed_point(fixed_point.fresh_variables());
  if (applied.kind() < formula_kind::least || applied.head() != fixed_point) {
    throw syntax_error("not a fixed point: " + to_string(fixed_point));
  }
  return applied.unfolding();
}

namespace detail {

using terms = std::vector<term>;

/// Φ(P) ⊆ Φ(Q), where `step(xs, p)` derives Q(xs) from p: P(xs).
template <class Step>
theorem mapped(const predicate_operator& phi, const predicate& p, const predicate& q,
               const Step& step) {
  return implies_elim(monotonicity(phi, p, q), inclusion(p, step));
}

/// Φ(P ∩ μΦ) ⊆ μΦ.
inline theorem rebuilt(const predicate_operator& phi, const predicate& p) {
  const auto second = [](const terms&, const theorem& both) { return and_right(both); };
  return chain(mapped(phi, intersection_of(p, mu(phi)), mu(phi), second), closure(phi));
}

/// νΦ ⊆ Φ(P ∪ νΦ).
inline theorem continued(const predicate_operator& phi, const predicate& p) {
  const auto second = [&](const terms& xs, const theorem& done) { return or_right(p(xs), done); };
  return chain(coclosure(phi), mapped(phi, nu(phi), union_of(p, nu(phi)), second));
}

}  // namespace detail

ANGELIC_DECL theorem unfold(const theorem& fixed) {
  const formula& a = fixed.conclusion();
  detail::conditions{"unfold"}.require(a.kind() >= formula_kind::least, "expected a fixed point",
                                       a);
  const predicate_operator phi = a.unfolding();
  if (a.kind() == formula_kind::greatest)
    return detail::member(coclosure(phi), a.arguments(), fixed);
  const predicate once = phi(mu(phi));
  const theorem step = implies_elim(monotonicity(phi, once, mu(phi)), closure(phi));
  return detail::member(induction(phi, once, step), a.arguments(), fixed);
}

ANGELIC_DECL theorem fold(const formula& goal, const theorem& unfolded) {
  const detail::conditions must{"fold"};
  must.require(goal.kind() >= formula_kind::least, "expected a fixed point", goal);
  const predicate_operator phi = goal.unfolding();
  const predicate once = phi(goal.head());
  must.require_equal(unfolded.conclusion(), once(goal.arguments()),
                     "the premise must be the goal, unfolded once");
  if (goal.kind() == formula_kind::least)
    return detail::member(closure(phi), goal.arguments(), unfolded);
  const theorem step = implies_elim(monotonicity(phi, nu(phi), once), coclosure(phi));
  return detail::member(coinduction(phi, once, step), goal.arguments(), unfolded);
}

ANGELIC_DECL theorem strong_induction(const predicate_operator& phi, const predicate& p,
                                      const theorem& step) {
  const predicate both = intersection_of(p, mu(phi));
  detail::conditions{"Strong induction"}.require_equal(step.conclusion(), subset(phi(both), p),
                                                       "the premise must be Φ(P ∩ μΦ) ⊆ P");
  const auto closed = [&](const detail::terms& xs, const theorem& parts) {
    return and_intro(detail::member(step, xs, parts),
                     detail::member(detail::rebuilt(phi, p), xs, parts));
  };
  const auto first = [](const detail::terms&, const theorem& pair) { return and_left(pair); };
  return chain(induction(phi, both, detail::inclusion(phi(both), closed)),
               detail::inclusion(both, first));
}

ANGELIC_DECL theorem half_strong_induction(const predicate_operator& phi, const predicate& p,
                                           const theorem& step) {
  detail::conditions{"Half-strong induction"}.require_equal(
      step.conclusion(), subset(intersection_of(phi(p), mu(phi)), p),
      "the premise must be Φ(P) ∩ μΦ ⊆ P");
  const predicate both = intersection_of(p, mu(phi));
  const auto first = [](const detail::terms&, const theorem& pair) { return and_left(pair); };
  const auto strong = [&](const detail::terms& xs, const theorem& parts) {
    return detail::member(step, xs,
                          and_intro(detail::member(detail::mapped(phi, both, p, first), xs, parts),
                                    detail::member(detail::rebuilt(phi, p), xs, parts)));
  };
  return strong_induction(phi, p, detail::inclusion(phi(both), strong));
}

ANGELIC_DECL theorem strong_coinduction(const predicate_operator& phi, const predicate& p,
                                        const theorem& step) {
  const predicate either = union_of(p, nu(phi));
  detail::conditions{"Strong coinduction"}.require_equal(step.conclusion(), subset(p, phi(either)),
                                                         "the premise must be P ⊆ Φ(P ∪ νΦ)");
  const auto opened = [&](const detail::terms& xs, const theorem& state) {
    return cases(
        state, [&](const theorem& going) { return detail::member(step, xs, going); },
        [&](const theorem& done) { return detail::member(detail::continued(phi, p), xs, done); });
  };
  const auto first = [&](const detail::terms& xs, const theorem& going) {
    return or_left(going, nu(phi)(xs));
  };
  return chain(detail::inclusion(p, first),
               coinduction(phi, either, detail::inclusion(either, opened)));
}

ANGELIC_DECL theorem half_strong_coinduction(const predicate_operator& phi, const predicate& p,
                                             const theorem& step) {
  detail::conditions{"Half-strong coinduction"}.require_equal(
      step.conclusion(), subset(p, union_of(phi(p), nu(phi))), "the premise must be P ⊆ Φ(P) ∪ νΦ");
  const auto first = [&](const detail::terms& xs, const theorem& going) {
    return or_left(going, nu(phi)(xs));
  };
  const theorem onward = detail::mapped(phi, p, union_of(p, nu(phi)), first);
  const auto strong = [&](const detail::terms& xs, const theorem& state) {
    return cases(
        detail::member(step, xs, state),
        [&](const theorem& going) { return detail::member(onward, xs, going); },
        [&](const theorem& done) { return detail::member(detail::continued(phi, p), xs, done); });
  };
  return strong_coinduction(phi, p, detail::inclusion(p, strong));
}

}  // namespace angelic::logic
