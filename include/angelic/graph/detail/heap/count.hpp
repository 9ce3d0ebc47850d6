#pragma once

// Biased reference counting, after Choi, Shull and Torrellas (2018).
//
// The evaluating thread that made a node counts it in `local`, with plain arithmetic. Everyone else
// uses `shared`. When `local` reaches zero, or another thread has to drop a reference that was
// counted in `local`, the two are merged, and the node is counted atomically. An evaluator that
// keeps meeting such a node adopts it, and becomes its owner.
//
// Only the owner can merge, and it may be in a slow step. But anyone can read both counts, so a
// node that has died need not wait for it.

#include <angelic/graph/detail/heap/node.hpp>
#include <angelic/graph/detail/heap/owner.hpp>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <thread>

namespace angelic::detail {

/// Relaxed: `home` comes to name this thread, or stops naming it, only on this thread or under its
/// mutex.
ANGELIC_INLINE owner* home_of(const node* n) noexcept {
  return n->home.load(std::memory_order_relaxed);
}

ANGELIC_INLINE bool is_mine(const node* n) noexcept { return home_of(n) == current_owner; }

/// Relaxed: exact for whoever acts as the owner, and a hint for others.
ANGELIC_INLINE std::uint32_t local_count(const node* n) noexcept {
  return n->local.load(std::memory_order_relaxed);
}

/// Returns the new count. Release: pairs with `has_one_reference` on another thread.
ANGELIC_INLINE std::uint32_t add_local(node* n, int change) noexcept {
  const std::uint32_t count = local_count(n) + static_cast<std::uint32_t>(change);
  n->local.store(count, std::memory_order_release);
  return count;
}

/// The count in a value of `shared`. It may be negative while the node is queued.
constexpr std::int64_t count_in(std::int64_t shared) noexcept {
  return (shared & -one_shared) / one_shared;
}

/// True only if there is exactly one reference. A node at home on another thread never seems so.
/// Acquire: whatever the last other holder did to the node happens before what we do next.
ANGELIC_INLINE bool is_unique(const node* n) noexcept {
  const std::int64_t shared = n->shared.load(std::memory_order_acquire);
  return is_mine(n) ? local_count(n) == 1 && shared == 0 : shared == (one_shared | merged);
}

/// Whether the caller's reference to a queued node is the last, asked from any thread.
///
/// If `shared` is the same before and after, which its tally of drops makes sure of, the two counts
/// belong together. Acquire: with each drop that we see, we see every copy that was made before it.
/// A local count of zero means that the owner is about to merge, and still needs the node.
inline bool has_one_reference(const node* n) noexcept {
  const std::int64_t shared = n->shared.load(std::memory_order_acquire);
  if ((shared & merged) != 0) return count_in(shared) == 1;
  const std::uint32_t local = n->local.load(std::memory_order_acquire);
  return local > 0 && local + count_in(shared) == 1 &&
         n->shared.load(std::memory_order_acquire) == shared;
}

/// Moves `local` into `shared`, and says whether the total is zero. The caller acts as the owner.
/// Acq_rel, like every decrement: all uses of a node happen before its destruction.
ANGELIC_NOINLINE inline bool merge(node* n) noexcept {
  n->home.store(nullptr, std::memory_order_relaxed);
  const std::int64_t added = local_count(n) * one_shared + merged;
  return n->shared.fetch_add(added, std::memory_order_acq_rel) + added < one_shared;
}

/// Drops the reference that `queued` stands for, from a merged node, whose tally no longer changes.
inline bool unqueue(node* n) noexcept {
  const std::int64_t tally = n->shared.load(std::memory_order_relaxed) & drop_tally;
  return count_in(n->shared.fetch_sub(one_shared | tally | queued, std::memory_order_acq_rel)) == 1;
}

/// The same for any queued node. The caller acts as the owner.
inline bool drop_queued(node* n) noexcept {
  if (home_of(n) != nullptr) merge(n);
  return unqueue(n);
}

/// Passes the reference that `queued` stands for to the owner, or acts for an inactive owner. Says
/// whether it was the last. While `queued` is set, the node cannot get a new owner.
inline bool hand_over(node* n) noexcept {
  if (has_one_reference(n)) return true;
  owner* home = home_of(n);
  if (home == nullptr) {
    // The owner is between the two lines of `merge`, or past them.
    while ((n->shared.load(std::memory_order_relaxed) & merged) == 0) std::this_thread::yield();
    return unqueue(n);
  }
  const std::lock_guard lock(home->mutex);
  if (!home->active) return drop_queued(n);
  home->handed_over.push(n);
  return false;
}

/// Takes a node that seems to have died back out of an inbox, and says whether it has.
inline bool reclaim(node* n, owner& home) noexcept {
  std::unique_lock lock(home.mutex);
  if (!home.handed_over.take_recent(n)) return false;
  lock.unlock();
  return hand_over(n);
}

/// Drops a reference to a node that is not ours, and says whether it was the last.
/// With `force_merge` the node is sent home even if `shared` could have been decremented.
ANGELIC_NOINLINE inline bool drop_shared(node* n, bool force_merge = false) noexcept {
  std::int64_t seen = n->shared.load(std::memory_order_acquire);
  for (;;) {
    std::int64_t next = seen - one_shared;
    owner* dies_at = nullptr;
    if ((seen & merged) != 0) {
      if (count_in(seen) == 1) return true;
    } else if ((seen & queued) != 0) {
      next = (next & ~drop_tally) | ((next + one_drop) & drop_tally);
      if (local_count(n) + count_in(next) == 1) dies_at = home_of(n);
    } else if (seen == 0 || force_merge) {
      next = seen | queued;
    }
    if (n->shared.compare_exchange_weak(seen, next, std::memory_order_acq_rel,
                                        std::memory_order_acquire)) {
      return next > seen ? hand_over(n) : dies_at != nullptr && reclaim(n, *dies_at);
    }
  }
}

/// Asks for the counts of another thread's node to be merged. The caller keeps it alive.
inline void request_merge(node* n) noexcept {
  if (is_mine(n) || home_of(n) == nullptr) return;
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
  // Release: whoever finds the node unmerged finds its new home and its local count. Acquire:
  // earlier drops come first.
  seen |= adopting;
  do {
    n->local.store(static_cast<std::uint32_t>(count_in(seen)), std::memory_order_relaxed);
  } while (!n->shared.compare_exchange_weak(seen, 0, std::memory_order_acq_rel));
}

/// One atomic increment in 256 leads to adoption, which finds the busy nodes at little cost.
ANGELIC_NOINLINE inline void retain_shared(node* n) noexcept {
  static constinit thread_local std::uint8_t increments = 0;
  // Relaxed: the caller's own reference keeps the node alive.
  n->shared.fetch_add(one_shared, std::memory_order_relaxed);
  if (++increments != 0 || !is_evaluating()) return;
  request_merge(n);
  adopt(n);
}

ANGELIC_INLINE node* retain(node* n) noexcept {
  if (is_mine(n)) {
    add_local(n, 1);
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
ANGELIC_INLINE bool drop(node* n, const owner* me = current_owner) noexcept {
  if (home_of(n) == me) [[likely]]
    return add_local(n, -1) == 0 && is_unshared(n);
  return n->size_class != 0 && drop_shared(n);
}

}  // namespace angelic::detail
