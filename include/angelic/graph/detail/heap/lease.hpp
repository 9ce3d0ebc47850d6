#pragma once

// Which thread has which owner, also across `fork`.

#include <angelic/graph/detail/heap/owner.hpp>

#include <atomic>
#include <cstddef>
#include <mutex>
#include <utility>

#if defined(__unix__) || defined(__APPLE__)
#include <pthread.h>
#endif

namespace angelic::detail {

/// Never destroyed, since a thread may end after `main` has.
ANGELIC_VISIBLE inline std::mutex& owners_mutex() noexcept {
  static union immortal {
    immortal() : mutex() {}
    ~immortal() {}  // NOLINT(modernize-use-equals-default): the union would delete a default
    std::mutex mutex;
  } the;
  return the.mutex;
}

/// Written under `owners_mutex`. Release and acquire let others walk the list without it.
ANGELIC_VISIBLE inline constinit std::atomic<owner*> all_owners{nullptr};

inline owner* first_owner() noexcept { return all_owners.load(std::memory_order_acquire); }

/// How many forks lie behind this process. This and the next change only while the process has a
/// single thread, so accesses are relaxed.
ANGELIC_VISIBLE inline constinit std::atomic<unsigned> fork_count{0};

/// Whether a fork has left behind a thread that was evaluating, and so perhaps its claims.
ANGELIC_VISIBLE inline constinit std::atomic<bool> has_lost_evaluator{false};

inline unsigned forks_so_far() noexcept { return fork_count.load(std::memory_order_relaxed); }

class ANGELIC_VISIBLE owner_lease {
 public:
  ANGELIC_NOINLINE ANGELIC_COLD owner_lease() {
    watch_for_forks();
    const std::lock_guard lock(owners_mutex());
    held_ = first_owner();
    while (held_ != nullptr && held_->leased) held_ = held_->next;
    if (held_ == nullptr) {
      held_ = new owner;
      for (std::size_t i = 1; i < oversized; ++i) held_->free[i].room = cached_blocks_per_class;
      held_->next = first_owner();
      all_owners.store(held_, std::memory_order_release);
    }
    held_->leased = true;
  }
  owner_lease(const owner_lease&) = delete;
  owner_lease& operator=(const owner_lease&) = delete;
  ANGELIC_NOINLINE ANGELIC_COLD ~owner_lease() {
    ended = true;
    const std::lock_guard lock(owners_mutex());
    held_->leased = false;
  }

  /// This thread's owner, or null once the thread has begun to exit.
  static owner* of_this_thread() {
    if (ended) return nullptr;
    thread_local const owner_lease lease;
    return lease.held_;
  }

  /// From the first call on, a child process finds every owner unlocked, and `fork_count` raised.
  static void watch_for_forks() noexcept {
#if defined(__unix__) || defined(__APPLE__)
    [[maybe_unused]] static const int once = pthread_atfork(&lock_all, &unlock_all, &after_fork);
#endif
  }

 private:
  ANGELIC_NOINLINE ANGELIC_COLD static void lock_all() noexcept {
    owners_mutex().lock();
    for (owner* o = first_owner(); o != nullptr; o = o->next) o->mutex.lock();
  }

  ANGELIC_NOINLINE ANGELIC_COLD static void unlock_all() noexcept {
    for (owner* o = first_owner(); o != nullptr; o = o->next) o->mutex.unlock();
    owners_mutex().unlock();
  }

  /// The owners of the threads that are gone stay leased, since their caches may be half updated.
  ANGELIC_NOINLINE ANGELIC_COLD static void after_fork() noexcept {
    for (owner* o = first_owner(); o != nullptr; o = o->next) {
      if (o == current_owner || !std::exchange(o->active, false)) continue;
      has_lost_evaluator.store(true, std::memory_order_relaxed);
    }
    fork_count.fetch_add(1, std::memory_order_relaxed);
    unlock_all();
  }

  static inline constinit thread_local bool ended = false;
  owner* held_;
};

inline bool is_any_thread_evaluating() {
  for (owner* o = first_owner(); o != nullptr; o = o->next) {
    const std::lock_guard lock(o->mutex);
    if (o->active) return true;
  }
  return false;
}

}  // namespace angelic::detail
