#pragma once

// What an error shows of formulas.

#include <angelic/logic/detail/vocabulary.hpp>
#include <angelic/logic/print.hpp>
#include <angelic/logic/syntax.hpp>

#include <cstddef>
#include <string>
#include <utility>

namespace angelic::logic::detail {

inline bool is_term(const expression& e) {
  return e->kind == tag::variable || e->kind == tag::function;
}

/// A term, a formula or a predicate.
inline std::string shown(const expression& e, const vocabulary& names) {
  const printer out(names, true);
  if (is_term(e)) return out.show(term(e));
  return out.show(e->kind >= tag::constant && e->kind != tag::abstraction ? written_out(e)
                                                                          : predicate(e));
}

/// What the text of a symbol or a binder does not show.
inline std::string nature_of(const node& n) {
  std::string sorts;
  for (const sort& s : n.sorts) sorts += (sorts.empty() ? "" : ", ") + s;
  const bool is_variable = is_free(n.kind) || binds(n.kind);
  return (is_variable ? "a variable of " : "a symbol of ") + (sorts.empty() ? "no sort" : sorts);
}

/// The smallest parts of two unequal expressions that hold their first difference.
inline std::pair<expression, expression> first_difference(expression a, expression b) {
  while (same_root(*a, *b) && !is_fixed_point(a->kind)) {
    if (binds(a->kind)) {
      const expression x = make(tag::variable, {}, a->name, a->sorts);
      const expression y =
          occurs(x, a) || occurs(x, b) ? tree(term::fresh(a->name, a->sorts[0])) : x;
      a = instantiate(a, {y});
      b = instantiate(b, {y});
      continue;
    }
    std::size_t i = 0;
    while (same(a->parts[i], b->parts[i])) ++i;
    a = expression(a->parts[i]);
    b = expression(b->parts[i]);
  }
  return {a, b};
}

/// The definitions of the proof file that this thread is checking, if any, for errors to fold.
inline constinit thread_local const vocabulary* names_in_use = nullptr;

inline std::string shown(const expression& e) {
  return names_in_use != nullptr ? shown(e, *names_in_use) : shown(e, {});
}

inline std::string evidence(const formula& found) { return "\n  found: " + shown(tree(found)); }

/// Both, and where they differ if that is not plain.
inline std::string evidence(const formula& found, const formula& expected) {
  const std::string both = "\n  expected: " + shown(tree(expected)) + evidence(found);
  if (found == expected) return both;
  const auto [a, b] = first_difference(tree(expected), tree(found));
  std::string here = shown(a);
  std::string there = shown(b);
  if (here == there) {
    here += " (" + nature_of(*a) + ")";
    there += " (" + nature_of(*b) + ")";
  } else if (here == shown(tree(expected)) && there == shown(tree(found))) {
    return both;
  }
  return both + "\n  they differ in: " + here + " against " + there;
}

}  // namespace angelic::logic::detail
