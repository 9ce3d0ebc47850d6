#pragma once

#include <angelic/graph/detail/drive/scheduler.hpp>
#include <angelic/graph/detail/drive/this_thread.hpp>
#include <angelic/graph/options.hpp>

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <utility>

namespace angelic::detail {

/// Runs an extraction on the thread that asks for it.
class this_thread_host final : public scheduler {
 public:
  this_thread_host(std::shared_ptr<job> goals, const options& opts)
      : scheduler(std::move(goals), opts, false) {}

  void start() noexcept override {
    ++extractions_begun;
    scheduler::start();
    std::unique_lock lock(mutex_);
    while (!closed_) {
      if (std::exchange(wanted_, false)) {
        lock.unlock();
        while (work()) {
        }
        lock.lock();
      } else if (beat_at_ == never) {
        changed_.wait(lock);
      } else if (const std::int64_t wait = beat_at_ - wall_time(); wait > 0) {
        changed_.wait_for(lock, std::chrono::nanoseconds(wait));
      } else {
        beat_at_ = never;
        lock.unlock();
        beat();
        lock.lock();
      }
    }
  }

 private:
  void request_worker() override {
    wanted_ = true;
    changed_.notify_one();
  }
  void request_beat(std::int64_t time) override {
    beat_at_ = time;
    changed_.notify_one();
  }
  void closed() noexcept override {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    changed_.notify_one();
  }

  std::condition_variable changed_;
  std::int64_t beat_at_ = never;
  bool wanted_ = false;
  bool closed_ = false;
};

ANGELIC_DECL std::shared_ptr<extraction> open_on_this_thread(std::shared_ptr<job> goals,
                                                             const options& opts) {
  return std::make_shared<this_thread_host>(std::move(goals), opts);
}

/// Whether nothing can end or watch the extraction, or change how it chooses.
inline bool is_plain(const options& opts) noexcept {
  return !opts.stop.stop_possible() && opts.deadline == decltype(opts.deadline)::max() &&
         !opts.max_steps && !opts.seed && opts.race == racing::staged &&
         !scheduler::is_recorded(opts) && opts.max_depth >= constant_depth;
}

/// Takes a few steps without a scheduler, and says whether that has made `x` its own data.
/// Otherwise the progress is in the nodes.
inline bool finish_at_once(ref& x) {
  constexpr std::uint64_t steps = 64;
  ++extractions_begun;
  const owner_scope scope;
  meter m;
  m.checkpoint = steps;
  m.tail_calls_left = steps;
  const ready_wins_scope counted(&m.wins, true);
  if (!x || force_quickly(x.get(), m, is_unique(x.get())) != status::done) return false;
  node* const head = head_of(x.get());
  if (tag_of(head) != tag::leaf && !is_data_constant(head)) return false;
  x = ref::share(head);
  if (is_mine(head) && is_unique(head)) disown(head);
  return true;
}

ANGELIC_DECL ref evaluate(ref x, const options& opts, wanted want) {
  if (want == wanted::everything && is_plain(opts) && finish_at_once(x)) return x;
  struct kept_job final : data_job {
    using data_job::data_job;
    void deliver(std::exception_ptr failure, ref data) noexcept override {
      error = std::move(failure);
      result = std::move(data);
    }
    std::exception_ptr error;
    ref result;
  };
  const auto goals = std::make_shared<kept_job>(std::move(x), opts, want);
  open_on_this_thread(goals, opts)->start();
  if (goals->error) std::rethrow_exception(std::exchange(goals->error, nullptr));
  return std::move(goals->result);
}

}  // namespace angelic::detail
