#pragma once

// One turn of one task: the part of evaluation that takes no lock.

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/drive/task.hpp>
#include <angelic/graph/detail/step/force.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <limits>
#include <utility>

namespace angelic::detail {

/// How a turn ended.
enum class ending : std::uint8_t {
  paused,
  resting,
  racing,
  polling,
  knotted,
  foreign,
  won,
  failed,
  idle,
  complete,
  stolen,
};

inline const char* name_of(ending e) noexcept {
  constexpr std::array names{"paused", "resting", "racing", "polling",  "knotted",  "foreign",
                             "won",    "failed",  "idle",   "complete", "overtaken"};
  return names[static_cast<std::size_t>(e)];
}

/// What a turn may spend.
struct allowance {
  std::int64_t start = 0;
  std::int64_t until = never;
  std::uint64_t turn_steps = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t budget = std::numeric_limits<std::uint64_t>::max();
  int sprint_fuel = 6 * (tail_call_fuel + 1);
  bool timed = true;  // if not, the clock must not affect the order of steps
  bool alone = false;
};

class heartbeat {
 public:
  /// Makes sure that somebody will soon look for workers that are stuck in a slow call.
  virtual void watch() = 0;

 protected:
  ~heartbeat() = default;
};

class worker {
 public:
  worker(heartbeat& beat, bool sprints) : beat_(beat), sprints_(sprints) {
    gauge.takes_ready_sides = sprints;
  }

  ending run(task& t, job& goals, const allowance& limits) {
    const ready_wins_scope counting(sprints_ ? gauge.wins.data() : nullptr);
    limits_ = limits;
    last_look_ = limits.start;
    stride_ = limits.timed ? t.stride : untimed_stride;
    gauge.steps = gauge.lost_races = loser_steps = 0;
    gauge.wins = sprint_steps = {};
    gauge.rested_by = rested_by_ = limits.timed ? std::max(limits.start, t.due) : never;
    fill_up();
    const ending end = turn(t, goals);
    if (end != ending::stolen) t.stride = stride_;
    return end;
  }

  /// For the heartbeat, under the scheduler's lock: takes the task away from a worker that has
  /// been in one sprint for `patience`. The worker finds out when its slow call returns.
  bool overtake(std::int64_t now, std::int64_t patience) noexcept {
    const std::uint64_t count = sprint_count_.load(std::memory_order_relaxed);
    if (std::exchange(watched_count_, count) != count) watched_since_ = now;
    if (now - watched_since_ < patience) return false;
    // Acquire: takes over the task and the job as the worker left them.
    node* amb = sprinting_on_.exchange(nullptr, std::memory_order_acquire);
    if (amb == nullptr) return false;
    kept_alive_ = ref::share(amb);
    gauge.interrupted.store(true, std::memory_order_relaxed);
    return true;
  }

  /// Drops what the last turn held. The scheduler's lock must have been taken since then.
  void let_go() noexcept { gauge.blocker = gauge.contest = race_ = amb_ = kept_alive_ = {}; }

  meter gauge;
  std::uint64_t loser_steps = 0;
  std::array<std::uint64_t, 2> sprint_steps{};  // of each side, in a sprint that decided nothing

  // Under the scheduler's lock.
  task* current = nullptr;

  worker* next = nullptr;

 private:
  static constexpr int stride_among_rivals = 8 * (tail_call_fuel + 1);
  static constexpr int stride_alone = 14 * (tail_call_fuel + 1);
  static constexpr int untimed_stride = tail_call_fuel + 1;
  static constexpr std::int64_t cheap_stride = 4'000;  // nanoseconds
  static constexpr int busy_retries = 100;
  static constexpr int undecided = -1;
  static constexpr int overtaken = -2;

  ending turn(task& t, job& goals) {
    for (int retries = 0;;) {
      switch (t.work.advance(gauge)) {
        case status::done:
          if (t.race_node) return finish_side(t);
          if (const auto end = deliver(t, goals)) return *end;
          break;
        case status::race:
          if (const auto end = contest()) return *end;
          break;
        case status::paused:
          if (!refuel()) return ending::paused;
          break;
        case status::busy:
          if (!limits_.alone || ++retries > busy_retries) return ending::polling;
          break;
        case status::resting: return ending::resting;
        case status::foreign: return ending::foreign;
        default: return ending::knotted;
      }
    }
  }

  ending finish_side(task& t) noexcept {
    if (!has_value(t.work.goal.get())) return ending::failed;
    if (settle(t.race_node.get(), t.work.goal.get())) ++gauge.wins[t.side];
    return ending::won;
  }

  /// Sprints on the race that `force` stopped at. If that decides it, `force` will notice.
  [[gnu::noinline]] std::optional<ending> contest() {
    if (!sprints_) return ending::racing;
    race_ = std::move(gauge.blocker);
    amb_ = std::move(gauge.contest);
    const int side = sprint(amb_.get());
    if (side == overtaken) return ending::stolen;
    if (side == undecided) return hand_in(std::move(race_), std::move(amb_));
    race_ = amb_ = {};
    return std::nullopt;
  }

  /// Leaves an undecided race to the scheduler, unless both sides have failed.
  [[gnu::noinline]] std::optional<ending> hand_in(ref race, ref amb) {
    if (is_lost(amb.get())) {
      sprint_steps = {};
      return std::nullopt;
    }
    gauge.blocker = std::move(race);
    gauge.contest = std::move(amb);
    return ending::racing;
  }

  /// Gives a final goal to the job, choosing first if it is an Amb.
  ANGELIC_INLINE std::optional<ending> deliver(task& t, job& goals) {
    ref& goal = t.work.goal;
    node* head = head_of(goal.get());
    if (tag_of(head) == tag::amb) {
      int side = sprints_ ? ready_side(head) : undecided;
      if (side == undecided && sprints_) side = sprint(head);
      if (side == overtaken) return ending::stolen;
      if (side == undecided) {
        // Only now is a node needed to hold the choice.
        ref amb = ref::share(head);
        goal = make_race(ref(amb));
        return hand_in(goal, std::move(amb));
      }
      ++gauge.wins[side];
      head = head_of(side_of(head, side));
      if (tag_of(head) == tag::amb) [[unlikely]] {
        // Only in D, where it can go on for ever.
        goal = ref::share(head);
        if (gauge.must_pause() && !refuel()) return ending::paused;
        return std::nullopt;
      }
    }

    if (tag_of(head) >= tag::left && tag_of(head) <= tag::pair) {
      if (gauge.must_pause() && !refuel()) {
        goal = ref::share(head);  // the choice stands
        return ending::paused;
      }
      --gauge.fuel;
      ++gauge.steps;
      ask_for_heartbeat();  // the other half of a Pair must not wait for a slow call in this one
    }
    const job::verdict verdict = goals.accept(head, goal, t.where);
    if (verdict == job::verdict::more) return std::nullopt;
    return verdict == job::verdict::idle ? ending::idle : ending::complete;
  }

  /// Gives each side a few steps, without a clock, a lock or an allocation. Returns the winner.
  /// A side that has outlasted a sprint before is passed over: its next step may be a dear one.
  /// The side that won last time goes first, since streams tend to repeat themselves.
  ANGELIC_INLINE int sprint(node* amb) {
    ask_for_heartbeat();
    sprint_count_.store(sprint_count_.load(std::memory_order_relaxed) + 1,
                        std::memory_order_relaxed);  // one writer, and only a sign of life
    const int fuel = gauge.fuel;
    const std::uint64_t start = gauge.steps;
    gauge.rested_by = 0;

    // Release: from here until `end_sprint`, the task may pass to another thread.
    sprinting_on_.store(amb, std::memory_order_release);
    int winner = favourite_;
    try {
      if (!dash(side_of(amb, winner))) [[unlikely]]
        winner = second_dash(amb, start);
    } catch (...) {
      end_sprint();
      throw;
    }
    const bool ours = end_sprint();

    gauge.rested_by = rested_by_;
    const auto spent = static_cast<int>(gauge.steps - start);
    gauge.fuel = fuel - spent;  // never more than the budget has left
    return ours ? winner : overtaken;
  }

  ANGELIC_INLINE bool dash(node* side) {
    gauge.fuel = within_budget(limits_.sprint_fuel);
    return force(side, gauge) == status::done && tag_of(head_of(side)) != tag::failed;
  }

  [[gnu::noinline]] int second_dash(node* amb, std::uint64_t start) {
    const int side = 1 - favourite_;
    const std::uint64_t middle = gauge.steps;
    if (dash(side_of(amb, side))) {
      loser_steps += middle - start;
      if (limits_.timed) favourite_ = side;
      return side;
    }
    sprint_steps[favourite_] = middle - start;
    sprint_steps[side] = gauge.steps - middle;
    return undecided;
  }

  void ask_for_heartbeat() {
    if (watched_) [[likely]]
      return;
    beat_.watch();
    watched_ = true;
  }

  /// Relaxed: if the task was taken, the scheduler's lock orders what follows.
  bool end_sprint() noexcept {
    return sprinting_on_.exchange(nullptr, std::memory_order_relaxed) != nullptr;
  }

  [[nodiscard]] int within_budget(int fuel) const noexcept {
    return static_cast<int>(std::min<std::uint64_t>(fuel, limits_.budget - gauge.steps));
  }

  void fill_up() noexcept {
    gauge.fuel = within_budget(
        static_cast<int>(std::min<std::uint64_t>(stride_, limits_.turn_steps - gauge.steps)));
  }

  /// Looks at the clock, and says whether the turn goes on. Cheap steps earn a longer stride.
  [[gnu::noinline]] bool refuel() noexcept {
    if (gauge.interrupted.load(std::memory_order_relaxed) ||
        gauge.steps >= std::min(limits_.turn_steps, limits_.budget)) {
      return false;
    }
    const std::int64_t now = wall_time();
    if (limits_.timed) {
      const int longest = limits_.alone ? stride_alone : stride_among_rivals;
      const bool cheap = now - last_look_ < cheap_stride;
      stride_ = cheap ? std::min(4 * stride_, longest) : std::max(stride_ / 8, 1);
      last_look_ = now;
    }
    fill_up();
    return now < limits_.until;
  }

  heartbeat& beat_;
  bool sprints_;
  bool watched_ = false;
  allowance limits_;
  int stride_ = 1;
  int favourite_ = 0;
  std::int64_t rested_by_ = never;
  std::int64_t last_look_ = 0;

  // The heartbeat may be reaching for the Amb, so if a sprint is overtaken these wait for `let_go`.
  ref race_;
  ref amb_;
  ref kept_alive_;
  std::atomic<node*> sprinting_on_{nullptr};
  std::atomic<std::uint64_t> sprint_count_{0};
  std::uint64_t watched_count_ = 0;  // under the scheduler's lock
  std::int64_t watched_since_ = 0;   // under the scheduler's lock
};

}  // namespace angelic::detail
