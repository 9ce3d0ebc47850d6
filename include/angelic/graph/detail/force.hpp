#pragma once

// The step evaluator: moves one node towards a head, as far as a little fuel goes.

#include <angelic/graph/detail/failure.hpp>
#include <angelic/graph/detail/foreign.hpp>
#include <angelic/graph/detail/ref.hpp>

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <new>
#include <thread>
#include <utility>

namespace angelic::detail {

/// Why `force` returned.
enum class status : std::uint8_t {
  done,       // the node is final
  paused,     // out of fuel, or interrupted
  deep,       // `meter::blocker` is needed first, and lies too deep to reach from here
  race,       // `meter::blocker` is a race between the sides of `meter::contest`
  foreign,    // `meter::awaited` has no result yet
  resting,    // a needed node rests until `meter::rest_until`
  busy,       // another evaluator is stepping a needed node
  knot,       // a `rec` variable is needed before its definition has a head
  cyclic,     // inside `force` only: this evaluator holds the node already
  forwarded,  // inside `force` only: a tail call made another
};

/// A step costs one unit of fuel, and a tail call this many more. Every loop makes tail calls, so
/// a loop whose steps grow dearer meets the clock after few of them.
inline constexpr int tail_call_fuel = 15;

/// `force` recurses this deep at most. Longer chains go on a `work_list`.
inline constexpr int max_force_depth = 24;

inline constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

/// One evaluator's allowance, tallies and findings.
struct meter {
  int fuel = 0;
  std::atomic<bool> interrupted{false};  // only a request to return soon, so accesses are relaxed
  bool takes_ready_sides = true;         // whether a race with an evaluated side is decided at once
  std::int64_t rested_by = never;        // nodes that rest beyond this time are not entered
  std::int64_t stamp = 0;                // nodes left unfinished rest at least until this time

  std::uint64_t steps = 0;
  std::array<std::uint64_t, 2> wins{};
  std::uint64_t lost_races = 0;

  ref blocker;
  ref contest;
  std::shared_ptr<foreign_work> awaited;
  std::int64_t rest_until = 0;

  [[nodiscard]] bool must_pause() const noexcept {
    return fuel <= 0 || interrupted.load(std::memory_order_relaxed);
  }
};

/// The exclusive right to step a suspended node, given up on destruction.
class claim {
 public:
  /// Acquire: we see what the previous holder did to the node.
  static bool take(node* n, tag& seen) noexcept {
    return n->state.compare_exchange_strong(seen, tag::busy, std::memory_order_acquire);
  }

  static bool can_take(tag t) noexcept { return !is_final(t) && t < tag::knot; }

  claim(node* n, tag state, const claim* outer = nullptr) noexcept
      : state(state), node_(n), outer_(outer) {}
  claim(const claim&) = delete;
  claim& operator=(const claim&) = delete;
  /// Release: publishes `first`, and with it everything that the step built.
  ~claim() { node_->state.store(state, std::memory_order_release); }

  static bool is_held(const node* n, const claim* chain) noexcept {
    while (chain != nullptr && chain->node_ != n) chain = chain->outer_;
    return chain != nullptr;
  }

  /// Replaces the node's computation with `result`, whose reference it takes.
  [[gnu::always_inline]] void resolve(node* result) noexcept {
    node* head = try_head(result);
    if (head != nullptr && head != result) {
      retain(head);
      release(std::exchange(result, head));
    }
    state = head != nullptr ? tag::done : tag::forward;
    if (node* old = std::exchange(node_->first, result)) release(old);
  }

  /// The same, for a node whose closure has not been run.
  void resolve_unrun(node* result) noexcept {
    if (const code* ops = std::exchange(node_->ops, nullptr)) ops->drop(node_);
    resolve(result);
  }

  tag state;  // what the node will be once the claim is given up

 private:
  node* node_;
  const claim* outer_;
};

inline node* side_of(const node* amb, int side) noexcept {
  return side == 0 ? amb->first : amb->second;
}

/// The side of an Amb that has a value already, or -1.
inline int ready_side(const node* amb) noexcept {
  if (has_value(amb->first)) return 0;
  return has_value(amb->second) ? 1 : -1;
}

inline bool has_failed(node* n) noexcept {
  const node* head = try_head(n);
  return head != nullptr && tag_of(head) == tag::failed;
}

inline bool is_lost(const node* amb) noexcept {
  return has_failed(amb->first) && has_failed(amb->second);
}

/// Makes `winner` the value of `race`, unless it has one. Says whether it did.
inline bool settle(node* race, node* winner) noexcept {
  for (;;) {
    tag seen = state_of(race);
    if (is_final(seen)) return false;
    if (seen == tag::race && claim::take(race, seen)) break;
    std::this_thread::yield();  // its Amb is evaluated, so nobody holds it for a whole step
  }
  claim(race, tag::race).resolve(retain(winner));
  return true;
}

/// Decides a claimed race if it can be decided without a step.
inline status decide(node* race, node* amb, claim& held, meter& m) {
  if (tag_of(amb) != tag::amb) {
    held.resolve(make_failure(std::make_exception_ptr(mismatch("Amb", amb))).take());
  } else if (const int side = m.takes_ready_sides ? ready_side(amb) : -1; side >= 0) {
    ++m.wins[side];
    held.resolve(retain(side_of(amb, side)));
  } else if (is_lost(amb)) {
    held.resolve(
        make_failure({{}, ref::share(head_of(amb->first)), ref::share(head_of(amb->second))})
            .take());
    ++m.lost_races;
  } else {
    m.blocker = ref::share(race);
    m.contest = ref::share(amb);
    return status::race;
  }
  return status::done;
}

[[gnu::noinline]] inline bool collect_foreign(node* n, claim& held, meter& m) {
  ref result = foreign_node::of(n)->result();
  if (!result) {
    m.awaited = foreign_node::of(n);
    return false;
  }
  held.resolve_unrun(result.take());
  return true;
}

/// Runs a claimed thunk's callable. Lack of memory says nothing about the thunk's value, so it
/// passes through and leaves the thunk as it was.
[[gnu::always_inline]] inline void run_step(node* n, node* argument, claim& held, meter& m) {
  node* dependency = n->first;
  ++m.steps;
  --m.fuel;
  try {
    if (node* result = n->ops->run(n, argument)) [[likely]] {
      n->ops = nullptr;
      held.resolve(result);
    } else if (dependency != nullptr) {
      release(dependency);  // a coroutine has suspended, and put what it awaits in `first`
    }
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    held.resolve_unrun(make_failure(std::current_exception()).take());
  }
}

inline void rest(node* n, std::int64_t until) noexcept {
  auto& rest_until = static_cast<suspension*>(n)->rest_until;
  if (rest_until.load(std::memory_order_relaxed) < until) {
    rest_until.store(until, std::memory_order_relaxed);
  }
}

/// How the caller of `force` holds the node.
enum class holding : std::uint8_t {
  shared,
  alone,      // nobody else can reach it, so claiming it is free
  tail_call,  // alone, by a forward that will take over its tail calls
};

/// Steps `n` and what it needs. A node that waits stays claimed while its dependency is stepped,
/// which keeps the dependency alive and delays nobody. No claim outlives the call.
inline status force(node* n, meter& m, holding how, const claim* outer = nullptr, int depth = 0) {
  tag seen = state_of(n);
  if (!claim::can_take(seen)) {
    if (is_final(seen)) return status::done;
    if (seen == tag::knot) return status::knot;
    return claim::is_held(n, outer) ? status::cyclic : status::busy;
  }
  if (const auto until = static_cast<suspension*>(n)->rest_until.load(std::memory_order_relaxed);
      until > m.rested_by) {
    m.rest_until = until;
    return status::resting;
  }
  if (depth >= max_force_depth && how != holding::tail_call) [[unlikely]] {
    m.blocker = ref::share(n);
    return status::deep;
  }
  if (how == holding::shared && !claim::take(n, seen)) {
    return is_final(seen) ? status::done : status::busy;
  }

  claim held(n, seen, outer);
  status outcome = status::done;
  while (held.state != tag::done) {
    if (held.state == tag::forward && how == holding::tail_call) return status::forwarded;

    node* dependency = n->first;
    node* argument = dependency != nullptr ? try_head(dependency) : nullptr;
    if (dependency != nullptr && argument == nullptr) {
      holding inner = is_unique(dependency) ? holding::alone : holding::shared;
      if (held.state == tag::forward) {
        if (inner == holding::alone) {
          inner = holding::tail_call;
        } else {
          request_merge(dependency);  // or a loop would grow by a node whenever it changes thread
        }
      }
      outcome = force(dependency, m, inner, &held, depth + 1);
      if (outcome == status::done) {
        argument = head_of(dependency);
      } else if (outcome == status::forwarded) {
        n->first = std::exchange(dependency->first, nullptr);
        release(dependency);
        continue;
      } else if (outcome == status::cyclic) {
        argument = self_dependence_node();
      } else {
        break;
      }
    }

    outcome = status::done;
    if (held.state == tag::forward || (argument != nullptr && tag_of(argument) == tag::failed)) {
      held.resolve_unrun(retain(argument));
    } else if (held.state == tag::thunk) [[likely]] {
      if (m.must_pause()) {
        outcome = status::paused;
        break;
      }
      run_step(n, argument, held, m);
      if (held.state != tag::done) m.fuel -= tail_call_fuel;
    } else if (held.state == tag::race) {
      outcome = decide(n, argument, held, m);
      break;
    } else if (!collect_foreign(n, held, m)) {
      outcome = status::foreign;
      break;
    }
  }
  if (outcome != status::done) rest(n, m.stamp);
  return outcome;
}

/// Makes `n` and what it waits for rest until the given time.
inline void rest_chain(node* n, std::int64_t until, int depth = 0) noexcept {
  tag seen = state_of(n);
  if (depth > max_force_depth || !claim::can_take(seen) || !claim::take(n, seen)) return;
  const claim held(n, seen);
  rest(n, until);
  if (n->first != nullptr) rest_chain(n->first, until, depth + 1);
}

}  // namespace angelic::detail
