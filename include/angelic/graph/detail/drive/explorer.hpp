#pragma once

// Runs a graph once for each way its choices can go.

#include <angelic/graph/detail/drive/copier.hpp>
#include <angelic/graph/detail/share/rule.hpp>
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
      node* head = find_head(goal, 0);
      for (std::uint64_t choices = 0; head != nullptr && tag_of(head) == tag::amb; ++choices) {
        // In D an Amb may lead to another, for ever.
        if (choices > 0 && !spend(1)) return {};
        if (choices > branch_steps_) cut_short = true;
        head = choices > branch_steps_ ? nullptr : choose_side(head);
      }
      head != nullptr ? copy.fill(head, where) : copy.skip();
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
  static constexpr std::uint64_t stride = 1 << 20;

  /// A search for one head. While `race` is set, the attempts above it are that race's sides.
  struct attempt {
    work_list work;
    std::uint64_t steps_left = 0;  // of its own
    std::uint64_t reserve = 0;     // of the total, which neither it nor its sides may touch
    std::size_t depth = 0;         // how many races it is a side of
    ref race;
    ref amb;
    std::size_t sides_tried = 0;
  };

  bool decide() {
    if (position_ == script_.size()) script_.push_back(false);
    return script_[position_++];
  }

  bool spend(std::uint64_t steps) noexcept {
    if (steps > steps_left_) cut_short = true;
    return steps <= std::exchange(steps_left_, steps_left_ - std::min(steps, steps_left_));
  }

  /// What a side must leave of the total, so that one which forks for ever cannot use it all: the
  /// least share of its rival. Each outermost side that runs up against that leaves the next less.
  std::uint64_t reserve_of_side(std::size_t depth, std::uint64_t outer_reserve) noexcept {
    if (depth == 0 && std::exchange(has_met_reserve_, false)) ++greedy_sides_;
    const double part =
        depth == 0 && greedy_sides_ > 0 ? 1 - least_share(greedy_sides_) : least_share(depth);
    return outer_reserve +
           static_cast<std::uint64_t>(part * static_cast<double>(steps_above(outer_reserve)));
  }

  [[nodiscard]] std::uint64_t steps_above(std::uint64_t reserve) const noexcept {
    return steps_left_ - std::min(reserve, steps_left_);
  }

  node* choose_side(const node* amb) {
    node* left = find_head(ref::share(amb->first), 1);
    node* right = find_head(ref::share(amb->second), 1);
    if (left != nullptr && right != nullptr) return decide() ? right : left;
    return left != nullptr ? left : right;
  }

  /// The head of `goal`, or null if it is ⊥ or has not arrived within its steps.
  node* find_head(const ref& goal, std::size_t depth) {
    std::vector<attempt> attempts;
    std::unordered_set<const node*> open_races;
    const auto begin = [&](node* n, std::uint64_t steps, std::size_t at, std::uint64_t reserve) {
      attempt& a = attempts.emplace_back();
      a.work.goal = ref::share(n);
      a.steps_left = steps;
      a.reserve = at == 0 ? 0 : reserve_of_side(at - 1, reserve);
      a.depth = at;
    };
    for (begin(goal.get(), branch_steps_, depth, 0); !attempts.empty() && !is_redundant_;) {
      attempt& top = attempts.back();
      if (top.race && wants_next_side(top)) {
        // A side gets what its parent has left, which bounds the nesting.
        begin(side_of(top.amb.get(), top.sides_tried++), top.steps_left, top.depth + 1,
              top.reserve);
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
    return has_failed(a.amb->first) && has_failed(a.amb->second);
  }

  /// Evaluates until the attempt ends, or needs a race, in which case it returns true.
  bool reach_race(attempt& a) {
    for (;;) {
      const std::uint64_t before = gauge_.steps;
      const std::uint64_t allowed = std::min({a.steps_left, steps_above(a.reserve), stride});
      gauge_.checkpoint = before + allowed;
      gauge_.tail_calls_left = stride;
      const status outcome = a.work.advance(gauge_);
      a.steps_left -= gauge_.steps - before;
      steps_left_ -= gauge_.steps - before;
      if (outcome == status::race && a.steps_left > 0 && steps_above(a.reserve) > 0) {
        --steps_left_;
        --a.steps_left;
        a.race = std::move(gauge_.blocker);
        a.amb = std::move(gauge_.contest);
        a.sides_tried = 0;
        return true;
      }
      if (outcome == status::done || outcome == status::knot) return false;
      if (outcome == status::paused && allowed > 0) continue;
      has_met_reserve_ = has_met_reserve_ || steps_above(a.reserve) == 0;
      cut_short = true;  // out of steps, or waiting for foreign work or another thread
      return false;
    }
  }

  std::uint64_t branch_steps_;
  std::uint64_t steps_left_;
  bool is_fresh_;
  bool is_redundant_ = false;
  bool has_met_reserve_ = false;
  std::size_t greedy_sides_ = 0;
  meter gauge_;
  std::vector<bool> script_;
  std::size_t position_ = 0;
};

}  // namespace angelic::detail
