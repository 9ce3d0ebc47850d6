#pragma once

// Carries a stream's elements from the strands that compute them to one blocking reader.

#include <angelic/graph/detail/drive/this_thread.hpp>
#include <angelic/runtime/detail/defunct.hpp>
#include <angelic/runtime/detail/strand_host.hpp>
#include <angelic/runtime/detail/stream_job.hpp>
#include <angelic/runtime/detail/tenancy.hpp>

#include <algorithm>
#include <atomic>
#include <bit>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <utility>

namespace angelic::detail {

/// A ring with one producer and one consumer. An extraction fills it up to a limit and ends, so a
/// reader that nobody reads from keeps no context busy; the consumer starts the next.
class read_ahead final : public stream_job, public std::enable_shared_from_this<read_ahead> {
 public:
  read_ahead(executor where, ref stream, const options& opts)
      : stream_job(std::move(stream), opts.max_depth),
        context_(&context_of(where)),
        executor_(is_left_behind(context_) ? nullptr : bound_executor::make(std::move(where))),
        options_(opts),
        // With a seed, where one extraction ends and the next begins must not depend on timing.
        window_(opts.seed ? 0 : std::min(opts.read_ahead, max_window)),
        mask_(std::bit_ceil(std::max<std::size_t>(window_, 1)) - 1),
        ring_(new node*[mask_ + 1]) {}

  ~read_ahead() override {
    const std::uint64_t end = produced_.load(std::memory_order_relaxed);
    for (; consumed_ < end; ++consumed_) release(ring_[consumed_ & mask_]);
  }

  /// Blocks until the next element has arrived. An error comes in its turn.
  ref next() {
    if (consumed_ == available_ || consumed_ % top_up_period == 0) [[unlikely]]
      refill();
    return ref::adopt(ring_[consumed_++ & mask_]);
  }

  [[nodiscard]] std::uint64_t in_hand() const noexcept { return available_ - consumed_; }

  void cancel() noexcept {
    const auto running = std::move(extraction_);
    if (running && !has_lost_its_threads()) running->cancel("cancelled");
  }

 private:
  static constexpr std::size_t max_window = std::size_t{1} << 16;
  static constexpr std::uint64_t top_up_period = 1024;
  static constexpr std::uint64_t fast_batch = 16;

  [[nodiscard]] bool has_lost_its_threads() const noexcept {
    return forks_at_start_ != forks_so_far() && is_left_behind(context_);
  }

  bool emit(ref element) override {
    const std::uint64_t count = produced_.load(std::memory_order_relaxed) + 1;
    if (is_mine(element.get()) && is_unique(element.get())) disown(element.get());
    ring_[(count - 1) & mask_] = element.take();
    produced_.store(count, std::memory_order_release);  // publishes the element
    // Relaxed: a request that is missed here is made up for by the consumer's time-out.
    if (hungry_.load(std::memory_order_relaxed)) [[unlikely]] {
      const std::lock_guard lock(mutex_);
      hungry_.store(false, std::memory_order_relaxed);
      changed_.notify_one();
    }
    // Acquire: the slots below the limit have been read.
    return window_ > 0 && count < limit_.load(std::memory_order_acquire);
  }

  void finish(std::exception_ptr error) noexcept override {
    const std::lock_guard lock(mutex_);
    error_ = std::move(error);
    running_ = false;
    changed_.notify_one();
  }

  ANGELIC_NOINLINE void refill() {
    // Never further ahead than has been read already, so a short read wastes little.
    const std::uint64_t ahead =
        must_run_in_place(context_) ? 1 : std::min<std::uint64_t>(consumed_, window_);
    const std::uint64_t limit = consumed_ + std::max<std::uint64_t>(ahead, 1);
    limit_.store(limit, std::memory_order_release);
    std::unique_lock lock(mutex_);
    for (int naps = 0;;) {
      const std::uint64_t produced = produced_.load(std::memory_order_acquire);
      // Following a fast producer closely, or being woken by it, costs more than the elements do.
      const bool lags = naps == 0 && consumed_ == available_ && running_ && !error_ &&
                        consumed_ - last_nap_ >= fast_batch && produced - consumed_ < top_up_period;
      if (!running_ && !error_ && produced < limit) {
        running_ = true;
        lock.unlock();
        start();
        lock.lock();
      } else if (produced > consumed_ && !lags) {
        available_ = produced;
        return;
      } else if (error_) {
        std::rethrow_exception(error_);
      } else if (has_lost_its_threads()) {
        throw left_behind();
      } else {
        if (!lags) hungry_.store(true, std::memory_order_relaxed);
        last_nap_ = consumed_;
        changed_.wait_for(lock, std::chrono::microseconds(++naps <= 2 ? 100 : 100'000));
      }
    }
  }

  void start() noexcept {
    try {
      if (extraction_ && options_.max_steps) {
        *options_.max_steps -= std::min(*options_.max_steps, extraction_->steps());
      }
      if (options_.seed) options_.seed = *options_.seed * 0x5851f42d4c957f2d + 1;
      rewind();
      forks_at_start_ = forks_so_far();
      extraction_ = must_run_in_place(context_)
                        ? open_on_this_thread(shared_from_this(), options_)
                        : open_on_strands(executor_->hold()->where(), shared_from_this(), options_);
      extraction_->start();
    } catch (...) {
      finish(std::current_exception());
    }
  }

  const asio::execution_context* const context_;
  const std::shared_ptr<bound_executor> executor_;
  options options_;
  const std::size_t window_;
  const std::size_t mask_;
  const std::unique_ptr<node*[]> ring_;

  alignas(64) std::atomic<std::uint64_t> produced_{0};
  alignas(64) std::atomic<std::uint64_t> limit_{0};
  std::atomic<bool> hungry_{false};

  // The consumer's own.
  alignas(64) std::uint64_t consumed_ = 0;
  std::uint64_t available_ = 0;
  std::uint64_t last_nap_ = 0;
  unsigned forks_at_start_ = 0;
  std::shared_ptr<extraction> extraction_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::exception_ptr error_;
  bool running_ = false;
};

}  // namespace angelic::detail
