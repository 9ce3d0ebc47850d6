#pragma once

// Changing a suspended node. Only the evaluator that has claimed it may.

#include <angelic/graph/detail/step/thunk.hpp>

#include <atomic>
#include <cstdint>
#include <thread>
#include <utility>

namespace angelic::detail {

constexpr bool is_claimable(tag t) noexcept { return t > tag::done && t < tag::knot; }

/// Claims a node whose state is `seen`; if it is no longer, updates `seen`.
/// Acquire: we see what the previous holder did to the node.
ANGELIC_INLINE bool try_claim(node* n, tag& seen) noexcept {
  return n->state.compare_exchange_strong(seen, tag::busy, std::memory_order_acquire);
}

/// Release: publishes `first`, and with it everything that the holder built.
ANGELIC_INLINE void unclaim(node* n, tag state) noexcept {
  n->state.store(state, std::memory_order_release);
}

/// Holds a node still for a scope, if its state is the one expected.
class brief_claim {
 public:
  brief_claim(node* n, tag expected) noexcept
      : node_(is_claimable(expected) && try_claim(n, expected) ? n : nullptr), state_(expected) {}
  brief_claim(const brief_claim&) = delete;
  brief_claim& operator=(const brief_claim&) = delete;
  ~brief_claim() {
    if (node_ != nullptr) unclaim(node_, state_);
  }

  explicit operator bool() const noexcept { return node_ != nullptr; }

 private:
  node* node_;
  tag state_;
};

/// Destroys the closure of a claimed node that will never be run.
inline void drop_closure(node* n) noexcept {
  const code* ops = std::exchange(n->ops, nullptr);
  if (ops != nullptr && ops->drop != nullptr) ops->drop(n);
}

/// Gives an unfinished node the value of the final node `result`, if it can be claimed.
inline bool try_overwrite(node* n, node* result) noexcept {
  tag seen = state_of(n);
  if (!is_claimable(seen) || !try_claim(n, seen)) return false;
  const ref old = ref::adopt(std::exchange(n->first, retain(head_of(result))));
  drop_closure(n);
  unclaim(n, tag::done);
  return true;
}

/// Makes `winner` the value of `race`, unless it has one. Says whether it did.
inline bool settle(node* race, node* winner) noexcept {
  while (!try_overwrite(race, winner)) {
    if (is_final(state_of(race))) return false;
    std::this_thread::yield();  // its Amb is evaluated, so nobody holds it for a whole step
  }
  return true;
}

/// What a suspended node waits for; empty if nothing, or if it cannot be claimed.
inline ref dependency_of(node* n) noexcept {
  const brief_claim held(n, state_of(n));
  return held && n->first != nullptr ? ref::share(n->first) : ref();
}

ANGELIC_INLINE std::int64_t rests_until(const node* suspended) noexcept {
  return static_cast<const suspension*>(suspended)->rest_until.load(std::memory_order_relaxed);
}

inline void end_rest(node* suspended) noexcept {
  static_cast<suspension*>(suspended)->rest_until.store(0, std::memory_order_relaxed);
}

inline void rest(node* suspended, std::int64_t until) noexcept {
  if (rests_until(suspended) >= until) return;
  static_cast<suspension*>(suspended)->rest_until.store(until, std::memory_order_relaxed);
}

}  // namespace angelic::detail
