#pragma once

// What the project has promised of its speed, in terms of the table's rows.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "harness.hpp"
#include "results.hpp"
#include "turns.hpp"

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
      {"a choice between ready branches", "ready/angelic", yardstick, 1.0 / 50},
      {"gtos as extracted, on 1/3", "gtos/total/extracted", yardstick, 1.0 / 6},
      {"gtos as extracted, on _,1,(-1)", "gtos/undefined/extracted", yardstick, 1.0 / 6},
      {"gtos fused, on 1/3", "gtos/total/fused", yardstick, 1.0 / 16},
      {"gtos fused, on _,1,(-1)", "gtos/undefined/fused", yardstick, 1.0 / 16},
      {"gtos from its proof, on 1/3", "gtos/total/proved", "gtos/total/fused", 1.5},
      {"gtos from its proof, on _,1,(-1)", "gtos/undefined/proved", "gtos/undefined/fused", 1.5},
      {"gtos.amb emitted, on 1/3", "gtos/total/emitted", "gtos/total/extracted", 1.25},
      {"gtos.amb emitted, on _,1,(-1)", "gtos/undefined/emitted", "gtos/undefined/extracted", 1.25},
      {"evaluate of one thunk", "one_thunk/angelic", yardstick, 1.0 / 10},
      {"the round trip of one ed", "round_trip/angelic", "round_trip/awaitable_or", 1.1},
      {"1,000 extractions at once", "1000_at_once/angelic", "1000_at_once/strands", 2},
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

/// Whether a target limits this row by itself. Ratios have runs of their own.
inline bool has_own_limit(const std::string& name, const std::string& threads) {
  return std::ranges::any_of(targets(), [&](const target& t) {
    return t.baseline.empty() && is_named(t.measured, name, threads);
  });
}

/// For a target without a baseline. Empty if its row has not run.
inline std::optional<double> worst_row(const target& t, const std::vector<row>& rows) {
  std::optional<double> found;
  for (const row& r : rows) {
    if (!is_named(t.measured, r.name, r.threads) || !r.error.empty()) continue;
    if (!t.counter.empty() && !r.counters.contains(t.counter)) continue;
    found = std::max(found.value_or(0), t.counter.empty() ? r.seconds : r.counters.at(t.counter));
  }
  return found;
}

/// A workload with one of its thread counts.
struct row_source {
  const workload* what;
  std::size_t threads;

  [[nodiscard]] std::string name() const {
    return what->name + "/threads:" + std::to_string(threads);
  }
};

/// For a target with a baseline: the worst ratio of those of `chosen` that it names. Each is held
/// against the baseline on as many threads, if `all` has that. Empty if a workload is missing.
inline std::optional<spread_ratio> worst_ratio(const target& t,
                                               const std::vector<row_source>& chosen,
                                               const std::vector<row_source>& all, int rounds,
                                               double least_time) {
  const auto is = [](const std::string& wanted, const row_source& s) {
    return is_named(wanted, s.what->name, std::to_string(s.threads));
  };
  std::optional<spread_ratio> worst;
  for (const row_source& own : chosen) {
    const row_source* baseline = nullptr;
    for (const row_source& s : all) {
      if (is(t.baseline, s) && (baseline == nullptr || s.threads == own.threads)) baseline = &s;
    }
    if (!is(t.measured, own) || baseline == nullptr) continue;
    const spread_ratio found = take_turns(
        {*own.what, own.threads, least_time}, {*baseline->what, baseline->threads, least_time},
        t.counter, own.what->slow ? std::max(rounds / 3, 1) : rounds, own.what->slow ? 1 : 2);
    if (!worst || found.middle > worst->middle) worst = found;
  }
  return worst;
}

/// What was measured for a target. Only a ratio has a spread.
struct finding {
  target goal;
  spread_ratio value;
};

}  // namespace bench
