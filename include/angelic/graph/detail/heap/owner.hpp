#pragma once

#include <angelic/graph/detail/heap/node.hpp>

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>

namespace angelic::detail {

inline constexpr std::size_t block_unit = 16;
inline constexpr std::uint8_t oversized = 17;  // the size class of blocks that are never cached
inline constexpr std::uint32_t cached_blocks_per_class = 2048;

/// The right to count a set of nodes without atomics, and a cache of free blocks.
/// A thread leases one for life and activates it while it evaluates. Owners are never freed,
/// since nodes may name one long after its thread has ended.
struct alignas(64) owner {
  struct free_list {
    node* top = nullptr;
    std::uint32_t room = 0;
  };
  std::array<free_list, oversized + 1> free{};

  /// Where to count the wins of the step that is running; null unless its ready sides win at once.
  std::uint64_t* ready_wins = nullptr;

  // While the owner is inactive, whoever holds `mutex` may touch its nodes' local counts.
  alignas(64) std::mutex mutex;
  bool active = false;
  std::atomic<node*> inbox{nullptr};  // written under `mutex`; read without it only as a hint

  bool leased = false;    // under `owners_mutex`
  owner* next = nullptr;  // under `owners_mutex`
};

/// The home of nodes whose whole count is atomic.
inline constinit owner nobody{};

/// Stands for every thread that is not evaluating. It is no node's home, and caches nothing.
inline constinit owner outsider{};

inline constinit thread_local owner* current_owner = &outsider;

/// True while this thread is running a step.
inline bool is_evaluating() noexcept { return current_owner != &outsider; }

/// Sets `ready_wins` on an evaluating thread, for a scope.
class ready_wins_scope {
 public:
  explicit ready_wins_scope(std::uint64_t* wins) noexcept : outer_(current_owner->ready_wins) {
    if (is_evaluating()) current_owner->ready_wins = wins;
  }
  ready_wins_scope(const ready_wins_scope&) = delete;
  ready_wins_scope& operator=(const ready_wins_scope&) = delete;
  ~ready_wins_scope() {
    if (is_evaluating()) current_owner->ready_wins = outer_;
  }

 private:
  std::uint64_t* outer_;
};

inline constinit std::mutex owners_mutex{};
inline constinit owner* all_owners = nullptr;

class owner_lease {
 public:
  owner_lease() {
    const std::lock_guard lock(owners_mutex);
    held_ = all_owners;
    while (held_ != nullptr && held_->leased) held_ = held_->next;
    if (held_ == nullptr) {
      held_ = new owner;
      for (int i = 1; i < oversized; ++i) held_->free[i].room = cached_blocks_per_class;
      held_->next = all_owners;
      all_owners = held_;
    }
    held_->leased = true;
  }
  owner_lease(const owner_lease&) = delete;
  owner_lease& operator=(const owner_lease&) = delete;
  ~owner_lease() {
    ended = true;
    const std::lock_guard lock(owners_mutex);
    held_->leased = false;
  }

  /// This thread's owner, or null once the thread has begun to exit.
  static owner* of_this_thread() {
    if (ended) return nullptr;
    thread_local const owner_lease lease;
    return lease.held_;
  }

 private:
  static inline constinit thread_local bool ended = false;
  owner* held_;
};

}  // namespace angelic::detail
