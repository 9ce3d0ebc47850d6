#pragma once

#include <angelic/logic/extract.hpp>

namespace angelic::logic {

namespace detail {

/// One equation for each rule. Only the variables of assumptions, h0, h1, …, are ever free in the
/// program of a premise, so the other names used here capture nothing.
class extractor {
 public:
  using code = program::term;

  /// Without `shortcuts`, every step gets the realizer of its rule.
  explicit extractor(bool shortcuts) : shortcuts_(shortcuts) {}

  code operator()(const theorem& proof) {
    const auto has_content = [](const inference& step) { return !is_harrop(step.conclusion); };
    for (const inference* step : steps_of(*proof.step_, has_content)) {
      programs_.emplace(step, has_content(*step) ? realizer(*step) : code::nil());
    }
    return programs_.at(proof.step_.get());
  }

 private:
  static code var(const char* name) { return code::variable(name); }
  static code identity() { return code::lambda("a", var("a")); }
  static code leftright(const code& b) {
    return code::case_sum(b, "_", code::left(), "_", code::right());
  }
  static code mapamb(const code& f, const code& c) {
    const code both =
        code::amb(code::apply_strict(var("f"), var("a")), code::apply_strict(var("f"), var("b")));
    return code::apply(code::lambda("f", code::case_amb(c, "a", "b", both)), f);
  }
  /// The least k for which `f k` is Left.
  static code minimize(const code& f) {
    const code next = code::apply(var("g"), code::right(var("k")));
    const code body = code::case_sum(code::apply(var("f"), var("k")), "_", var("k"), "_", next);
    const code search = code::rec(code::lambda("g", code::lambda("k", body)));
    return code::apply(code::lambda("f", code::apply(search, code::left())), f);
  }
  /// Modus ponens: a realizer of A → B takes no argument if A is Harrop.
  static code applied(const code& f, const formula& a, const code& operand) {
    return is_harrop(a) ? f : code::apply(f, operand);
  }

  std::string variable_for(const formula& a) {
    if (is_harrop(a)) return "_";
    const auto i = std::find(assumptions_.begin(), assumptions_.end(), a) - assumptions_.begin();
    if (i == std::ssize(assumptions_)) assumptions_.push_back(a);
    return "h" + std::to_string(i);
  }
  code discharged(const formula& a, const code& body) {
    return is_harrop(a) ? body : code::lambda(variable_for(a), body);
  }

  /// For a step whose conclusion is not Harrop.
  code realizer(const inference& step) {
    const formula& c = step.conclusion;
    const auto d = [&](std::size_t i) -> const code& { return programs_.at(&*step.premises[i]); };
    const auto premise = [&](std::size_t i) { return step.premises[i]->conclusion; };
    switch (step.by) {
      case rule::axiom:
      case rule::reflexivity: return code::nil();
      case rule::assume: return code::variable(variable_for(c));
      case rule::congruence:
      case rule::forall_intro:
      case rule::forall_elim:
      case rule::exists_intro:
      case rule::rest_return:
      case rule::rest_mp:
      case rule::rest_stab: return d(0);
      case rule::rest_antimon: return d(1);
      case rule::and_intro:
        if (is_harrop(c.left())) return d(1);
        return is_harrop(c.right()) ? d(0) : code::pair(d(0), d(1));
      case rule::and_left:
        return is_harrop(premise(0).right()) ? d(0) : code::case_pair(d(0), "a", "_", var("a"));
      case rule::and_right:
        return is_harrop(premise(0).left()) ? d(0) : code::case_pair(d(0), "_", "b", var("b"));
      case rule::or_left: return code::left(d(0));
      case rule::or_right: return code::right(d(0));
      case rule::or_elim:
        if (shortcuts_ && keeps_sides(step)) return d(0);
        return code::case_sum(d(0), variable_for(premise(0).left()), d(1),
                              variable_for(premise(0).right()), d(2));
      case rule::implies_intro: return discharged(c.left(), d(0));
      case rule::implies_elim: return applied(d(0), premise(1), d(1));
      case rule::exists_elim: return applied(discharged(*step.opened, d(1)), *step.opened, d(0));
      case rule::closure:
      case rule::coclosure: return identity();
      case rule::induction:
      case rule::coinduction: return recursion(step.by, c, d(0));
      case rule::rest_intro: return leftright(d(0));
      case rule::rest_bind:
        return code::apply_strict(is_harrop(premise(0).right()) ? code::lambda("_", d(1)) : d(1),
                                  d(0));
      case rule::rest_efq: break;
      case rule::conc_lem: return code::amb(d(0), d(1));
      case rule::conc_return: return code::amb(d(0), code::bottom());
      case rule::conc_mp:
        // If either side of A → B is Harrop, its realizer is no function: it realizes B as it is.
        if (is_harrop(premise(0).left()) || is_harrop(c.body())) {
          return code::amb(d(0), code::bottom());
        }
        return mapamb(d(0), d(1));
      case rule::rest_markov: return minimize(d(0));
    }
    return code::bottom();
  }

  /// Whether a case split only turns A0 ∨ A1 into B0 ∨ B1, all Harrop, side for side. Then a
  /// realizer of the one realizes the other.
  static bool keeps_sides(const inference& step) {
    const auto is_bit = [](const formula& a) {
      return is_harrop(a.left()) && is_harrop(a.right());
    };
    return step.premises[1]->by == rule::or_left && step.premises[2]->by == rule::or_right &&
           is_bit(step.premises[0]->conclusion) && is_bit(step.conclusion);
  }

  /// For the conclusion P ⊆ Q of induction or coinduction, whose premise `s` realizes.
  code recursion(rule by, formula inclusion, const code& s) const {
    const std::vector<term> xs = strip_universals(inclusion);
    const predicate p = comprehension(xs, inclusion.left());
    const predicate q = comprehension(xs, inclusion.right());
    const bool inductive = by == rule::induction;
    const predicate_operator phi = (inductive ? inclusion.left() : inclusion.right()).unfolding();
    // A fixed point and its unfolding have the same realizers, so there is no need to copy one.
    if (shortcuts_ && (inductive ? q == phi(p) : p == phi(q))) return identity();

    const code mon = extractor(false)(monotonicity(phi, p, q));
    const formula phi_p = phi(p)(xs);
    const formula phi_q = phi(q)(xs);
    const auto map = [&](const code& layer) {
      return is_harrop(phi_q) ? code::nil() : applied(code::apply(mon, var("f")), phi_p, layer);
    };
    const code body =
        inductive ? applied(s, phi_q, map(var("x"))) : map(applied(s, p(xs), var("x")));
    return code::rec(code::lambda("f", is_harrop(p) ? body : code::lambda("x", body)));
  }

  bool shortcuts_;
  std::vector<formula> assumptions_;
  std::unordered_map<const inference*, code> programs_;
};

}  // namespace detail

ANGELIC_DECL program::term extract(const theorem& proof, extract_options options) {
  for (const formula& a : proof.assumptions()) {
    detail::conditions{"extract"}.require(
        is_harrop(a), "an assumption that is not Harrop must be discharged first", a);
  }
  program::term realizer = detail::extractor(true)(proof);
  if (options.simplify) realizer = simplify(realizer);
  program::check(realizer, type_of(proof.conclusion()));
  return realizer;
}

}  // namespace angelic::logic
