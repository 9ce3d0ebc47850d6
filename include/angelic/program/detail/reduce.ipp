#pragma once

#include <angelic/program/reduce.hpp>

namespace angelic::program {

ANGELIC_DECL std::optional<reduction> reduce_head(const term& m) {
  detail::require_closed(m);
  if (is_whnf(m)) return std::nullopt;
  detail::derivation proof;
  return reduction{proof.head(m), std::move(proof.rules)};
}

ANGELIC_DECL std::optional<reduction> reduce_choice(const term& m, side moving) {
  detail::require_closed(m);
  if (is_whnf(m) && m.kind() != term_kind::amb) return std::nullopt;
  detail::derivation proof;
  return reduction{proof.choice(m, moving), std::move(proof.rules)};
}

ANGELIC_DECL term approximation(const term& m) {
  if (m.kind() == term_kind::lambda) return m;
  if (m.kind() == term_kind::amb || !is_constructor(m)) return term::bottom();
  std::vector<term> operands;
  for (const term& operand : m.operands()) operands.push_back(approximation(operand));
  return m.with_operands(std::move(operands));
}

}  // namespace angelic::program
