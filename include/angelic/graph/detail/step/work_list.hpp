#pragma once

#include <angelic/graph/detail/step/force.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>
#include <vector>

namespace angelic::detail {

/// A goal, and bookmarks along the chain of nodes that it waits for. All progress is in the
/// nodes, so the bookmarks can be dropped at any time.
class work_list {
 public:
  ref goal;

  /// Works towards a head for `goal`. Never returns `status::deep`.
  ANGELIC_INLINE status advance(meter& m) {
    if (marks_.empty()) [[likely]] {
      const status outcome = force_quickly(goal.get(), m, is_unique(goal.get()));
      if (outcome != status::deep) [[likely]]
        return outcome;
      push(std::move(m.blocker), m);
    }
    return advance_deep(m);
  }

  /// Makes everything that the goal waits for rest until the given time.
  void rest_until(std::int64_t time) const noexcept {
    if (goal) rest_chain(goal, time);
    for (const ref& mark : marks_) rest_chain(mark, time);
  }

 private:
  static constexpr std::size_t first_limit = 64;

  static void rest_chain(ref n, std::int64_t time) noexcept {
    for (std::size_t depth = 0; n && depth < max_force_depth && !is_final(state_of(n.get()));
         ++depth) {
      rest(n.get(), time);
      n = dependency_of(n.get());
    }
  }

  ANGELIC_NOINLINE status advance_deep(meter& m) {
    for (;;) {
      const status outcome = force(marks_.empty() ? goal.get() : marks_.back().get(), m);
      if (outcome == status::deep) {
        push(std::move(m.blocker), m);
      } else if (outcome == status::done && !marks_.empty()) {
        marks_.pop_back();
      } else {
        return outcome;
      }
    }
  }

  void push(ref next, const meter& m) {
    // Brent's cycle test: a chain that loops comes back to the mark at the last power of two.
    if (!marks_.empty() && marks_[std::bit_floor(marks_.size()) - 1].get() == next.get()) {
      try_overwrite(next.get(), self_dependence_node());
      marks_.clear();
      return;
    }
    // Marks pin tail calls that `force` would otherwise splice out. Start afresh whenever the list
    // has doubled since the last fresh descent reached its end.
    if (descending_ && m.steps != steps_at_restart_) {
      descending_ = false;
      limit_ = std::max(first_limit, 2 * marks_.size());
    }
    if (!descending_ && marks_.size() >= limit_) {
      descending_ = true;
      steps_at_restart_ = m.steps;
      marks_.clear();
      return;
    }
    marks_.push_back(std::move(next));
  }

  std::vector<ref> marks_;
  std::size_t limit_ = first_limit;
  std::uint64_t steps_at_restart_ = 0;
  bool descending_ = false;
};

}  // namespace angelic::detail
