#pragma once

// Which accuracy to try next. Nothing here affects whether an answer is right.

#include <angelic/real/detail/attempt.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/precision.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace angelic::detail {

/// The most bits that one question may ask for.
inline constexpr std::int64_t max_accuracy = std::int64_t{1} << 28;

inline constexpr std::int64_t unbounded = -no_exponent / 2;

/// An enclosure will do if its radius is at most 2^-absolute, or if it excludes zero and has
/// `relative` right bits; and if it was computed at `level` at least.
struct accuracy_goal {
  std::int64_t absolute = unbounded;
  std::int64_t relative = unbounded;
  std::int64_t level = 0;

  template <ball Ball>
  [[nodiscard]] bool is_met_by(const Ball& x, std::int64_t its_level) const {
    return its_level >= level &&
           (x.error() <= -absolute || (x.sign() != 0 && accuracy(x) >= relative));
  }

  [[nodiscard]] bool is_about_sign() const noexcept { return relative == -unbounded; }

  [[nodiscard]] std::int64_t bits() const noexcept {
    return std::max<std::int64_t>(std::min(absolute, relative), 0);
  }
};

class precision_schedule {
 public:
  /// `hint` is that of the real.
  precision_schedule(accuracy_goal goal, precision_limit limit, std::int64_t hint) noexcept
      : goal_(goal),
        limit_(limit),
        context_(goal.is_about_sign() && hint > 0 ? hint + first_stride : goal.level),
        ceiling_(std::max(goal.bits(), context_) + guard_bits +
                 std::clamp<std::int64_t>(limit.extra_bits, 0, max_accuracy)),
        accuracy_(std::max({goal.bits() + margin, goal.level, std::int64_t{4}})) {}

  [[nodiscard]] const accuracy_goal& goal() const noexcept { return goal_; }
  [[nodiscard]] demand next() const noexcept { return {accuracy_, context_, limit_}; }

  /// The attempt ended with `x`, which is too wide and was computed at `level`. Errors scale with
  /// the last place, so the shortfall says how much is missing. If `x` may have blown up, that
  /// is believed only when two attempts show the scaling.
  template <ball Ball>
  void after_wide(const Ball& x, std::int64_t level) {
    const bool is_significant = x.sign() != 0;
    if (is_significant && goal_.relative == unbounded && accuracy(x) > 2 &&
        x.magnitude() + goal_.absolute > ceiling_ + guard_bits) {
      throw out_of_precision(ceiling_, "the value is too large to write out");
    }
    const bool is_near_zero = !is_significant && goal_.relative != unbounded && x.error() < -64;
    check_room(level, is_near_zero ? "a difference may be exactly zero" : loses_too_much);
    const std::int64_t missing = std::min(
        x.error() + goal_.absolute, is_significant ? goal_.relative - accuracy(x) : unbounded);
    const std::int64_t step = std::min(missing, ceiling_) + margin;
    // A sign may show at any precision, so it never leaps; and errors may shrink slowly, as in a
    // root.
    if (goal_.is_about_sign()) {
      return move_to(std::min(level + std::max(step, level / 4), blind_guess(level)));
    }
    const bool is_trusted =
        wide_level_ == 0 ? is_significant || missing <= goal_.bits()
                         : missing < ceiling_ && step > level &&
                               std::abs(x.error() + level - wide_error_ - wide_level_) < guard_bits;
    wide_level_ = level;
    wide_error_ = x.error();
    move_to(is_trusted ? level + step
                       : std::max(blind_guess(level), is_significant ? level + step : 0));
  }

  /// If more precision has been getting further at a steady rate, extrapolates to the end.
  void after_loss(const setback& lost, std::int64_t level) {
    check_room(level, lost.cause);
    std::int64_t next = blind_guess(level);
    if (lost_level_ > 0 && lost.done >= lost_after_ + least_progress) {
      const double rate =
          static_cast<double>(level - lost_level_) / static_cast<double>(lost.done - lost_after_);
      const double more = 1.02 * rate * static_cast<double>(lost.left + least_progress * 4);
      const std::int64_t needed =
          level + goal_.bits() + static_cast<std::int64_t>(std::min(more, 1e12));
      // A long leap is first checked by an attempt that costs little beside it.
      next = needed <= 16 * level ? std::max(needed, level + level / 4)
                                  : std::min(needed / 8, 8 * level);
    }
    lost_level_ = level;
    lost_after_ = lost.done;
    move_to(next);
  }

 private:
  static constexpr std::int64_t margin = 2;
  static constexpr std::int64_t first_stride = 32;
  static constexpr std::int64_t least_progress = 8;

  void check_room(std::int64_t level, const char* cause) const {
    if (level >= ceiling_) throw out_of_precision(ceiling_, cause);
  }

  /// Doubles. Inside a bridge it doubles only what goes beyond the bridge's own accuracy.
  [[nodiscard]] std::int64_t blind_guess(std::int64_t level) const noexcept {
    if (context_ == 0) return 2 * level;
    return level < context_ ? context_ : level + std::max(level - context_, first_stride);
  }

  void move_to(std::int64_t accuracy) noexcept { accuracy_ = std::min(accuracy, ceiling_); }

  accuracy_goal goal_;
  precision_limit limit_;
  std::int64_t context_;  // the accuracy that an enclosing bridge will need, or 0
  std::int64_t ceiling_;
  std::int64_t accuracy_;
  std::int64_t lost_level_ = 0;
  std::int64_t lost_after_ = 0;
  std::int64_t wide_level_ = 0;
  std::int64_t wide_error_ = 0;
};

}  // namespace angelic::detail
