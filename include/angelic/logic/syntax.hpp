#pragma once

// Terms, formulas, predicates and operators of CFP. Trusted.
//
// All four are immutable and cheap to copy, and `==` is equality up to the names of bound
// variables. Whatever would be ill-sorted, or asks a formula for a part it lacks, throws
// `syntax_error`.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/detail/expression.hpp>

#include <concepts>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic {

/// A variable, or a function symbol applied to terms.
class term : public detail::handle {
 public:
  using handle::handle;

  /// Variables with the same name and sort are the same variable.
  static term variable(std::string name, logic::sort s) {
    return term(detail::make(detail::tag::variable, {}, std::move(name), {std::move(s)}));
  }
  /// A variable that differs from every other.
  static term fresh(std::string name, logic::sort s) {
    return term(detail::make(detail::tag::variable, {}, std::move(name), {std::move(s)},
                             detail::fresh_index()));
  }
  /// A symbol is identified by its name, the sorts of its arguments and the sort of its result.
  static term function(std::string name, const std::vector<term>& arguments, logic::sort result) {
    detail::expressions parts;
    for (const term& t : arguments) parts.push_back(t.tree_);
    return term(detail::make(detail::tag::function, parts, std::move(name), {std::move(result)}));
  }

  bool is_variable() const { return tree_->kind == detail::tag::variable; }
  const std::string& name() const { return tree_->name; }
  const logic::sort& sort() const { return tree_->sorts[0]; }
  std::vector<term> arguments() const { return {tree_->parts.begin(), tree_->parts.end()}; }

  friend bool operator==(const term& a, const term& b) { return detail::same(a.tree_, b.tree_); }
};

/// The outermost construct of a formula. The last four are P(t1, …, tn), by what P is.
enum class formula_kind {
  equality,
  conjunction,
  disjunction,
  implication,
  restriction,
  concurrency,
  universal,
  existential,
  constant,
  variable,
  least,
  greatest,
};

class predicate;
class predicate_operator;

class formula : public detail::handle {
 public:
  using handle::handle;

  formula_kind kind() const;

  /// A and B in A ∧ B, A ∨ B, A → B, and in B restricted to A.
  formula left() const { return formula(binary().parts[0]); }
  formula right() const { return formula(binary().parts[1]); }
  /// B in ⇊(B).
  formula body() const;
  /// A[t/x], for ∀x A or ∃x A.
  formula at(const term& t) const;
  /// A fresh variable with the name and sort of x, for ∀x A or ∃x A.
  term fresh_variable() const { return term::fresh(quantifier().name, quantifier().sorts[0]); }
  /// The terms of s = t or P(t1, …, tn).
  std::vector<term> arguments() const;
  /// P in P(t1, …, tn).
  predicate head() const;
  /// Φ in μ(Φ)(t1, …, tn) or ν(Φ)(t1, …, tn).
  predicate_operator unfolding() const;

  friend bool operator==(const formula& a, const formula& b) {
    return detail::same(a.tree_, b.tree_);
  }

 private:
  const detail::node& expect(bool holds, const char* shape) const {
    if (!holds) throw syntax_error(std::string("the formula is not ") + shape);
    return *tree_;
  }
  const detail::node& binary() const {
    return expect(kind() >= formula_kind::conjunction && kind() <= formula_kind::restriction,
                  "a conjunction, disjunction, implication or restriction");
  }
  const detail::node& quantifier() const {
    return expect(kind() == formula_kind::universal || kind() == formula_kind::existential,
                  "quantified");
  }
};

/// A constant, a variable, a comprehension or a fixed point. Formulas are the predicates of no
/// arguments.
class predicate : public detail::handle {
 public:
  using handle::handle;
  predicate(const formula& a) : handle(detail::tree(a)) {}

  static predicate constant(std::string name, logic::arity sorts);
  static predicate variable(std::string name, logic::arity sorts);
  /// A variable that differs from every other.
  static predicate fresh(std::string name, logic::arity sorts);

  logic::arity arity() const;
  /// A fresh variable for each argument.
  std::vector<term> fresh_variables() const;

  /// P(t1, …, tn). A comprehension is reduced at once.
  formula operator()(const std::vector<term>& arguments) const;
  template <std::same_as<term>... Terms>
  formula operator()(const Terms&... arguments) const {
    return (*this)(std::vector<term>{arguments...});
  }

  friend bool operator==(const predicate& a, const predicate& b) {
    return detail::same(a.tree_, b.tree_);
  }
};

/// λX Q, where the predicate variable X and the predicate Q have the same arity.
class predicate_operator : public detail::handle {
 public:
  using handle::handle;
  predicate_operator(const predicate& x, const predicate& q);

  const logic::arity& arity() const { return tree_->sorts; }
  /// Φ(P), that is Q[P/X].
  predicate operator()(const predicate& p) const;

  friend bool operator==(const predicate_operator& a, const predicate_operator& b) {
    return detail::same(a.tree_, b.tree_);
  }
};

namespace detail {

inline void check_sorts(const arity& expected, const arity& found) {
  if (expected == found) return;
  const auto list = [](const arity& sorts) {
    std::string text;
    for (const sort& s : sorts) text.append(text.empty() ? "" : ", ").append(s);
    return "(" + text + ")";
  };
  throw syntax_error("expected the sorts " + list(expected) + " but found " + list(found));
}

inline arity sorts_of(const std::vector<term>& terms) {
  arity sorts;
  for (const term& t : terms) sorts.push_back(t.sort());
  return sorts;
}

inline expression bind(tag kind, const term& x, const expression& body) {
  if (!x.is_variable()) throw syntax_error("only a variable can be bound, not " + x.name());
  return detail::bind(kind, tree(x), body);
}

/// λx1…λxn head(x1, …, xn).
inline predicate written_out(const expression& head) {
  const std::size_t n = head->sorts.size();
  expressions parts{head};
  for (std::size_t i = 0; i < n; ++i) {
    parts.push_back(make(tag::bound_variable, {}, {}, {head->sorts[i]}, n - 1 - i));
  }
  expression e = make(tag::application, parts);
  for (std::size_t i = n; i-- > 0;) e = make(tag::abstraction, {e}, "x", {head->sorts[i]});
  return predicate(e);
}

inline expression retag(tag kind, const expression& e) {
  return make(kind, e->parts, e->name, e->sorts);
}

inline formula connect(tag kind, const formula& a, const formula& b) {
  return formula(make(kind, {tree(a), tree(b)}));
}

/// The variable that `x` is.
inline expression variable_of(const predicate& x) {
  expression e = tree(x);
  while (e->kind == tag::abstraction || e->kind == tag::application) e = expression(e->parts[0]);
  if (e->kind != tag::predicate_variable || written_out(e) != x) {
    throw syntax_error("expected a predicate variable");
  }
  return e;
}

}  // namespace detail

inline formula equality(const term& s, const term& t) {
  detail::check_sorts({s.sort()}, {t.sort()});
  return formula(detail::make(detail::tag::equality, {detail::tree(s), detail::tree(t)}));
}
inline formula conjunction(const formula& a, const formula& b) {
  return detail::connect(detail::tag::conjunction, a, b);
}
inline formula disjunction(const formula& a, const formula& b) {
  return detail::connect(detail::tag::disjunction, a, b);
}
inline formula implication(const formula& a, const formula& b) {
  return detail::connect(detail::tag::implication, a, b);
}
/// B restricted to A, printed B ↾ A. The premise comes first, as in `implication`.
inline formula restriction(const formula& a, const formula& b) {
  return detail::connect(detail::tag::restriction, a, b);
}
/// ⇊(B).
inline formula concurrency(const formula& b) {
  return formula(detail::make(detail::tag::concurrency, {detail::tree(b)}));
}
inline formula forall(const term& x, const formula& a) {
  return formula(detail::bind(detail::tag::universal, x, detail::tree(a)));
}
inline formula exists(const term& x, const formula& a) {
  return formula(detail::bind(detail::tag::existential, x, detail::tree(a)));
}

/// λx1…λxn A.
inline predicate comprehension(const std::vector<term>& xs, const formula& a) {
  detail::expression e = detail::tree(a);
  for (std::size_t i = xs.size(); i-- > 0;) e = detail::bind(detail::tag::abstraction, xs[i], e);
  return predicate(e);
}
inline predicate mu(const predicate_operator& phi) {
  return detail::written_out(detail::tree(phi));
}
inline predicate nu(const predicate_operator& phi) {
  return detail::written_out(detail::retag(detail::tag::greatest, detail::tree(phi)));
}

/// False is μ(λX X).
inline formula falsity() {
  const predicate x = predicate::variable("X", {});
  return mu({x, x})();
}
/// ¬A is A → False.
inline formula negation(const formula& a) { return implication(a, falsity()); }
/// P ⊆ Q is ∀x1…∀xn (P(x1, …, xn) → Q(x1, …, xn)).
inline formula subset(const predicate& p, const predicate& q) {
  const std::vector<term> xs = p.fresh_variables();
  formula a = implication(p(xs), q(xs));
  for (std::size_t i = xs.size(); i-- > 0;) a = forall(xs[i], a);
  return a;
}

inline bool is_free_in(const term& x, const formula& a) {
  return detail::occurs(detail::tree(x), detail::tree(a));
}

/// A[t/x] and A[P/X].
inline formula substitute(const formula& a, const term& x, const term& t) {
  return forall(x, a).at(t);
}
inline formula substitute(const formula& a, const predicate& x, const predicate& p) {
  detail::check_sorts(x.arity(), p.arity());
  const auto bound = detail::bind(detail::tag::least, detail::variable_of(x), detail::tree(a));
  return formula(detail::instantiate_predicate(bound, detail::tree(p)));
}

inline formula_kind formula::kind() const {
  using detail::tag;
  switch (tree_->kind == tag::application ? tree_->parts[0]->kind : tree_->kind) {
    case tag::equality: return formula_kind::equality;
    case tag::conjunction: return formula_kind::conjunction;
    case tag::disjunction: return formula_kind::disjunction;
    case tag::implication: return formula_kind::implication;
    case tag::restriction: return formula_kind::restriction;
    case tag::concurrency: return formula_kind::concurrency;
    case tag::universal: return formula_kind::universal;
    case tag::existential: return formula_kind::existential;
    case tag::constant: return formula_kind::constant;
    case tag::least: return formula_kind::least;
    case tag::greatest: return formula_kind::greatest;
    default: return formula_kind::variable;
  }
}
inline formula formula::body() const {
  return formula(expect(kind() == formula_kind::concurrency, "a concurrency").parts[0]);
}
inline formula formula::at(const term& t) const {
  detail::check_sorts(quantifier().sorts, {t.sort()});
  return formula(detail::instantiate(tree_, {detail::tree(t)}));
}
inline std::vector<term> formula::arguments() const {
  const auto& parts =
      expect(kind() == formula_kind::equality || kind() >= formula_kind::constant, "atomic").parts;
  return {parts.begin() + (kind() == formula_kind::equality ? 0 : 1), parts.end()};
}
inline predicate formula::head() const {
  return detail::written_out(
      expect(kind() >= formula_kind::constant, "an applied predicate").parts[0]);
}
inline predicate_operator formula::unfolding() const {
  const detail::node& applied = expect(kind() >= formula_kind::least, "an applied fixed point");
  return predicate_operator(detail::retag(detail::tag::least, applied.parts[0]));
}

inline predicate predicate::constant(std::string name, logic::arity sorts) {
  return detail::written_out(
      detail::make(detail::tag::constant, {}, std::move(name), std::move(sorts)));
}
inline predicate predicate::variable(std::string name, logic::arity sorts) {
  return detail::written_out(
      detail::make(detail::tag::predicate_variable, {}, std::move(name), std::move(sorts)));
}
inline predicate predicate::fresh(std::string name, logic::arity sorts) {
  return detail::written_out(detail::make(detail::tag::predicate_variable, {}, std::move(name),
                                          std::move(sorts), detail::fresh_index()));
}
inline arity predicate::arity() const {
  logic::arity sorts;
  for (auto* e = tree_.get(); e->kind == detail::tag::abstraction; e = e->parts[0].get()) {
    sorts.push_back(e->sorts[0]);
  }
  return sorts;
}
inline std::vector<term> predicate::fresh_variables() const {
  std::vector<term> xs;
  for (auto* e = tree_.get(); e->kind == detail::tag::abstraction; e = e->parts[0].get()) {
    xs.push_back(term::fresh(e->name, e->sorts[0]));
  }
  return xs;
}
inline formula predicate::operator()(const std::vector<term>& arguments) const {
  detail::check_sorts(arity(), detail::sorts_of(arguments));
  detail::expressions terms;
  for (const term& t : arguments) terms.push_back(detail::tree(t));
  return formula(detail::instantiate(tree_, terms));
}

// An operator is stored as its least fixed point.
inline predicate_operator::predicate_operator(const predicate& x, const predicate& q)
    : handle(detail::bind(detail::tag::least, detail::variable_of(x), detail::tree(q))) {
  detail::check_sorts(x.arity(), q.arity());
}
inline predicate predicate_operator::operator()(const predicate& p) const {
  detail::check_sorts(arity(), p.arity());
  return predicate(detail::instantiate_predicate(tree_, detail::tree(p)));
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
