#pragma once

#include <angelic/logic/monotonicity.hpp>

namespace angelic::logic {

namespace detail {

/// Given P ⊆ Q, turns a proof of B[P/X] into one of B[Q/X], by recursion on B.
class transport {
 public:
  transport(const predicate& x, const predicate& p, const predicate& q)
      : x_(x), p_(p), q_(q), p_in_q_(assume(subset(p, q))) {}

  theorem operator()(const formula& b, const theorem& proof) const {
    if (!occurs(variable_of(x_), tree(b))) return proof;
    switch (b.kind()) {
      case formula_kind::conjunction: return implies_elim(both(b), proof);
      case formula_kind::disjunction:
        return or_elim(proof, or_left(assumed(b.left()), after(b.right())),
                       or_right(after(b.left()), assumed(b.right())));
      case formula_kind::implication: return implies_elim(composed(b), proof);
      case formula_kind::restriction:
        return rest_bind(
            proof, implies_intro(before(b.right()), rest_return(b.left(), assumed(b.right()))));
      case formula_kind::concurrency:
        return conc_mp(implies_intro(before(b.body()), assumed(b.body())), proof);
      case formula_kind::universal: return for_all(b, proof);
      case formula_kind::existential: return for_some(b, proof);
      case formula_kind::least: return member(least(b), b.arguments(), proof);
      case formula_kind::greatest: return member(greatest(b), b.arguments(), proof);
      default: return member(p_in_q_, b.arguments(), proof);
    }
  }

 private:
  formula before(const formula& b) const { return substitute(b, x_, p_); }
  formula after(const formula& b) const { return substitute(b, x_, q_); }
  theorem assumed(const formula& b) const { return (*this)(b, assume(before(b))); }

  // An implication, so that the program computes the pair once for both of its halves.
  theorem both(const formula& b) const {
    return suppose(before(b), [&](const theorem& pair) {
      return and_intro((*this)(b.left(), and_left(pair)), (*this)(b.right(), and_right(pair)));
    });
  }
  // An implication, so that discharging the premise cannot capture an equal one further out.
  theorem composed(const formula& b) const {
    return suppose(before(b), [&](const theorem& function) {
      return implies_intro(b.left(), (*this)(b.right(), implies_elim(function, assume(b.left()))));
    });
  }
  theorem for_all(const formula& b, const theorem& proof) const {
    const term y = b.fresh_variable();
    return forall_intro(y, (*this)(b.at(y), forall_elim(proof, y)));
  }
  theorem for_some(const formula& b, const theorem& proof) const {
    const term y = b.fresh_variable();
    return exists_elim(proof, y, exists_intro(after(b), y, assumed(b.at(y))));
  }
  theorem least(const formula& b) const {
    const predicate_operator from = before(b).unfolding();
    const predicate_operator to = after(b).unfolding();
    const auto step = [&](const std::vector<term>& ys, const theorem& proof) {
      return member(closure(to), ys, (*this)(b.unfolding()(mu(to))(ys), proof));
    };
    return induction(from, mu(to), inclusion(from(mu(to)), step));
  }
  theorem greatest(const formula& b) const {
    const predicate_operator from = before(b).unfolding();
    const auto step = [&](const std::vector<term>& ys, const theorem& proof) {
      return (*this)(b.unfolding()(nu(from))(ys), member(coclosure(from), ys, proof));
    };
    return coinduction(after(b).unfolding(), nu(from), inclusion(nu(from), step));
  }

  predicate x_;
  predicate p_;
  predicate q_;
  theorem p_in_q_;
};

}  // namespace detail

ANGELIC_DECL theorem monotonicity(const predicate_operator& phi, const predicate& p,
                                  const predicate& q) {
  if (!is_well_formed(mu(phi))) {
    throw refusal("Monotonicity", "the operator must be strictly positive and well-formed",
                  "\n  found: " + to_string(mu(phi)));
  }
  const predicate x = predicate::fresh("X", phi.arity());
  const detail::transport along(x, p, q);
  const auto step = [&](const std::vector<term>& ys, const theorem& proof) {
    return along(phi(x)(ys), proof);
  };
  return implies_intro(subset(p, q), detail::inclusion(phi(p), step));
}

}  // namespace angelic::logic
