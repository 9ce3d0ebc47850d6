#pragma once

// The tree of races: who waits for whom. A race may have several waiters, and may even wait for
// itself, so strictly it is a graph.

#include <angelic/detail/config.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace angelic::detail {

/// What a review adds up for a branch and everything that it waits for.
struct tally {
  double leaves = 0;  // that want to run
  double spent = 0;   // since the last review
  double rest = 0;    // how long until the first of those leaves has rested
};

struct race;

/// A line of evaluation: a root, or one side of a race. Its owner keeps it in place.
struct branch {
  enum class activity : std::uint8_t { waiting, ready, running };

  race* parent = nullptr;  // null for a root
  race* awaited = nullptr;
  std::size_t seat = 0;  // among the waiters of `awaited`
  bool is_out_of_level = false;
  activity doing = activity::waiting;

  std::int64_t pace = 1;         // how long its next turn is meant to be
  std::int64_t rests_until = 0;  // until then its rivals go first

  // The books of the rule of fairness.
  double spent = 0;      // since the last review
  double allowance = 0;  // until the next
  double used = 0;       // of the allowance
  double funding = 0;    // what the last review passed through it to `awaited`
  tally total;
  bool pays = false;  // whether that review went on from it to `awaited`
  std::uint64_t reviewed = 0;
  std::size_t root_index = 0;
  std::size_t queue_index = 0;

  /// A branch that wants to run counts as a leaf, even if it still holds on to a race.
  [[nodiscard]] bool wants_to_run() const noexcept { return doing != activity::waiting; }
};

struct race {
  std::array<branch*, 2> sides{};  // null once a side has dropped out
  std::vector<branch*> waiters;
  bool is_over = false;
  std::uint64_t level = 0;
  std::uint64_t searched = 0;

  // The books of the rule of fairness.
  double lead = 0;  // what the first side has had beyond its share; negative for the second
  double allowance = 0;
  double funding = 0;  // the sum of its payers'
  tally total;
  std::size_t payers = 0;
  std::size_t depth = 0;
  std::uint64_t reviewed = 0;
  bool is_under_review = false;
};

/// Keeps the links, and finds out which races no root needs any more. It never recurses.
///
/// Without a cycle, a race is needed if it has a waiter. Levels that rise along every link prove
/// that there is none, so the search for a root is made only while some link is out of level.
class race_links {
 public:
  ANGELIC_NOINLINE void link(branch& waiter, race& r) {
    r.waiters.push_back(&waiter);
    waiter.awaited = &r;
    waiter.seat = r.waiters.size() - 1;
    waiter.funding = 0;
    raise_levels(waiter);
  }

  /// Returns the race that the branch waited for, or null.
  ANGELIC_NOINLINE race* unlink(branch& waiter) noexcept {
    race* r = std::exchange(waiter.awaited, nullptr);
    if (r == nullptr) return nullptr;
    if (std::exchange(waiter.is_out_of_level, false)) --out_of_level_;
    r->waiters[waiter.seat] = r->waiters.back();
    r->waiters[waiter.seat]->seat = waiter.seat;
    r->waiters.pop_back();
    return r;
  }

  /// A waiter of `r` that a root needs, and not by way of `r` or of a race that is over; or null.
  ANGELIC_NOINLINE branch* needed_waiter(race& r) {
    r.searched = ++searches_;
    for (branch* waiter : r.waiters) {
      if (out_of_level_ == 0 && waiter->parent != nullptr && !waiter->parent->is_over)
        return waiter;
      for (above_.clear(), above_.push_back(waiter); !above_.empty();) {
        race* parent = above_.back()->parent;
        above_.pop_back();
        if (parent == nullptr) return waiter;
        if (parent->is_over || std::exchange(parent->searched, searches_) == searches_) continue;
        for (branch* next : parent->waiters) above_.push_back(next);
      }
    }
    return nullptr;
  }

  /// Takes out `first`, and all that only it needed. `needed` is known to stay, and may be null.
  template <std::invocable<branch&> OnBranch, std::invocable<race&> OnRace>
  void prune(race& first, const race* needed, OnBranch on_branch, OnRace on_race) {
    first.is_over = true;
    for (over_.push_back(&first); !over_.empty();) {
      race& r = *over_.back();
      over_.pop_back();
      while (!r.waiters.empty()) unlink(*r.waiters.back());
      for (branch* side : r.sides) {
        if (side == nullptr) continue;
        race* inner = unlink(*side);
        on_branch(*side);
        if (inner == nullptr || inner == needed || inner->is_over) continue;
        if (needed_waiter(*inner) != nullptr) continue;
        inner->is_over = true;
        over_.push_back(inner);
      }
      on_race(r);
    }
  }

 private:
  /// Raises the races below a new link, as far as a fixed effort goes.
  void raise_levels(branch& waiter) {
    int effort = 256;
    for (above_.clear(), above_.push_back(&waiter); !above_.empty();) {
      branch& b = *above_.back();
      above_.pop_back();
      if (b.parent == nullptr || b.is_out_of_level || b.awaited->level > b.parent->level) continue;
      if (--effort < 0) {
        b.is_out_of_level = true;
        ++out_of_level_;
        continue;
      }
      b.awaited->level = b.parent->level + 1;
      for (branch* side : b.awaited->sides) {
        if (side != nullptr && side->awaited != nullptr) above_.push_back(side);
      }
    }
  }

  std::vector<branch*> above_;
  std::size_t out_of_level_ = 0;
  std::vector<race*> over_;
  std::uint64_t searches_ = 0;
};

}  // namespace angelic::detail
