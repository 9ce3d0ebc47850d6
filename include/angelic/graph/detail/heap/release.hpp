#pragma once

// Dropping references, and destroying what dies of it in a fixed amount of stack.

#include <angelic/graph/detail/heap/count.hpp>
#include <angelic/graph/detail/heap/pool.hpp>

#include <utility>

namespace angelic::detail {

inline void destroy(node* n) noexcept;

/// `destroy`, with a short cut for a node that holds nothing, such as a number.
ANGELIC_INLINE void dispose(node* n) noexcept {
  const bool holds_nothing = tag_of(n) == tag::leaf && n->ops->drop == nullptr;
  holds_nothing ? deallocate(n) : destroy(n);
}

ANGELIC_NOINLINE inline void release_local(node* n) noexcept {
  if (is_unshared(n)) dispose(n);
}

ANGELIC_NOINLINE inline void release_shared(node* n) noexcept {
  if (drop_shared(n)) destroy(n);
}

/// `drop` and `destroy`, arranged to leave little code at each of its many call sites.
ANGELIC_INLINE void release(node* n) noexcept {
  if (is_mine(n)) {
    if (add_local(n, -1) == 0) release_local(n);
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

/// Destroys the payload of a dead node, or else defers the whole node and returns false. What was
/// deferred meanwhile is added to `dying`.
ANGELIC_INLINE bool destroy_payload(node* n, node*& dying) noexcept {
  destruction_state& state = destruction;
  if (state.depth == max_destruction_depth) [[unlikely]] {
    n->link = std::exchange(state.deferred, n);
    return false;
  }
  ++state.depth;
  n->ops->drop(n);
  if (--state.depth == 0) {
    while (node* deferred = state.deferred) [[unlikely]] {
      state.deferred = std::exchange(deferred->link, dying);
      dying = deferred;
    }
  }
  return true;
}

/// Follows a line of dying nodes in a loop. Where the line forks, the other child waits in a list.
inline void destroy(node* n) noexcept {
  owner* const me = current_owner;
  for (node* dying = nullptr;;) {
    node* next = n->first;
    bool is_spent = true;
    if (is_binary(tag_of(n))) {
      if (node* second = n->second; drop(second, me)) second->link = std::exchange(dying, second);
    } else if (n->ops != nullptr && n->ops->drop != nullptr) {
      is_spent = destroy_payload(n, dying);
    }
    if (is_spent) [[likely]] {
      deallocate(n, me);
      if (next != nullptr && drop(next, me)) {
        n = next;
        continue;
      }
    }
    if (dying == nullptr) return;
    n = std::exchange(dying, dying->link);
  }
}

}  // namespace angelic::detail
