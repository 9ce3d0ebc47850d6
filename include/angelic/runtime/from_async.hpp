#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/runtime/blocking.hpp>
#include <angelic/runtime/detail/asio.hpp>
#include <angelic/runtime/detail/tenancy.hpp>

#include <boost/system/system_error.hpp>

#include <atomic>
#include <concepts>
#include <exception>
#include <memory>
#include <optional>
#include <stop_token>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

/// The value of an operation that can no longer end; empty if there is no memory to say so.
inline ref cancelled_or_nothing(const char* why) noexcept {
  try {
    throw cancelled(why);
  } catch (...) {
    return failure_or_nothing(std::current_exception());
  }
}

class async_source : public foreign_work {
 public:
  /// Keeps the operation's context from going away for a moment; null if it is too late.
  [[nodiscard]] virtual std::shared_ptr<const void> hold_context() const noexcept = 0;
};

/// One start of an Asio operation. Its handler owns it, so the graph holds no strand.
class async_attempt : public std::enable_shared_from_this<async_attempt> {
 public:
  async_attempt(std::shared_ptr<async_source> work, const executor& where, std::stop_token token)
      : on(where), stop(std::move(token)), work_(std::move(work)) {}
  async_attempt(const async_attempt&) = delete;
  async_attempt& operator=(const async_attempt&) = delete;

  ~async_attempt() {
    if (ended_.load(std::memory_order_relaxed)) return;  // the last owner has seen every write
    end(cancelled_or_nothing(
        "cancelled: an operation's handler was destroyed without being called"));
  }

  /// Says whether this is the first ending. Relaxed: `foreign_work` has its own lock.
  bool mark_ended() noexcept { return !ended_.exchange(true, std::memory_order_relaxed); }

  void end(ref result) noexcept {
    if (mark_ended()) work_->complete(std::move(result));
  }

  /// An error that follows our own request to stop says nothing about the value.
  void fail(const std::exception_ptr& error) noexcept {
    end(was_cancelled_.load(std::memory_order_relaxed) ? ref() : failure_or_nothing(error));
  }

  /// Call on the strand, once the operation has begun.
  void cancel_on_stop() { on_stop_.emplace(stop, canceller{work_, weak_from_this()}); }

  const strand on;
  const std::stop_token stop;
#if ANGELIC_HAS_CANCELLATION_SLOTS
  asio::cancellation_signal signal;
#endif

 private:
  struct canceller {
    std::weak_ptr<async_source> source;
    std::weak_ptr<async_attempt> target;
    void operator()() const noexcept {
      const auto work = source.lock();
      const auto context = work ? work->hold_context() : nullptr;
      if (!context) return;
      try {
        if (const auto self = target.lock()) asio::post(self->on, [self] { self->cancel(); });
      } catch (const std::bad_alloc&) {
        return;  // the operation runs to its end instead
      }
    }
  };

  void cancel() {
#if ANGELIC_HAS_CANCELLATION_SLOTS
    if (ended_.load(std::memory_order_relaxed)) return;
    was_cancelled_.store(true, std::memory_order_relaxed);
    signal.emit(asio::cancellation_type::total);  // only if nothing would be lost
#endif
  }

  std::shared_ptr<async_source> work_;
  // Atomic only for operations that call their handler off its executor; the strand orders the
  // rest.
  std::atomic<bool> ended_{false};
  std::atomic<bool> was_cancelled_{false};
  std::optional<std::stop_callback<canceller>> on_stop_;
};

template <std::destructible T>
struct async_leaf_handler {
  using executor_type = strand;
  [[nodiscard]] strand get_executor() const noexcept { return attempt->on; }

#if ANGELIC_HAS_CANCELLATION_SLOTS
  using cancellation_slot_type = asio::cancellation_slot;
  [[nodiscard]] asio::cancellation_slot get_cancellation_slot() const noexcept {
    return attempt->signal.slot();
  }
#endif

  template <std::move_constructible... Values>
  void operator()(Values... values) const noexcept {
    const auto self = attempt;  // the operation may destroy this handler while it is being called
    try {
      self->end(outcome(std::move(values)...));
    } catch (...) {
      self->fail(std::current_exception());
    }
  }

  template <std::move_constructible... Values>
  static ref result([[maybe_unused]] Values&&... values) {
    if constexpr (std::same_as<T, unit>) {
      return unwrap(nil());
    } else {
      return make_leaf(T(std::forward<Values>(values)...));
    }
  }

  static ref outcome() { return result(); }

  template <std::move_constructible First, std::move_constructible... Values>
  static ref outcome(First first, Values... values) {
    if constexpr (std::same_as<First, boost::system::error_code>) {
      if (first) throw boost::system::system_error(first);
      return result(std::move(values)...);
    } else if constexpr (std::same_as<First, std::exception_ptr>) {
      if (first) std::rethrow_exception(first);
      return result(std::move(values)...);
    } else {
      return result(std::move(first), std::move(values)...);
    }
  }

  std::shared_ptr<async_attempt> attempt;
};

template <std::destructible T, std::move_constructible Initiate>
class async_work final : public async_source, public context_bound<Initiate> {
 public:
  static std::shared_ptr<async_work> make(executor where, Initiate initiate) {
    auto work = std::make_shared<async_work>();
    work->bind(work, std::move(where), std::move(initiate));
    return work;
  }

 private:
  [[nodiscard]] std::shared_ptr<const void> hold_context() const noexcept override {
    return this->try_hold();
  }

  void evict(const char* why) noexcept override {
    context_bound<Initiate>::evict(why);
    complete(cancelled_or_nothing(why));
  }

  void start(std::stop_token stop) override {
    const auto held = this->hold();
    const auto attempt = std::make_shared<async_attempt>(
        std::static_pointer_cast<async_source>(shared_from_this()), held->where(), stop);
    try {
      asio::post(attempt->on, [this, attempt] { begin(attempt); });
    } catch (...) {
      attempt->mark_ended();
      throw;
    }
  }

  void begin(const std::shared_ptr<async_attempt>& attempt) noexcept {
    if (attempt->stop.stop_requested()) return attempt->end({});
    try {
      this->hold()->cargo()(async_leaf_handler<T>{attempt});
      attempt->cancel_on_stop();
    } catch (...) {
      attempt->fail(std::current_exception());
    }
  }
};

}  // namespace detail

/// The result of an Asio operation, which `initiate(handler)` starts on a strand of `executor` when
/// the value is first needed. A leading `error_code` or `exception_ptr` that is set makes it ⊥; the
/// handler's other arguments construct the `T`.
///
/// If everybody stops waiting, the operation is cancelled if that loses nothing, and is started
/// again if the value is needed later. A result that arrives all the same is kept.
template <std::destructible T = unit, std::move_constructible Initiate>
  requires(!detail::structured<T> || std::same_as<T, unit>)
lazy<T> from_async(boost::asio::any_io_executor executor, Initiate initiate) {
  return detail::wrap<T>(detail::make_foreign(
      detail::async_work<T, Initiate>::make(std::move(executor), std::move(initiate))));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
