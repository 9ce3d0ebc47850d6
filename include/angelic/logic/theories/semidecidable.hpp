#pragma once

// A proposition is decidable if it and its negation are semi-decidable. This rests on Rest-Markov,
// so <angelic/logic.hpp> leaves it out.

#include <angelic/logic/derived.hpp>
#include <angelic/logic/markov.hpp>
#include <angelic/logic/theories/naturals.hpp>

namespace angelic::logic::reals {

/// A can be confirmed by searching N for evidence W:
/// (∀n ∈ N. W(n) ∨ ¬W(n)) ∧ ((∃n ∈ N. W(n)) → A) ∧ (A → ¬¬∃n ∈ N. W(n)).
inline formula semidecidable(const formula& a, const predicate& evidence) {
  const term n = term::fresh("n", "real");
  const formula natural = vocabulary().predicate("N")(n);
  const formula w = evidence(n);
  const formula found = exists(n, conjunction(natural, w));
  return conjunction(forall(n, implication(natural, disjunction(w, negation(w)))),
                     conjunction(implication(found, a), implication(a, negation(negation(found)))));
}

/// semidecidable(A, yes) → semidecidable(¬A, no) → ⇊(A ∨ ¬A), for Harrop A, yes and no.
/// The program runs both searches at once.
inline theorem decide_by_search(const formula& a, const predicate& yes, const predicate& no) {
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
