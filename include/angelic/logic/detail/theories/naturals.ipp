#pragma once

#include <angelic/logic/theories/naturals.hpp>

namespace angelic::logic::reals {

ANGELIC_DECL theorem addition() {
  const auto f = detail::real_formula;
  const auto step = [&](const theorem& nx) {
    return prove(f("forall y. y = 0 or N(x + (y - 1)) -> N(x + y)"), [&](term, theorem y_is) {
      return cases(
          y_is,
          [&](theorem zero) {
            return rewrite_to(f("N(x + y)"), nx, {zero, fact("add_zero")});
          },
          [&](theorem smaller) {
            const theorem before = rewrite_to(f("N(x + y - 1)"), smaller, {fact("add_subtract")});
            return fold(f("N(x + y)"), or_right(f("x + y = 0"), before));
          });
    });
  };
  return prove(f("forall x, y. N(x) -> N(y) -> N(x + y)"), [&](term, term, theorem nx, theorem ny) {
    const predicate_operator naturals = operator_of(vocabulary().predicate("N"));
    return use(induction(naturals, vocabulary().predicate("λy. N(x + y)"), step(nx)), ny);
  });
}

ANGELIC_DECL theorem predecessor_is_onto() {
  const auto f = detail::real_formula;
  const theorem one_less_one =
      rewrite(fact("subtract_zero"),
              use(fact("subtract_twice"), detail::real_term("1"), detail::real_term("0")));
  return prove(f("forall y. exists x. x - 1 = y"), [&](term y) {
    return exists_intro(f("exists x. x - 1 = y"), detail::real_term("y + 1"),
                        rewrite_to(f("y + 1 - 1 = y"), reflexivity(y),
                                   {fact("add_subtract"), one_less_one, fact("add_zero")}));
  });
}

}  // namespace angelic::logic::reals
