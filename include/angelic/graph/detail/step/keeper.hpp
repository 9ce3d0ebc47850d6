#pragma once

// What `keep_waiting` is made of.

#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/foreign.hpp>

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <utility>

namespace angelic::detail {

/// Demands for foreign work that outlast the tasks which made them.
class demand_keeper {
 public:
  ANGELIC_NOINLINE void keep(const std::shared_ptr<foreign_work>& work) {
    std::list<foreign_demand> dropped;  // after the lock is released
    dropped.emplace_back(work, std::weak_ptr<foreign_listener>(), 0);
    const std::lock_guard lock(mutex_);
    demands_.splice(demands_.end(), dropped);
    // Each call looks at the two oldest, which is enough to keep the list in proportion.
    for (int i = 0; i < 2 && demands_.size() > 1; ++i) {
      const bool is_spare = demands_.front().work() == work || demands_.front().has_ended();
      (is_spare ? dropped : demands_)
          .splice(is_spare ? dropped.end() : demands_.end(), demands_, demands_.begin());
    }
  }

 private:
  std::mutex mutex_;
  std::list<foreign_demand> demands_;
};

/// The step of a node that has the value of its dependency, and a keeper until then.
struct keeping {
  ref operator()(node* head) const noexcept { return ref::share(head); }
  std::shared_ptr<demand_keeper> keeper;  // made when it is first needed, under a claim
};

/// Marks such a thunk.
inline constexpr std::uint8_t has_keeper = 1;

inline ref make_keeping(ref&& x) {
  ref kept = make_thunk(&x, keeping());
  kept->aux = has_keeper;
  return kept;
}

/// Sets `found` to the innermost keeper among the first few nodes that `n` waits for, if any.
ANGELIC_NOINLINE inline void find_keeper(ref n, std::weak_ptr<demand_keeper>& found) {
  for (std::size_t depth = 0; n && depth < 16; ++depth, n = dependency_of(n.get())) {
    if (n->aux != has_keeper) continue;
    if (const brief_claim held(n.get(), tag::thunk); held) {
      auto& keeper = thunk_node<keeping>::of(n.get()).keeper;
      if (!keeper) keeper = std::make_shared<demand_keeper>();
      found = keeper;
    }
  }
}

}  // namespace angelic::detail
