#pragma once

// Which working precision to try next. Nothing here affects whether an answer is right.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/precision.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>

namespace angelic::detail {

/// The most bits that one question may ask for.
inline constexpr std::int64_t max_accuracy = std::int64_t{1} << 28;

inline constexpr std::int64_t unbounded = -no_exponent / 2;

/// An enclosure will do if its radius is at most 2^-absolute, or if it excludes zero and has
/// `relative` right bits.
struct accuracy_goal {
  std::int64_t absolute = unbounded;
  std::int64_t relative = unbounded;

  template <ball Ball>
  [[nodiscard]] bool is_met_by(const Ball& x) const {
    return x.error() <= -absolute || (x.sign() != 0 && accuracy(x) >= relative);
  }

  [[nodiscard]] std::int64_t bits() const noexcept {
    return std::max<std::int64_t>(std::min(absolute, relative), 0);
  }
};

class precision_schedule {
 public:
  /// The first attempt is at `first` bits, or else a little above what the goal needs.
  precision_schedule(accuracy_goal goal, precision_limit limit, std::int64_t first = 0) noexcept
      : goal_(goal),
        ceiling_(goal.bits() + guard +
                 std::clamp<std::int64_t>(limit.extra_bits, 0, max_accuracy)) {
    move_to(first > 0 ? first : goal.bits() + guard);
  }

  [[nodiscard]] std::int64_t bits() const noexcept { return bits_; }

  /// The attempt ended with `x`, which is too wide and was computed at `level`. Errors scale with
  /// the last place, so the shortfall says how much is missing. If `x` may have blown up, that
  /// is believed only when two attempts show the scaling.
  template <ball Ball>
  void after_wide(const Ball& x, std::int64_t level) {
    const bool is_significant = x.sign() != 0;
    if (is_significant && goal_.relative == unbounded && accuracy(x) > 2 &&
        x.magnitude() + goal_.absolute > ceiling_ + guard) {
      throw out_of_precision(ceiling_, "the value is too large to write out");
    }
    bits_ = std::max(bits_, level);
    check_room();
    const std::int64_t missing = std::min(
        x.error() + goal_.absolute, is_significant ? goal_.relative - accuracy(x) : unbounded);
    const std::int64_t step = std::min(missing, ceiling_) + guard;
    const bool is_trusted =
        wide_bits_ == 0 ? is_significant || missing <= goal_.bits()
                        : missing < ceiling_ && step > bits_ &&
                              std::abs(x.error() + bits_ - wide_error_ - wide_bits_) < guard;
    wide_bits_ = bits_;
    wide_error_ = x.error();
    move_to(bits_ + (is_trusted ? step : is_significant ? std::max(step, bits_) : bits_));
  }

  /// The attempt lost all its bits after `done` operations in a row, with `left` to go. If more
  /// precision has been getting further at a steady rate, extrapolates to the end.
  void after_loss(std::int64_t done, std::int64_t left) {
    check_room();
    std::int64_t next = 2 * bits_;
    if (lost_bits_ > 0 && done >= lost_after_ + least_progress) {
      const double rate =
          static_cast<double>(bits_ - lost_bits_) / static_cast<double>(done - lost_after_);
      const double more = 1.02 * rate * static_cast<double>(left + least_progress * 4);
      const std::int64_t needed =
          bits_ + goal_.bits() + static_cast<std::int64_t>(std::min(more, 1e12));
      // A long leap is first checked by an attempt that costs little beside it.
      next = needed <= 16 * bits_ ? std::max(needed, bits_ + bits_ / 4)
                                  : std::min(needed / 8, 8 * bits_);
    }
    lost_bits_ = bits_;
    lost_after_ = done;
    move_to(next);
  }

 private:
  static constexpr std::int64_t guard = 24;
  static constexpr std::int64_t least_progress = 8;

  void check_room() const {
    if (bits_ < ceiling_) return;
    throw out_of_precision(ceiling_, "a divisor or a difference may be exactly zero");
  }

  /// Rounds up to one of eight levels per octave, so that similar questions share their work.
  void move_to(std::int64_t bits) noexcept {
    const auto octave = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(bits)));
    const std::int64_t grain = std::max<std::int64_t>(octave / 8, 64);
    bits_ = std::min((bits + grain - 1) / grain * grain, ceiling_);
  }

  accuracy_goal goal_;
  std::int64_t ceiling_;
  std::int64_t bits_ = 0;
  std::int64_t lost_bits_ = 0;
  std::int64_t lost_after_ = 0;
  std::int64_t wide_bits_ = 0;
  std::int64_t wide_error_ = 0;
};

}  // namespace angelic::detail
