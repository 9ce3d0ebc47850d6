#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/recorder.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <stop_token>

namespace angelic {

/// Where the branches of a race run.
enum class racing : std::uint8_t {
  staged,   ///< on the current strand at first, and in parallel if the race lasts
  strands,  ///< on strands of their own from the start
};

/// Limits and settings for one extraction. Name the fields that you set, in this order.
struct options {
  /// A stop request ends the extraction with `cancelled`.
  std::stop_token stop{};

  /// Passing it ends the extraction with `out_of_time`. At most four steps begin after it.
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();

  /// Needing more ends the extraction with `out_of_budget`. A step is one call of a callable, or
  /// one constructor of the result. Under a budget, branches share steps instead of time.
  std::optional<std::uint64_t> max_steps{};

  /// Constructors nested deeper than this are not evaluated, and come out as ⊥.
  std::size_t max_depth = std::numeric_limits<std::size_t>::max();

  /// The most elements that a `reader` computes before they are asked for.
  std::size_t read_ahead = 8192;

  racing race = racing::staged;

  /// Runs one branch at a time, in an order that the seed alone decides.
  std::optional<std::uint64_t> seed{};

  recorder record = recorder::none();

  /// Whether a part of an approximation that has failed keeps its reason, which evaluating that
  /// part then throws.
  bool keep_reasons = false;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
