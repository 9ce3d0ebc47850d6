#pragma once

#include <angelic/graph/detail/drive/explorer.hpp>
#include <angelic/graph/detail/heap/owner_scope.hpp>
#include <angelic/graph/outcomes.hpp>

#include <map>
#include <string>

namespace angelic::detail {

ANGELIC_DECL outcome_set<D> enumerate(const std::function<ref()>& build,
                                      const outcome_limits& limits, bool is_fresh) {
  const owner_scope scope;
  const ready_wins_scope undecided(nullptr, false);
  explorer search(limits.branch_steps, limits.total_steps, is_fresh);
  outcome_set<D> found;
  std::map<std::string, outcome_set<D>> by_text;
  do {
    ref result = search.run(build(), limits.max_depth);
    if (!result) continue;
    const auto d = access::wrap<data<D>>(std::move(result));
    if (outcome_set<D>& alike = by_text[to_string(d)]; !alike.contains(d)) {
      alike.values.push_back(d);
      found.values.push_back(d);
    }
  } while (search.next());
  found.cut_short = search.cut_short;
  return found;
}

}  // namespace angelic::detail
