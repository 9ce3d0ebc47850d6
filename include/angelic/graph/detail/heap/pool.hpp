#pragma once

#include <angelic/graph/detail/heap/node.hpp>
#include <angelic/graph/detail/heap/owner.hpp>

#include <algorithm>
#include <atomic>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

namespace angelic::detail {

#ifdef ANGELIC_NO_POOL
inline constexpr bool pooling = false;
#else
inline constexpr bool pooling = true;
#endif

#ifdef ANGELIC_COUNT_NODES
inline constexpr bool counting = true;
#else
inline constexpr bool counting = false;
#endif

/// Kept up only under ANGELIC_COUNT_NODES. A statistic, so updates are relaxed.
ANGELIC_VISIBLE inline constinit std::atomic<std::ptrdiff_t> live_nodes{0};

template <std::derived_from<node> N>
inline constexpr std::size_t alignment_of = std::max(alignof(N), alignof(std::max_align_t));

template <std::derived_from<node> N>
inline constexpr std::uint8_t size_class_of =
    sizeof(N) <= (oversized - 1) * block_unit && alignof(N) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__
        ? static_cast<std::uint8_t>((sizeof(N) + block_unit - 1) / block_unit)
        : oversized;

/// Makes the only reference to a node of ours an atomic one, which any thread can drop at once.
inline void disown(node* n) noexcept {
  // Relaxed: no other thread can see the node.
  n->home.store(nullptr, std::memory_order_relaxed);
  n->shared.store(one_shared | merged, std::memory_order_relaxed);
}

/// Fills an empty cache. The allocator's first answers are often blocks that another thread made,
/// beside that thread's own; they end up at the bottom, so that busy nodes share no cache line.
ANGELIC_NOINLINE inline void refill(owner::free_list& list, std::uint8_t size_class) {
  for (int i = 0; i < 16 && list.room > 0; ++i, --list.room) {
    node* block =
        ::new (::operator new(block_unit* size_class)) node(nullptr, tag::nil, size_class);
    block->link = std::exchange(list.top, block);
  }
}

template <std::derived_from<node> N>
ANGELIC_NOINLINE N* allocate_afresh(tag state) {
  constexpr std::uint8_t size_class = size_class_of<N>;
  N* n = nullptr;
  if constexpr (size_class == oversized) {
    void* block = ::operator new(sizeof(N), std::align_val_t{alignment_of<N>});
    n = ::new (block) N(current_owner, state, size_class);
    n->aux = std::countr_zero(alignment_of<N>);
  } else {
    if (pooling) refill(current_owner->free[size_class], size_class);
    n = ::new (::operator new(block_unit* size_class)) N(current_owner, state, size_class);
  }
  if (!is_evaluating()) disown(n);
  if constexpr (counting) live_nodes.fetch_add(1, std::memory_order_relaxed);
  return n;
}

/// An `N` with one reference. Every block comes from operator new, so any thread may free it.
template <std::derived_from<node> N>
ANGELIC_INLINE N* allocate(tag state) {
  constexpr std::uint8_t size_class = size_class_of<N>;
  if constexpr (pooling && size_class != oversized) {
    owner* me = current_owner;
    auto& list = me->free[size_class];
    if (node* block = list.top) [[likely]] {
      list.top = block->link;
      ++list.room;
      if constexpr (counting) live_nodes.fetch_add(1, std::memory_order_relaxed);
      return ::new (static_cast<void*>(block)) N(me, state, size_class);
    }
  }
  return allocate_afresh<N>(state);
}

ANGELIC_NOINLINE inline void free_block(node* n) noexcept {
  if (n->size_class == oversized) {
    ::operator delete(n, std::align_val_t{std::size_t{1} << n->aux});
  } else {
    ::operator delete(n);
  }
}

/// Only a thread's own nodes go to its cache.
ANGELIC_INLINE void deallocate(node* n, owner* me = current_owner) noexcept {
  if constexpr (counting) live_nodes.fetch_sub(1, std::memory_order_relaxed);
  auto& list = me->free[n->size_class];
  if (!pooling || list.room == 0 || n->home.load(std::memory_order_relaxed) != me) [[unlikely]]
    return free_block(n);
  n->link = list.top;
  list.top = n;
  --list.room;
}

}  // namespace angelic::detail
