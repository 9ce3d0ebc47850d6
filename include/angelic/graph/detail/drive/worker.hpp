#pragma once

// One turn of one task: the part of evaluation that takes no lock.

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/drive/pacing.hpp>
#include <angelic/graph/detail/drive/task.hpp>
#include <angelic/graph/detail/share/fair_share.hpp>
#include <angelic/graph/detail/step/force.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

namespace angelic::detail {

/// How a turn ended.
enum class ending : std::uint8_t {
  paused,
  resting,
  racing,
  outdated,  // at a race of which a side has failed since, so that the next turn gets past it
  polling,
  knotted,
  foreign,
  won,
  failed,
  idle,
  complete,
  stripped,
};

inline const char* name_of(ending e) noexcept {
  constexpr std::array names{"paused",  "resting", "racing", "paused", "polling",  "knotted",
                             "foreign", "won",     "failed", "idle",   "complete", "overtaken"};
  return names[static_cast<std::size_t>(e)];
}

class heartbeat {
 public:
  /// Makes sure that somebody will soon look for workers that are stuck in a slow call.
  virtual void watch() = 0;

 protected:
  ~heartbeat() = default;
};

/// After any step it may turn out to have been stripped, and must then leave its task and its job
/// alone: they may be in another thread's hands, or gone.
class worker final : public meter {
 public:
  worker(heartbeat& beat, bool sprints, bool tosses)
      : beat_(beat), sprints_(sprints), tosses_(tosses) {
    takes_ready_sides = sprints;
  }

  /// Under the scheduler's lock.
  void prepare(task& t, const allowance& granted) noexcept {
    current = &t;
    t.runner = this;
    limits = granted;
    const std::int64_t present = limits.timed ? std::max(limits.start, t.rests_until) : end_of_time;
    rested_by = rested_by_ = limits.alone ? never : present;
    interrupt.reset();
  }

  ending run(task& t, job& to) {
    const ready_wins_scope counted(sprints_ ? &wins : nullptr, tosses_);
    steps = lost_races = loser_steps = goals_reached = steps_at_look_ = 0;
    wins = sprint_steps = {};
    blocker = contest = t.sprint_race = t.sprint_amb = {};
    for (const verdict& v : std::exchange(t.verdicts, {})) {
      if (settle(v.race.get(), v.winner.get())) ++wins[v.side];
    }
    interrupt.watched_as = usual_watch_ =
        limits.may_be_cancelled ? phase::in_step : phase::between_steps;
    interrupt.is_exact = limits.may_be_cancelled;
    sprint_watch_ = limits.can_be_stripped ? phase::in_sprint : usual_watch_;
    last_look_ = limits.start;
    is_over_ = false;
    stride_ = limits.timed ? t.stride : longest_stride;
    tail_calls_left = tail_calls_per_look;
    plan_next_look();
    const ending end = turn(t, to);
    end == ending::stripped ? interrupt.let_go() : void(t.stride = stride_);
    return end;
  }

  // What the last turn did, besides the tallies of a `meter`.
  std::uint64_t loser_steps = 0;
  side_counts sprint_steps{};  // of each side, in a sprint that decided nothing
  std::uint64_t goals_reached = 0;

  // Under the scheduler's lock.
  allowance limits;
  task* current = nullptr;
  std::shared_ptr<job> goals;
  open_turn account;
  bool is_in_long_turn = false;
  worker* next = nullptr;

 private:
  using phase = interruption::phase;

  static constexpr std::uint64_t sprint_length = 64;
  static constexpr int sprint_tail_calls = 6;
  static constexpr std::uint64_t longest_stride = 128;
  static constexpr int tail_calls_per_look = 14;
  static constexpr std::int64_t slow_step = 4'000;  // nanoseconds
  static constexpr int busy_retries = 100;
  static constexpr std::size_t overtaken = no_side + 1;

  ending turn(task& t, job& to) {
    for (int retries = 0;;) {
      switch (t.work.advance(*this)) {
        case status::done:
          if (limits.is_side) return has_value(t.work.goal.get()) ? ending::won : ending::failed;
          if (const auto end = deliver(t, to)) return *end;
          break;
        case status::race:
          if (const auto end = sprint_on_blocker(t)) return *end;
          break;
        case status::busy:
          if (!limits.alone || ++retries > busy_retries) return ending::polling;
          break;
        case status::paused: return ending::paused;
        case status::stripped: return ending::stripped;
        case status::resting: return ending::resting;
        case status::foreign: return ending::foreign;
        default: return ending::knotted;
      }
    }
  }

  /// Sprints on the race that `force` stopped at. If that decides it, `force` will notice.
  ANGELIC_NOINLINE std::optional<ending> sprint_on_blocker(task& t) {
    if (!sprints_) return ending::racing;
    t.sprint_race = std::move(blocker);
    t.sprint_amb = std::move(contest);
    const std::size_t side = sprint(t.sprint_amb.get(), false);
    if (side == overtaken) return ending::stripped;
    if (side == no_side) return hand_in(std::move(t.sprint_race), std::move(t.sprint_amb));
    t.sprint_race = t.sprint_amb = {};
    return std::nullopt;
  }

  /// Ends the turn at an undecided race. If a side has failed and there is time left, `force` sees
  /// to it instead.
  ANGELIC_NOINLINE std::optional<ending> hand_in(ref race, ref amb) {
    if (failed_side(amb.get()) != no_side) {
      for (const std::size_t side : {0U, 1U}) {
        if (has_failed(side_of(amb.get(), side))) loser_steps += sprint_steps[side];
      }
      sprint_steps = {};
      // A search through failures takes all its steps in sprints, which do not end a turn.
      if (!is_over_ && steps < limits.turn_steps) return std::nullopt;
    }
    blocker = std::move(race);
    contest = std::move(amb);
    return ending::racing;
  }

  /// Gives a final goal to the job, choosing first if it is an Amb.
  ANGELIC_INLINE std::optional<ending> deliver(task& t, job& to) {
    ref& goal = t.work.goal;
    node* head = head_of(goal.get());
    if (tag_of(head) == tag::amb) {
      if (t.was_chosen) [[unlikely]] {
        // An Amb inside an Amb: only in D, where that can go on for ever.
        if (!may_step()) return ending::paused;
        ++steps;
        t.was_chosen = false;
      }
      std::size_t side = sprints_ ? ready_side(head) : no_side;
      if (side == no_side && sprints_)
        side = sprint(head, is_unique(goal.get()) && is_unique(head));
      if (side == overtaken) return ending::stripped;
      if (side == no_side) return open_choice(t, head);
      ++wins[side];
      head = head_of(side_of(head, side));
      if (tag_of(head) == tag::amb) [[unlikely]] {
        goal = ref::share(head);
        t.was_chosen = true;
        return std::nullopt;
      }
    }

    if (tag_of(head) >= tag::left && tag_of(head) <= tag::pair) {
      if (!may_step()) {
        goal = ref::share(head);  // the choice stands
        return ending::paused;
      }
      ++steps;
      ask_for_heartbeat();  // the other half of a Pair must not wait for a slow call in this one
    }
    t.was_chosen = false;
    ++goals_reached;
    const job::verdict verdict = to.accept(head, goal, t.where);
    if (verdict == job::verdict::more) return std::nullopt;
    return verdict == job::verdict::idle ? ending::idle : ending::complete;
  }

  /// Only now is a node needed to hold the choice.
  ANGELIC_NOINLINE std::optional<ending> open_choice(task& t, node* head) {
    ref amb = ref::share(head);
    t.work.goal = make_race(ref(amb));
    t.was_chosen = true;
    return hand_in(t.work.goal, std::move(amb));
  }

  /// Gives each side a few steps, without a lock or an allocation. Returns the winner.
  /// A side that has outlasted a sprint before is passed over: its next step may be a slow one.
  /// The side that won last time goes first, since streams tend to repeat themselves.
  /// `is_private` says that only this task can reach the Amb.
  ANGELIC_INLINE std::size_t sprint(node* amb, bool is_private) {
    ask_for_heartbeat();
    const int outer_tail_calls = tail_calls_left;
    const std::uint64_t start = steps;
    rested_by = 0;
    interrupt.watched_as = sprint_watch_;

    std::size_t winner = dash(amb, favourite_, is_private);
    if (winner == no_side) [[unlikely]]
      winner = second_dash(amb, is_private, start);

    interrupt.watched_as = usual_watch_;
    rested_by = rested_by_;
    tail_calls_left = outer_tail_calls;
    checkpoint = look_at_;
    return winner;
  }

  ANGELIC_INLINE std::size_t dash(node* amb, std::size_t side, bool is_private) {
    node* const runner = side_of(amb, side);
    tail_calls_left = sprint_tail_calls;
    dash_start_ = steps;
    checkpoint = std::min(look_at_, steps + steps_per_look_in_race);
    const status outcome = force_quickly(runner, *this, is_private && is_unique(runner));
    if (outcome == status::done && tag_of(head_of(runner)) != tag::failed) [[likely]]
      return side;
    return give_up_dash(outcome);
  }

  /// Forgets what the side has stopped at, which a later step must not keep alive.
  ANGELIC_NOINLINE std::size_t give_up_dash(status outcome) noexcept {
    blocker = contest = {};
    awaited.reset();
    return outcome == status::stripped ? overtaken : no_side;
  }

  ANGELIC_NOINLINE std::size_t second_dash(node* amb, bool is_private, std::uint64_t start) {
    const std::size_t side = 1 - favourite_;
    const std::uint64_t middle = steps;
    const std::size_t winner = dash(amb, side, is_private);
    if (winner == side) {
      loser_steps += middle - start;
      if (limits.timed) favourite_ = side;
    } else {
      sprint_steps[favourite_] = middle - start;
      sprint_steps[side] = steps - middle;
    }
    return winner;
  }

  void ask_for_heartbeat() {
    if (is_watched_) [[likely]]
      return;
    beat_.watch();
    is_watched_ = true;
  }

  /// Looks at the clock. A sprint goes on past the end of the turn, but not after a slow step.
  bool renew() noexcept override {
    if (steps >= limits.budget) return false;
    const bool is_sprinting = rested_by == 0;
    if (is_sprinting && (tail_calls_left <= 0 || steps - dash_start_ >= sprint_length))
      return false;
    if (!is_sprinting && (is_over_ || steps >= limits.turn_steps)) return false;

    const std::int64_t now = limits.timed || limits.deadline != never ? wall_time() : 0;
    if (now >= limits.deadline) {
      checkpoint = look_at_ = 0;
      return false;
    }
    const auto taken = static_cast<std::int64_t>(steps - std::exchange(steps_at_look_, steps));
    const bool is_slow =
        limits.timed && now - std::exchange(last_look_, now) > slow_step * (taken + 1);
    stride_ = is_slow ? 1 : std::min(4 * stride_, longest_stride);
    is_over_ = limits.timed && now >= limits.until;
    plan_next_look();
    if (is_sprinting) {
      checkpoint = std::min(look_at_, steps + steps_per_look_in_race);
      return !is_slow || steps == dash_start_;
    }
    tail_calls_left = tail_calls_per_look;
    return !is_over_;
  }

  /// Once the turn is over, every step is a checkpoint, so the first after a sprint ends it.
  void plan_next_look() noexcept {
    const std::uint64_t left =
        is_over_ || steps >= limits.turn_steps ? 1 : limits.turn_steps - steps;
    checkpoint = look_at_ =
        steps + std::min({stride_, limits.steps_per_look, left, limits.budget - steps});
  }

  heartbeat& beat_;
  const bool sprints_;
  const bool tosses_;
  bool is_watched_ = false;
  phase usual_watch_ = phase::between_steps;
  phase sprint_watch_ = phase::between_steps;
  bool is_over_ = false;
  std::uint64_t stride_ = 1;
  std::uint64_t look_at_ = 0;
  std::size_t favourite_ = 0;
  std::int64_t rested_by_ = never;
  std::int64_t last_look_ = 0;
  std::uint64_t steps_at_look_ = 0;
  std::uint64_t dash_start_ = 0;
};

}  // namespace angelic::detail
