#pragma once

// Biased reference counting, after Choi, Shull and Torrellas (2018).
//
// The evaluating thread that made a node counts it in `local`, with plain arithmetic. Everyone else
// uses `shared`. When `local` reaches zero, or another thread has to drop a reference that was
// counted in `local`, the two are merged, and from then on the node is counted atomically.

#include <angelic/graph/detail/node.hpp>
#include <angelic/graph/detail/owner.hpp>
#include <angelic/graph/detail/pool.hpp>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <utility>

namespace angelic::detail {

inline void destroy(node* n) noexcept;

/// Relaxed: `home` changes only on the owner's thread, or under its mutex while it is inactive.
inline bool is_mine(const node* n) noexcept {
  return n->home.load(std::memory_order_relaxed) == current_owner;
}

ANGELIC_INLINE node* retain(node* n) noexcept {
  if (is_mine(n)) {
    ++n->local;
  } else if (n->size_class != 0) {
    // Relaxed: the caller's own reference keeps the node alive.
    n->shared.fetch_add(one_shared, std::memory_order_relaxed);
  }
  return n;
}

/// True only if there is exactly one reference. A node at home on another thread never seems so.
/// Acquire: whatever the last other holder did to the node happens before what we do next.
inline bool is_unique(const node* n) noexcept {
  const std::int64_t shared = n->shared.load(std::memory_order_acquire);
  return is_mine(n) ? n->local == 1 && shared == 0 : (shared & ~queued) == (one_shared | merged);
}

/// Moves `local` into `shared`, and says whether the total is zero. The caller acts as the owner.
/// Acq_rel, like every decrement: all uses of a node happen before its destruction.
[[gnu::noinline]] inline bool merge(node* n) noexcept {
  n->home.store(&nobody, std::memory_order_relaxed);
  const std::int64_t added = n->local * one_shared + merged;
  return n->shared.fetch_add(added, std::memory_order_acq_rel) + added < one_shared;
}

inline bool drop_merged(node* n) noexcept {
  return n->shared.fetch_sub(one_shared, std::memory_order_acq_rel) < 2 * one_shared;
}

/// Drops the reference that `queued` stands for. The caller acts as the owner.
inline bool drop_queued(node* n) noexcept {
  if (n->home.load(std::memory_order_relaxed) != &nobody) merge(n);
  return drop_merged(n);
}

/// Passes the caller's reference to `home`, or acts for it if it is inactive.
inline bool hand_over(node* n, owner& home) noexcept {
  const std::lock_guard lock(home.mutex);
  if (!home.active) return drop_queued(n);
  n->link = home.inbox.load(std::memory_order_relaxed);
  home.inbox.store(n, std::memory_order_relaxed);
  return false;
}

/// Drops a reference to a node that is not ours, and says whether it was the last.
/// With `force_merge` the node is sent home even if `shared` could have been decremented.
[[gnu::noinline]] inline bool drop_shared(node* n, bool force_merge = false) noexcept {
  std::int64_t seen = n->shared.load(std::memory_order_acquire);
  for (;;) {
    if ((seen & merged) != 0) return seen < 2 * one_shared || drop_merged(n);
    owner* home = n->home.load(std::memory_order_relaxed);
    const bool send = (seen & queued) == 0 && (seen == 0 || force_merge) && home != &nobody;
    if (n->shared.compare_exchange_weak(seen, send ? seen | queued : seen - one_shared,
                                        std::memory_order_acq_rel, std::memory_order_acquire)) {
      return send && hand_over(n, *home);
    }
  }
}

/// Whether a node whose local count has reached zero is dead.
ANGELIC_INLINE bool is_unshared(node* n) noexcept {
  return n->shared.load(std::memory_order_acquire) == 0 || merge(n);
}

/// Drops a reference, and says whether it was the last.
ANGELIC_INLINE bool drop(node* n) noexcept {
  if (is_mine(n)) [[likely]]
    return --n->local == 0 && is_unshared(n);
  return n->size_class != 0 && drop_shared(n);
}

[[gnu::noinline]] inline void release_local(node* n) noexcept {
  if (is_unshared(n)) destroy(n);
}

[[gnu::noinline]] inline void release_shared(node* n) noexcept {
  if (drop_shared(n)) destroy(n);
}

/// `drop` and `destroy`, arranged to leave little code at each of its many call sites.
ANGELIC_INLINE void release(node* n) noexcept {
  if (is_mine(n)) {
    if (--n->local == 0) release_local(n);
  } else if (n->size_class != 0) {
    release_shared(n);
  }
}

/// Asks for the counts of another thread's node to be merged, so that `is_unique` can judge it.
inline void request_merge(node* n) noexcept {
  if (!is_mine(n) && n->home.load(std::memory_order_relaxed) != &nobody) {
    drop_shared(retain(n), true);
  }
}

/// Destructors nest through users' closures. Past a small depth they queue up instead.
struct destruction_state {
  int depth;
  node* deferred;
};
inline constinit thread_local destruction_state destruction{};
inline constexpr int max_destruction_depth = 16;

/// Destroys a node that has a live payload, or whose `second` has died.
[[gnu::noinline]] inline void destroy_nested(node* n) noexcept {
  destruction_state& state = destruction;
  if (state.depth == max_destruction_depth) [[unlikely]] {
    n->link = std::exchange(state.deferred, n);
    return;
  }
  ++state.depth;
  do {
    is_binary(tag_of(n)) ? destroy(n->second) : n->ops->drop(n);
    node* first = n->first;
    deallocate(n);
    if (first != nullptr && drop(first)) destroy(first);
    n = state.depth == 1 ? state.deferred : nullptr;
    if (n != nullptr) [[unlikely]]
      state.deferred = n->link;
  } while (n != nullptr);
  --state.depth;
}

/// Follows a line of dying nodes in a loop, and nests only where the line forks.
inline void destroy(node* n) noexcept {
  for (;;) {
    node* next = n->first;
    if (is_binary(tag_of(n))) {
      if (drop(n->second)) {
        if (next->size_class != 0) return destroy_nested(n);
        next = n->second;
        deallocate(std::exchange(n, next));
        continue;
      }
    } else if (n->ops != nullptr && n->ops->drop != nullptr) {
      return destroy_nested(n);
    }
    deallocate(n);
    if (next == nullptr || !drop(next)) return;
    n = next;
  }
}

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
    while (drain(*mine_, true)) {
    }
    current_owner = &outsider;
  }

  /// Drops the references that other threads have handed over.
  static void collect() noexcept {
    owner* me = current_owner;
    if (me->inbox.load(std::memory_order_relaxed) != nullptr) drain(*me, false);
  }

 private:
  static bool drain(owner& me, bool deactivate_if_empty) noexcept {
    node* n = nullptr;
    {
      const std::lock_guard lock(me.mutex);
      n = me.inbox.load(std::memory_order_relaxed);
      me.inbox.store(nullptr, std::memory_order_relaxed);
      if (n == nullptr && deactivate_if_empty) me.active = false;
    }
    const bool any = n != nullptr;
    while (n != nullptr) {
      node* next = n->link;
      if (drop_queued(n)) destroy(n);
      n = next;
    }
    return any;
  }

  owner* mine_;
};

}  // namespace angelic::detail
