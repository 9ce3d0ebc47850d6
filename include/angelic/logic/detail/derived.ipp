#pragma once

#include <angelic/logic/derived.hpp>

namespace angelic::logic {

namespace detail {

inline const formula& restricted(std::string_view rule_name, const theorem& t) {
  conditions{rule_name}.require(t.conclusion().kind() == formula_kind::restriction,
                                "the premise must be a restriction", t.conclusion());
  return t.conclusion();
}

}  // namespace detail

ANGELIC_DECL theorem rest_mon(const theorem& b_to_other, const theorem& restricted) {
  const formula& b = detail::restricted("Rest-mon", restricted);
  const auto returned = [&](const theorem& value) {
    return rest_return(b.left(), implies_elim(b_to_other, value));
  };
  return rest_bind(restricted, suppose(b.right(), returned));
}

ANGELIC_DECL theorem class_orelim(const theorem& if_a0, const theorem& if_a1,
                                  const theorem& covered) {
  const formula a0 = detail::restricted("Class-orelim", if_a0).left();
  const formula a1 = detail::restricted("Class-orelim", if_a1).left();
  const formula either = disjunction(a0, a1);
  detail::conditions{"Class-orelim"}.require_equal(covered.conclusion(), negation(negation(either)),
                                                   "the third premise must be ¬¬(A0 ∨ A1)");
  const theorem absurd = or_elim(assume(either), implies_elim(assume(negation(a0)), assume(a0)),
                                 implies_elim(assume(negation(a1)), assume(a1)));
  const theorem otherwise = implies_intro(
      negation(a0),
      implies_intro(negation(a1), implies_elim(covered, implies_intro(either, absurd))));
  return conc_lem(if_a0, rest_antimon(otherwise, rest_stab(if_a1)));
}

ANGELIC_DECL theorem class_either(const theorem& if_a0, const theorem& if_a1,
                                  const theorem& covered) {
  const formula b0 = detail::restricted("Class-either", if_a0).right();
  const formula b1 = detail::restricted("Class-either", if_a1).right();
  return class_orelim(rest_mon(implies_intro(b0, or_left(assume(b0), b1)), if_a0),
                      rest_mon(implies_intro(b1, or_right(b0, assume(b1))), if_a1), covered);
}

ANGELIC_DECL theorem rest_absurd(const theorem& a, const formula& b) {
  const auto refuted = [&](const theorem& not_a) { return implies_elim(not_a, a); };
  return rest_antimon(suppose(negation(a.conclusion()), refuted), rest_efq(b));
}

ANGELIC_DECL theorem rest_exclude(const theorem& a_or_b) {
  const formula& split = a_or_b.conclusion();
  return cases(
      a_or_b, [&](const theorem& a) { return rest_absurd(a, split.right()); },
      [&](const theorem& b) { return rest_return(negation(split.left()), b); });
}

ANGELIC_DECL theorem rest_narrow(const theorem& restricted) {
  const formula split = detail::restricted("Rest-narrow", restricted).right();
  detail::conditions{"Rest-narrow"}.require(split.kind() == formula_kind::disjunction,
                                            "the premise must be (A ∨ B) ↾ A0", split);
  const formula both = conjunction(restricted.conclusion().left(), negation(split.left()));
  const auto excluded = [&](const theorem& a_or_b) {
    return rest_antimon(suppose(both, and_right), rest_exclude(a_or_b));
  };
  return rest_bind(rest_antimon(suppose(both, and_left), restricted), suppose(split, excluded));
}

}  // namespace angelic::logic
