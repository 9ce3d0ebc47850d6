#pragma once

// The step evaluator: moves one node towards a head, as far as a little fuel goes.

#include <angelic/graph/detail/heap/ref.hpp>
#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/step/foreign.hpp>

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <new>

#include <utility>

namespace angelic::detail {

/// Why `force` returned.
enum class status : std::uint8_t {
  done,     // the node is final
  paused,   // out of fuel, or interrupted
  deep,     // `meter::blocker` is needed first, and lies too deep to reach from here
  race,     // `meter::blocker` is a race between the sides of `meter::contest`
  foreign,  // `meter::awaited` has no result yet
  resting,  // a needed node rests until `meter::rest_until`
  busy,     // another evaluator is stepping a needed node
  knot,     // a `rec` variable is needed before its definition has a head
  cyclic,   // inside `force` only: this evaluator holds the node already

};

/// A step costs one unit of fuel, and a tail call this many more. Every loop makes tail calls, so
/// a loop whose steps grow dearer meets the clock after few of them.
inline constexpr int tail_call_fuel = 15;

/// `force` claims this many nodes at most. Longer chains go on a `work_list`.
inline constexpr int max_force_depth = 24;

inline constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

/// One evaluator's allowance, tallies and findings.
struct meter {
  int fuel = 0;
  std::atomic<bool> interrupted{false};  // only a request to return soon, so accesses are relaxed
  bool takes_ready_sides = true;         // whether a race with an evaluated side is decided at once
  std::int64_t rested_by =
      never;  // nodes that rest beyond this time are not entered; 0 in a sprint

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

inline bool has_failed(node* n) noexcept {
  const node* head = try_head(n);
  return head != nullptr && tag_of(head) == tag::failed;
}

inline bool is_lost(const node* amb) noexcept {
  return has_failed(amb->first) && has_failed(amb->second);
}

/// The value of a race, if it can be told without a step; otherwise null.
ANGELIC_INLINE node* decide(node* race, node* amb, meter& m) {
  if (tag_of(amb) != tag::amb) [[unlikely]]
    return mismatch_failure("Amb", amb).take();
  if (const int side = m.takes_ready_sides ? ready_side(amb) : -1; side >= 0) {
    ++m.wins[side];
    return retain(side_of(amb, side));
  }
  if (is_lost(amb)) {
    ref reasons =
        make_failure({{}, ref::share(head_of(amb->first)), ref::share(head_of(amb->second))});
    ++m.lost_races;
    return reasons.take();
  }
  m.blocker = ref::share(race);
  m.contest = ref::share(amb);
  return nullptr;
}

/// The result of foreign work, if there is one yet; otherwise null.
[[gnu::noinline]] inline node* collect_foreign(node* n, meter& m) {
  ref result = foreign_node::of(n)->result();
  if (!result) {
    m.awaited = foreign_node::of(n);
    return nullptr;
  }
  drop_closure(n);
  return result.take();
}

/// Runs a claimed thunk's callable. Null means that a coroutine has suspended, and has put what it
/// awaits in `first`. Lack of memory says nothing about the thunk's value, so it passes through and
/// leaves the thunk as it was.
ANGELIC_INLINE node* run_step(node* n, node* argument, meter& m) {
  ++m.steps;
  --m.fuel;
  try {
    return n->ops->run(n, argument);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    ref failed = make_failure(std::current_exception());
    drop_closure(n);
    return failed.take();
  }
}

/// A line of claimed nodes, each waiting for the next. A waiting node stays claimed while its
/// dependency is stepped, which keeps the dependency alive and delays nobody.
class claim_chain {
 public:
  struct link {
    node* n;
    tag state;      // what it will be once the claim is given up
    bool is_alone;  // only the link before it, or the caller, can reach it; so it is not marked
  };

  ANGELIC_INLINE claim_chain(link* storage, meter& m) noexcept
      : base_(storage), end_(storage), m_(m) {}
  claim_chain(const claim_chain&) = delete;
  claim_chain& operator=(const claim_chain&) = delete;
  ANGELIC_INLINE ~claim_chain() {
    if (end_ != base_) abandon(base_, end_, m_.rested_by == 0);
  }

  [[nodiscard]] ANGELIC_INLINE bool is_empty() const noexcept { return end_ == base_; }
  [[nodiscard]] ANGELIC_INLINE link& top() const noexcept { return end_[-1]; }

  /// Claims a suspended node. `status::done` means to go on, also if it has just become final.
  ANGELIC_INLINE status push(node* n, tag seen, bool is_alone) {
    if (seen >= tag::knot) [[unlikely]] {
      if (seen == tag::knot) return status::knot;
      return holds(base_, end_, n) ? status::cyclic : status::busy;
    }
    if (const std::int64_t until = rests_until(n); until > m_.rested_by) [[unlikely]] {
      m_.rest_until = until;
      return status::resting;
    }
    if (end_ == base_ + max_force_depth) [[unlikely]] {
      m_.blocker = ref::share(n);
      return status::deep;
    }
    if (!is_alone && !try_claim(n, seen)) [[unlikely]] {
      return is_final(seen) ? status::done : status::busy;
    }
    *end_++ = {n, seen, is_alone};
    return status::done;
  }

  /// Replaces the top node's computation with `result`, whose reference it takes. A node that only
  /// its waiter can see gives way to its result, which is why tail calls take no space.
  ANGELIC_INLINE void resolve(node* result) noexcept {
    node* n = top().n;
    if (top().is_alone && end_ - 1 != base_) [[likely]] {
      --end_;
      top().n->first = result;
      return deallocate(n);
    }
    n->ops = nullptr;
    node* head = try_head(result);
    n->first = head != nullptr ? head : result;
    if (head == nullptr) {
      top().state = tag::forward;
      return;
    }
    if (head != result) {
      retain(head);
      release(result);
    }
    unclaim(n, tag::done);
    --end_;
  }

 private:
  [[gnu::noinline]] static bool holds(link* from, link* to, const node* n) noexcept {
    while (from != to && from->n != n) ++from;
    return from != to;
  }

  /// Innermost first: once a node is given up, another thread may free what it waited for.
  [[gnu::noinline]] static void abandon(link* from, link* to, bool in_sprint) noexcept {
    while (to-- != from) {
      if (in_sprint) rest(to->n, 1);
      unclaim(to->n, to->state);
    }
  }

  link* base_;
  link* end_;
  meter& m_;
};

/// Steps `goal` and what it needs. `is_alone` says that the caller holds the only reference.
/// No claim outlives the call.
[[gnu::noinline]] inline status force(node* goal, meter& m, bool is_alone = false) {
  const tag first_seen = state_of(goal);
  if (is_final(first_seen)) return status::done;
  std::array<claim_chain::link, max_force_depth> storage;
  claim_chain chain(storage.data(), m);
  if (const status s = chain.push(goal, first_seen, is_alone); s != status::done) return s;

  while (!chain.is_empty()) {
    node* const n = chain.top().n;
    const tag state = chain.top().state;
    node* const dependency = n->first;
    node* argument = dependency;
    bool is_bottom = false;
    if (dependency != nullptr) {
      const tag seen = state_of(dependency);
      if (!is_final(seen)) {
        const bool is_only_ours = is_unique(dependency);
        // Its last other holder may have stepped it since we looked.
        if (is_only_ours && tag_of(dependency) != seen) [[unlikely]]
          continue;
        if (is_only_ours && seen == tag::forward) [[unlikely]] {
          n->first = dependency->first;
          deallocate(dependency);
          continue;
        }
        // Or else a loop would grow by a node whenever it changes thread.
        if (!is_only_ours && state == tag::forward) request_merge(dependency);
        const status s = chain.push(dependency, seen, is_only_ours);
        if (s == status::done) [[likely]]
          continue;
        if (s != status::cyclic) return s;
        argument = self_dependence_node();
      } else if (seen == tag::done) {
        argument = dependency->first;
      }
      is_bottom = tag_of(argument) == tag::failed;
    }

    node* result = nullptr;
    if (state == tag::thunk && !is_bottom) [[likely]] {
      if (m.must_pause()) [[unlikely]]
        return status::paused;
      result = run_step(n, argument, m);
      if (result == nullptr || !is_final(tag_of(result))) m.fuel -= tail_call_fuel;
    } else if (state == tag::forward || is_bottom) {
      drop_closure(n);
      result = retain(argument);
    } else {
      result = state == tag::race ? decide(n, argument, m) : collect_foreign(n, m);
      if (result == nullptr) return state == tag::race ? status::race : status::foreign;
    }
    if (result != nullptr) [[likely]]
      chain.resolve(result);
    if (dependency != nullptr && drop(dependency)) destroy(dependency);
  }
  return status::done;
}

}  // namespace angelic::detail
