#pragma once

// How long turns last, and what they are measured in.

#include <angelic/graph/detail/step/meter.hpp>
#include <angelic/graph/options.hpp>

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace angelic::detail {

/// Nanoseconds on the steady clock.
inline std::int64_t nanoseconds_of(std::chrono::steady_clock::time_point time) noexcept {
  return std::chrono::duration_cast<std::chrono::nanoseconds>(time.time_since_epoch()).count();
}
inline std::int64_t wall_time() noexcept {
  return nanoseconds_of(std::chrono::steady_clock::now());
}

// In nanoseconds.
inline constexpr std::int64_t quantum = 400'000;  // how long a strand keeps its thread
inline constexpr std::int64_t beat_period = 1'000'000;

/// How many steps may pass between looks at the clock while a rival waits.
inline constexpr std::uint64_t steps_per_look_in_race = 8;

/// A generous guess at the nanoseconds of one step. If it is too low, a head start that was counted
/// in steps runs out before they are taken.
#ifdef ANGELIC_DETAIL_SLOW_BUILD
inline constexpr std::int64_t step_time = 5'000;
#else
inline constexpr std::int64_t step_time = 100;
#endif

/// The lengths that go with a unit of work.
struct work_scale {
  std::int64_t step;
  std::int64_t first_turn;
  std::int64_t long_turn;  // worth a thread of its own
  std::int64_t longest_turn;
  std::int64_t review_grain;
  std::int64_t patience;  // nanoseconds that a turn may overrun before another thread steps in
};
inline constexpr work_scale in_nanoseconds{step_time, 400, 12'000, 100'000, 250, 250'000};
// A second thread makes the count of steps depend on timing, so it is the last resort.
inline constexpr work_scale in_steps{1, 1, 16, 64, 2, 50'000'000};

/// What a turn may spend.
struct allowance {
  std::int64_t start = 0;
  std::int64_t until = never;
  std::int64_t deadline = never;
  std::uint64_t turn_steps = unlimited;
  std::uint64_t budget = unlimited;
  std::uint64_t steps_per_look = unlimited;  // at the clock
  bool timed = true;                         // if not, the clock must not affect the order of steps
  bool alone = false;
  bool is_side = false;
  bool can_be_stripped = false;   // in a sprint
  bool may_be_cancelled = false;  // and so be stripped in any step
};

/// The clock of one extraction. Work is time; under a step budget or a seed it is steps, so that
/// the run does not depend on the machine's load.
class pacing {
 public:
  explicit pacing(const options& opts)
      : deadline(opts.deadline == decltype(opts.deadline)::max() ? never
                                                                 : nanoseconds_of(opts.deadline)),
        timed(!opts.max_steps && !opts.seed),
        seeded(opts.seed.has_value()),
        scale(timed ? in_nanoseconds : in_steps),
        budget_(opts.max_steps.value_or(unlimited)),
        random_(opts.seed.value_or(0)) {}

  /// Reads the clock, and gives the present in units of work.
  std::int64_t now() noexcept {
    wall_ = wall_time();
    return timed ? wall_ : ticks_;
  }

  /// The wall time of the last reading.
  [[nodiscard]] std::int64_t wall() const noexcept { return wall_; }

  [[nodiscard]] std::uint64_t steps() const noexcept { return steps_; }

  /// Even a turn without a step is work.
  void count_turn(std::uint64_t steps) noexcept {
    steps_ += steps;
    ticks_ += static_cast<std::int64_t>(steps) + 1;
  }

  /// The length of a branch's next turn. Short at first, so that a quick one never waits long.
  std::int64_t next_pace(std::int64_t last_pace, std::int64_t last_cost) noexcept {
    const std::int64_t pace = std::max(2 * last_pace, timed ? last_cost : 0);
    return std::clamp(seeded && draw() % 4 == 0 ? pace / 8 : pace, scale.first_turn,
                      scale.longest_turn);
  }

  /// When a new side may start: at once, or under a seed after anything up to thousands of steps.
  std::int64_t handicap() noexcept {
    if (!seeded) return 0;
    const std::uint64_t range = std::uint64_t{2} << draw() % 12;
    return ticks_ + static_cast<std::int64_t>(draw() % range);
  }

  /// The time that a node's `rest_until` stands for.
  [[nodiscard]] std::int64_t end_of_rest(std::int64_t until) const noexcept {
    if (until <= end_of_time) return until;
    return (timed ? wall_ : ticks_) + (until - end_of_time) * scale.step;
  }

  /// The limits of a turn that begins at the last reading. At most four steps may begin after the
  /// deadline, so a worker that is not the only one looks at the clock before each.
  [[nodiscard]] allowance grant(std::int64_t pace, bool alone, bool is_only_worker) const noexcept {
    allowance turn{.start = wall_, .until = wall_, .deadline = deadline, .timed = timed};
    turn.alone = alone;
    turn.budget = budget_ - std::min(steps_, budget_);
    if (timed) {
      turn.until += alone ? quantum : pace;
      if (!alone) turn.steps_per_look = steps_per_look_in_race;
    } else {
      const auto steps = static_cast<std::uint64_t>(alone ? scale.longest_turn : pace);
      turn.turn_steps = std::min(steps, turn.budget / 16 + 1);  // leaves some for the others
    }
    if (deadline != never) turn.steps_per_look = is_only_worker ? 4 : 1;
    return turn;
  }

  const std::int64_t deadline;
  const bool timed;
  const bool seeded;
  const work_scale scale;

 private:
  // SplitMix64: unlike the standard distributions, the same on every platform.
  std::uint64_t draw() noexcept {
    std::uint64_t z = random_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t budget_;
  std::uint64_t random_;
  std::uint64_t steps_ = 0;
  std::int64_t ticks_ = 0;
  std::int64_t wall_ = 0;
};

}  // namespace angelic::detail
