#pragma once

#include <angelic/graph/detail/heap/owner.hpp>
#include <angelic/runtime/detail/asio.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <thread>
#include <vector>

namespace angelic {
namespace detail {

/// The built-in pool's context, once the program is exiting. Only compared, so accesses are
/// relaxed.
inline constinit std::atomic<const asio::execution_context*> stopped_context{nullptr};

/// Whether a blocking caller must do the work itself, because waiting for `where` could deadlock.
inline bool must_run_in_place(const executor& where) {
  return is_evaluating() || &asio::query(where, asio::execution::context) ==
                                stopped_context.load(std::memory_order_relaxed);
}

class builtin_pool {
 public:
  /// The pool is never destroyed, because a thread that is stuck in a step may outlive `main`.
  static builtin_pool& instance() {
    static auto* const pool = new builtin_pool;
    static const stopper at_exit{*pool};
    return *pool;
  }

  /// Starts any threads that are missing: one per core, and at least two.
  executor get_executor() {
    const std::lock_guard lock(mutex_);
    while (!stopped_ && threads_.size() < size_) {
      threads_.emplace_back([this] { serve(); });
    }
    return context_.get_executor();
  }

 private:
  struct stopper {
    builtin_pool& pool;
    ~stopper() { pool.stop(); }
  };

  builtin_pool()
      : work_(asio::prefer(context_.get_executor(), asio::execution::outstanding_work.tracked)) {}

  void serve() {
    context_.run();
    const std::lock_guard lock(mutex_);
    ++left_;
    changed_.notify_all();
  }

  /// Gives running steps a moment to end before other statics are destroyed, but no more.
  void stop() {
    stopped_context.store(&context_, std::memory_order_relaxed);
    context_.stop();
    std::unique_lock lock(mutex_);
    stopped_ = true;
    const bool all_left = changed_.wait_for(lock, std::chrono::milliseconds(200),
                                            [this] { return left_ == threads_.size(); });
    lock.unlock();
    for (std::thread& thread : threads_) all_left ? thread.join() : thread.detach();
  }

  const std::size_t size_ = std::max(2U, std::thread::hardware_concurrency());
  asio::io_context context_;
  executor work_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::thread> threads_;
  std::size_t left_ = 0;
  bool stopped_ = false;
};

}  // namespace detail

/// The executor of the built-in pool, which starts on first use and stops when the program exits.
inline boost::asio::any_io_executor default_executor() {
  return detail::builtin_pool::instance().get_executor();
}

}  // namespace angelic
