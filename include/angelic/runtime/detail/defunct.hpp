#pragma once

// Contexts that still exist, but that no thread will run again: the built-in pool once the program
// is exiting, and its parent's in a child process.

#include <angelic/graph/detail/heap/lease.hpp>
#include <angelic/runtime/detail/asio.hpp>

#include <atomic>

namespace angelic::detail {

/// Never freed.
struct pool_status {
  const asio::execution_context* context = nullptr;
  pool_status* previous = nullptr;
  const unsigned forks_at_start = forks_so_far();
  std::atomic<bool> is_stopped{false};  // guards no data, so accesses are relaxed

  [[nodiscard]] bool is_left_behind() const noexcept { return forks_at_start != forks_so_far(); }
};

/// Release and acquire: a pool is complete before it is seen here.
ANGELIC_VISIBLE inline constinit std::atomic<pool_status*> newest_pool{nullptr};

/// Null unless it is a built-in pool. The context is only compared, and need not be alive.
inline const pool_status* status_of(const asio::execution_context* context) noexcept {
  const pool_status* pool = newest_pool.load(std::memory_order_acquire);
  while (pool != nullptr && pool->context != context) pool = pool->previous;
  return pool;
}

inline bool is_left_behind(const asio::execution_context* context) noexcept {
  const pool_status* pool = status_of(context);
  return pool != nullptr && pool->is_left_behind();
}

/// Whether a blocking caller must do the work itself, because waiting for the context could hang.
inline bool must_run_in_place(const asio::execution_context* context) noexcept {
  const pool_status* pool = status_of(context);
  return is_evaluating() || (pool != nullptr && (pool->is_left_behind() ||
                                                 pool->is_stopped.load(std::memory_order_relaxed)));
}

}  // namespace angelic::detail
