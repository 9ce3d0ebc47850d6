#pragma once

// How a workload is declared. It becomes one Google Benchmark for each thread count.

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace bench {

/// One repetition of a workload.
struct trial {
  std::uint64_t count;  ///< how many operations to perform; the table shows the time of one
  std::size_t threads;
  bool quick;  ///< only the answers matter, so fixed sizes should shrink

  std::map<std::string, double> counters{};
  std::optional<double> seconds{};  ///< for all the operations, if the whole call is not to count
};

/// Stands for each of the counts in `--threads`.
inline constexpr std::size_t each_thread_count = 0;

struct workload {
  std::string name;  ///< what/who: rows that differ only after the last slash are compared
  std::function<void(trial&)> body;
  std::size_t threads = each_thread_count;
  std::uint64_t count = 0;  ///< if 0, as many operations as fill the least time
  bool slow = false;        ///< takes seconds, so it gets a third of the repetitions
};

inline std::vector<workload>& workloads() {
  static std::vector<workload> all;
  return all;
}

/// Returns true, so that a constant at namespace scope can call it.
inline bool add(workload w) {
  workloads().push_back(std::move(w));
  return true;
}

/// A wrong answer fails the row, and the run.
inline void check(bool holds, const char* otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

inline double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace bench
