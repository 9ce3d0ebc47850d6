#pragma once

// Collects Google Benchmark's repetitions, and reduces each row to its medians.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <cstdio>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bench {

/// Asio's `awaitable || awaitable` on two ready branches. Most targets are fractions of it.
inline constexpr const char* yardstick = "ready/awaitable_or";

/// The counter in which a workload reports a time that it has taken itself.
inline constexpr const char* own_time = "seconds";

struct row {
  std::string name;
  std::string threads;  ///< empty for a plain Google Benchmark
  double seconds = 0;
  std::optional<double> cpu_seconds{};
  std::optional<double> spread{};  ///< the median distance from the median, as a share of it
  std::map<std::string, double> counters{};
  std::string label{};
  std::string error{};

  [[nodiscard]] std::string workload() const { return name.substr(0, name.rfind('/')); }
  [[nodiscard]] std::string contender() const { return name.substr(name.rfind('/') + 1); }
};

inline std::optional<double> yardstick_seconds(const std::vector<row>& rows) {
  for (const row& r : rows) {
    if (r.name == yardstick && r.error.empty()) return r.seconds;
  }
  return std::nullopt;
}

/// Three significant digits, or all of those before the point.
inline std::string figure(double x) {
  std::array<char, 32> text{};
  const double size = std::abs(x);
  std::snprintf(text.data(), text.size(), size >= 999.5 && size < 1e15 ? "%.0f" : "%.3g", x);
  return text.data();
}

inline std::string duration(double seconds) {
  if (seconds >= 0.9995) return figure(seconds) + " s";
  if (seconds >= 0.9995e-3) return figure(seconds * 1e3) + " ms";
  if (seconds >= 0.9995e-6) return figure(seconds * 1e6) + " us";
  return figure(seconds * 1e9) + " ns";
}

inline std::string ratio(double x) { return x > 0 && x < 0.5 ? "1/" + figure(1 / x) : figure(x); }

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// Version 1.8 changed how a failure is reported, and how a time is written in a flag.
template <class Run>
concept since_1_8 = requires(Run run) { run.skipped; };

class collector : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&GetErrorStream(), context);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      repetitions_[{run.family_index, run.per_family_instance_index}].push_back(run);
    }
  }

  /// The harness's rows, and then those of plain Google Benchmarks.
  [[nodiscard]] std::vector<row> rows() const {
    std::vector<row> all;
    all.reserve(repetitions_.size());
    for (const auto& [index, runs] : repetitions_) all.push_back(summary(runs));
    std::stable_partition(all.begin(), all.end(), [](const row& r) { return !r.threads.empty(); });
    return all;
  }

 private:
  template <std::same_as<Run> R>
  static std::string error_of(const R& run) {
    if constexpr (since_1_8<R>) {
      return run.skipped ? "failed: " + run.skip_message : "";
    } else {
      return run.error_occurred ? "failed: " + run.error_message : "";
    }
  }

  static row named(const benchmark::BenchmarkName& name) {
    constexpr std::string_view mark = "/threads:";
    const std::string& text = name.function_name;
    const std::size_t at = text.rfind(mark);
    if (at != std::string::npos) return {text.substr(0, at), text.substr(at + mark.size())};
    return {name.args.empty() ? text : text + "/" + name.args, ""};
  }

  static row summary(const std::vector<Run>& runs) {
    row r = named(runs[0].run_name);
    std::vector<double> wall;
    std::vector<double> cpu;
    std::map<std::string, std::vector<double>> counters;
    for (const Run& run : runs) {
      r.error = error_of(run);
      if (!r.error.empty()) return r;
      r.label = run.report_label;
      wall.push_back(run.real_accumulated_time / static_cast<double>(run.iterations));
      cpu.push_back(run.cpu_accumulated_time / static_cast<double>(run.iterations));
      for (const auto& [name, counter] : run.counters) counters[name].push_back(counter.value);
    }
    if (auto own =
            r.threads.empty() ? decltype(counters)::node_type() : counters.extract(own_time)) {
      wall = std::move(own.mapped());
    } else {
      r.cpu_seconds = median(cpu);
    }
    for (const auto& [name, values] : counters) r.counters[name] = median(values);
    r.seconds = median(wall);
    if (wall.size() > 1 && r.seconds > 0) {
      for (double& time : wall) time = std::abs(time / r.seconds - 1);
      r.spread = median(wall);
    }
    return r;
  }

  std::map<std::pair<std::int64_t, std::int64_t>, std::vector<Run>> repetitions_;
};

}  // namespace bench
