#pragma once

#include <angelic/graph/detail/heap/node.hpp>

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <utility>

namespace angelic::detail {

inline constexpr std::size_t block_unit = 16;
inline constexpr std::uint8_t oversized = 17;  // the size class of blocks that are never cached
inline constexpr std::uint32_t cached_blocks_per_class = 2048;

/// How many inboxes are not empty. Only a hint that spares a look at each, so accesses are relaxed.
ANGELIC_VISIBLE inline constinit std::atomic<int> full_inboxes{0};

/// Nodes for which another thread has handed over a reference. Used under the owner's mutex.
class inbox {
 public:
  /// Without the mutex this is only a hint, so accesses to `top_` are relaxed.
  [[nodiscard]] bool is_empty() const noexcept { return top() == nullptr; }

  void push(node* n) noexcept {
    n->link = top();
    set_top(n);
    ++size_;
  }

  /// The nodes, chained through `link`.
  node* take_all() noexcept {
    node* all = top();
    set_top(nullptr);
    size_ = passed_over_ = 0;
    return all;
  }

  /// Takes out `n` if it is among the latest. It need not be alive, since it is only compared.
  bool take_recent(const node* n) noexcept {
    node* before = nullptr;
    node* at = top();
    for (std::size_t i = 0; at != nullptr && at != n && i < batch; ++i) {
      before = std::exchange(at, at->link);
    }
    if (at != n) return false;
    before != nullptr ? void(before->link = at->link) : set_top(at->link);
    --size_;
    return true;
  }

  /// Says yes seldom enough that going through the inbox each time has a fixed cost for each call.
  bool is_neglected() noexcept { return ++passed_over_ > 1 + size_ / batch; }

 private:
  static constexpr std::size_t batch = 64;

  [[nodiscard]] node* top() const noexcept { return top_.load(std::memory_order_relaxed); }

  void set_top(node* n) noexcept {
    if (is_empty() != (n == nullptr)) {
      full_inboxes.fetch_add(n == nullptr ? -1 : 1, std::memory_order_relaxed);
    }
    top_.store(n, std::memory_order_relaxed);
  }

  std::atomic<node*> top_{nullptr};
  std::size_t size_ = 0;
  std::size_t passed_over_ = 0;
};

/// The right to count a set of nodes without atomics, and a cache of free blocks.
/// A thread leases one for life and activates it while it evaluates. Owners are never freed,
/// since nodes may name one long after its thread has ended.
struct owner {
  struct free_list {
    node* top = nullptr;
    std::uint32_t room = 0;
  };
  std::array<free_list, oversized + 1> free{};

  // While the owner is inactive, whoever holds `mutex` may touch its nodes' local counts.
  alignas(64) std::mutex mutex;
  bool active = false;
  inbox handed_over;

  bool leased = false;    // under `owners_mutex`
  owner* next = nullptr;  // never changes once the owner is listed
};

/// Stands for every thread that is not evaluating. It is no node's home, and caches nothing.
/// Only its zeros are read, so it does no harm where a mutex needs dynamic initialisation.
ANGELIC_VISIBLE inline owner outsider{};

ANGELIC_VISIBLE inline constinit thread_local owner* current_owner = &outsider;

/// True while this thread is running a step.
inline bool is_evaluating() noexcept { return current_owner != &outsider; }

}  // namespace angelic::detail
