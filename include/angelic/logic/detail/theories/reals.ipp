#pragma once

#include <angelic/logic/theories/reals.hpp>

namespace angelic::logic::reals {

ANGELIC_DECL const language& vocabulary() {
  static const language shared = [] {
    language l({"real"});
    for (const char* sign : {"+", "-", "*", "/"}) l.add_function(sign, {"real", "real"}, "real");
    for (const char* sign : {"-", "abs"}) l.add_function(sign, {"real"}, "real");
    for (const char* sign : {"<", "<="}) l.add_relation(sign, {"real", "real"});
    l.define("mu N(x) := x = 0 or N(x - 1)");
    l.define("t(x) := 1 - 2*|x|");
    l.define("D(x) := x != 0 -> x <= 0 or x >= 0");
    l.define("D′(x) := (x <= 0 or x >= 0) when x != 0");
    l.define("E(x) := D(x) and D(t(x))");
    l.define("ConSD(x) := conc((x <= 0 or x >= 0) or |x| <= 1/2)");
    l.define("SD(d) := (d = -1 or d = 1) or d = 0");
    l.define("nu G(x) := |x| <= 1 and D(x) and G(t(x))");
    l.define("nu S(x) := |x| <= 1 and exists d in SD. S(2*x - d)");
    l.define("nu S₂(x) := |x| <= 1 and conc(exists d in SD. S₂(2*x - d))");
    return l;
  }();
  return shared;
}

}  // namespace angelic::logic::reals

namespace angelic::logic::detail {

inline constexpr std::pair<std::string_view, std::string_view> real_axioms[] = {
    {"equality_stable", "forall x, y. not x != y -> x = y"},
    {"le_reflexive", "forall x. x <= x"},
    {"le_negate", "forall x, y. x <= y -> -y <= -x"},
    {"le_double", "forall x, y. x <= y -> 2*x <= 2*y"},
    {"unit_reflect", "forall x. 0 <= x -> x <= 1 -> 0 <= 1 - x and 1 - x <= 1"},
    {"abs_nonnegative", "forall x. 0 <= |x|"},
    {"abs_of_nonnegative", "forall x. 0 <= x -> |x| = x"},
    {"abs_negate", "forall x. |-x| = |x|"},
    {"abs_double", "forall x. |2*x| = 2*|x|"},
    {"tent_at_zero", "not t(0) <= 0"},
    {"tent_nonnegative", "forall x. 0 <= t(x) <-> |x| <= 1/2"},
    {"add_zero", "forall x. x + 0 = x"},
    {"add_subtract", "forall x, y, z. (x + y) - z = x + (y - z)"},
    {"subtract_zero", "forall x. x - 0 = x"},
    {"subtract_twice", "forall x, y. x - (x - y) = y"},
    {"negate_difference", "forall x, y. -(x - y) = y - x"},
    {"double_zero", "2*0 = 0"},
    {"double_negated", "forall x. 1 - 2*(-x) = 2*x - (-1)"},
    {"double_reflected", "forall x. 1 - 2*(1 - x) = 2*x - 1"},
};

inline formula real_formula(std::string_view text) { return reals::vocabulary().formula(text); }
inline term real_term(std::string_view text) { return reals::vocabulary().term(text); }

}  // namespace angelic::logic::detail

namespace angelic::logic::reals {

ANGELIC_DECL theorem fact(std::string_view name) {
  for (const auto& [its_name, text] : detail::real_axioms) {
    if (its_name == name) return axiom(std::string(name), vocabulary().formula(text));
  }
  throw refusal("Axiom", "the reals have no axiom named " + std::string(name));
}

ANGELIC_DECL std::vector<named_axiom> axioms() {
  std::vector<named_axiom> all;
  for (const auto& [name, text] : detail::real_axioms) {
    all.push_back({std::string(name), vocabulary().formula(text)});
  }
  return all;
}

}  // namespace angelic::logic::reals
