#pragma once

// A ratio of two workloads, from runs that take turns. A core may change its speed for seconds at a
// time, and then slows both. One core may also be slower than the other, and a workload on a pool
// runs on another core than one on the calling thread. So each round is made from both.

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "harness.hpp"
#include "results.hpp"

namespace bench {

/// One workload on so many threads.
class runner {
 public:
  /// Unless the workload has a count of its own, finds one that takes `least_time`.
  runner(const workload& w, std::size_t threads, double least_time)
      : workload_(w), threads_(threads), count_(std::max<std::uint64_t>(w.count, 1)) {
    while (w.count == 0) {
      const double taken = run().second * static_cast<double>(count_);
      if (taken >= least_time) break;
      count_ = 1 + static_cast<std::uint64_t>(static_cast<double>(count_) *
                                              std::min(10.0, 1.2 * least_time / taken));
    }
  }

  /// The seconds for one operation, or else the counter of that name.
  [[nodiscard]] double measure(const std::string& counter) const {
    const auto [t, seconds] = run();
    return counter.empty() ? seconds : t.counters.at(counter);
  }

 private:
  [[nodiscard]] std::pair<trial, double> run() const {
    trial t{count_, threads_, false};
    const double start = seconds_now();
    workload_.body(t);
    return {t, t.seconds.value_or(seconds_now() - start) / static_cast<double>(count_)};
  }

  const workload& workload_;
  std::size_t threads_;
  std::uint64_t count_;
};

/// The median of some ratios, and the range of the middle half of them.
struct spread_ratio {
  double middle;
  double low;
  double high;
};

/// Moves this thread to the first or the second of its cores, and leaves it free to move on.
inline void visit_core([[maybe_unused]] int index) {
#ifdef __linux__
  cpu_set_t all;
  if (sched_getaffinity(0, sizeof all, &all) != 0) return;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &all) == 0 || index-- != 0) continue;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    sched_setaffinity(0, sizeof one, &one);
    sched_setaffinity(0, sizeof all, &all);
  }
#endif
}

/// A round runs the two workloads in turn from each of so many cores, and gives the geometric mean.
inline spread_ratio take_turns(const runner& measured, const runner& baseline,
                               const std::string& counter, int rounds, int cores) {
  std::vector<double> ratios(rounds, 1);
  for (double& ratio : ratios) {
    for (int core = 0; core < cores; ++core) {
      visit_core(core);
      const double unit = baseline.measure(counter);
      visit_core(core);
      ratio *= std::pow(measured.measure(counter) / unit, 1.0 / cores);
    }
  }
  std::ranges::sort(ratios);
  const std::size_t quarter = ratios.size() / 4;
  return {median(ratios), ratios[quarter], ratios[ratios.size() - 1 - quarter]};
}

}  // namespace bench
