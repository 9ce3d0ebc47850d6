#pragma once

// The step evaluator: moves one node towards a head, as far as its meter allows.

#include <angelic/graph/detail/step/choice.hpp>
#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/graph/detail/step/meter.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <new>
#include <utility>

namespace angelic::detail {

/// Why `force` returned.
enum class status : std::uint8_t {
  done,      // the node is final
  paused,    // the meter allows no further step
  stripped,  // see `interruption`: the caller may no longer touch even the goal
  deep,      // `meter::blocker` is needed first, and lies too deep to reach from here
  race,      // `meter::blocker` is a race between the sides of `meter::contest`
  foreign,   // `meter::awaited` has no result yet
  resting,   // a needed node rests until `meter::rest_until`
  busy,      // another evaluator is stepping a needed node
  knot,      // a `rec` variable is needed before its definition has a head
  cyclic,    // inside `force` only: this evaluator holds the node already
};

/// `force` claims this many nodes at most. Longer chains go on a `work_list`.
inline constexpr std::size_t max_force_depth = 24;

/// The value of a race, if it can be told without a step; otherwise null.
ANGELIC_INLINE node* decide(node* race, node* amb, meter& m) {
  if (tag_of(amb) != tag::amb) [[unlikely]]
    return mismatch_failure("Amb", amb).take();
  if (const std::size_t side = m.takes_ready_sides ? ready_side(amb) : no_side; side != no_side) {
    ++m.wins[side];
    return retain(side_of(amb, side));
  }
  if (const std::size_t side = failed_side(amb); side != no_side) {
    return make_survivor(amb, side).take();
  }
  m.blocker = ref::share(race);
  m.contest = ref::share(amb);
  return nullptr;
}

/// The value of a survivor whose side has come to `head`.
ANGELIC_NOINLINE inline node* conclude_survivor(node* n, node* head, meter& m) {
  const forfeits& others = survivor_node::of(n);
  ref result = ref::share(head);
  if (tag_of(head) == tag::failed) {
    result = others.with(head);
    m.lost_races += others.walkovers[0] + others.walkovers[1];
  } else {
    m.wins[0] += others.walkovers[0];
    m.wins[1] += others.walkovers[1];
  }
  drop_closure(n);
  return result.take();
}

/// Takes out a dependency that only `n` holds, and that only passes a value on.
ANGELIC_NOINLINE inline void bypass(node* n, node* dependency) {
  if (tag_of(dependency) == tag::survivor) {
    survivor_node::of(n).absorb(survivor_node::of(dependency));
    drop_closure(dependency);
  }
  n->first = dependency->first;
  deallocate(dependency);
}

/// The result of foreign work, if there is one yet; otherwise null.
ANGELIC_NOINLINE inline node* collect_foreign(node* n, meter& m) {
  ref result = foreign_node::of(n).work->result();
  if (!result) {
    m.awaited = foreign_node::of(n).work;
    return nullptr;
  }
  drop_closure(n);
  return result.take();
}

/// Runs a claimed thunk's callable. Null means that a coroutine has suspended, and has put what it
/// awaits in `first`. Lack of memory says nothing about the thunk's value, so it passes through and
/// leaves the thunk as it was.
ANGELIC_INLINE node* run_step(node* n, node* argument) {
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

/// Whether a node that only we can reach is a thunk whose step may run now, and if so on what.
ANGELIC_INLINE bool can_step(node* n, node*& argument) noexcept {
  if (tag_of(n) != tag::thunk || rests_until(n) != 0) return false;
  argument = n->first != nullptr ? try_head(n->first) : nullptr;
  return n->first == nullptr || (argument != nullptr && tag_of(argument) != tag::failed);
}

/// A line of claimed nodes, each waiting for the next. A waiting node stays claimed while its
/// dependency is stepped, which keeps the dependency alive and delays nobody.
class claim_chain {
 public:
  ANGELIC_INLINE claim_chain(claim* storage, meter& m) noexcept
      : base_(storage), end_(storage), m_(m) {}
  claim_chain(const claim_chain&) = delete;
  claim_chain& operator=(const claim_chain&) = delete;
  ANGELIC_INLINE ~claim_chain() {
    if (end_ != base_) abandon({base_, end_}, m_.rested_by == 0);
  }

  [[nodiscard]] ANGELIC_INLINE bool is_empty() const noexcept { return end_ == base_; }
  [[nodiscard]] ANGELIC_INLINE claim& top() const noexcept { return end_[-1]; }

  /// Claims a suspended node. `status::done` means to go on, also if it has just become final.
  ANGELIC_INLINE status push(node* n, tag seen, bool is_alone) {
    if (seen >= tag::knot) [[unlikely]] {
      if (seen == tag::knot) return status::knot;
      return holds(base_, end_, n) ? status::cyclic : status::busy;
    }
    if (const std::int64_t until = rests_until(n); until > m_.rested_by) [[unlikely]] {
      m_.rest_until = until;
      if (until > end_of_time && m_.rested_by != 0) end_rest(n);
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

  ANGELIC_INLINE void push_alone(node* n, tag state) noexcept { *end_++ = {n, state, true}; }

  /// Gives up the only claim, for the caller to take up again at once.
  ANGELIC_INLINE void hand_back() noexcept {
    unclaim(top().n, top().state);
    --end_;
  }

  /// Runs the top node's callable, and then those of its waiters while each gives a value and the
  /// meter allows. `status::done` means to go on.
  ANGELIC_INLINE status step(node* argument) {
    const bool is_watched = m_.interrupt.watched_as != interruption::phase::between_steps;
    for (node* dependency = top().n->first;;) {
      if (!m_.may_step() || (is_watched && !m_.interrupt.enter_step({base_, end_}))) [[unlikely]]
        return status::paused;
      ++m_.steps;
      node* result = nullptr;
      try {
        result = run_step(top().n, argument);
      } catch (...) {
        if (is_watched) leave_step();
        throw;
      }
      if (dependency != nullptr && drop(dependency)) dispose(dependency);
      const bool is_whole = !is_watched || leave_step();
      const tag seen = result != nullptr ? state_of(result) : tag::thunk;
      if (seen < tag::failed && can_splice()) [[likely]] {
        splice(result);
        if (top().state != tag::thunk) return status::done;
        argument = dependency = result;
        continue;
      }
      if (!is_final(seen)) m_.count_tail_call();
      if (result != nullptr && can_splice() && is_unique(result) && can_step(result, argument)) {
        splice(result);
        push_alone(result, tag::thunk);
        dependency = result->first;
        continue;
      }
      if (result != nullptr) resolve(result);
      return is_whole ? status::done : status::stripped;
    }
  }

  /// Replaces the top node's computation with `result`, whose reference it takes. A node that only
  /// its waiter can see gives way to its result, which is why tail calls take no space.
  ANGELIC_INLINE void resolve(node* result) noexcept {
    if (can_splice()) return splice(result);
    node* n = top().n;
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
  [[nodiscard]] ANGELIC_INLINE bool can_splice() const noexcept {
    return top().is_alone && end_ - 1 != base_;
  }

  ANGELIC_INLINE void splice(node* result) noexcept {
    deallocate((--end_)->n);
    top().n->first = result;
  }

  ANGELIC_INLINE bool leave_step() noexcept {
    if (m_.interrupt.leave_step()) [[likely]]
      return true;
    base_ = end_ - 1;
    return false;
  }

  ANGELIC_NOINLINE static bool holds(claim* from, claim* to, const node* n) noexcept {
    while (from != to && from->n != n) ++from;
    return from != to;
  }

  claim* base_;
  claim* end_;
  meter& m_;
};

/// The value of a claimed node that needs no step, or null if it has to wait. `argument` is the
/// head of its dependency.
ANGELIC_INLINE node* pass_on(node* n, tag state, node* argument, meter& m) {
  if (state == tag::foreign) return collect_foreign(n, m);
  if (state == tag::survivor) return conclude_survivor(n, argument, m);
  if (state == tag::race && tag_of(argument) != tag::failed) return decide(n, argument, m);
  drop_closure(n);
  return retain(argument);
}

/// Steps `goal` and what it needs. `is_alone` says that the caller holds the only reference.
/// No claim outlives the call.
ANGELIC_NOINLINE inline status force(node* goal, meter& m, bool is_alone = false) {
  const tag first_seen = state_of(goal);
  if (is_final(first_seen)) return status::done;
  std::array<claim, max_force_depth> storage;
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
        if (is_only_ours && (seen == tag::forward || (seen == tag::survivor && state == seen)))
            [[unlikely]] {
          bypass(n, dependency);
          continue;
        }
        // Or else a loop would grow by a node whenever it changes thread.
        if (!is_only_ours && (state == tag::forward || state == tag::survivor)) {
          request_merge(dependency);
        }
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

    if (state == tag::thunk && !is_bottom) [[likely]] {
      if (const status s = chain.step(argument); s != status::done) [[unlikely]]
        return s;
    } else if (node* result = pass_on(n, state, argument, m)) {
      chain.resolve(result);
      if (dependency != nullptr && drop(dependency)) destroy(dependency);
    } else {
      return state == tag::race ? status::race : status::foreign;
    }
  }
  return status::done;
}

/// `force`, with short cuts for the commonest cases: a head, and a thunk of our own that needs one
/// step.
ANGELIC_INLINE status force_quickly(node* goal, meter& m, bool is_alone) {
  if (is_final(state_of(goal))) return status::done;
  if (node* argument = nullptr; is_alone && can_step(goal, argument)) [[likely]] {
    claim only{};
    claim_chain chain(&only, m);
    chain.push_alone(goal, tag::thunk);
    const status outcome = chain.step(argument);
    if (outcome != status::done || chain.is_empty()) [[likely]]
      return outcome;
    chain.hand_back();
  }
  return force(goal, m, is_alone);
}

}  // namespace angelic::detail
