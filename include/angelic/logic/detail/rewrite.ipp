#pragma once

#include <angelic/logic/rewrite.hpp>

#include <algorithm>

namespace angelic::logic {

namespace detail {

/// `rewrite_to` gives up on a formula after this many steps.
inline constexpr std::size_t max_rewrites = 1000;

/// A formula seen as context(s), and a proof of s = t.
struct redex {
  predicate context;
  theorem equation;

  formula result() const { return context(equation.conclusion().arguments()[1]); }
};

inline std::optional<redex> find_redex(const theorem& equation, const formula& a) {
  formula pattern = equation.conclusion();
  const std::vector<term> xs = strip_universals(pattern);
  conditions{"rewrite"}.require(pattern.kind() == formula_kind::equality, "expected an equation",
                                pattern);
  const term left = pattern.arguments()[0];
  const auto is_undetermined = [&](const term& x) {
    return is_free_in(x, pattern) && !occurs(tree(x), tree(left));
  };
  if (std::ranges::any_of(xs, is_undetermined)) return std::nullopt;
  std::optional<std::vector<term>> values;
  const auto matches = [&](const expression& e, position) {
    matcher m(xs);
    if (!m.match(tree(left), e)) return false;
    values.emplace();
    for (const term& x : xs) values->push_back(m.value_of(x));
    return true;
  };
  if (!somewhere(tree(a), matches)) return std::nullopt;

  const theorem instance = specialize(equation, *values);
  const term s = instance.conclusion().arguments()[0];
  const term hole = term::fresh("z", s.sort());
  const formula holed(rebuild(tree(a), [&](const expression& e, std::size_t) {
    return same(e, tree(s)) ? tree(hole) : nullptr;
  }));
  return redex{comprehension({hole}, holed), instance};
}

/// The steps that take `a` to a formula to which no equation applies.
inline std::vector<redex> normalize(formula a, const std::vector<theorem>& equations) {
  std::vector<redex> steps;
  for (std::size_t i = 0; i < equations.size();) {
    const std::optional<redex> step = find_redex(equations[i], a);
    i = step ? 0 : i + 1;
    if (!step) continue;
    a = step->result();
    steps.push_back(*step);
    if (steps.size() > max_rewrites) {
      throw refusal("rewrite", "rewriting must end within " + std::to_string(max_rewrites) +
                                   " steps: the equations may loop");
    }
  }
  return steps;
}

}  // namespace detail

ANGELIC_DECL theorem rewrite(const theorem& equation, const theorem& a) {
  const std::optional<detail::redex> step = detail::find_redex(equation, a.conclusion());
  detail::conditions{"rewrite"}.require(step.has_value(), "the equation's left side must occur",
                                        a.conclusion());
  return congruence(step->context, a, step->equation);
}

ANGELIC_DECL theorem rewrite_to(const formula& goal, theorem a,
                                const std::vector<theorem>& equations) {
  for (const detail::redex& step : detail::normalize(a.conclusion(), equations)) {
    a = congruence(step.context, a, step.equation);
  }
  const std::vector<detail::redex> back = detail::normalize(goal, equations);
  detail::conditions{"rewrite"}.require_equal(a.conclusion(),
                                              back.empty() ? goal : back.back().result(),
                                              "the theorem and the goal must rewrite to the same");
  for (auto step = back.rbegin(); step != back.rend(); ++step) {
    a = congruence(step->context, a, symmetric(step->equation));
  }
  return a;
}

}  // namespace angelic::logic
