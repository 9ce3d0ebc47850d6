#pragma once

// Runs a graph once for each way its choices can go.

#include <angelic/graph/detail/drive/copier.hpp>
#include <angelic/graph/detail/step/work_list.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <unordered_set>
#include <utility>
#include <vector>

namespace angelic::detail {

class explorer {
 public:
  /// `is_fresh` says that each run gets a new graph, in which `choose` can be decided anew.
  explorer(std::uint64_t branch_steps, std::uint64_t total_steps, bool is_fresh)
      : branch_steps_(branch_steps), steps_left_(total_steps), is_fresh_(is_fresh) {
    gauge_.takes_ready_sides = false;
  }

  /// The data that the current sequence of decisions leads to; empty if there is nothing new.
  ref run(ref source, std::size_t depth) {
    position_ = 0;
    is_redundant_ = false;
    copier copy(depth);
    copy.open(source.or_bottom(), copy.root());
    source = {};
    ref goal;
    for (place where; copy.next(goal, where); goal = {}) {
      node* head = find_head(goal);
      while (head != nullptr && tag_of(head) == tag::amb) {
        node* left = find_head(ref::share(head->first));
        node* right = find_head(ref::share(head->second));
        head = left != nullptr && right != nullptr ? (decide() ? right : left)
                                                   : (left != nullptr ? left : right);
      }
      if (head != nullptr) copy.fill(head, where);
      if (is_redundant_ || !spend(1)) return {};
    }
    return copy.take();
  }

  /// Moves on to the next sequence of decisions, and says whether there is one.
  bool next() {
    script_.resize(std::min(script_.size(), position_));
    while (!script_.empty() && script_.back()) script_.pop_back();
    if (script_.empty()) return false;
    script_.back() = true;
    return spend(1);
  }

  bool cut_short = false;

 private:
  /// A search for one head. While `race` is set, the attempts above it are that race's sides.
  struct attempt {
    work_list work;
    std::uint64_t steps_left = 0;
    ref race;
    ref amb;
    int sides_tried = 0;
  };

  bool decide() {
    if (position_ == script_.size()) script_.push_back(false);
    return script_[position_++];
  }

  bool spend(std::uint64_t steps) noexcept {
    if (steps > steps_left_) cut_short = true;
    return steps <= std::exchange(steps_left_, steps_left_ - std::min(steps, steps_left_));
  }

  /// The head of `goal`, or null if it is ⊥ or has not arrived within its steps.
  node* find_head(const ref& goal) {
    std::vector<attempt> attempts;
    std::unordered_set<const node*> open_races;
    const auto begin = [&](node* n, std::uint64_t steps) {
      attempts.emplace_back().work.goal = ref::share(n);
      attempts.back().steps_left = steps;
    };
    for (begin(goal.get(), branch_steps_); !attempts.empty() && !is_redundant_;) {
      attempt& top = attempts.back();
      if (top.race && wants_next_side(top)) {
        // A side gets what its parent has left, which bounds the nesting.
        begin(side_of(top.amb.get(), top.sides_tried++), top.steps_left);
        continue;
      }
      if (top.race) open_races.erase(top.race.get());
      const bool goes_on = !top.race || conclude(top);
      if (!goes_on || !reach_race(top) || !open_races.insert(top.race.get()).second) {
        attempts.pop_back();
      }
    }
    return has_value(goal.get()) ? head_of(goal.get()) : nullptr;
  }

  /// The right side is tried only if the left has not arrived, or this run is to pass it over.
  bool wants_next_side(const attempt& a) {
    if (a.sides_tried != 1) return a.sides_tried == 0;
    if (!has_value(a.amb->first)) return true;
    if (!is_fresh_ && !has_failed(a.amb->second)) cut_short = true;
    return is_fresh_ && decide();
  }

  /// Decides a race for the side that was tried last. False if that cannot be done.
  bool conclude(attempt& a) {
    const ref race = std::move(a.race);
    node* side = side_of(a.amb.get(), a.sides_tried - 1);
    if (has_value(side)) {
      settle(race.get(), side);
      return true;
    }
    if (has_value(a.amb->first)) is_redundant_ = true;  // an earlier run took the left
    return is_lost(a.amb.get());
  }

  /// Evaluates until the attempt ends, or needs a race, in which case it returns true.
  bool reach_race(attempt& a) {
    for (;;) {
      const std::uint64_t before = gauge_.steps;
      gauge_.fuel = static_cast<int>(std::min({a.steps_left, steps_left_, std::uint64_t{1 << 20}}));
      const bool is_dry = gauge_.fuel == 0;
      const status outcome = a.work.advance(gauge_);
      a.steps_left -= gauge_.steps - before;
      steps_left_ -= gauge_.steps - before;
      if (outcome == status::race && a.steps_left > 0 && spend(1)) {
        --a.steps_left;
        a.race = std::move(gauge_.blocker);
        a.amb = std::move(gauge_.contest);
        a.sides_tried = 0;
        return true;
      }
      if (outcome == status::done || outcome == status::knot) return false;
      if (outcome == status::paused && !is_dry) continue;
      cut_short = true;  // out of steps, or waiting for foreign work or another thread
      return false;
    }
  }

  std::uint64_t branch_steps_;
  std::uint64_t steps_left_;
  bool is_fresh_;
  bool is_redundant_ = false;
  meter gauge_;
  std::vector<bool> script_;
  std::size_t position_ = 0;
};

}  // namespace angelic::detail
