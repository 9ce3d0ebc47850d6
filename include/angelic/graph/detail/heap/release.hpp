#pragma once

// Dropping references, and destroying what dies of it in a fixed amount of stack.

#include <angelic/graph/detail/heap/count.hpp>
#include <angelic/graph/detail/heap/pool.hpp>

#include <atomic>
#include <mutex>
#include <utility>

namespace angelic::detail {

inline void destroy(node* n) noexcept;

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
