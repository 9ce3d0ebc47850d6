#pragma once

#include <angelic/runtime/default_executor.hpp>
#include <angelic/runtime/detail/defunct.hpp>
#include <angelic/runtime/detail/tenancy.hpp>

namespace angelic {

namespace detail {

class ANGELIC_VISIBLE builtin_pool : private pool_status {
 public:
  /// A pool is never destroyed, because a thread that is stuck in a step may outlive `main`.
  /// A child process gets one of its own.
  ANGELIC_COLD static builtin_pool& instance() {
    pool_status* newest = newest_pool.load(std::memory_order_acquire);
    while (newest == nullptr || newest->is_left_behind()) {
      std::unique_ptr<builtin_pool> made(new builtin_pool(newest));
      if (newest_pool.compare_exchange_strong(newest, made.get(), std::memory_order_acq_rel)) {
        newest = made.release();
      }
    }
    static const stopper at_exit;  // after Asio's own statics, so that it goes before them
    return static_cast<builtin_pool&>(*newest);
  }

  /// Starts any threads that are missing: one per core, and at least two.
  ANGELIC_COLD executor get_executor() {
    const std::lock_guard lock(mutex_);
    while (!is_stopped.load(std::memory_order_relaxed) && threads_.size() < size_) {
      threads_.emplace_back([this] { serve(); });
    }
    return context_.get_executor();
  }

 private:
  struct stopper {
    ~stopper() {
      auto* pool = static_cast<builtin_pool*>(newest_pool.load(std::memory_order_acquire));
      if (!pool->is_left_behind()) pool->stop();
    }
  };

  ANGELIC_COLD explicit builtin_pool(pool_status* parents)
      : work_(asio::prefer(context_.get_executor(), asio::execution::outstanding_work.tracked)),
        tenants_(tenants_of(work_)) {
    owner_lease::watch_for_forks();
    context = &context_;
    previous = parents;
  }

  ANGELIC_COLD void serve() {
    while (!context_.stopped()) {
      try {
        context_.run();
      } catch (const cancelled&) {
        // At exit, a handler may be refused the next operation of its loop.
        if (!is_stopped.load(std::memory_order_relaxed)) throw;
      }
    }
    const std::lock_guard lock(mutex_);
    ++left_;
    changed_.notify_all();
  }

  /// Cancels what is open, and gives its handlers and running steps a moment to end before other
  /// statics are destroyed, but no more.
  ANGELIC_COLD void stop() {
    is_stopped.store(true, std::memory_order_relaxed);
    tenants_->evict_all("cancelled: the program is exiting");
    try {
      asio::post(context_, [this] { context_.stop(); });
    } catch (const std::bad_alloc&) {
      context_.stop();
    }
    std::unique_lock lock(mutex_);
    const bool all_left = changed_.wait_for(lock, std::chrono::milliseconds(200),
                                            [this] { return left_ == threads_.size(); });
    lock.unlock();
    context_.stop();
    for (std::thread& thread : threads_) all_left ? thread.join() : thread.detach();
  }

  const std::size_t size_ = std::max(2U, std::thread::hardware_concurrency());
  asio::io_context context_;
  executor work_;
  const std::shared_ptr<tenant_register> tenants_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::thread> threads_;
  std::size_t left_ = 0;
};

}  // namespace detail

ANGELIC_DECL boost::asio::any_io_executor default_executor() {
  return detail::builtin_pool::instance().get_executor();
}

}  // namespace angelic
