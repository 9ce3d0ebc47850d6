#pragma once

// What is asked of one attempt to enclose some reals, and what comes of it.

#include <angelic/real/detail/expression.hpp>
#include <angelic/real/precision.hpp>

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

namespace angelic::detail {

/// How many more bits an attempt works with than it was asked for, at least.
inline constexpr std::int64_t guard_bits = 24;

constexpr std::int64_t round_up(std::int64_t n, std::int64_t grain) noexcept {
  return (n + grain - 1) / grain * grain;
}

struct demand {
  /// The level that each node must have. Rounding errors cost little to make smaller, so most get a
  /// higher one; a bridge may cost much, and is asked for no more.
  std::int64_t accuracy = 0;

  /// A bridge that has to be asked at all is asked for this much at least.
  std::int64_t bridge_accuracy = 0;

  precision_limit limit{};

  /// The working precision: one of eight per octave, so that similar questions share their work.
  [[nodiscard]] std::int64_t bits() const noexcept {
    const std::int64_t least = accuracy + guard_bits;
    const auto octave =
        static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(least)));
    return round_up(least, std::max<std::int64_t>(octave / 8, 64));
  }
};

/// An attempt has lost all its bits, after `done` operations and with `left` to go.
struct setback {
  std::int64_t done = 0;
  std::int64_t left = 0;
  const char* cause = "";  // what it would mean if no precision helped
};

inline constexpr const char* loses_too_much = "the computation loses more bits than that";

template <ball Ball>
using handles = boost::container::small_vector<expression_handle<Ball>, 1>;

template <ball Ball>
struct attempt {
  std::int64_t level = 0;
  boost::container::small_vector<enclosure<Ball>, 1> values{};  // unless it is lost
  std::optional<setback> lost{};
};

}  // namespace angelic::detail
