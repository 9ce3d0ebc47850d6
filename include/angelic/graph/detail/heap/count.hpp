#pragma once

// Biased reference counting, after Choi, Shull and Torrellas (2018).
//
// The evaluating thread that made a node counts it in `local`, with plain arithmetic. Everyone else
// uses `shared`. When `local` reaches zero, or another thread has to drop a reference that was
// counted in `local`, the two are merged, and the node is counted atomically. An evaluator that
// keeps meeting such a node adopts it, and becomes its owner.

#include <angelic/graph/detail/heap/node.hpp>
#include <angelic/graph/detail/heap/owner.hpp>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <thread>

namespace angelic::detail {

/// Relaxed: `home` comes to name this thread, or stops naming it, only on this thread or under its
/// mutex.
ANGELIC_INLINE bool is_mine(const node* n) noexcept {
  return n->home.load(std::memory_order_relaxed) == current_owner;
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

/// Drops the reference that `queued` stands for, from a merged node.
inline bool unqueue(node* n) noexcept {
  return n->shared.fetch_sub(one_shared | queued, std::memory_order_acq_rel) < 2 * one_shared;
}

/// The same for any queued node. The caller acts as the owner.
inline bool drop_queued(node* n) noexcept {
  if (n->home.load(std::memory_order_relaxed) != &nobody) merge(n);
  return unqueue(n);
}

/// Passes the reference for which the caller has set `queued` to the owner, or acts for the owner
/// if it is inactive. While `queued` is set, the node cannot get a new owner.
inline bool hand_over(node* n) noexcept {
  owner* home = n->home.load(std::memory_order_relaxed);
  if (home == &nobody) {
    // The owner is between the two lines of `merge`, or past them.
    while ((n->shared.load(std::memory_order_relaxed) & merged) == 0) std::this_thread::yield();
    return unqueue(n);
  }
  const std::lock_guard lock(home->mutex);
  if (!home->active) return drop_queued(n);
  n->link = home->inbox.load(std::memory_order_relaxed);
  home->inbox.store(n, std::memory_order_relaxed);
  return false;
}

/// Drops a reference to a node that is not ours, and says whether it was the last.
/// With `force_merge` the node is sent home even if `shared` could have been decremented.
[[gnu::noinline]] inline bool drop_shared(node* n, bool force_merge = false) noexcept {
  std::int64_t seen = n->shared.load(std::memory_order_acquire);
  for (;;) {
    if ((seen & merged) != 0 && seen < 2 * one_shared) return true;
    const bool send = (seen & (merged | queued)) == 0 && (seen == 0 || force_merge);
    if (n->shared.compare_exchange_weak(seen, send ? seen | queued : seen - one_shared,
                                        std::memory_order_acq_rel, std::memory_order_acquire)) {
      return send && hand_over(n);
    }
  }
}

/// Asks for the counts of another thread's node to be merged. The caller keeps it alive.
inline void request_merge(node* n) noexcept {
  if (is_mine(n) || n->home.load(std::memory_order_relaxed) == &nobody) return;
  n->shared.fetch_add(one_shared, std::memory_order_relaxed);
  drop_shared(n, true);
}

/// Makes this thread the owner of a merged node, unless something else is under way.
inline void adopt(node* n) noexcept {
  std::int64_t seen = n->shared.load(std::memory_order_relaxed);
  if ((seen & (one_shared - 1)) != merged) return;
  // Acquire: the last owner has finished with `home` and `local`.
  if (!n->shared.compare_exchange_strong(seen, seen | adopting, std::memory_order_acquire)) return;
  n->home.store(current_owner, std::memory_order_relaxed);
  // Release: whoever finds the node unmerged finds its new home. Acquire: earlier drops come first.
  n->local =
      static_cast<std::uint32_t>(n->shared.exchange(0, std::memory_order_acq_rel) / one_shared);
}

/// One atomic increment in 256 leads to adoption, which finds the busy nodes at little cost.
[[gnu::noinline]] inline void retain_shared(node* n) noexcept {
  static constinit thread_local std::uint8_t increments = 0;
  // Relaxed: the caller's own reference keeps the node alive.
  n->shared.fetch_add(one_shared, std::memory_order_relaxed);
  if (++increments != 0 || !is_evaluating()) return;
  request_merge(n);
  adopt(n);
}

ANGELIC_INLINE node* retain(node* n) noexcept {
  if (is_mine(n)) {
    ++n->local;
  } else if (n->size_class != 0) {
    retain_shared(n);
  }
  return n;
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

}  // namespace angelic::detail
