#pragma once

#include <angelic/logic/detail/forcing.hpp>
#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/monotonicity.hpp>
#include <angelic/logic/proof.hpp>
#include <angelic/program/term.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <string>
#include <unordered_map>
#include <vector>

namespace angelic::logic::detail {

/// One equation for each rule. Only the variables of assumptions and lemmas, which begin with h,
/// are ever free in the program of a premise, so the other names used here capture nothing.
class extractor {
 public:
  using code = program::term;

  /// Without `shortcuts`, every step gets the realizer of its rule.
  explicit extractor(bool shortcuts) : shortcuts_(shortcuts) {}

  static const inference& last_step(const theorem& proof) { return *proof.step_; }

  /// From now on, this is the program of that step.
  void know(const inference& step, const code& m) { programs_.insert_or_assign(&step, m); }

  /// The steps with content whose programs are not known yet, each after its premises.
  std::vector<const inference*> steps_to_do(const theorem& proof) {
    std::vector<const inference*> steps = steps_of(last_step(proof), [&](const inference& step) {
      if (!programs_.contains(&step) && is_harrop(step.conclusion)) know(step, code::nil());
      return !programs_.contains(&step);
    });
    std::erase_if(steps, [&](const inference* step) {
      if (step->premises.empty() && is_harrop(step->conclusion)) know(*step, code::nil());
      return programs_.contains(step);
    });
    return steps;
  }

  /// The programs of its premises are known.
  const code& work_out(const inference& step) {
    return programs_.emplace(&step, realizer(step)).first->second;
  }

  const code& program_of(const theorem& proof) const { return programs_.at(&last_step(proof)); }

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
    if (is_harrop(a)) return f;
    if (f.kind() != program::term_kind::lambda || operand.kind() != program::term_kind::variable) {
      return code::apply(f, operand);
    }
    return substitute(f.operand(0), f.binders(0)[0], operand);  // so that a match on it shows
  }

  std::string variable_for(const formula& a) {
    if (is_harrop(a)) return "_";
    const auto i = std::find(assumptions_.begin(), assumptions_.end(), a) - assumptions_.begin();
    if (i == std::ssize(assumptions_)) assumptions_.push_back(a);
    return "h" + std::to_string(i);
  }
  code assuming(const formula& a, const code& body) {
    return is_harrop(a)
               ? body
               : with_matched(variable_for(a), "h_half" + std::to_string(++matches_), a, body);
  }
  code discharged(const formula& a, const code& body) {
    return is_harrop(a) ? body : code::lambda(variable_for(a), assuming(a, body));
  }

  /// For a step whose conclusion is not Harrop.
  code realizer(const inference& step) {
    const formula& c = step.conclusion;
    const auto d = [&](std::size_t i) -> const code& { return programs_.at(&*step.premises[i]); };
    const auto premise = [&](std::size_t i) { return step.premises[i]->conclusion; };
    switch (step.by) {
      case rule::axiom:
      case rule::linear:
      case rule::reflexivity: return code::nil();
      case rule::assume: return code::variable(variable_for(c));
      case rule::congruence:
      case rule::forall_intro:
      case rule::forall_elim:
      case rule::exists_intro:
      case rule::unfold:
      case rule::fold:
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
        if (shortcuts_ && keeps_sides(step, d(1), d(2))) return d(0);
        return code::case_sum(d(0), variable_for(premise(0).left()),
                              assuming(premise(0).left(), d(1)), variable_for(premise(0).right()),
                              assuming(premise(0).right(), d(2)));
      case rule::implies_intro: return discharged(c.left(), d(0));
      case rule::implies_elim: return applied(d(0), premise(1), d(1));
      case rule::exists_elim: return applied(discharged(*step.opened, d(1)), *step.opened, d(0));
      case rule::closure:
      case rule::coclosure: return identity();
      case rule::induction:
      case rule::strong_induction:
      case rule::half_strong_induction:
      case rule::strong_coinduction:
      case rule::half_strong_coinduction:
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
  static bool keeps_sides(const inference& step, const code& on_left, const code& on_right) {
    const auto is_bit = [](const formula& a) {
      return a.kind() == formula_kind::disjunction && is_harrop(a.left()) && is_harrop(a.right());
    };
    return on_left == code::left() && on_right == code::right() &&
           is_bit(step.premises[0]->conclusion) && is_bit(step.conclusion);
  }

  /// The program of a proof of monotonicity. Nested fixed points can make it exponentially long.
  code map_of(const theorem& proof) {
    constexpr std::size_t most_steps = 30'000;
    extractor inner(false);
    const std::vector<const inference*> steps = inner.steps_to_do(proof);
    inner.map_steps_ = map_steps_ + steps.size();
    if (inner.map_steps_ > most_steps) {
      throw program::limit_error(
          "the maps over its fixed points take more steps than the limit of " +
          std::to_string(most_steps));
    }
    for (const inference* step : steps) inner.work_out(*step);
    map_steps_ = inner.map_steps_;
    return inner.program_of(proof);
  }

  /// The inclusion P ⊆ Q that a (co)induction concludes. Its program is f, and has the argument x.
  struct loop {
    /// A realizer of Φ(To), from `layer`, which realizes Φ(From), and `g`, which realizes From ⊆
    /// To.
    code map(const predicate& from, const predicate& to, const code& g, const code& layer) const {
      if (is_harrop(phi(to))) return code::nil();
      const code mon = owner.map_of(monotonicity(phi, from, to));
      return applied(code::apply(mon, g), phi(from)(xs), layer);
    }

    /// The realizer of A ∧ B.
    static code both(const predicate& a, const code& m, const predicate& b, const code& n) {
      return is_harrop(a) ? n : is_harrop(b) ? m : code::pair(m, n);
    }

    code again(const code& x) const { return applied(var("f"), p(xs), x); }

    code inductive_body(rule by, const code& s) const {
      if (by == rule::strong_induction) {
        const code kept = both(q, again(var("y")), p, var("y"));
        const predicate target = intersection_of(q, p);
        const code layer = map(p, target, is_harrop(p) ? kept : code::lambda("y", kept), var("x"));
        return applied(s, phi(target)(xs), layer);
      }
      const code layer = map(p, q, var("f"), var("x"));
      if (by == rule::induction) return applied(s, phi(q)(xs), layer);
      return applied(s, intersection_of(phi(q), p)(xs), both(phi(q), layer, p, var("x")));
    }

    code coinductive_body(rule by, const code& s) const {
      const code layer = applied(s, p(xs), var("x"));
      if (by == rule::coinduction) return map(p, q, var("f"), layer);
      if (by == rule::half_strong_coinduction) {
        return code::case_sum(layer, "y", map(p, q, var("f"), var("y")), "y", var("y"));
      }
      const code either = code::case_sum(var("y"), "y", again(var("y")), "y", var("y"));
      return map(union_of(p, q), q, code::lambda("y", either), layer);
    }

    extractor& owner;
    std::vector<term> xs;
    predicate p;
    predicate q;
    predicate_operator phi;
  };

  /// `s` realizes the premise.
  code recursion(rule by, formula inclusion, const code& s) {
    const bool inductive =
        by == rule::induction || by == rule::strong_induction || by == rule::half_strong_induction;
    const std::vector<term> xs = strip_universals(inclusion);
    const loop l{*this, xs, comprehension(xs, inclusion.left()),
                 comprehension(xs, inclusion.right()),
                 (inductive ? inclusion.left() : inclusion.right()).unfolding()};
    // A fixed point and its unfolding have the same realizers, so there is no need to copy one.
    if (shortcuts_ && by == rule::induction && l.q == l.phi(l.p)) return identity();
    if (shortcuts_ && by == rule::coinduction && l.p == l.phi(l.q)) return identity();

    // Each round evaluates its state, or going along a stream could leave all its past behind it.
    const code body = inductive ? l.inductive_body(by, s)
                                : with_forced("x", inclusion.left(), l.coinductive_body(by, s));
    return code::rec(code::lambda("f", is_harrop(l.p) ? body : code::lambda("x", body)));
  }

  bool shortcuts_;
  std::size_t matches_ = 0;
  std::size_t map_steps_ = 0;
  std::vector<formula> assumptions_;
  std::unordered_map<const inference*, code> programs_;
};

}  // namespace angelic::logic::detail
