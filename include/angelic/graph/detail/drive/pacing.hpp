#pragma once

#include <angelic/graph/detail/drive/task.hpp>
#include <angelic/graph/detail/drive/worker.hpp>
#include <angelic/graph/options.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace angelic::detail {

// All in nanoseconds.
inline constexpr std::int64_t first_turn = 2'000;
inline constexpr std::int64_t dear_step = 4'000;  // sprints of these only delay the hand-off
inline constexpr std::int64_t longest_turn = 100'000;
inline constexpr std::int64_t hand_off = 30'000;  // about what waking another thread costs
inline constexpr std::int64_t quantum = 400'000;  // how long a strand keeps its thread
inline constexpr std::int64_t beat_period = 1'000'000;

/// How long turns last, and when a task is due again. Cost is time; under a step budget or a seed
/// it is steps, so that the run does not depend on the machine's load.
class pacing {
 public:
  explicit pacing(const options& opts)
      : deadline(opts.deadline == decltype(opts.deadline)::max() ? never
                                                                 : nanoseconds_of(opts.deadline)),
        timed(!opts.max_steps && !opts.seed),
        seeded(opts.seed.has_value()),
        budget_(opts.max_steps.value_or(allowance{}.budget)),
        random_(opts.seed.value_or(0)) {}

  /// The present, in units of cost.
  [[nodiscard]] std::int64_t now(std::int64_t wall) const noexcept { return timed ? wall : ticks_; }

  [[nodiscard]] std::uint64_t steps() const noexcept { return steps_; }

  allowance grant(task& t, bool has_rivals, std::int64_t wall) noexcept {
    allowance turn{.start = wall, .until = deadline, .timed = timed, .alone = !has_rivals};
    turn.budget = budget_ - std::min(steps_, budget_);
    if (has_dear_steps_) turn.sprint_fuel = 1;
    const int doublings = has_rivals ? std::min(t.turns++, 6) : 6;
    if (timed) {
      const auto length = has_rivals ? std::min(first_turn << doublings, longest_turn) : quantum;
      turn.until = std::min(deadline, wall + length);
    } else {
      const auto steps = std::uint64_t{1} << (seeded ? draw() % (doublings + 1) : doublings);
      turn.turn_steps = std::min(steps, turn.budget / 16 + 1);  // leaves some for the others
    }
    return turn;
  }

  /// Books a turn, and returns its cost.
  std::int64_t charge(std::uint64_t steps, std::int64_t elapsed) noexcept {
    steps_ += steps;
    if (timed && steps > 0)
      has_dear_steps_ = elapsed > dear_step * static_cast<std::int64_t>(steps);
    const auto ticks = static_cast<std::int64_t>(steps) + 1;
    ticks_ += ticks;
    return timed ? elapsed : ticks;
  }

  /// When a task that has just spent `cost` is due: once each rival could have spent as much.
  /// Half as long again keeps the queue from running late, so that new tasks start promptly.
  std::int64_t due(task& t, std::int64_t now, std::int64_t cost, std::size_t rivals) noexcept {
    // A turn far dearer than any before it may only have been preempted: the excess is owed once.
    const std::int64_t usual = timed ? std::min(cost, 4 * (t.dearest + first_turn)) : cost;
    t.dearest = std::max(t.dearest, cost);
    const auto others = static_cast<std::int64_t>(rivals);
    return jitter(others == 0 ? now : now + usual * others * 3 / 2 + (cost - usual));
  }

  /// Under a seed, a delay of anything from nothing to thousands of steps.
  std::int64_t jitter(std::int64_t time) noexcept {
    if (!seeded) return time;
    const std::uint64_t range = std::uint64_t{2} << (draw() % 12);
    return time + static_cast<std::int64_t>(draw() % range);
  }

  const std::int64_t deadline;
  const bool timed;
  const bool seeded;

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
  bool has_dear_steps_ = false;
};

}  // namespace angelic::detail
