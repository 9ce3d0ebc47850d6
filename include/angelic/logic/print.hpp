#pragma once

// Expressions as text, with few brackets. `language::print` also folds definitions.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/detail/match.hpp>
#include <angelic/logic/detail/vocabulary.hpp>

#include <optional>
#include <string>
#include <vector>

namespace angelic::logic {

namespace detail {

class printer {
 public:
  /// With `is_brief`, a large fixed point that has no name is not written out.
  explicit printer(const vocabulary& names, bool is_brief = false)
      : names_(names), is_brief_(is_brief) {}

  std::string show(const term& t, level context = level::binder) const {
    if (const auto short_form = folded(tree(t))) return applied(*short_form);
    const std::string& f = t.name();
    if (t.is_variable()) return name_of(*tree(t));
    const std::vector<term> xs = t.arguments();
    if (xs.size() == 1 && f == "abs") return "|" + show(xs[0]) + "|";
    if (xs.size() == 1 && f == "-") {
      return bracket(level::minus, context, "-" + show(xs[0], level::atom));
    }
    if (xs.size() != 2) return applied({f, xs});
    if (f == "+" || f == "-") return infix(xs, " " + f + " ", level::sum, context);
    if (f == "*" || f == "/" || f == "·") return infix(xs, f, level::product, context);
    return applied({f, xs});
  }

  std::string show(const formula& a, level context = level::binder) const {
    if (a == false_) return "False";
    if (const auto short_form = named(a)) return applied(*short_form);
    switch (a.kind()) {
      case formula_kind::equality: return relation(a, " = ", context);
      case formula_kind::conjunction: return connective(a, " ∧ ", level::conjunction, context);
      case formula_kind::disjunction: return connective(a, " ∨ ", level::disjunction, context);
      case formula_kind::implication:
        if (a.right() != false_) return connective(a, " → ", level::implication, context);
        if (a.left().kind() == formula_kind::equality) return relation(a.left(), " ≠ ", context);
        return "¬" + show(a.left(), level::atom);
      case formula_kind::restriction:
        return bracket(level::restriction, context,
                       show(a.right(), level::negation) + " ↾ " + show(a.left(), level::negation));
      case formula_kind::concurrency: return "⇊(" + show(a.body()) + ")";
      case formula_kind::universal:
      case formula_kind::existential: return quantified(a, context);
      case formula_kind::constant: return symbolic_relation(a, context);
      default: return applied({"(" + fixed_point(a) + ")", a.arguments()});
    }
  }

  std::string show(const predicate& p) const {
    const std::vector<term> fresh = p.fresh_variables();
    const formula a = p(fresh);
    if (fresh.empty()) return show(a);
    if (const auto name = name_if_applied_to(a, fresh)) return *name;
    if (a.kind() >= formula_kind::least && a.head() == p) return fixed_point(a);
    const std::vector<term> xs = parameters(p, tree(p));
    return "λ" + binders(xs) + ". " + show(p(xs));
  }

  std::string show(const entry& definition) const {
    const predicate p = comprehension(definition.parameters, formula(definition.meaning));
    const std::vector<term> xs = parameters(p, tree(p));
    const std::string head = definition.spelling + (xs.empty() ? "" : "(" + binders(xs) + ")");
    if (definition.is_term()) return head + " := " + show(term(definition.applied_to(xs)));
    const formula a = p(xs);
    if (a.kind() < formula_kind::least || a.head() != p || a == false_ || folded(tree(a))) {
      return head + " := " + show(a);
    }
    const predicate itself = predicate::variable(definition.spelling, p.arity());
    return (a.kind() == formula_kind::least ? "μ " : "ν ") + head +
           " := " + show(a.unfolding()(itself)(xs));
  }

 private:
  struct call {
    std::string name;
    std::vector<term> arguments;
  };

  static std::string bracket(level own, level context, const std::string& text) {
    return own < context ? "(" + text + ")" : text;
  }
  static std::string name_of(const node& x) {
    return x.index == 0 ? x.name : x.name + "#" + std::to_string(x.index);
  }
  static bool is_symbolic(const std::string& name) {
    return name == "≤" || name == "<" || name.starts_with(": ");
  }

  std::string applied(const call& c) const {
    std::string list;
    for (const term& t : c.arguments) list += (list.empty() ? "" : ", ") + show(t);
    return c.arguments.empty() ? c.name : c.name + "(" + list + ")";
  }
  std::string infix(const std::vector<term>& xs, const std::string& sign, level own,
                    level context) const {
    const std::string right = show(xs[1], above(own));
    return bracket(own, context,
                   show(xs[0], own) + sign + (right.starts_with('-') ? "(" + right + ")" : right));
  }
  std::string relation(const formula& a, const std::string& sign, level context) const {
    const std::vector<term> xs = a.arguments();
    return bracket(level::relation, context, show(xs[0]) + sign + show(xs[1]));
  }
  std::string symbolic_relation(const formula& a, level context) const {
    const std::string& name = tree(a)->parts[0]->name;
    const std::vector<term> xs = a.arguments();
    if (xs.size() == 2) return relation(a, " " + name + " ", context);
    if (xs.size() == 1) return "(" + show(xs[0]) + " " + name + ")";  // A typing.
    return applied({name, xs});
  }
  std::string connective(const formula& a, const char* sign, level own, level context) const {
    return bracket(own, context, show(a.left(), above(own)) + sign + show(a.right(), own));
  }

  /// The latest definition that `e` is an instance of.
  std::optional<call> folded(const expression& e) const {
    for (auto d = names_.entries.rbegin(); d != names_.entries.rend(); ++d) {
      if (!d->is_definition || d->meaning->kind == tag::variable) continue;
      matcher m(d->parameters);
      if (m.match(d->meaning, e) && m.values()) return call{d->spelling, *m.values()};
    }
    return std::nullopt;
  }
  std::optional<call> named(const formula& a) const {
    if (auto definition = folded(tree(a))) return definition;
    if (a.kind() != formula_kind::constant && a.kind() != formula_kind::variable)
      return std::nullopt;
    const node& head = *tree(a)->parts[0];
    if (a.kind() == formula_kind::constant && is_symbolic(head.name)) return std::nullopt;
    return call{name_of(head), a.arguments()};
  }
  std::optional<std::string> name_if_applied_to(const formula& a,
                                                const std::vector<term>& xs) const {
    const auto c = named(a);
    return c && c->arguments == xs ? std::optional(c->name) : std::nullopt;
  }

  /// `hint`, with primes until it names nothing in `scope`, `taken` or the language.
  std::string unused(std::string hint, const expression& scope,
                     const std::vector<term>& taken = {}) const {
    const auto clashes = [&](const expression& e, position) {
      return !binds(e->kind) && e->index == 0 && e->name == hint;
    };
    const auto is_taken = [&](const term& x) { return x.name() == hint; };
    while (names_.find(hint) != nullptr || somewhere(scope, clashes) ||
           std::any_of(taken.begin(), taken.end(), is_taken)) {
      hint += '\'';
    }
    return hint;
  }
  std::vector<term> parameters(const predicate& p, const expression& scope) const {
    std::vector<term> xs;
    for (const term& x : p.fresh_variables()) {
      xs.push_back(term::variable(unused(x.name(), scope, xs), x.sort()));
    }
    return xs;
  }
  std::string binders(const std::vector<term>& xs) const {
    std::string list;
    for (const term& x : xs) {
      list += (list.empty() ? "" : ", ") + x.name();
      if (!names_.sorts.empty() && x.sort() != names_.sorts[0]) list += ":" + x.sort();
    }
    return list;
  }

  std::string quantified(const formula& whole, level context) const {
    std::vector<term> xs;
    formula a = whole;
    do {
      xs.push_back(term::variable(unused(tree(a)->name, tree(a), xs), tree(a)->sorts[0]));
      a = a.at(xs.back());
    } while (a.kind() == whole.kind() && !folded(tree(a)));
    const bool is_universal = whole.kind() == formula_kind::universal;
    if (is_universal && a.kind() == formula_kind::implication) {
      const auto p = name_if_applied_to(a.left(), xs);
      const auto q = name_if_applied_to(a.right(), xs);
      if (p && q) return bracket(level::relation, context, *p + " ⊆ " + *q);
    }
    return bracket(level::binder, context,
                   (is_universal ? "∀" : "∃") + binders(xs) + ". " + show(a));
  }

  std::string fixed_point(const formula& a) const {
    const predicate_operator phi = a.unfolding();
    const std::string sign = a.kind() == formula_kind::least ? "μ" : "ν";
    if (is_brief_ && tree(phi)->length > 200) return sign + tree(phi)->name + ". …";
    const std::string name = unused(tree(phi)->name, tree(phi));
    const predicate body = phi(predicate::variable(name, phi.arity()));
    const std::vector<term> xs = parameters(body, tree(body));
    return sign + name + (xs.empty() ? "" : "(" + binders(xs) + ")") + ". " + show(body(xs));
  }

  const vocabulary& names_;
  bool is_brief_;
  formula false_ = falsity();
};

}  // namespace detail

/// Text without sorts, and with every definition written out.
ANGELIC_DECL std::string to_string(const term& t);
ANGELIC_DECL std::string to_string(const formula& a);
ANGELIC_DECL std::string to_string(const predicate& p);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/print.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
