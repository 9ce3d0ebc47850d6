#pragma once

#include <angelic/logic/local.hpp>

namespace angelic::logic::detail {

inline formula padded(const formula& b) { return disjunction(b, falsity()); }
inline theorem pad(const theorem& b) { return or_left(b, falsity()); }

/// B, for the formula B ∨ False.
inline formula unpadded(std::string_view rule_name, const formula& b) {
  conditions{rule_name}.require(b.kind() == formula_kind::disjunction && b.right() == falsity(),
                                "the premise must use the local operators", b);
  return b.left();
}

/// B ∨ False → C, from B → C.
inline theorem from_padded(const formula& b, const theorem& b_to_c) {
  const theorem c = implies_elim(b_to_c, assume(b));
  return implies_intro(padded(b),
                       or_elim(assume(padded(b)), c, ex_falso(assume(falsity()), c.conclusion())));
}

}  // namespace angelic::logic::detail

namespace angelic::logic::local {

ANGELIC_DECL formula restriction(const formula& a, const formula& b) {
  return logic::restriction(a, detail::padded(b));
}

ANGELIC_DECL formula concurrency(const formula& b) { return logic::concurrency(detail::padded(b)); }

ANGELIC_DECL theorem rest_intro(const theorem& either, const theorem& both) {
  const theorem global = logic::rest_intro(either, both);
  return rest_mon(suppose(global.conclusion().right(), detail::pad), global);
}

ANGELIC_DECL theorem rest_bind(const theorem& restricted, const theorem& next) {
  const formula b =
      detail::unpadded("Rest-bind", detail::restricted("Rest-bind", restricted).right());
  return logic::rest_bind(restricted, detail::from_padded(b, next));
}

ANGELIC_DECL theorem rest_return(const formula& a, const theorem& b) {
  return logic::rest_return(a, detail::pad(b));
}

ANGELIC_DECL theorem rest_mp(const theorem& restricted, const theorem& a) {
  const theorem value = logic::rest_mp(restricted, a);
  const formula b = detail::unpadded("Rest-mp", value.conclusion());
  return implies_elim(detail::from_padded(b, implies_intro(b, assume(b))), value);
}

ANGELIC_DECL theorem rest_efq(const formula& b) { return logic::rest_efq(detail::padded(b)); }

ANGELIC_DECL theorem conc_return(const theorem& b) { return logic::conc_return(detail::pad(b)); }

ANGELIC_DECL theorem conc_mp(const theorem& a_to_b, const theorem& concurrent) {
  const formula a = shaped(detail::rule::conc_mp, a_to_b, formula_kind::implication,
                           "the first premise must be A → B")
                        .left();
  const auto step = [&](const theorem& value) {
    return detail::pad(implies_elim(detail::from_padded(a, a_to_b), value));
  };
  return logic::conc_mp(suppose(detail::padded(a), step), concurrent);
}

}  // namespace angelic::logic::local
