#pragma once

// An Asio operation as foreign work.

#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/runtime/blocking.hpp>
#include <angelic/runtime/detail/asio.hpp>
#include <angelic/runtime/detail/tenancy.hpp>

#include <atomic>
#include <chrono>
#include <concepts>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <utility>

namespace angelic::detail {

/// The value of an operation that can no longer end; empty if there is no memory to say so.
inline ref cancelled_or_nothing(const char* why) noexcept {
  try {
    throw cancelled(why);
  } catch (...) {
    return failure_or_nothing(std::current_exception());
  }
}

class async_attempt;

class async_source : public foreign_work {
 public:
  /// Cancels the latest attempt, on its strand, unless the context has gone. With `is_final`, even
  /// if that loses data.
  ANGELIC_DECL void interrupt(bool is_final) noexcept;

  void abandon() noexcept final { interrupt(true); }

  /// Null until the operation's context begins to go away.
  [[nodiscard]] virtual const char* why_context_closed() const noexcept = 0;

 protected:
  /// Makes an attempt, and has `begin` called with it on its strand.
  ANGELIC_DECL void launch(const executor& where, std::stop_token stop);

 private:
  /// Keeps the operation's context from going away for a moment; null if it is too late.
  [[nodiscard]] virtual std::shared_ptr<const void> hold_context() const noexcept = 0;

  virtual void begin(const std::shared_ptr<async_attempt>& attempt) = 0;

  std::mutex latest_mutex_;
  std::weak_ptr<async_attempt> latest_;
};

/// One start of an Asio operation. Its handler owns it, so the graph holds no strand.
class async_attempt : public std::enable_shared_from_this<async_attempt> {
 public:
  ANGELIC_DECL async_attempt(std::shared_ptr<async_source> work, const executor& where);
  async_attempt(const async_attempt&) = delete;
  async_attempt& operator=(const async_attempt&) = delete;
  ANGELIC_DECL ~async_attempt();

  /// With an empty result, the operation is started again if it is needed.
  void end(ref result) noexcept {
    if (mark_ended()) work_->complete(std::move(result));
  }

  /// For an operation that reports "aborted": ends it, if that says nothing about its value. So it
  /// is after our own cancellation, and once the context is going away, which destroys what the
  /// operation uses.
  [[nodiscard]] bool end_if_we_aborted() noexcept {
    const char* const why = work_->why_context_closed();
    if (why == nullptr && !expects_abort_.load(std::memory_order_relaxed)) return false;
    end(why == nullptr ? ref() : cancelled_or_nothing(why));
    return true;
  }

  const strand on;
#if ANGELIC_HAS_CANCELLATION_SLOTS
  asio::cancellation_signal signal;
#endif
  /// To be set while the operation begins: what to call in place of the signal, and whether it may
  /// be stopped while it could still be needed.
  std::function<void()> own_cancellation;
  bool can_restart = true;

 private:
  friend async_source;

  struct canceller {
    async_source* source;
    std::weak_ptr<foreign_work> alive;
    void operator()() const noexcept {
      if (const auto held = alive.lock()) source->interrupt(false);
    }
  };

  /// Says whether this is the first ending. Relaxed: `foreign_work` has its own lock.
  bool mark_ended() noexcept { return !ended_.exchange(true, std::memory_order_relaxed); }

  ANGELIC_DECL void cancel(bool is_final);
  ANGELIC_DECL void wait_for_abort(int rounds);

  std::shared_ptr<async_source> work_;
  // Atomic only for operations that call their handler off its executor; the strand orders the
  // rest.
  std::atomic<bool> ended_{false};
  std::atomic<bool> expects_abort_{false};
  std::shared_ptr<const void> grace_;  // a timer, whose type only the definitions know
  std::stop_token stop_;
  std::optional<std::stop_callback<canceller>> on_stop_;
};

/// `Begin` takes a `std::shared_ptr<async_attempt>`, and starts the operation.
template <std::move_constructible Begin>
class async_work : public async_source, public context_bound<Begin> {
 public:
  [[nodiscard]] const char* why_context_closed() const noexcept final { return this->why_closed(); }

 private:
  [[nodiscard]] std::shared_ptr<const void> hold_context() const noexcept final {
    return this->try_hold();
  }

  void evict(const char* why) noexcept final {
    static_cast<void>(result());  // a timer that has expired keeps its value
    context_bound<Begin>::evict(why);
    complete(cancelled_or_nothing(why));
  }

  void start(std::stop_token stop) final { launch(this->hold()->where(), std::move(stop)); }

  void begin(const std::shared_ptr<async_attempt>& attempt) final {
    this->hold()->cargo()(attempt);
  }
};

template <std::derived_from<async_source> Work, std::move_constructible Begin>
ref make_async(std::shared_ptr<Work> work, executor where, Begin begin) {
  work->bind(work, std::move(where), std::move(begin));
  return make_foreign(std::move(work));
}

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_RUNTIME
#include <angelic/runtime/detail/async_work.ipp>
#endif
