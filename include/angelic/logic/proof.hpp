#pragma once

// Helpers that make a proof read as it would on paper. They only call the kernel's rules.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/detail/match.hpp>
#include <angelic/logic/kernel.hpp>

#include <algorithm>
#include <concepts>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace angelic::logic {
namespace detail {

/// What a ∀ or a → takes.
using argument = std::variant<term, theorem>;

inline theorem specialize(theorem all, const std::vector<term>& ts) {
  for (const term& t : ts) all = forall_elim(all, t);
  return all;
}

inline theorem generalize(const std::vector<term>& xs, theorem a) {
  for (auto x = xs.rbegin(); x != xs.rend(); ++x) a = forall_intro(*x, a);
  return a;
}

/// Strips the leading ∀s of `a`, and returns the fresh variables put for them.
inline std::vector<term> strip_universals(formula& a) {
  std::vector<term> xs;
  while (a.kind() == formula_kind::universal) {
    xs.push_back(a.fresh_variable());
    a = a.at(xs.back());
  }
  return xs;
}

/// P ⊆ Q, where `step(xs, p)` derives Q(xs) from p: P(xs).
template <class Step>
theorem inclusion(const predicate& p, const Step& step) {
  const std::vector<term> xs = p.fresh_variables();
  return generalize(xs, implies_intro(p(xs), step(xs, assume(p(xs)))));
}

/// Q(ts), from P ⊆ Q and P(ts).
inline theorem member(const theorem& p_in_q, const std::vector<term>& ts, const theorem& p) {
  return implies_elim(specialize(p_in_q, ts), p);
}

/// Takes ∀s and premises off a goal, and puts them back on its proof.
class introduction {
 public:
  /// Without `uses_names`, every variable is a fresh one.
  introduction(const formula& goal, bool uses_names)
      : whole_(goal), goal_(goal), uses_names_(uses_names) {}

  term next(std::type_identity<term>) {
    must_.require(goal_.kind() == formula_kind::universal, "a term parameter needs a goal ∀x A",
                  goal_);
    const term fresh = goal_.fresh_variable();
    const term named = term::variable(fresh.name(), fresh.sort());
    bool in_use = !uses_names_ || is_free_in(named, whole_);
    for (const argument& earlier : taken_) {
      in_use = in_use || (earlier.index() == 0 && std::get<term>(earlier) == named);
    }
    const term& x = in_use ? fresh : named;
    goal_ = goal_.at(x);
    taken_.emplace_back(x);
    return x;
  }

  theorem next(std::type_identity<theorem>) {
    must_.require(goal_.kind() == formula_kind::implication,
                  "a theorem parameter needs a goal A → B", goal_);
    taken_.emplace_back(assume(goal_.left()));
    goal_ = goal_.right();
    return std::get<theorem>(taken_.back());
  }

  /// Whether `proof` rests on an assumption from outside that has one of the variables free.
  bool clashes_with(const theorem& proof) const {
    std::vector<formula> open = proof.assumptions();
    for (auto a = taken_.rbegin(); a != taken_.rend(); ++a) {
      const term* x = std::get_if<term>(&*a);
      if (x == nullptr) {
        std::erase(open, std::get<theorem>(*a).conclusion());
      } else if (std::ranges::any_of(open, [x](const formula& b) { return is_free_in(*x, b); })) {
        return true;
      }
    }
    return false;
  }

  theorem close(theorem proof) const {
    must_.require_equal(proof.conclusion(), goal_, "the proof must end in the goal");
    for (auto a = taken_.rbegin(); a != taken_.rend(); ++a) {
      const term* x = std::get_if<term>(&*a);
      proof = x != nullptr ? forall_intro(*x, proof)
                           : implies_intro(std::get<theorem>(*a).conclusion(), proof);
    }
    return proof;
  }

 private:
  conditions must_{"prove"};
  formula whole_;
  formula goal_;
  bool uses_names_;
  std::vector<argument> taken_;
};

template <class Body, class... Parameters>
theorem prove(const formula& goal, const Body& body, theorem (Body::*)(Parameters...) const) {
  for (bool uses_names = true;; uses_names = false) {
    introduction steps(goal, uses_names);
    const std::tuple<std::decay_t<Parameters>...> arguments{
        steps.next(std::type_identity<std::decay_t<Parameters>>())...};
    const theorem proof = std::apply(body, arguments);
    if (!uses_names || !steps.clashes_with(proof)) return steps.close(proof);
  }
}

inline theorem use(theorem lemma, const std::vector<argument>& arguments) {
  const conditions must{"use"};
  formula rest = lemma.conclusion();
  matcher found;
  std::vector<term> unknowns;
  std::vector<argument> plan;
  for (const argument& given : arguments) {
    if (const term* t = std::get_if<term>(&given)) {
      must.require(rest.kind() == formula_kind::universal, "a term needs a lemma ∀x A", rest);
      rest = instance(rule::forall_elim, rest, *t);
    } else {
      for (const term& x : strip_universals(rest)) {
        found.add(x);
        unknowns.push_back(x);
        plan.emplace_back(x);
      }
      must.require(rest.kind() == formula_kind::implication, "a theorem needs a lemma A → B", rest);
      const formula& fact = std::get<theorem>(given).conclusion();
      if (!found.match(tree(rest.left()), tree(fact))) {
        throw refusal("use", "the theorem must match the lemma's premise",
                      evidence(fact, rest.left()));
      }
      rest = rest.right();
    }
    plan.push_back(given);
  }
  for (const argument& step : plan) {
    const term* t = std::get_if<term>(&step);
    lemma = t != nullptr ? forall_elim(lemma, found.value_of(*t))
                         : implies_elim(lemma, std::get<theorem>(step));
  }
  std::erase_if(unknowns, [&](const term& x) { return found.value_of(x) != x; });
  return generalize(unknowns, lemma);
}

/// `lemma` without its leading ∀s, such that `part` of it is `wanted`. A variable which that leaves
/// open is taken from the same place in `xs`, if there is one, and otherwise joins them.
template <std::invocable<const formula&> Part>
theorem aligned(const theorem& lemma, const Part& part, const expression& wanted,
                std::vector<term>& xs) {
  formula pattern = lemma.conclusion();
  std::vector<term> ys = strip_universals(pattern);
  matcher found(ys);
  found.match(part(pattern), wanted);  // if it fails, the rule that comes next says so
  const std::vector<term> given = xs;
  for (std::size_t i = 0; i < ys.size(); ++i) {
    const term value = found.value_of(ys[i]);
    const bool has_partner =
        i < given.size() && given[i].sort() == ys[i].sort() && !occurs(tree(given[i]), wanted);
    if (value == ys[i] && !has_partner) xs.push_back(value);
    ys[i] = value == ys[i] && has_partner ? given[i] : value;
  }
  return specialize(lemma, ys);
}

}  // namespace detail

/// Proves `goal` by `body`, a lambda with one parameter for each leading ∀ or → that it takes off:
/// a `term` for ∀x, and a `theorem` for an assumed premise. The term is the variable named x, so
/// text inside `body` can mention it, unless x is in use in the goal. If it turns out to be in use
/// in an assumption from outside, `body` is called again with a fresh variable.
template <class Body>
  requires requires { &Body::operator(); }
theorem prove(const formula& goal, const Body& body) {
  return detail::prove(goal, body, &Body::operator());
}

/// A → B, where `body` derives B from A.
template <std::invocable<theorem> Body>
theorem suppose(const formula& a, const Body& body) {
  return implies_intro(a, body(assume(a)));
}

/// Applies a lemma. A term goes to the next ∀, and a theorem to the next premise. The ∀s before a
/// premise are instantiated by matching; those that no premise determines stay in the result.
template <std::convertible_to<detail::argument>... Arguments>
theorem use(const theorem& lemma, const Arguments&... arguments) {
  return detail::use(lemma, std::vector<detail::argument>{arguments...});
}

/// C, from A ∨ B and a way to derive C from each.
template <std::invocable<theorem> FromLeft, std::invocable<theorem> FromRight>
theorem cases(const theorem& a_or_b, const FromLeft& from_a, const FromRight& from_b) {
  const formula& split = shaped(detail::rule::or_elim, a_or_b, formula_kind::disjunction,
                                "the first premise must be A ∨ B");
  return or_elim(a_or_b, from_a(assume(split.left())), from_b(assume(split.right())));
}

/// B, from ∃x A and a way to derive B from a fresh y and A[y/x].
template <std::invocable<term, theorem> Body>
theorem obtain(const theorem& some, const Body& body) {
  const formula& claim = shaped(detail::rule::exists_elim, some, formula_kind::existential,
                                "the first premise must be ∃x A");
  const term y = claim.fresh_variable();
  return exists_elim(some, y, body(y, assume(claim.at(y))));
}

/// False ⟹ A
inline theorem ex_falso(const theorem& absurd, const formula& a) {
  return implies_elim(induction(falsity().unfolding(), a, implies_intro(a, assume(a))), absurd);
}

/// s = t ⟹ t = s, under any ∀s.
inline theorem symmetric(const theorem& equation) {
  formula a = equation.conclusion();
  const std::vector<term> xs = detail::strip_universals(a);
  detail::conditions{"symmetric"}.require(a.kind() == formula_kind::equality,
                                          "expected an equation", a);
  const term s = a.arguments()[0];
  const term z = term::fresh("z", s.sort());
  return detail::generalize(xs, congruence(comprehension({z}, equality(z, s)), reflexivity(s),
                                           detail::specialize(equation, xs)));
}

/// P ⊆ Q, Q ⊆ R ⟹ P ⊆ R, and likewise for implications and for equations.
inline theorem chain(const theorem& first, const theorem& second) {
  formula a = first.conclusion();
  std::vector<term> xs = detail::strip_universals(a);
  const theorem link = detail::specialize(first, xs);
  const auto start_of = [](const formula& b) {
    if (b.kind() == formula_kind::equality) return detail::tree(b.arguments()[0]);
    return detail::tree(b.kind() == formula_kind::implication ? b.left() : b);
  };
  if (a.kind() == formula_kind::equality) {
    const theorem next = detail::aligned(second, start_of, detail::tree(a.arguments()[1]), xs);
    const term z = term::fresh("z", a.arguments()[0].sort());
    const predicate reached = comprehension({z}, equality(a.arguments()[0], z));
    return detail::generalize(xs, congruence(reached, link, next));
  }
  detail::conditions{"chain"}.require(a.kind() == formula_kind::implication,
                                      "expected an inclusion, an implication or an equation", a);
  const theorem next = detail::aligned(second, start_of, detail::tree(a.right()), xs);
  return detail::generalize(
      xs, suppose(a.left(), [&](const theorem& p) { return use(next, implies_elim(link, p)); }));
}
template <std::same_as<theorem>... More>
theorem chain(const theorem& first, const theorem& second, const theorem& third,
              const More&... more) {
  return chain(chain(first, second), third, more...);
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
