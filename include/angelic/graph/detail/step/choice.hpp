#pragma once

// The nodes that stand for a choice: a race, and what is left of one whose other side has failed.

#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/graph/detail/step/thunk.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

namespace angelic::detail {

/// A count for each side of a race.
using side_counts = std::array<std::uint64_t, 2>;

/// Where the running step counts its wins; null unless its ready sides win at once.
ANGELIC_VISIBLE inline constinit thread_local side_counts* ready_wins = nullptr;

/// Whether the running step may toss a coin: not under a seed, nor in the enumerator.
ANGELIC_VISIBLE inline constinit thread_local bool may_toss = false;

/// Sets both for a scope.
class ready_wins_scope {
 public:
  ready_wins_scope(side_counts* wins, bool tosses) noexcept
      : outer_(std::exchange(ready_wins, wins)), outer_tosses_(std::exchange(may_toss, tosses)) {}
  ready_wins_scope(const ready_wins_scope&) = delete;
  ready_wins_scope& operator=(const ready_wins_scope&) = delete;
  ~ready_wins_scope() {
    ready_wins = outer_;
    may_toss = outer_tosses_;
  }

 private:
  side_counts* outer_;
  bool outer_tosses_;
};

inline constexpr std::size_t no_side = 2;

ANGELIC_INLINE node* side_of(const node* amb, std::size_t side) noexcept {
  return side == 0 ? amb->first : amb->second;
}

ANGELIC_INLINE bool is_ready(node* side) noexcept {
  const node* head = poll_head(side);
  return head != nullptr && tag_of(head) != tag::failed;
}

/// The side of an Amb that has a value already, or `no_side`.
ANGELIC_INLINE std::size_t ready_side(const node* amb) noexcept {
  return is_ready(amb->first) ? 0 : is_ready(amb->second) ? 1 : no_side;
}

/// A side of an Amb that has failed, or `no_side`.
inline std::size_t failed_side(const node* amb) noexcept {
  if (has_failed(amb->first)) return 0;
  return has_failed(amb->second) ? 1 : no_side;
}

ANGELIC_INLINE ref make_race(ref&& amb) {
  node* n = allocate<suspension>(tag::race);
  n->first = amb.take();
  n->ops = nullptr;
  return ref::adopt(n);
}

/// A race, or its winner if the running extraction would pick that without a step.
ANGELIC_INLINE ref make_choice(ref&& amb) {
  side_counts* wins = ready_wins;
  const std::size_t side =
      wins != nullptr && state_of(amb.or_bottom()) == tag::amb ? ready_side(amb.get()) : no_side;
  if (side == no_side) return make_race(std::move(amb));
  ++(*wins)[side];
  if (!is_unique(amb.get())) return ref::share(side_of(ref(std::move(amb)).get(), side));
  node* const decided = amb.take();
  node* const loser = side_of(decided, 1 - side);
  ref winner = ref::adopt(side_of(decided, side));
  deallocate(decided);
  if (drop(loser)) dispose(loser);
  return winner;
}

/// The same for two sides, which then need no Amb.
ANGELIC_INLINE ref make_choice(ref&& a, ref&& b) {
  side_counts* wins = ready_wins;
  const std::size_t side = wins == nullptr           ? no_side
                           : is_ready(a.or_bottom()) ? 0
                           : is_ready(b.or_bottom()) ? 1
                                                     : no_side;
  if (side == no_side) return make_race(make_binary(tag::amb, std::move(a), std::move(b)));
  ++(*wins)[side];
  const ref loser = std::move(side == 0 ? b : a);
  return std::move(side == 0 ? a : b);
}

/// If `n` is a race whose Amb is there, and neither of whose sides is final, calls `f` with that
/// Amb and returns true. It drops no reference, and so runs no destructor.
template <std::invocable<const node*> F>
bool with_unfinished_amb(node* n, F f) {
  const brief_claim held(n, tag::race);
  const node* amb = held ? try_head(n->first) : nullptr;
  if (amb == nullptr || tag_of(amb) != tag::amb || try_head(amb->first) != nullptr ||
      try_head(amb->second) != nullptr) {
    return false;
  }
  f(amb);
  return true;
}

/// The failed sides of one or more nested races, around the one side that is left.
class forfeits {
 public:
  forfeits(node* amb, std::size_t failed) noexcept {
    reasons_[failed] = ref::share(head_of(side_of(amb, failed)));
    walkovers[1 - failed] = 1;
  }

  /// Takes in those of the next race inwards. If it throws, nothing has changed.
  ANGELIC_COLD void absorb(const forfeits& inner) {
    const bool adds =
        adds_to(reasons_[0], inner.reasons_[0]) || adds_to(reasons_[1], inner.reasons_[1]);
    if (adds && kept_ < max_reasons) {
      reasons_ = {both(reasons_[0], inner.reasons_[0]), both(inner.reasons_[1], reasons_[1])};
      kept_ += inner.kept_;
    }
    walkovers[0] += inner.walkovers[0];
    walkovers[1] += inner.walkovers[1];
  }

  /// Why the races are lost, given the failure of the side that was left.
  [[nodiscard]] ANGELIC_COLD ref with(node* last) const {
    ref middle = ref::share(last);
    if (reasons_[0]) middle = make_failure({{}, reasons_[0], std::move(middle)});
    if (reasons_[1]) middle = make_failure({{}, std::move(middle), reasons_[1]});
    return middle;
  }

  /// How many of the races each side wins, if the one that is left arrives.
  side_counts walkovers{};

 private:
  /// An endless search must not keep the exception of every candidate.
  static constexpr std::uint32_t max_reasons = 10'000;

  static bool adds_to(const ref& old, const ref& more) noexcept {
    return more && more.get() != old.get();
  }

  ANGELIC_COLD static ref both(const ref& left, const ref& right) {
    if (!adds_to(left, right)) return left;
    return left ? make_failure({{}, left, right}) : right;
  }

  std::array<ref, 2> reasons_;  // to the left and to the right; either may be empty
  std::uint32_t kept_ = 1;
};

using survivor_node = with_payload<suspension, forfeits>;

/// What a race comes to once one side has failed: the other, which alone it keeps alive.
ANGELIC_NOINLINE inline ref make_survivor(node* amb, std::size_t failed) {
  static constexpr code table{nullptr, &survivor_node::drop};
  ref other = ref::share(side_of(amb, 1 - failed));
  return survivor_node::make(tag::survivor, &table, &other, amb, failed);
}

/// `failed`, with the failed sides of the races that `n` waits for.
ANGELIC_COLD inline ref with_forfeits_behind(ref n, ref failed, std::set<const node*>& visited) {
  for (; n && visited.insert(n.get()).second; n = dependency_of(n.get())) {
    if (const brief_claim held(n.get(), tag::survivor); held) {
      failed = survivor_node::of(n.get()).with(failed.get());
    }
  }
  return failed;
}

}  // namespace angelic::detail
