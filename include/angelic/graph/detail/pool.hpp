#pragma once

#include <angelic/graph/detail/node.hpp>
#include <angelic/graph/detail/owner.hpp>

#include <algorithm>
#include <atomic>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <new>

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
inline constinit std::atomic<std::ptrdiff_t> live_nodes{0};

inline constexpr std::uint8_t oversized = 255;
inline constexpr std::uint32_t cached_blocks_per_class = 2048;

template <std::derived_from<node> N>
inline constexpr std::size_t alignment_of = std::max(alignof(N), alignof(std::max_align_t));

template <std::derived_from<node> N>
inline constexpr std::uint8_t size_class_of =
    sizeof(N) <= (pooled_classes - 1) * block_unit && alignof(N) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__
        ? static_cast<std::uint8_t>((sizeof(N) + block_unit - 1) / block_unit)
        : oversized;

/// An `N` with only its size recorded. Every block comes from operator new, so any thread may
/// cache or free it.
template <std::derived_from<node> N>
[[gnu::always_inline]] inline N* allocate(owner* me) {
  constexpr std::uint8_t size_class = size_class_of<N>;
  void* block = nullptr;
  if constexpr (size_class == oversized) {
    block = ::operator new(sizeof(N), std::align_val_t{alignment_of<N>});
  } else if (pooling && me != nullptr && me->free[size_class].top != nullptr) [[likely]] {
    auto& list = me->free[size_class];
    block = list.top;
    list.top = list.top->link;
    --list.size;
  } else {
    block = ::operator new(size_class* block_unit);
  }
  if constexpr (counting) live_nodes.fetch_add(1, std::memory_order_relaxed);
  N* n = ::new (block) N;
  n->size_class = size_class;
  if constexpr (size_class == oversized) n->aux = std::countr_zero(alignment_of<N>);
  return n;
}

inline void deallocate(node* n) noexcept {
  if constexpr (counting) live_nodes.fetch_sub(1, std::memory_order_relaxed);
  owner* me = current_owner;
  if (n->size_class == oversized) [[unlikely]] {
    ::operator delete(n, std::align_val_t{std::size_t{1} << n->aux});
  } else if (pooling && me != nullptr && me->free[n->size_class].size < cached_blocks_per_class) {
    auto& list = me->free[n->size_class];
    n->link = list.top;
    list.top = n;
    ++list.size;
  } else {
    ::operator delete(n);
  }
}

}  // namespace angelic::detail
