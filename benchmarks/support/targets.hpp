#pragma once

// What the project has promised of its speed, in terms of the table's rows.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "results.hpp"

namespace bench {

/// A row's time or counter, by itself or over that of another row, must be at most `limit`.
/// Where no thread count is named, the worst of those that ran is taken.
struct target {
  std::string what;
  std::string measured;
  std::string baseline;
  double limit;
  std::string counter{};
};

inline std::vector<target> targets() {
  const std::string alone = "10ms_alone/plain_loop";
  return {
      {"a choice between ready branches", "ready/angelic", yardstick, 1.0 / 30},
      {"gtos as extracted, on 1/3", "gtos/total/extracted", yardstick, 1.0 / 3},
      {"gtos as extracted, on _,1,(-1)", "gtos/undefined/extracted", yardstick, 1.0 / 3},
      {"gtos fused, on 1/3", "gtos/total/fused", yardstick, 1.0 / 8},
      {"gtos fused, on _,1,(-1)", "gtos/undefined/fused", yardstick, 1.0 / 8},
      {"packed, for a known digit", "gtos/total/packed", yardstick, 1.0 / 1000},
      {"packed, through gray_to_signed", "printed/total/packed", yardstick, 1.0 / 300},
      {"10 ms or a loop, two threads", "10ms_or_loop/angelic/threads:2", alone, 1.15},
      {"10 ms or a busy loop, two threads", "10ms_or_busy_loop/angelic/threads:2", alone, 1.15},
      {"10 ms or a loop, one thread", "10ms_or_loop/angelic/threads:1", alone, 2.2},
      {"10 ms or a busy loop, one thread", "10ms_or_busy_loop/angelic/threads:1", alone, 2.2},
      {"two extractions on two threads", "independent/two/angelic", "independent/one/angelic",
       1.15},
      {"a crowd of 1,000 on two threads", "n_ary/1000/angelic/threads:2",
       "n_ary/1000/angelic/threads:1", 1.25},
      {"32,000 foreign completions", "completions/32000/angelic", "completions/4000/angelic", 10},
      {"a loser made of steps stops", "loser_stops/angelic", "", 100e-6},
      {"a blocking loser stops", "loser_stops/angelic_blocking", "", 100e-6},
      {"compiling a small program", "compile/with_compiled", "compile/with_asio", 0.8},
      {"the same header-only", "compile/with_angelic", "compile/with_asio", 2.1},
      {"10^7 digits of 1/3", "memory/total/1e7/fused", "", 16, "peak_MiB"},
      {"10^7 digits of _,1,(-1)", "memory/undefined/1e7/fused", "", 16, "peak_MiB"},
      {"cost of a digit, 10^6 against 10^5", "cost/1e6/fused", "cost/1e5/fused", 1.15},
      {"memory, 10^6 digits against 10^5", "memory/undefined/1e6/fused",
       "memory/undefined/1e5/fused", 1.15, "peak_MiB"},
      {"piped conversion", "piped/stdin", "piped/argument", 1.5},
      {"map, 10^6 against 10^5", "streams/map/1e6/angelic", "streams/map/1e5/angelic", 1.15},
      {"filter, 10^6 against 10^5", "streams/filter/1e6/angelic", "streams/filter/1e5/angelic",
       1.15},
      {"merge, 10^6 against 10^5", "streams/merge/1e6/angelic", "streams/merge/1e5/angelic", 1.15},
      {"gtos loaded, on 1/3", "gtos/total/loaded", "gtos/total/extracted", 4},
      {"gtos loaded, on _,1,(-1)", "gtos/undefined/loaded", "gtos/undefined/extracted", 4},
      {"10^4 logistic steps on Arb", "real/logistic_1e4/angelic_arb", "real/logistic_1e4/plain_arb",
       0.15},
      {"their memory", "real/logistic_1e4/angelic_arb", "", 64, "added_MiB"},
      {"the same by iterated", "real/logistic_1e4/iterated_arb", "real/logistic_1e4/plain_arb",
       0.15},
      {"harmonic sum by sum_of", "real/harmonic_3e6/sum_of_arb", "real/harmonic_3e6/plain_arb",
       0.65},
      {"harmonic sum by +=", "real/harmonic_3e6/angelic_arb", "real/harmonic_3e6/plain_arb", 1.5},
      {"10^7 terms by sum_of", "real/harmonic_1e7/sum_of_arb", "", 16, "added_MiB"},
      {"10^7 terms by +=", "real/harmonic_1e7/angelic_arb", "", 1e9 / (1 << 20), "added_MiB"},
      {"Hilbert system", "real/hilbert_100/angelic_arb", "real/hilbert_100/plain_arb", 1.5},
      {"random system", "real/random_system_150/angelic_arb", "real/random_system_150/plain_arb",
       2},
      {"200 nested limits", "real/nested_limits_200/angelic_arb", "", 1},
      {"200 nested bridges", "real/nested_bridges_200/angelic_arb", "", 1},
      {"orientation of three points", "orientation/angelic", "orientation/cgal", 1},
      {"exp to 1,000 places", "functions/exp_1000/angelic_boost", "functions/exp_1000/plain_arb",
       10},
      {"log to 1,000 places", "functions/log_1000/angelic_boost", "functions/log_1000/plain_arb",
       10},
      {"sin to 1,000 places", "functions/sin_1000/angelic_boost", "functions/sin_1000/plain_arb",
       10},
      {"pi to 1,000 places", "functions/pi_1000/angelic_boost", "functions/pi_1000/plain_arb", 10},
      {"checking and extracting G in S2", "check_and_extract/gtos", "", 0.1},
      {"the same for all the proof files", "check_and_extract/files", "", 1},
  };
}

inline bool is_named(const std::string& wanted, const std::string& name,
                     const std::string& threads) {
  return wanted == name || wanted == name + "/threads:" + threads;
}

inline bool is_in_a_target(const std::string& name, const std::string& threads) {
  return std::ranges::any_of(targets(), [&](const target& t) {
    return is_named(t.measured, name, threads) || is_named(t.baseline, name, threads);
  });
}

/// Empty if a row that it needs has not run.
inline std::optional<double> measure(const target& t, const std::vector<row>& rows) {
  const auto worst = [&](const std::string& wanted) {
    std::optional<double> found;
    for (const row& r : rows) {
      if (!is_named(wanted, r.name, r.threads) || !r.error.empty()) continue;
      if (!t.counter.empty() && !r.counters.contains(t.counter)) continue;
      found = std::max(found.value_or(0), t.counter.empty() ? r.seconds : r.counters.at(t.counter));
    }
    return found;
  };
  const auto measured = worst(t.measured);
  const auto baseline = t.baseline.empty() ? 1.0 : worst(t.baseline);
  if (!measured || !baseline) return std::nullopt;
  return *measured / *baseline;
}

}  // namespace bench
