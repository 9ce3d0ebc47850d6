#pragma once

// One extraction: hands its tasks to workers, and acts on how their turns end.

#include <angelic/graph/detail/drive/aftermath.hpp>
#include <angelic/graph/detail/drive/extraction.hpp>
#include <angelic/graph/detail/drive/pacing.hpp>
#include <angelic/graph/detail/drive/task_set.hpp>
#include <angelic/graph/detail/drive/worker.hpp>
#include <angelic/graph/detail/heap/owner_scope.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/graph/options.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>
#include <utility>

namespace angelic::detail {

/// A host supplies threads and a timer through the hooks. Any thread may call the public members.
/// User code never runs under the lock.
class scheduler : public extraction,
                  public std::enable_shared_from_this<scheduler>,
                  public foreign_listener,
                  protected closing_hooks,
                  private heartbeat {
 public:
  scheduler(std::shared_ptr<job> goals, const options& opts, bool has_threads)
      : job_(std::move(goals)),
        pace_(opts),
        tasks_(pace_),
        record_(opts.record),
        stop_(opts.stop),
        has_threads_(has_threads && !opts.seed),
        eager_(opts.race == racing::strands) {}
  scheduler(const scheduler&) = delete;
  scheduler& operator=(const scheduler&) = delete;
  ANGELIC_COLD virtual ~scheduler() = default;

  static bool is_recorded(const options& opts) noexcept { return opts.record.is_on(); }

  void start() noexcept override {
    if (stop_.stop_possible()) on_stop_.emplace(stop_, canceller{weak_from_this()});
    locked([&](aftermath&) {
      request_worker();
      ++requested_;
      if (pace_.deadline != never) beat_soon(wall_time());
    });
  }

  /// Runs turns for one quantum, in answer to `request_worker`. If it returns true, call it again.
  bool work() noexcept {
    aftermath after(*this, pace_.timed);
    try {
      const owner_scope scope;
      const bool again = take_turns(after);
      after.bury();
      return again;
    } catch (...) {
      fail(std::current_exception());
      return false;
    }
  }

  /// The heartbeat, in answer to `request_beat`.
  ANGELIC_COLD void beat() noexcept {
    locked([&](aftermath& after) {
      pace_.now();
      const std::int64_t wall = pace_.wall();
      if (wall >= pace_.deadline) throw out_of_time();
      if (has_threads_) overtake_overdue(after);
      check_for_lost_claims();
      tasks_.retry_pollers();
      staff();
      next_beat_ = never;
      if (workers_ != nullptr || requested_ > 0 || tasks_.has_pollers()) {
        beat_soon(wall);
      } else if (pace_.deadline != never) {
        beat_by(std::min(pace_.deadline, wall + longest_sleep));
      }
    });
  }

  ANGELIC_COLD void fail(const std::exception_ptr& error) noexcept final {
    locked([&](aftermath& after) { close(error, after); });
  }

  ANGELIC_COLD void cancel(const char* why) noexcept final {
    locked([&](aftermath&) { throw cancelled(why); });
  }

  void foreign_news(std::uint64_t ticket) noexcept override {
    locked([&](aftermath&) {
      tasks_.wake_foreign(ticket);
      staff();
    });
  }

  [[nodiscard]] std::uint64_t steps() final {
    const std::lock_guard lock(mutex_);
    return pace_.steps();
  }

 protected:
  /// Arranges one call of `work`. Called under the lock.
  virtual void request_worker() = 0;
  /// Arranges a call of `beat` at the given time, in place of any that is pending. Likewise.
  virtual void request_beat(std::int64_t time) = 0;
  /// The extraction is over, and this thread is about to wind it up. Likewise.
  virtual void closing() noexcept {}

  std::mutex mutex_;

 private:
  /// So that no timer is asked for a time whose arithmetic could overflow.
  static constexpr std::int64_t longest_sleep = 3'600'000 * beat_period;
  static constexpr int beats_until_lost = 200;

  struct canceller {
    std::weak_ptr<scheduler> target;
    void operator()() const noexcept {
      if (const auto self = target.lock()) self->cancel("cancelled");
    }
  };

  template <std::invocable<aftermath&> F>
  void locked(F action) noexcept {
    aftermath after(*this, pace_.timed);
    const std::lock_guard lock(mutex_);
    try {
      if (job_) action(after);
    } catch (...) {
      close(std::current_exception(), after);
    }
  }

  ANGELIC_NOINLINE ANGELIC_COLD void close(const std::exception_ptr& error,
                                           aftermath& after) noexcept {
    if (!job_) return;
    after.finished = std::move(job_);
    after.error = error;
    tasks_.cancel_all(after);
    closing();
  }

  void watch() override {
    const std::lock_guard lock(mutex_);
    if (job_ && has_threads_) beat_soon(pace_.wall());
  }

  ANGELIC_NOINLINE void beat_by(std::int64_t time) {
    if (time >= next_beat_) return;
    request_beat(time);
    next_beat_ = time;
  }

  void beat_soon(std::int64_t wall) {
    beat_by(std::clamp(pace_.deadline, wall, wall + beat_period));
  }

  [[nodiscard]] bool is_overdue(const worker& w) const noexcept {
    return pace_.wall() - w.limits.until >= pace_.scale.patience;
  }

  /// Whether every worker but `self` will be busy for long enough to make another worth its cost.
  /// Short turns are best taken one after another, since each takes the lock.
  [[nodiscard]] ANGELIC_NOINLINE bool are_all_occupied(
      const worker* self = nullptr) const noexcept {
    for (const worker* w = workers_; w != nullptr && !eager_; w = w->next) {
      const bool is_stripped = w->current == nullptr;
      if (w != self && !is_stripped && !w->is_in_long_turn && !is_overdue(*w)) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_long(const task& t) const noexcept {
    return pace_.timed && t.pace >= pace_.scale.long_turn;
  }

  /// A spare thread must not cut short the head start of a task's rivals, unless they are stuck.
  [[nodiscard]] bool is_held_back(const task& t) const noexcept {
    if (!pace_.timed || !t.gives_head_start || pace_.wall() >= t.rests_until) return false;
    for (const worker* w = workers_; w != nullptr; w = w->next) {
      if (w->current != nullptr && !w->current->cancelled && !is_overdue(*w)) return true;
    }
    return false;
  }

  /// Puts the task of a sprint that is stuck in a step back in the queue, for another thread, which
  /// will find one side busy and try the other.
  ANGELIC_NOINLINE ANGELIC_COLD void overtake_overdue(aftermath& after) {
    for (worker* w = workers_; w != nullptr; w = w->next) {
      if (!is_overdue(*w) || w->current == nullptr || w->current->cancelled) continue;
      if (task* t = task_set::interrupt(*w, true, after)) tasks_.wake(*t);
      tasks_.add_root(*job_);
    }
  }

  /// After a fork, a node that stays claimed while no thread evaluates will stay so for ever.
  ANGELIC_NOINLINE ANGELIC_COLD void check_for_lost_claims() {
    if (!has_lost_evaluator.load(std::memory_order_relaxed) || !tasks_.has_pollers()) return;
    if (!is_any_thread_evaluating() && ++lonely_beats_ == beats_until_lost) throw left_behind();
  }

  /// Keeps one request for a worker open while tasks wait. Each worker that starts asks for the
  /// next, so the number of strands follows the number of free threads without our knowing it.
  ANGELIC_NOINLINE void staff() {
    if (!tasks_.has_queued() || requested_ > 0) return;
    if (workers_ != nullptr) {
      if (!has_threads_ || !are_all_occupied()) return;
      if (record_.is_on()) record_.add(counters{.moves_to_strands = 1});
    }
    request_worker();
    ++requested_;
  }

  bool take_turns(aftermath& after) {
    worker w(*this, !eager_ && !pace_.seeded, !pace_.seeded);
    std::exception_ptr error;  // outlives the lock, since it may be a user's
    std::unique_lock lock(mutex_);
    --requested_;
    w.next = std::exchange(workers_, &w);
    bool again = false;
    try {
      // Here and not in `start`, so that the thread that frees the first task has made it.
      if (!std::exchange(has_begun_, true) && job_) tasks_.add_root(*job_);
      for (std::int64_t leave_at = never; job_ && tasks_.has_queued() && !again;) {
        task& t = tasks_.next();
        if ((!is_long(t) && !are_all_occupied(&w)) || is_held_back(t)) break;
        take_turn(w, t, lock, after);
        leave_at = std::min(leave_at, w.limits.start + quantum);
        again = job_ && tasks_.has_queued() && pace_.wall() >= leave_at;
      }
    } catch (...) {
      error = std::current_exception();
      if (!lock.owns_lock()) lock.lock();
      close(error, after);
      if (w.current != nullptr) tasks_.retire(*w.current, after);
    }
    worker** link = &workers_;
    while (*link != &w) link = &(*link)->next;
    *link = w.next;
    if (again) ++requested_;
    return again;
  }

  /// Runs a task with the lock released.
  void take_turn(worker& w, task& t, std::unique_lock<std::mutex>& lock, aftermath& after) {
    tasks_.begin_turn(t, w.account);
    if (pace_.wall() >= pace_.deadline) throw out_of_time();
    allowance limits = pace_.grant(t.pace, !tasks_.has_rivals(), workers_->next == nullptr);
    limits.is_side = t.parent != nullptr;
    limits.can_be_stripped = has_threads_;
    limits.may_be_cancelled = stop_.stop_possible() || job_->may_be_cancelled ||
                              (has_threads_ && (!limits.alone || pace_.deadline != never));
    w.prepare(t, limits);
    w.is_in_long_turn = is_long(t);
    if (!w.goals) w.goals = job_;
    job& goals = *w.goals;
    if (has_threads_ && !limits.alone) beat_soon(limits.start);
    staff();
    const std::uint64_t progress = progress_;
    const char* role = !limits.is_side ? "goal" : t.side == 0 ? "left" : "right";
    const turn_event event{{}, limits.start, 0, t.id, t.parent_id, role, "", {}};

    lock.unlock();
    after.bury();
    owner_scope::collect();
    t.demand.reset();
    ending end = w.run(t, goals);
    if (end == ending::foreign || end == ending::racing) find_keeper(t.work.goal, t.keeper);
    if (end == ending::foreign) {
      t.demand.emplace(w.awaited, weak_from_this(), t.id);
      if (const auto keeper = t.keeper.lock()) keeper->keep(w.awaited);
    }
    w.awaited.reset();
    lock.lock();

    // Under the lock, since a race that has collapsed meanwhile must not be opened anew.
    if (end == ending::racing && failed_side(w.contest.get()) != no_side) end = ending::outdated;
    pace_.count_turn(w.steps);
    const std::int64_t cost = job_ ? tasks_.end_turn(w.account) : pace_.now() - w.account.start;
    if (end != ending::stripped) conclude_turn(w, end, cost, progress != progress_, after);
    if (record_.is_on()) note(event, w, end);
    if (!job_) return;

    const bool has_moved = w.steps > 0 || end >= ending::won;
    if (has_moved) {
      ++progress_;
      lonely_beats_ = 0;
    }
    tasks_.retry_sleepers(has_moved);
    // The job's other goals must not wait for this one: rule (p-ii) of the paper.
    const auto reached = static_cast<std::int64_t>(w.goals_reached);
    if (end != ending::paused || cost >= reached * pace_.scale.long_turn) tasks_.add_root(*job_);
    if (tasks_.has_pollers()) beat_soon(pace_.wall());
    if (tasks_.is_stuck() && !is_running_any()) {
      close(nullptr, after);
      after.is_stuck = true;
    }
  }

  void conclude_turn(worker& w, ending end, std::int64_t cost, bool others_moved,
                     aftermath& after) {
    task& t = *std::exchange(w.current, nullptr);
    t.runner = nullptr;
    t.steps += w.steps - w.loser_steps;
    t.rested = std::max(t.rested, pace_.wall() + cost);
    if (t.cancelled) {
      if (w.limits.is_side) tasks_.loser_steps += t.steps;
      return tasks_.retire(t, after);
    }
    if (end == ending::paused && w.limits.budget == 0) throw out_of_budget();
    t.pace = pace_.next_pace(t.pace, cost);
    t.gives_head_start = end == ending::resting && w.rest_until > end_of_time;

    // It may have been woken to take over from a collapsed race, which it has done unless held up.
    const bool is_held_up =
        end == ending::polling || end == ending::resting || end == ending::outdated;
    race* const collapsed = is_held_up ? nullptr : tasks_.leave(t);
    if (end == ending::racing) {
      tasks_.await(t, w.blocker.get(), w.contest.get(), w.sprint_steps, w.takes_ready_sides);
    }
    if (collapsed != nullptr) tasks_.let_go(*collapsed, t, after);

    const auto sleep_unless = [&](bool has_news, task::sleep reason) {
      has_news ? tasks_.wake(t) : tasks_.put_to_sleep(t, reason);
    };
    switch (end) {
      case ending::racing: return;
      case ending::complete: return close(nullptr, after);
      case ending::idle: return tasks_.finish_root(t, after);
      case ending::won: return tasks_.win(t, after);
      case ending::failed: return tasks_.lose(t, after);
      case ending::resting: return tasks_.rest(t, pace_.end_of_rest(w.rest_until));
      case ending::polling: return sleep_unless(others_moved, task::sleep::polling);
      case ending::knotted: return sleep_unless(others_moved, task::sleep::knotted);
      case ending::foreign: return sleep_unless(t.demand->has_ended(), task::sleep::foreign);
      default: return tasks_.wake(t);
    }
  }

  [[nodiscard]] bool is_running_any() const noexcept {
    const worker* w = workers_;
    while (w != nullptr && (w->current == nullptr || w->current->cancelled)) w = w->next;
    return w != nullptr;
  }

  ANGELIC_NOINLINE ANGELIC_COLD void note(turn_event event, const worker& w, ending end) {
    event.thread = std::this_thread::get_id();
    event.end = pace_.wall();
    event.ending = name_of(end);
    event.counts = {.races = w.wins[0] + w.wins[1] + w.lost_races,
                    .left_wins = w.wins[0],
                    .right_wins = w.wins[1],
                    .steps = w.steps,
                    .loser_steps = w.loser_steps + std::exchange(tasks_.loser_steps, 0)};
    record_.add(event);
  }

  std::shared_ptr<job> job_;  // null once closed
  pacing pace_;
  task_set tasks_;
  const recorder record_;
  const std::stop_token stop_;
  const bool has_threads_;
  const bool eager_;
  bool has_begun_ = false;
  worker* workers_ = nullptr;
  int requested_ = 0;           // calls of `work` that are arranged and have not begun
  std::uint64_t progress_ = 0;  // turns that moved something
  int lonely_beats_ = 0;
  std::int64_t next_beat_ = never;
  std::optional<std::stop_callback<canceller>> on_stop_;
};

}  // namespace angelic::detail
