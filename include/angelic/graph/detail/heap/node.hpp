#pragma once

#include <angelic/detail/config.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace angelic::detail {

enum class tag : std::uint8_t {
  // Heads. They never change.
  nil,
  left,
  right,
  pair,
  fun,
  amb,
  leaf,
  failed,
  // An evaluated thunk. `first` is its head, and never changes again.
  done,
  // Suspended. `first`, if any, must be evaluated before the node can move on.
  thunk,
  forward,   // has the value of `first`
  survivor,  // the same, and `first` is what is left of a race whose other side has failed
  race,      // has the value of one side of the Amb in `first`
  foreign,   // waits for work outside the graph
  knot,      // a `rec` variable whose definition has no head yet
  // Suspended, and claimed by an evaluator, which alone may touch `first` and the closure.
  busy,
};

constexpr bool is_final(tag t) noexcept { return t <= tag::done; }

constexpr bool is_binary(tag t) noexcept { return t == tag::pair || t == tag::amb; }

struct ANGELIC_VISIBLE node;
struct ANGELIC_VISIBLE owner;

/// How to use the payload that follows a node. `run` returns a counted reference.
struct code {
  node* (*run)(node* self, node* argument);
  void (*drop)(node* self) noexcept;  // null if the payload has no destructor
};

// The layout of `node::shared`.
inline constexpr std::int64_t merged = 1;    // `local` is no longer used
inline constexpr std::int64_t queued = 2;    // one reference was handed to the owner
inline constexpr std::int64_t adopting = 4;  // a thread is about to become the owner
inline constexpr std::int64_t one_drop = 8;  // tallies decrements while `queued` and not `merged`
inline constexpr std::int64_t one_shared = std::int64_t{1} << 24;
inline constexpr std::int64_t drop_tally = one_shared - one_drop;

/// The reference count is `local` plus the count in `shared`; count.hpp has the protocol.
struct ANGELIC_VISIBLE node {
  /// A node with one reference. The caller sets `first`, and `second` or `ops`.
  ANGELIC_INLINE node(owner* maker, tag kind, std::uint8_t size) noexcept
      : home(maker), shared(0), local(1), state(kind), size_class(size), aux(0), is_taken(false) {}

  /// A constant.
  constexpr node(tag kind, std::uint8_t index, node* child) noexcept
      : home(nullptr),
        shared(0),
        local(0),
        state(kind),
        size_class(0),
        aux(index),
        is_taken(false),
        link(),
        first(child),
        ops() {}

  std::atomic<owner*> home;  // null if the whole count is in `shared`
  std::atomic<std::int64_t> shared;
  std::atomic<std::uint32_t> local;  // has one writer, who needs no read-modify-write
  std::atomic<tag> state;
  std::uint8_t size_class;  // 0 for the constants, which are not counted
  std::uint8_t
      aux;  // a constant's index; the log of an oversized node's alignment; else a free flag
  std::atomic<bool> is_taken;  // whether a native value has been moved out
  node* link;                  // chains nodes that wait to be merged or destroyed
  node* first;
  union {
    node* second;     // Pair and Amb
    const code* ops;  // nodes with a payload
  };
};

/// Acquire pairs with the release that published a head or gave up a claim.
ANGELIC_INLINE tag state_of(const node* n) noexcept {
  return n->state.load(std::memory_order_acquire);
}

/// The tag of a node already known to be final, or else only a hint. Neither needs ordering.
ANGELIC_INLINE tag tag_of(const node* n) noexcept {
  return n->state.load(std::memory_order_relaxed);
}

/// The head that a final node stands for.
ANGELIC_INLINE node* head_of(node* n) noexcept { return tag_of(n) == tag::done ? n->first : n; }

/// The head of `n`, or null if it is still suspended.
ANGELIC_INLINE node* try_head(node* n) noexcept {
  const tag t = state_of(n);
  if (t < tag::done) return n;
  return t == tag::done ? n->first : nullptr;
}

inline bool has_failed(node* n) noexcept {
  const node* head = try_head(n);
  return head != nullptr && tag_of(head) == tag::failed;
}

ANGELIC_INLINE bool has_value(node* n) noexcept {
  const node* head = try_head(n);
  return head != nullptr && tag_of(head) != tag::failed;
}

}  // namespace angelic::detail
