#pragma once

// What passes between `force`, its caller, and a thread that wants it to stop.

#include <angelic/graph/detail/step/choice.hpp>
#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/foreign.hpp>

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <thread>

namespace angelic::detail {

inline constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();
inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// One of a line of claimed nodes, each waiting for the next.
struct claim {
  node* n;
  tag state;      // what it will be once the claim is given up
  bool is_alone;  // only the one before it, or the caller, can reach it; so it is not marked
};

/// Gives up claims, innermost first: once a node is given up, another thread may free what it
/// waited for.
ANGELIC_NOINLINE inline void abandon(std::span<const claim> line, bool outlasted_sprint) noexcept {
  for (std::size_t i = line.size(); i-- > 0;) {
    if (outlasted_sprint) rest(line[i].n, 1);
    unclaim(line[i].n, line[i].state);
  }
}

/// Lets another thread stop an evaluator. A step cannot be stopped, but while a watched one runs,
/// the evaluator can be *stripped*: it keeps the node that it is stepping, and loses its claims on
/// those that wait for it, and the right to touch anything else.
class interruption {
 public:
  enum class phase : std::uint8_t {
    between_steps,
    in_step,
    in_sprint,
    barred,
    stripping,
    stripped
  };

  /// What the evaluator's steps count as; `between_steps` if they are not watched.
  phase watched_as = phase::between_steps;

  /// If not, a request that comes just as a step begins may be lost, which is cheaper to allow
  /// where it would be repeated.
  bool is_exact = false;

  /// Relaxed: only a request to return soon.
  [[nodiscard]] bool is_requested() const noexcept {
    return phase_.load(std::memory_order_relaxed) != phase::between_steps;
  }

  /// Says whether the step of the last node in `line` may begin.
  /// Release: hands the line, and all that the evaluator has written, to whoever strips it.
  ANGELIC_INLINE bool enter_step(std::span<const claim> line) noexcept {
    first_ = line.data();
    last_ = &line.back();
    if (!is_exact) [[likely]] {
      phase_.store(watched_as, std::memory_order_release);
      return true;
    }
    phase seen = phase::between_steps;
    return phase_.compare_exchange_strong(seen, watched_as, std::memory_order_release,
                                          std::memory_order_relaxed);
  }

  /// False if the evaluator has been stripped. Relaxed: if not, nobody has touched anything.
  ANGELIC_INLINE bool leave_step() noexcept {
    phase seen = watched_as;
    if (phase_.compare_exchange_strong(seen, phase::between_steps, std::memory_order_relaxed))
        [[likely]]
      return true;
    // Acquire: the other thread has finished with the line, which lives on our stack.
    while (phase_.load(std::memory_order_acquire) != phase::stripped) std::this_thread::yield();
    return false;
  }

  /// For one other thread at a time: bars further steps, or else strips the evaluator, and says
  /// whether it did the latter. It drops no reference.
  bool request(bool only_in_sprint) noexcept {
    for (phase seen = phase::between_steps;;) {
      if (seen >= phase::barred || (seen == phase::in_step && only_in_sprint)) return false;
      const phase next = seen == phase::between_steps ? phase::barred : phase::stripping;
      // Acquire: pairs with `enter_step`.
      if (!phase_.compare_exchange_weak(seen, next, std::memory_order_acquire)) continue;
      if (next == phase::stripping) strip();
      return next == phase::stripping;
    }
  }

  /// For the evaluator, while nobody can call `request`.
  void reset() noexcept { phase_.store(phase::between_steps, std::memory_order_relaxed); }

  /// For an evaluator that has been stripped: drops the node that it was left with.
  void let_go() noexcept { kept_ = {}; }

 private:
  void strip() noexcept {
    node* stepping = last_->n;
    kept_ = ref::share(stepping);
    stepping->state.store(tag::busy, std::memory_order_relaxed);  // published by what follows
    rest(stepping, 1);
    abandon({first_, last_}, true);
    phase_.store(phase::stripped, std::memory_order_release);
  }

  std::atomic<phase> phase_{phase::between_steps};
  const claim* first_ = nullptr;
  const claim* last_ = nullptr;
  ref kept_;
};

/// One evaluator's allowance, tallies and findings.
class meter {
 public:
  meter() = default;
  meter(const meter&) = delete;
  meter& operator=(const meter&) = delete;
  virtual ~meter() = default;

  // A step begins only if nobody interrupts, and `steps` is below the checkpoint or `renew` agrees.
  std::uint64_t checkpoint = 0;
  // Running out of these brings the checkpoint forward. Every loop makes tail calls, so a loop
  // whose steps grow slower comes to a checkpoint after few of them.
  int tail_calls_left = 0;
  interruption interrupt;

  bool takes_ready_sides = true;   // whether a race with an evaluated side is decided at once
  std::int64_t rested_by = never;  // nodes that rest beyond this are not entered; 0 in a sprint

  std::uint64_t steps = 0;
  side_counts wins{};
  std::uint64_t lost_races = 0;

  ref blocker;
  ref contest;
  std::shared_ptr<foreign_work> awaited;
  std::int64_t rest_until = 0;

  ANGELIC_INLINE bool may_step() noexcept {
    if (interrupt.is_requested()) [[unlikely]]
      return false;
    return steps < checkpoint || renew();
  }

  ANGELIC_INLINE void count_tail_call() noexcept {
    if (--tail_calls_left <= 0) checkpoint = 0;
  }

 private:
  /// May move the checkpoint. Says whether there is to be another step.
  virtual bool renew() noexcept { return false; }
};

}  // namespace angelic::detail
