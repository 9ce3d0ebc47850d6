#pragma once

#include <angelic/logic/translations.hpp>

namespace angelic::logic {

namespace detail {

/// α_X, for a free predicate variable X.
inline std::string type_variable(const node& x) {
  std::string name = "a_";
  for (const char c : x.name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    name += plain ? std::string(1, c) : "_" + std::to_string(static_cast<unsigned char>(c)) + "_";
  }
  return x.index == 0 ? name : name + "'" + std::to_string(x.index);
}

/// Computes τ.
class typing {
 public:
  program::type operator()(const expression& e) {
    using program::type;
    if (harrop(e)) return type::unit();
    const auto part = [&](std::size_t i) { return (*this)(e->parts[i]); };
    switch (e->kind) {
      case tag::disjunction: return type::sum(part(0), part(1));
      case tag::conjunction:
        if (harrop(e->parts[0])) return part(1);
        return harrop(e->parts[1]) ? part(0) : type::product(part(0), part(1));
      case tag::implication:
        return harrop(e->parts[0]) ? part(1) : type::function(part(0), part(1));
      case tag::restriction: return part(1);
      case tag::concurrency: return type::choice(part(0));
      case tag::application: return part(0);
      case tag::predicate_variable: return type::variable(type_variable(*e));
      case tag::bound_predicate: return type::variable(binders_[binders_.size() - 1 - e->index]);
      default: return under_binder(e);
    }
  }

 private:
  program::type under_binder(const expression& e) {
    const auto nesting =
        std::count_if(binders_.begin(), binders_.end(), [](auto& name) { return !name.empty(); });
    std::string name;
    if (is_fixed_point(e->kind)) {
      name = nesting < 26 ? std::string(1, static_cast<char>('a' + nesting))
                          : "a" + std::to_string(nesting);
    }
    binders_.push_back(name);
    const program::type body = (*this)(e->parts[0]);
    binders_.pop_back();
    return name.empty() ? body : program::type::fix(name, body);
  }

  std::vector<std::string> binders_;  // A type variable for each μ and ν; empty for other binders.
};

inline expression sequential(const expression& a) {
  return rebuild(a, [](const expression& e, std::size_t) -> expression {
    if (e->kind == tag::concurrency) return sequential(e->parts[0]);
    if (e->kind != tag::restriction) return nullptr;
    return make(tag::implication, {sequential(e->parts[0]), sequential(e->parts[1])});
  });
}

inline void require_well_formed(std::string_view translation, const predicate& p) {
  if (is_well_formed(p)) return;
  throw refusal(translation, "the expression must be well-formed", "\n  found: " + to_string(p));
}

/// The paper's tables for R and H.
class realizability_table {
 public:
  static constexpr const char* domain = "δ";

  /// c realizes A.
  formula realizes(const term& c, const formula& f) {
    if (is_harrop(f)) return conjunction(equality(c, build("Nil", {})), holds(f));
    const term a = term::fresh("a", domain);
    const term b = term::fresh("b", domain);
    switch (f.kind()) {
      case formula_kind::disjunction:
        return disjunction(exists(a, is(c, "Left", {a}, realizes(a, f.left()))),
                           exists(b, is(c, "Right", {b}, realizes(b, f.right()))));
      case formula_kind::conjunction: return realizes_both(c, f.left(), f.right());
      case formula_kind::implication: return conjunction(typed(c, f), maps(c, f.left(), f.right()));
      case formula_kind::restriction:
        return conjunction(typed(c, f), conjunction(implication(realizable(f.left()), defined(c)),
                                                    right_if_defined(c, f.right())));
      case formula_kind::concurrency:
        return exists(a, exists(b, is(c, "Amb", {a, b}, race(a, b, f.body()))));
      case formula_kind::universal:
      case formula_kind::existential: {
        const term x = f.fresh_variable();
        return quantify(f, x, realizes(c, f.at(x)));
      }
      default: {
        std::vector<term> arguments = f.arguments();
        arguments.push_back(c);
        return (f.kind() == formula_kind::variable ? tilde(f.head()) : fixed_point(f))(arguments);
      }
    }
  }

 private:
  static term build(const char* name, const std::vector<term>& parts) {
    return term::function(name, parts, domain);
  }
  static formula is(const term& c, const char* constructor, const std::vector<term>& parts,
                    const formula& rest) {
    return conjunction(equality(c, build(constructor, parts)), rest);
  }
  static formula defined(const term& c) { return negation(equality(c, build("⊥", {}))); }
  static formula quantify(const formula& like, const term& x, const formula& body) {
    return like.kind() == formula_kind::universal ? forall(x, body) : exists(x, body);
  }
  /// The variable for the realizers of the variable X.
  static predicate tilde(const predicate& x) {
    const expression v = variable_of(x);
    arity sorts = v->sorts;
    sorts.emplace_back(domain);
    return written_out(make(v->kind, {}, v->name + "ʳ", sorts, v->index));
  }

  program::type type_in_scope(const formula& f) const {
    program::type t = typing()(tree(f));
    for (const auto& [name, fixed] : scope_) t = program::substitute(t, name, fixed);
    return t;
  }
  formula typed(const term& c, const formula& f) const {
    return predicate::constant(": " + program::to_string(type_in_scope(f)), {domain})(c);
  }
  formula right_if_defined(const term& c, const formula& f) {
    return implication(defined(c), realizes(c, f));
  }
  formula realizable(const formula& f) {
    const term a = term::fresh("a", domain);
    return is_harrop(f) ? holds(f) : exists(a, realizes(a, f));
  }

  formula realizes_both(const term& c, const formula& f, const formula& g) {
    if (is_harrop(f)) return conjunction(holds(f), realizes(c, g));
    if (is_harrop(g)) return conjunction(realizes(c, f), holds(g));
    const term a = term::fresh("a", domain);
    const term b = term::fresh("b", domain);
    return exists(a, exists(b, is(c, "Pair", {a, b}, conjunction(realizes(a, f), realizes(b, g)))));
  }

  // The paper's table leaves out c ≠ ⊥. Then ⊥ would realize a strict implication whose premise has
  // no realizer. Extraction only ever makes a λ here.
  formula maps(const term& c, const formula& from, const formula& to) {
    if (is_harrop(from)) return implication(holds(from), realizes(c, to));
    const term a = term::fresh("a", domain);
    return conjunction(defined(c),
                       forall(a, implication(realizes(a, from), realizes(build("·", {c, a}), to))));
  }

  formula race(const term& a, const term& b, const formula& f) {
    const formula right = conjunction(right_if_defined(a, f), right_if_defined(b, f));
    const formula total = conjunction(disjunction(defined(a), defined(b)), right);
    return conjunction(typed(a, f), conjunction(typed(b, f), total));
  }

  predicate fixed_point(const formula& f) {
    const predicate_operator phi = f.unfolding();
    const predicate x = predicate::fresh(tree(phi)->name, phi.arity());
    std::vector<term> ys = phi(x).fresh_variables();
    const formula body = phi(x)(ys);
    ys.push_back(term::fresh("c", domain));
    scope_.emplace_back(type_variable(*variable_of(x)), type_in_scope(f));
    const predicate_operator realized(tilde(x), comprehension(ys, realizes(ys.back(), body)));
    scope_.pop_back();
    return f.kind() == formula_kind::least ? mu(realized) : nu(realized);
  }

  /// H(A), for a Harrop formula A.
  formula holds(const formula& f) {
    switch (f.kind()) {
      case formula_kind::conjunction: return conjunction(holds(f.left()), holds(f.right()));
      case formula_kind::implication: return implication(realizable(f.left()), holds(f.right()));
      case formula_kind::universal:
      case formula_kind::existential: {
        const term x = f.fresh_variable();
        return quantify(f, x, holds(f.at(x)));
      }
      case formula_kind::least:
      case formula_kind::greatest: {
        // Inside a Harrop fixed point, its variable counts as a constant.
        const node& head = *tree(f)->parts[0];
        const expression x = make(tag::constant, {}, head.name, head.sorts, fresh_index());
        const predicate body = f.unfolding()(written_out(x));
        const std::vector<term> ys = body.fresh_variables();
        const expression closed =
            detail::bind(head.kind, x, tree(comprehension(ys, holds(body(ys)))));
        return written_out(closed)(f.arguments());
      }
      default: return f;
    }
  }

  std::vector<std::pair<std::string, program::type>> scope_;
};

}  // namespace detail

ANGELIC_DECL program::type type_of(const predicate& p) {
  detail::require_well_formed("type_of", p);
  return detail::typing()(detail::tree(p));
}

ANGELIC_DECL formula sequential(const formula& a) {
  return formula(detail::sequential(detail::tree(a)));
}

ANGELIC_DECL predicate realizability(const formula& a) {
  detail::require_well_formed("realizability", a);
  const term c = term::fresh("c", detail::realizability_table::domain);
  return comprehension({c}, detail::realizability_table().realizes(c, a));
}

}  // namespace angelic::logic
