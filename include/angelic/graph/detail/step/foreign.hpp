#pragma once

#include <angelic/graph/detail/heap/lease.hpp>
#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/errors.hpp>

#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <stop_token>
#include <utility>

namespace angelic::detail {

/// What a child process gets for a value that only a thread of its parent could compute.
inline cancelled left_behind() {
  return cancelled("cancelled: this needs a thread that did not survive fork");
}

class foreign_listener {
 public:
  /// The attempt that it waited for under this ticket has ended. Called from any thread.
  virtual void foreign_news(std::uint64_t ticket) noexcept = 0;

 protected:
  ~foreign_listener() = default;
};

/// Work outside the graph. It runs while somebody waits for it, one attempt at a time, and is
/// asked to stop when the last one leaves. No lock is held while calling out.
class foreign_work : public std::enable_shared_from_this<foreign_work> {
 public:
  foreign_work() = default;
  foreign_work(const foreign_work&) = delete;
  foreign_work& operator=(const foreign_work&) = delete;
  virtual ~foreign_work() = default;

  [[nodiscard]] ref result() noexcept {
    poll();
    const std::lock_guard lock(mutex_);
    return result_;
  }

  /// Ends the current attempt. With an empty `result`, whoever still waits starts another.
  /// The first result stands: false means that there was one already.
  ANGELIC_NOINLINE ANGELIC_COLD bool complete(ref result) noexcept {
    listeners told;
    {
      const std::lock_guard lock(mutex_);
      if (result_) return false;
      result_ = std::move(result);
      running_ = false;
      ++attempt_;
      told.swap(listeners_);
    }
    for (const auto& [weak, ticket] : told) {
      if (const auto listener = weak.lock()) listener->foreign_news(ticket);
    }
    return true;
  }

  /// Its node has gone, so the result can never be needed again.
  virtual void abandon() noexcept {}

 private:
  friend class foreign_demand;
  using listeners = std::list<std::pair<std::weak_ptr<foreign_listener>, std::uint64_t>>;

  /// Begins an attempt that will call `complete` exactly once, or else throws.
  virtual void start(std::stop_token stop) = 0;

  /// Completes the work if its result can be told without an attempt.
  virtual void poll() noexcept {}

  std::mutex mutex_;
  ref result_;
  bool running_ = false;
  unsigned forks_at_start_ = 0;
  unsigned long attempt_ = 0;
  std::stop_source stop_{std::nostopstate};
  listeners listeners_;  // those who wait for the current attempt
};

/// One evaluator's wait for the current attempt at some foreign work, which it starts if need be.
class foreign_demand {
 public:
  ANGELIC_NOINLINE ANGELIC_COLD foreign_demand(std::shared_ptr<foreign_work> work,
                                               std::weak_ptr<foreign_listener> listener,
                                               std::uint64_t ticket)
      : work_(std::move(work)) {
    std::unique_lock lock(work_->mutex_);
    if (work_->result_) return;
    if (!work_->running_) {
      work_->stop_ = std::stop_source();
      work_->forks_at_start_ = forks_so_far();
    } else if (work_->forks_at_start_ != forks_so_far()) {
      throw left_behind();
    }
    entry_ = work_->listeners_.emplace(work_->listeners_.end(), std::move(listener), ticket);
    attempt_ = work_->attempt_;
    if (std::exchange(work_->running_, true)) return;
    const std::stop_token stop = work_->stop_.get_token();
    lock.unlock();
    try {
      work_->start(stop);
    } catch (...) {
      work_->complete({});
      throw;
    }
  }
  foreign_demand(const foreign_demand&) = delete;
  foreign_demand& operator=(const foreign_demand&) = delete;

  ANGELIC_NOINLINE ANGELIC_COLD ~foreign_demand() {
    std::unique_lock lock(work_->mutex_);
    if (attempt_ != work_->attempt_) return;
    work_->listeners_.erase(entry_);
    if (!work_->listeners_.empty()) return;
    std::stop_source stop = work_->stop_;
    lock.unlock();
    stop.request_stop();
  }

  [[nodiscard]] const std::shared_ptr<foreign_work>& work() const noexcept { return work_; }

  [[nodiscard]] bool has_ended() const {
    const std::lock_guard lock(work_->mutex_);
    return attempt_ != work_->attempt_;
  }

 private:
  std::shared_ptr<foreign_work> work_;
  foreign_work::listeners::iterator entry_{};
  unsigned long attempt_ = ~0UL;  // no attempt, if the result was there already
};

/// What a node holds of foreign work.
struct foreign_handle {
  explicit foreign_handle(std::shared_ptr<foreign_work> owned) noexcept : work(std::move(owned)) {}
  foreign_handle(const foreign_handle&) = delete;
  foreign_handle& operator=(const foreign_handle&) = delete;
  ~foreign_handle() { work->abandon(); }

  std::shared_ptr<foreign_work> work;
};

using foreign_node = with_payload<suspension, foreign_handle>;

inline ref make_foreign(std::shared_ptr<foreign_work> work) {
  static constexpr code table{nullptr, &foreign_node::drop};
  return foreign_node::make(tag::foreign, &table, nullptr, std::move(work));
}

/// Gives a foreign node its value, if its work has ended.
ANGELIC_NOINLINE inline void collect_if_ended(node* n) noexcept {
  std::shared_ptr<foreign_work> work;
  if (const brief_claim held(n, tag::foreign); held) work = foreign_node::of(n).work;
  const ref result = work ? work->result() : ref();
  if (result && is_final(state_of(result.get()))) try_overwrite(n, result.get());
}

/// `try_head`, for which foreign work that has ended has arrived, though nobody has waited for it.
ANGELIC_INLINE node* poll_head(node* n) noexcept {
  if (tag_of(n) == tag::foreign) [[unlikely]]
    collect_if_ended(n);
  return try_head(n);
}

}  // namespace angelic::detail
