#pragma once

#include <angelic/logic/theories/semidecidable.hpp>

namespace angelic::logic::reals {

ANGELIC_DECL formula semidecidable(const formula& a, const predicate& evidence) {
  const term n = term::fresh("n", "real");
  const formula natural = vocabulary().predicate("N")(n);
  const formula w = evidence(n);
  const formula found = exists(n, conjunction(natural, w));
  return conjunction(forall(n, implication(natural, disjunction(w, negation(w)))),
                     conjunction(implication(found, a), implication(a, negation(negation(found)))));
}

ANGELIC_DECL theorem decide_by_search(const formula& a, const predicate& yes, const predicate& no) {
  const auto confirmed = [](const theorem& semi) {
    const theorem search = rest_stab(rest_markov(and_left(semi), predecessor_is_onto()));
    return rest_mon(and_left(and_right(semi)), rest_antimon(and_right(and_right(semi)), search));
  };
  const theorem excluded_middle =
      suppose(negation(disjunction(a, negation(a))), [&](const theorem& neither) {
        const theorem not_a = implies_intro(a, use(neither, or_left(assume(a), negation(a))));
        return use(neither, or_right(a, not_a));
      });
  return suppose(semidecidable(a, yes), [&](const theorem& if_so) {
    return suppose(semidecidable(negation(a), no), [&](const theorem& if_not) {
      return class_either(confirmed(if_so), confirmed(if_not), excluded_middle);
    });
  });
}

}  // namespace angelic::logic::reals
