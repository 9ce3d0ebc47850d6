#pragma once

#include <angelic/graph/detail/heap/lease.hpp>
#include <angelic/graph/detail/heap/release.hpp>

#include <atomic>
#include <mutex>
#include <utility>

namespace angelic::detail {

/// While one is alive, this thread counts the nodes that it makes without atomics. They nest.
class owner_scope {
 public:
  owner_scope() : mine_(is_evaluating() ? nullptr : owner_lease::of_this_thread()) {
    if (mine_ == nullptr) return;
    const std::lock_guard lock(mine_->mutex);
    mine_->active = true;
    current_owner = mine_;
  }
  owner_scope(const owner_scope&) = delete;
  owner_scope& operator=(const owner_scope&) = delete;
  ~owner_scope() {
    if (mine_ == nullptr) return;
    if (full_inboxes.load(std::memory_order_relaxed) > 0) sweep_neglected();
    while (drain(*mine_, true)) {
    }
    current_owner = &outsider;
  }

  /// Drops the references that other threads have handed over.
  static void collect() noexcept {
    if (!current_owner->handed_over.is_empty()) drain(*current_owner, false);
  }

 private:
  ANGELIC_NOINLINE static bool drain(owner& me, bool deactivate_if_empty) noexcept {
    std::unique_lock lock(me.mutex);
    node* const all = me.handed_over.take_all();
    if (all == nullptr && deactivate_if_empty) me.active = false;
    lock.unlock();
    destroy_where(drop_queued, all);
    return all != nullptr;
  }

  /// Frees the dead among the nodes that wait for an owner who is stuck in a step.
  void sweep_neglected() const noexcept {
    for (owner* o = first_owner(); o != nullptr; o = o->next) {
      if (o == mine_ || o->handed_over.is_empty()) continue;
      std::unique_lock lock(o->mutex);
      node* const all = o->handed_over.is_neglected() ? o->handed_over.take_all() : nullptr;
      lock.unlock();
      destroy_where(hand_over, all);
    }
  }

  ANGELIC_NOINLINE static void destroy_where(bool (&is_last)(node*) noexcept,
                                             node* chain) noexcept {
    while (chain != nullptr) {
      node* const n = std::exchange(chain, chain->link);
      if (is_last(n)) destroy(n);
    }
  }

  owner* mine_;
};

}  // namespace angelic::detail
