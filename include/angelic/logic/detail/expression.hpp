#pragma once

// The one tree behind terms, formulas, predicates and operators. Trusted.
//
// Free variables have names; a bound variable is the number of binders between it and its own. So
// equality ignores the names of bound variables, and substitution cannot capture. A predicate is
// always written out as λx1…λxn A, which makes P and λx P(x) the same tree.

#include <angelic/logic/error.hpp>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic {

using sort = std::string;
using arity = std::vector<sort>;

namespace detail {

/// Limits on one expression. Its size counts a sealed fixed point inside it as one node, since that
/// is shared; its length counts every node.
inline constexpr std::size_t max_expression_depth = 500;
inline constexpr std::size_t max_expression_size = 100'000;
inline constexpr std::size_t max_expression_length = 10'000'000;

enum class tag {
  // Terms.
  variable,
  bound_variable,
  function,
  // Formulas. An application's first part is its head. A restriction's is its premise.
  equality,
  application,
  conjunction,
  disjunction,
  implication,
  restriction,
  concurrency,
  universal,
  existential,
  // Heads of applications.
  constant,
  predicate_variable,
  bound_predicate,
  least,
  greatest,
  // One λx of a predicate.
  abstraction,
};

inline bool is_fixed_point(tag t) { return t == tag::least || t == tag::greatest; }
inline bool is_free(tag t) { return t == tag::variable || t == tag::predicate_variable; }
inline bool is_bound(tag t) { return t == tag::bound_variable || t == tag::bound_predicate; }
inline bool binds(tag t) {
  return t == tag::universal || t == tag::existential || t == tag::abstraction || is_fixed_point(t);
}

struct node;
using expression = std::shared_ptr<const node>;
using expressions = std::vector<expression>;

struct node {
  tag kind;
  std::string name;       // Of a symbol or a free variable. On a binder, only a hint for printing.
  arity sorts;            // The sort of a term or of a binder's variable; the arity of a head.
  expressions parts;      // Subexpressions.
  std::size_t index;      // Of a bound variable. On a free one, nonzero if it was made fresh.
  std::size_t reach = 0;  // How many enclosing binders this expression refers to.
  std::size_t depth = 1;
  std::size_t size = 1;
  std::size_t length = 1;
};

/// A fixed point that refers to no binder round it. It means the same wherever it stands, so a walk
/// need not enter it twice.
inline bool is_sealed(const expression& e) { return is_fixed_point(e->kind) && e->reach == 0; }

inline expression make(tag kind, expressions parts, std::string name = {}, arity sorts = {},
                       std::size_t index = 0) {
  node n{kind, std::move(name), std::move(sorts), std::move(parts), index};
  for (const expression& part : n.parts) {
    n.reach = std::max(n.reach, part->reach);
    n.depth = std::max(n.depth, part->depth + 1);
    n.size += is_sealed(part) ? 1 : part->size;
    n.length += part->length;
  }
  if (is_bound(kind)) n.reach = index + 1;
  if (binds(kind) && n.reach > 0) --n.reach;
  if (n.depth > max_expression_depth) {
    throw syntax_error("an expression may nest at most " + std::to_string(max_expression_depth) +
                       " deep");
  }
  if (n.size > max_expression_size) {
    throw syntax_error("an expression may have at most " + std::to_string(max_expression_size) +
                       " nodes");
  }
  if (n.length > max_expression_length) {
    throw syntax_error("an expression may have at most " + std::to_string(max_expression_length) +
                       " nodes with its fixed points written out");
  }
  return std::make_shared<const node>(std::move(n));
}

inline std::size_t fresh_index() {
  static std::atomic<std::size_t> last{0};
  return ++last;
}

inline bool same_root(const node& a, const node& b) {
  return a.kind == b.kind && a.index == b.index && a.parts.size() == b.parts.size() &&
         (binds(a.kind) || a.name == b.name) && a.sorts == b.sorts;
}

inline bool same(const expression& a, const expression& b) {
  return a == b || (a->length == b->length && same_root(*a, *b) &&
                    std::equal(a->parts.begin(), a->parts.end(), b->parts.begin(), same));
}

/// Where a subexpression stands.
struct position {
  std::size_t binders = 0;
  bool strictly_positive = true;  // Not in the premise of an implication or a restriction.
};

/// The sealed fixed points in which a walk has found nothing to do.
using visited = std::set<std::pair<const node*, bool>>;

template <std::predicate<const expression&, position> Test>
bool somewhere(const expression& e, const Test& test, position at, visited& seen) {
  if (test(e, at)) return true;
  if (is_sealed(e) && !seen.emplace(e.get(), at.strictly_positive).second) return false;
  const bool has_premise = e->kind == tag::implication || e->kind == tag::restriction;
  for (std::size_t i = 0; i < e->parts.size(); ++i) {
    const position inner{at.binders + (binds(e->kind) ? 1 : 0),
                         at.strictly_positive && (i > 0 || !has_premise)};
    if (somewhere(e->parts[i], test, inner, seen)) return true;
  }
  return false;
}

/// Whether `test(subexpression, position)` holds anywhere in `e`.
template <std::predicate<const expression&, position> Test>
bool somewhere(const expression& e, const Test& test) {
  visited seen;
  return somewhere(e, test, {}, seen);
}

inline bool occurs(const expression& part, const expression& whole) {
  return somewhere(whole, [&](const expression& e, position) { return same(e, part); });
}

template <std::invocable<const expression&, std::size_t> Change>
expression rebuild(const expression& e, const Change& change, std::size_t binders, visited& seen) {
  if (expression changed = change(e, binders)) return changed;
  if (is_sealed(e) && seen.contains({e.get(), true})) return e;
  expressions parts;
  parts.reserve(e->parts.size());
  for (const expression& part : e->parts) {
    parts.push_back(rebuild(part, change, binders + (binds(e->kind) ? 1 : 0), seen));
  }
  if (parts != e->parts) return make(e->kind, std::move(parts), e->name, e->sorts, e->index);
  if (is_sealed(e)) seen.emplace(e.get(), true);
  return e;
}

/// Copies `e`, but takes `change(subexpression, binders)` wherever that is not null.
template <std::invocable<const expression&, std::size_t> Change>
expression rebuild(const expression& e, const Change& change) {
  visited seen;
  return rebuild(e, change, 0, seen);
}

/// Puts a binder of the given kind round `body`, for the free variable `x`.
inline expression bind(tag kind, const expression& x, const expression& body) {
  const tag bound = x->kind == tag::variable ? tag::bound_variable : tag::bound_predicate;
  const auto abstract = [&](const expression& e, std::size_t binders) {
    return same(e, x) ? make(bound, {}, {}, x->sorts, binders) : nullptr;
  };
  return make(kind, {rebuild(body, abstract)}, x->name, x->sorts);
}

/// The term `t`, moved under so many more binders.
inline expression lift(const expression& t, std::size_t binders) {
  return rebuild(t, [&](const expression& e, std::size_t) -> expression {
    if (e->reach == 0) return e;
    return is_bound(e->kind) ? make(e->kind, {}, {}, e->sorts, e->index + binders) : nullptr;
  });
}

/// Takes one binder off `e` for each of `terms`, and puts the terms for their variables.
/// `e` must not refer to binders round it; the terms may.
inline expression instantiate(expression e, const expressions& terms) {
  for (std::size_t i = 0; i < terms.size(); ++i) e = expression(e->parts[0]);
  return rebuild(e, [&](const expression& part, std::size_t binders) -> expression {
    if (part->reach <= binders) return part;
    if (part->kind != tag::bound_variable) return nullptr;
    return lift(terms[terms.size() - 1 - (part->index - binders)], binders);
  });
}

/// Q[P/X], for `fixed_point` = μ(λX Q) or ν(λX Q). Neither may refer to binders round it.
inline expression instantiate_predicate(const expression& fixed_point, const expression& p) {
  const auto replace = [&](const expression& e, std::size_t binders) -> expression {
    if (e->reach <= binders) return e;
    if (e->kind != tag::application || e->parts[0]->kind != tag::bound_predicate ||
        e->parts[0]->index != binders) {
      return nullptr;
    }
    return instantiate(p, {e->parts.begin() + 1, e->parts.end()});
  };
  return rebuild(fixed_point->parts[0], replace);
}

struct tree_access;

// A namespace of its own, so that lookup by argument does not lead users' calls into `detail`.
namespace base {

/// What the public classes are made of. It copies where it might move, so it is never empty.
class handle {
 public:
  static constexpr std::size_t max_depth = max_expression_depth;
  static constexpr std::size_t max_size = max_expression_size;

  // A template, or `term(0)` would compile, and hold a null pointer.
  template <std::same_as<expression> Expression>
  explicit handle(Expression e) : tree_(std::move(e)) {}

 protected:
  handle(const handle&) = default;
  handle& operator=(const handle&) = default;
  ~handle() = default;

  expression tree_;

 private:
  friend struct detail::tree_access;
};

}  // namespace base

using base::handle;

struct tree_access {
  static const expression& of(const handle& h) { return h.tree_; }
};

inline const expression& tree(const handle& h) { return tree_access::of(h); }

}  // namespace detail
}  // namespace angelic::logic
