#pragma once

// The syntactic classes that the rules' side conditions speak of. Trusted.
// Each takes a predicate, and so a formula too.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/syntax.hpp>

#include <algorithm>

namespace angelic::logic {
namespace detail {

inline bool is_concurrent(tag t) { return t == tag::restriction || t == tag::concurrency; }
inline bool has_content(tag t) { return t == tag::disjunction || is_concurrent(t); }

/// A predicate variable that nothing within the expression under test binds.
inline bool is_open(const expression& e, position at) {
  return e->kind == tag::predicate_variable ||
         (e->kind == tag::bound_predicate && e->index >= at.binders);
}

inline bool harrop(const expression& a) {
  return !somewhere(a, [](const expression& e, position at) {
    return at.strictly_positive && (has_content(e->kind) || is_open(e, at));
  });
}

inline bool definitely_non_harrop(const expression& a) {
  return somewhere(a, [](const expression& e, position at) {
    return at.strictly_positive && has_content(e->kind);
  });
}

inline bool strictly_positive(const expression& fixed_point) {
  return !somewhere(fixed_point->parts[0], [](const expression& e, position at) {
    return !at.strictly_positive && e->kind == tag::bound_predicate && e->index == at.binders;
  });
}

inline bool strict(const expression& a) {
  if (harrop(a) || a->kind == tag::disjunction) return true;
  if (a->kind == tag::conjunction) {
    const expression& b = a->parts[0];
    const expression& c = a->parts[1];
    const bool b_has_content = definitely_non_harrop(b);
    const bool c_has_content = definitely_non_harrop(c);
    return (b_has_content && c_has_content) || ((b_has_content || harrop(c)) && strict(b)) ||
           ((c_has_content || harrop(b)) && strict(c));
  }
  if (a->kind == tag::implication) return definitely_non_harrop(a->parts[0]);
  return (binds(a->kind) || a->kind == tag::application) && strict(a->parts[0]);
}

/// Whether `a` has content that its sequential reading lacks. Its programs then have a place for
/// something that the realizers of that reading leave out.
inline bool has_only_concurrent_content(const expression& a) {
  return !harrop(a) && !somewhere(a, [](const expression& e, position at) {
    return at.strictly_positive && (e->kind == tag::disjunction || is_open(e, at));
  });
}

/// Whether each implication between non-Harrop formulas lies in a part of `a` that has no free
/// predicate variable, restriction or concurrency.
inline bool functions_are_sequential(const expression& a) {
  const bool sequential = !somewhere(
      a, [](const expression& e, position at) { return is_concurrent(e->kind) || is_open(e, at); });
  if (sequential) return true;
  if (a->kind == tag::implication && !harrop(a->parts[0]) && !harrop(a->parts[1])) return false;
  return std::all_of(a->parts.begin(), a->parts.end(), functions_are_sequential);
}

}  // namespace detail

/// In λX Q, X is never in the premise of an implication or a restriction.
inline bool is_strictly_positive(const predicate_operator& phi) {
  return detail::strictly_positive(detail::tree(phi));
}

/// No ∨, restriction, ⇊ or free predicate variable at a strictly positive position: there is
/// nothing to compute.
inline bool is_harrop(const predicate& p) { return detail::harrop(detail::tree(p)); }

/// Has ∨, restriction or ⇊ at a strictly positive position, so no substitution makes it Harrop.
inline bool is_definitely_non_harrop(const predicate& p) {
  return detail::definitely_non_harrop(detail::tree(p));
}

/// Of a shape that neither ⊥ nor an Amb realizes.
inline bool is_strict(const predicate& p) { return detail::strict(detail::tree(p)); }

/// Every operator is strictly positive, and B is strict in every B ↾ A and ⇊(B).
inline bool is_well_formed(const predicate& p) {
  return !detail::somewhere(detail::tree(p), [](const detail::expression& e, detail::position) {
    return (detail::is_concurrent(e->kind) && !detail::strict(e->parts.back())) ||
           (detail::is_fixed_point(e->kind) && !detail::strictly_positive(e));
  });
}

/// Non-computational: closed, and without ∨, restriction or ⇊ at any position.
inline bool is_nc(const predicate& p) {
  return !detail::somewhere(detail::tree(p), [](const detail::expression& e, detail::position) {
    return detail::is_free(e->kind) || detail::has_content(e->kind);
  });
}

/// If a closed A is admissible, every result of running a realizer of A realizes `sequential(A)`.
inline bool is_admissible(const predicate& p) {
  const auto misplaced = [](const detail::expression& e, detail::position at) {
    if (!at.strictly_positive) return detail::is_concurrent(e->kind) || detail::is_open(e, at);
    if (e->kind == detail::tag::restriction && !detail::harrop(e->parts[0])) return true;
    return (detail::is_concurrent(e->kind) || detail::is_fixed_point(e->kind)) &&
           detail::has_only_concurrent_content(e);
  };
  return !detail::somewhere(detail::tree(p), misplaced) &&
         detail::functions_are_sequential(detail::tree(p));
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
