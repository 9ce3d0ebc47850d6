#pragma once

#include <angelic/logic/detail/linear_search.hpp>
#include <angelic/logic/linear.hpp>

namespace angelic::logic {

ANGELIC_DECL theorem linear(const formula& goal, const std::vector<theorem>& facts) {
  if (!is_harrop(goal)) return detail::linear_rule::apply(goal, facts, {});  // which refuses it
  detail::linear_search search(goal, facts);
  if (search.is_refuted()) return detail::linear_rule::apply(goal, facts, search.certificate());
  throw refusal("Linear", "the goal must follow by linear arithmetic",
                detail::evidence(goal) + why_unproved(search));
}

}  // namespace angelic::logic
