#pragma once

// A race, described once, so that Angelic and each peer do the same work.

#include <algorithm>
#include <atomic>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <future>
#include <string>
#include <vector>

#include "harness.hpp"

namespace bench {

using answer = std::uint64_t;

/// The unit of work is one round of a linear congruential generator.
inline constexpr answer multiplier = 6364136223846793005;

inline answer churn(answer x, std::uint64_t rounds) {
  for (; rounds > 0; --rounds) {
    x = x * multiplier + 1;
    asm volatile("" : "+r"(x));  // or the compiler could merge rounds
  }
  return x;
}

/// What `churn` gives, by repeated squaring.
inline answer churned(answer x, std::uint64_t rounds) {
  for (answer a = multiplier, c = 1; rounds > 0; rounds /= 2, c *= a + 1, a *= a) {
    if (rounds % 2 == 1) x = x * a + c;
  }
  return x;
}

/// How many rounds take so long on this machine.
inline std::uint64_t rounds_in(std::chrono::nanoseconds time) {
  static const double seconds_per_round = [] {
    constexpr int rounds = 100'000;
    double best = 1;
    for (int i = 0; i < 30; ++i) {
      const double start = seconds_now();
      churn(i, rounds);
      best = std::min(best, seconds_now() - start);
    }
    return best / rounds;
  }();
  return static_cast<std::uint64_t>(std::chrono::duration<double>(time).count() /
                                    seconds_per_round);
}

/// Times how long a loser goes on after a win. The winner holds back until it has seen the loser
/// run beside it, because a loser that is not running has nothing to stop.
struct finish_line {
  static constexpr double patience = 0.005;

  /// After each of the winner's slices, with `loser_seen` from before it. Says whether it has won.
  bool cross(double loser_before) {
    const double now = seconds_now();
    if (first_look == 0) first_look = now;
    slices_side_by_side = loser_seen != loser_before ? slices_side_by_side + 1 : 0;
    if (!was_parallel() && now - first_look < patience) return false;
    won = now;
    return true;
  }
  [[nodiscard]] bool was_parallel() const { return slices_side_by_side >= 3; }

  std::atomic<double> loser_seen = 0;
  double won = 0;
  double first_look = 0;
  int slices_side_by_side = 0;
};

/// A computation in slices. Between two slices it can be paused or stopped.
struct branch {
  /// Works for one slice, and says whether `state` is now the answer.
  bool advance() {
    const double loser_before = line != nullptr ? line->loser_seen.load() : 0;
    const std::uint64_t rounds = endless ? slice : std::min(left, slice);
    state = churn(state, rounds);
    if (!endless) left -= rounds;
    if (line == nullptr) return is_ready();
    if (endless) line->loser_seen = seconds_now();
    return is_ready() && cross(loser_before);
  }

  [[nodiscard]] bool is_ready() const { return !endless && left == 0; }

  answer state = 0;
  std::uint64_t left = 0;
  std::uint64_t slice = 0;
  bool endless = false;
  finish_line* line = nullptr;

 private:
  bool cross(double loser_before) {
    churn(state, slice);  // gives the loser time to show itself
    return line->cross(loser_before);
  }
};

inline constexpr std::chrono::microseconds slice_time{10};

/// Has an answer after so much work.
inline branch lasting(std::chrono::nanoseconds time) {
  return {.left = rounds_in(time), .slice = rounds_in(slice_time)};
}

inline branch ready() { return lasting({}); }

/// Never has an answer, and does so much work in each slice.
inline branch loop(std::chrono::nanoseconds slice = {}) {
  return {.slice = rounds_in(slice), .endless = true};
}

struct race {
  std::vector<branch> branches;
  bool nested = false;  ///< a || (b || (c || …)), and not one choice among all

  /// If 0, races follow each other inside one running task. Otherwise the calling thread starts so
  /// many at once, each on its own, and waits for their futures.
  std::size_t at_once = 0;

  std::vector<answer> answers{};

  /// Gives each branch a start of its own, and works out the answers that may come back.
  void prepare() {
    answer seed = 0;
    for (branch& b : branches) {
      b.state = ++seed;
      if (!b.endless) answers.push_back(churned(b.state, b.left));
    }
  }

  void verify(answer given) const {
    check(std::find(answers.begin(), answers.end(), given) != answers.end(),
          "the result is not that of any branch");
  }
};

/// Runs `t.count` races in batches. `start()` begins one and returns its future.
template <std::invocable Start>
void run_from_outside(const race& r, const trial& t, Start start) {
  std::vector<std::future<answer>> results;
  const std::uint64_t batch = std::max<std::size_t>(r.at_once, 1);
  for (std::uint64_t left = t.count; left > 0; results.clear()) {
    for (; left > 0 && results.size() < batch; --left) results.push_back(start());
    for (auto& result : results) r.verify(result.get());
  }
}

/// One way to run races.
struct contender {
  std::string name;

  /// Runs `count` races and verifies them. When it returns, every loser has stopped.
  void (*run)(const race&, const trial&);

  /// Whether its users would run such a race this way.
  bool (*suits)(const race&);

  std::size_t threads = each_thread_count;
};

std::vector<contender> peers();

}  // namespace bench
