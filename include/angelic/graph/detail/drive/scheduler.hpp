#pragma once

// One extraction: hands its tasks to workers, and acts on how their turns end.

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/drive/pacing.hpp>
#include <angelic/graph/detail/drive/task_set.hpp>
#include <angelic/graph/detail/drive/worker.hpp>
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

/// A host supplies threads and a timer through the three hooks, which are called under the lock.
/// Any thread may call the public members. User code never runs under the lock.
class scheduler : public std::enable_shared_from_this<scheduler>,
                  public foreign_listener,
                  private heartbeat {
 public:
  scheduler(std::shared_ptr<job> goals, const options& opts, bool has_threads)
      : job_(std::move(goals)),
        pace_(opts),
        record_(opts.record),
        stop_(opts.stop),
        has_threads_(has_threads && !opts.seed),
        eager_(opts.race == racing::strands) {}
  scheduler(const scheduler&) = delete;
  scheduler& operator=(const scheduler&) = delete;
  virtual ~scheduler() = default;

  void start() noexcept {
    if (stop_.stop_possible()) on_stop_.emplace(stop_, canceller{weak_from_this()});
    locked([&](aftermath&) {
      const std::int64_t wall = wall_time();
      spawn_root(wall);
      if (pace_.deadline != never) beat_by(std::min(pace_.deadline, wall + beat_period));
      staff(wall);
    });
  }

  /// Runs turns for one quantum, in answer to `request_worker`. If it returns true, call it again.
  bool work() noexcept {
    aftermath after;
    bool again = false;
    try {
      const owner_scope scope;
      again = take_turns(after);
      after.bury();
    } catch (...) {
      fail(std::current_exception());
    }
    after.finish();
    return again;
  }

  /// The heartbeat, in answer to `request_beat`.
  void beat() noexcept {
    locked([&](aftermath& after) {
      const std::int64_t wall = wall_time();
      if (wall >= pace_.deadline) return close(std::make_exception_ptr(out_of_time()), after);
      const bool stalled = overtake_stalled(wall);
      if (stalled) spawn_root(wall);
      tasks_.wake_pollers(pace_.now(wall));
      staff(wall, stalled);
      const bool is_live = workers_ != nullptr || requested_ > 0;
      next_beat_ = never;
      beat_by(std::min(pace_.deadline, is_live ? wall + beat_period : never));
    });
  }

  void fail(const std::exception_ptr& error) noexcept {
    locked([&](aftermath& after) { close(error, after); });
  }

  void cancel(const char* why = "cancelled") noexcept {
    locked([&](aftermath& after) { close(std::make_exception_ptr(cancelled(why)), after); });
  }

  void foreign_news() noexcept override {
    locked([&](aftermath&) {
      const std::int64_t wall = wall_time();
      tasks_.wake_foreign(pace_.now(wall));
      staff(wall);
    });
  }

  [[nodiscard]] std::uint64_t steps() {
    const std::lock_guard lock(mutex_);
    return pace_.steps();
  }

 protected:
  /// Arranges one call of `work`.
  virtual void request_worker() = 0;
  /// Arranges a call of `beat` at the given time, in place of any that is pending.
  virtual void request_beat(std::int64_t time) = 0;
  /// No hook will be called again.
  virtual void closed() noexcept = 0;

  std::mutex mutex_;

 private:
  struct canceller {
    std::weak_ptr<scheduler> target;
    void operator()() const noexcept {
      if (const auto self = target.lock()) self->cancel();
    }
  };

  /// What must wait until the lock is released, because it runs users' code.
  struct aftermath {
    task_set::list retired;
    std::shared_ptr<job> finished;
    std::exception_ptr error;
    bool keeps_debts = false;

    /// A loser's debt stays with the nodes it was working on, for the next race that needs them.
    void bury() noexcept {
      for (const task& t : retired) {
        if (t.cancelled && keeps_debts && t.turns > 0) t.work.rest_until(t.rested);
      }
      retired.clear();
    }
    void finish() noexcept {
      bury();
      if (const auto goals = std::move(finished)) goals->finish(std::move(error));
    }
  };

  template <std::invocable<aftermath&> F>
  void locked(F action) noexcept {
    aftermath after;
    {
      const std::lock_guard lock(mutex_);
      try {
        if (job_) action(after);
      } catch (...) {
        close(std::current_exception(), after);
      }
    }
    after.finish();
  }

  void close(const std::exception_ptr& error, aftermath& after) noexcept {
    if (!job_) return;
    after.finished = std::move(job_);
    after.error = error;
    after.keeps_debts = pace_.timed;
    tasks_.cancel_all(after.retired);
    closed();
  }

  void watch() override {
    const std::lock_guard lock(mutex_);
    if (job_ && has_threads_) beat_soon(wall_time());
  }

  void beat_by(std::int64_t time) {
    if (time >= next_beat_) return;
    request_beat(time);
    next_beat_ = time;
  }

  void beat_soon(std::int64_t wall) { beat_by(wall + beat_period); }

  /// Under a budget a second thread would make the step count depend on timing, so it waits longer.
  bool overtake_stalled(std::int64_t wall) {
    if (!has_threads_) return false;
    const std::int64_t patience = pace_.timed ? beat_period / 2 : 50 * beat_period;
    bool stalled = wall - last_turn_ >= patience;
    for (worker* w = workers_; w != nullptr; w = w->next) {
      if (w->current == nullptr || w->current->cancelled || !w->overtake(wall, patience)) continue;
      task& t = *std::exchange(w->current, nullptr);
      t.runner = nullptr;
      tasks_.enqueue(t, pace_.now(wall));
      stalled = true;
    }
    return stalled;
  }

  /// Keeps one request for a worker open while tasks wait. Each worker that starts asks for the
  /// next, so the number of strands follows the number of free threads without our knowing it.
  void staff(std::int64_t wall, bool stalled = false) {
    if (!job_ || tasks_.queued() == 0 || requested_ > 0) return;
    if (workers_ != nullptr) {
      const bool lasting = pace_.timed && wall - rivals_since_ >= hand_off;
      if (!has_threads_ || !(eager_ || lasting || stalled)) return;
      if (record_.is_on()) record_.add(counters{.moves_to_strands = 1});
    }
    request_worker();
    ++requested_;
  }

  void spawn_root(std::int64_t wall) {
    ref goal;
    place where;
    if (!job_->next_goal(goal, where)) return;
    if (!tasks_.has_rivals()) rivals_since_ = wall;
    task& t = tasks_.add_root();
    t.work.goal = std::move(goal);
    t.where = where;
    tasks_.enqueue(t, pace_.now(wall));
  }

  bool take_turns(aftermath& after) {
    worker w(*this, !eager_ && !pace_.seeded);
    std::shared_ptr<job> goals;
    std::unique_lock lock(mutex_);
    --requested_;
    goals = job_;
    w.next = std::exchange(workers_, &w);
    std::int64_t wall = wall_time();
    const std::int64_t leave_at = wall + quantum;
    std::uint64_t turns_alone = turns_;
    try {
      while (job_ && tasks_.queued() > 0 && wall < leave_at) {
        wall = take_turn(w, *goals, wall, lock, after);
        ++turns_alone;
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      close(std::current_exception(), after);
      if (w.current != nullptr) tasks_.retire(*w.current, after.retired);
    }
    worker** link = &workers_;
    while (*link != &w) link = &(*link)->next;
    *link = w.next;
    // Counting steps needs a single worker, so a rescuer leaves once the other is moving again.
    const bool is_spare = !pace_.timed && !eager_ && workers_ != nullptr && turns_ != turns_alone;
    const bool again = job_ && tasks_.queued() > 0 && !is_spare;
    if (again) ++requested_;
    return again;
  }

  /// Runs the next task with the lock released, and returns the time at which it stopped.
  std::int64_t take_turn(worker& w, job& goals, std::int64_t start,
                         std::unique_lock<std::mutex>& lock, aftermath& after) {
    if (start >= pace_.deadline) throw out_of_time();
    task& t = tasks_.dequeue(pace_.now(start));
    w.current = &t;
    t.runner = &w;
    w.gauge.interrupted.store(false, std::memory_order_relaxed);
    const allowance limits = pace_.grant(t, tasks_.has_rivals(), start);
    const std::uint64_t progress = progress_;
    const char* role = !t.race_node ? "goal" : t.side == 0 ? "left" : "right";
    turn_event event{{}, start, 0, t.id, t.parent_id, role, "", {}};
    last_turn_ = start;
    staff(start);

    lock.unlock();
    after.keeps_debts = pace_.timed;
    after.bury();
    owner_scope::collect();
    w.let_go();
    t.demand.reset();
    const ending end = w.run(t, goals, limits);
    if (end == ending::foreign) t.demand.emplace(std::move(w.gauge.awaited), weak_from_this());
    w.gauge.awaited.reset();
    const std::int64_t wall = wall_time();
    lock.lock();

    ++turns_;
    const std::int64_t cost = pace_.charge(w.gauge.steps, wall - start);
    if (end != ending::stolen) {
      w.current = nullptr;
      t.runner = nullptr;
      t.steps += w.gauge.steps - w.loser_steps;
      t.rested = pace_.now(wall) + cost;
      if (t.cancelled) {
        if (t.race_node) tasks_.loser_steps += t.steps;
        tasks_.retire(t, after.retired);
      } else {
        if (end == ending::paused && limits.budget == 0) throw out_of_budget();
        follow_up(t, w, end, wall, cost, progress != progress_, after);
      }
    }
    if (record_.is_on()) note(event, w, end, wall);
    if (!job_) return wall;
    if (w.gauge.steps > 0 || end >= ending::won) {
      ++progress_;
      tasks_.wake_pollers(pace_.now(wall));
    }
    if (tasks_.is_stuck() && !is_running_any()) {
      std::rethrow_exception(error_of(tasks_.failure().get()));
    }
    if (tasks_.has_pollers() || (has_threads_ && tasks_.has_rivals())) beat_soon(wall);
    return wall;
  }

  void follow_up(task& t, worker& w, ending end, std::int64_t wall, std::int64_t cost,
                 bool others_moved, aftermath& after) {
    const std::int64_t now = pace_.now(wall);
    const bool is_root = !t.race_node;
    switch (end) {
      case ending::complete: close(nullptr, after); return;
      case ending::idle: return tasks_.finish_root(t, after.retired);
      case ending::won:
      case ending::failed: return tasks_.finish_side(t, end == ending::won, now, after.retired);
      case ending::racing: fork(t, w, wall); break;
      case ending::resting: tasks_.enqueue(t, w.gauge.rest_until); break;
      case ending::polling: tasks_.move(t, task::state::polling); break;
      case ending::knotted:
        others_moved ? tasks_.enqueue(t, now) : tasks_.move(t, task::state::knotted);
        break;
      case ending::foreign:
        t.demand->has_ended() ? tasks_.enqueue(t, now) : tasks_.move(t, task::state::foreign);
        break;
      default: tasks_.enqueue(t, pace_.due(t, now, cost, tasks_.queued()));
    }
    // The job's other goals must not wait for this one: rule (p-ii) of the paper.
    if (is_root) spawn_root(wall);
  }

  void fork(task& t, const worker& w, std::int64_t wall) {
    if (!tasks_.has_rivals()) rivals_since_ = wall;
    const std::int64_t now = pace_.now(wall);
    const open_race* race = tasks_.await(t, w.gauge.blocker, w.gauge.contest.get());
    if (race == nullptr) return;
    for (int side = 0; side < 2; ++side) {
      race->sides[side]->steps = w.sprint_steps[side];
      t.steps -= w.sprint_steps[side];
      // A nest that was built in one piece is finite, so it may keep its parent's place. Otherwise
      // each of its levels would wait for a round of all the levels above it.
      const bool inherits = is_ready_made_race(race->sides[side]->work.goal.get());
      tasks_.enqueue(*race->sides[side], pace_.jitter(inherits ? std::min(t.due, now) : now));
    }
  }

  [[nodiscard]] bool is_running_any() const noexcept {
    const worker* w = workers_;
    while (w != nullptr && (w->current == nullptr || w->current->cancelled)) w = w->next;
    return w != nullptr;
  }

  void note(turn_event event, const worker& w, ending end, std::int64_t wall) {
    const meter& m = w.gauge;
    event.thread = std::this_thread::get_id();
    event.end = wall;
    event.ending = name_of(end);
    event.counts = {.races = m.wins[0] + m.wins[1] + m.lost_races,
                    .left_wins = m.wins[0],
                    .right_wins = m.wins[1],
                    .steps = m.steps,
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
  worker* workers_ = nullptr;
  int requested_ = 0;  // calls of `work` that are arranged and have not begun
  std::uint64_t turns_ = 0;
  std::uint64_t progress_ = 0;  // turns that moved something
  std::int64_t rivals_since_ = never;
  std::int64_t last_turn_ = never;
  std::int64_t next_beat_ = never;
  std::optional<std::stop_callback<canceller>> on_stop_;
};

}  // namespace angelic::detail
