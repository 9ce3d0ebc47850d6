#pragma once

// Where an extracted program evaluates a value before it needs to, so that nothing piles up behind
// it. That is sound, since a realizer of A ∧ B is a Pair and one of A ∨ B is a Left or a Right.

#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/judgements.hpp>
#include <angelic/program/term.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace angelic::logic::detail {

/// The part of a formula that gives its realizers their first constructor.
struct outer_shape {
  /// `a` is not Harrop.
  explicit outer_shape(const formula& a) : part(a) {
    for (int unfoldings = 0; unfoldings < 8;) {
      const formula_kind kind = part.kind();
      if (kind == formula_kind::universal || kind == formula_kind::existential) {
        part = part.at(part.fresh_variable());
      } else if (kind == formula_kind::conjunction && is_harrop(part.left())) {
        part = part.right();
      } else if (kind == formula_kind::conjunction && is_harrop(part.right())) {
        part = part.left();
      } else if (kind >= formula_kind::least) {
        part = unfolded(rule::unfold, part);
        is_recursive = ++unfoldings > 0;
      } else {
        is_pair = kind == formula_kind::conjunction;
        is_sum = kind == formula_kind::disjunction;
        return;
      }
    }
  }

  formula part;
  bool is_pair = false;
  bool is_sum = false;
  bool is_recursive = false;
};

/// `body`, after `x` has been evaluated as far as the first cell of each stream in it.
inline program::term with_forced(const std::string& x, const formula& a,
                                 const program::term& body) {
  using code = program::term;
  if (is_harrop(a) || x.size() > 32) return body;
  const outer_shape shape(a);
  const auto inner = [&](const char* side, const formula& b, const code& rest) {
    return shape.is_recursive ? rest : with_forced(x + side, b, rest);
  };
  if (shape.is_pair) {
    return code::case_pair(code::variable(x), x + "l", x + "r",
                           inner("l", shape.part.left(), inner("r", shape.part.right(), body)));
  }
  if (!shape.is_sum) return body;
  const code left = inner("l", shape.part.left(), code::nil());
  const code right = inner("r", shape.part.right(), code::nil());
  const bool is_flat = left == code::nil() && right == code::nil();
  const code subject = code::variable(x);
  const code visit = is_flat ? subject : code::case_sum(subject, x + "l", left, x + "r", right);
  if (!is_flat && body == code::nil()) return visit;
  return code::apply_strict(code::lambda("_", body), visit);
}

/// `m`, with each `case` on the Pair `x` replaced by its clause. The halves are named by `stem`
/// and l or r.
inline program::term with_halves(const std::string& x, const std::string& stem,
                                 const program::term& m, bool& has_found) {
  using code = program::term;
  if (!m.has_free(x) || m.operands().empty()) return m;
  std::vector<code> parts;
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    const bool is_hidden = std::ranges::count(m.binders(i), x) != 0;
    parts.push_back(is_hidden ? m.operand(i) : with_halves(x, stem, m.operand(i), has_found));
  }
  if (m.kind() != program::term_kind::case_pair || parts[0].name() != x)
    return m.with_operands(parts);
  has_found = true;
  return substitute(substitute(parts[1], m.binders(1)[1], code::variable(stem + "r")),
                    m.binders(1)[0], code::variable(stem + "l"));
}

/// `body`, which first matches `x` if it takes that Pair apart anywhere. No name in it begins
/// with `stem`.
inline program::term with_matched(const std::string& x, const std::string& stem, const formula& a,
                                  const program::term& body) {
  if (!body.has_free(x) || !outer_shape(a).is_pair) return body;
  bool has_found = false;
  const program::term rest = with_halves(x, stem, body, has_found);
  return has_found
             ? program::term::case_pair(program::term::variable(x), stem + "l", stem + "r", rest)
             : body;
}

}  // namespace angelic::logic::detail
