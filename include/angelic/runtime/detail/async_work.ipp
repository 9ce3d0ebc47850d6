#pragma once

#include <angelic/runtime/detail/async_work.hpp>

#include <new>

namespace angelic::detail {

ANGELIC_DECL void async_source::launch(const executor& where, std::stop_token stop) {
  const auto attempt = std::make_shared<async_attempt>(
      std::static_pointer_cast<async_source>(shared_from_this()), where);
  attempt->stop_ = std::move(stop);
  try {
    {
      const std::lock_guard lock(latest_mutex_);
      latest_ = attempt;
    }
    asio::post(attempt->on, [this, attempt] {
      if (attempt->stop_.stop_requested()) return attempt->end({});
      try {
        begin(attempt);
        attempt->on_stop_.emplace(attempt->stop_, async_attempt::canceller{this, weak_from_this()});
      } catch (...) {
        attempt->end(failure_or_nothing(std::current_exception()));
      }
    });
  } catch (...) {
    attempt->mark_ended();
    throw;
  }
}

ANGELIC_DECL void async_source::interrupt(bool is_final) noexcept {
  const auto context = hold_context();
  if (!context) return;
  std::unique_lock lock(latest_mutex_);
  const auto attempt = latest_.lock();
  lock.unlock();
  if (!attempt || attempt->ended_.load(std::memory_order_relaxed)) return;
  if (is_left_behind(&context_of(attempt->on.get_inner_executor()))) return;
  try {
    asio::post(attempt->on, [attempt, is_final] { attempt->cancel(is_final); });
  } catch (const std::bad_alloc&) {
    return;  // the operation runs to its end instead
  }
}

ANGELIC_DECL async_attempt::async_attempt(std::shared_ptr<async_source> work, const executor& where)
    : on(where), work_(std::move(work)) {}

ANGELIC_DECL async_attempt::~async_attempt() {
  if (ended_.load(std::memory_order_relaxed)) return;  // the last owner has seen every write
  end(cancelled_or_nothing("cancelled: an operation's handler was destroyed without being called"));
}

ANGELIC_DECL void async_attempt::cancel(bool is_final) {
  if (ended_.load(std::memory_order_relaxed)) return;
  // A request that was meant for the attempt before this one may arrive late.
  if (!is_final && (!can_restart || !stop_.stop_requested())) return;
  if (own_cancellation) {
    expects_abort_.store(true, std::memory_order_relaxed);
    return own_cancellation();
  }
#if ANGELIC_HAS_CANCELLATION_SLOTS
  if (is_final) return signal.emit(asio::cancellation_type::terminal);
  if (!signal.slot().has_handler()) return;
  expects_abort_.store(true, std::memory_order_relaxed);
  signal.emit(asio::cancellation_type::total);  // only if nothing would be lost
  if (!ended_.load(std::memory_order_relaxed)) wait_for_abort(2);
#endif
}

/// An operation does not say whether it has heeded a cancellation. One that has ends at once, so an
/// "aborted" that comes much later has another cause, and must not lead to a second request. There
/// are two waits, so that a stall of the whole process is not taken for that.
ANGELIC_DECL void async_attempt::wait_for_abort(int rounds) {
  if (rounds == 0) return expects_abort_.store(false, std::memory_order_relaxed);
  const auto timer = std::make_shared<asio::steady_timer>(on, std::chrono::milliseconds(50));
  grace_ = timer;
  timer->async_wait([weak = weak_from_this(), rounds](const boost::system::error_code& error) {
    if (const auto self = error ? nullptr : weak.lock()) self->wait_for_abort(rounds - 1);
  });
}

}  // namespace angelic::detail
