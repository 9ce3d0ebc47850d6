#pragma once

// Applies the rule of fairness to a whole tree, in time proportional to its size.

#include <angelic/detail/config.hpp>
#include <angelic/graph/detail/share/rule.hpp>
#include <angelic/graph/detail/share/tree.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Roots share time as if each raced all the younger ones, so later roots cannot crowd it out.
struct root_entry {
  branch* root;     // null once it has finished
  double lead = 0;  // over the younger roots
  tally total{};
  tally younger{};
};

class reviewer {
 public:
  /// Books all that was spent since the last review, and divides `allowance` among the leaves.
  void review(std::vector<root_entry>& roots, double allowance, std::int64_t now) {
    ++reviews_;
    now_ = now;
    inner_first_.clear();
    for (const root_entry& entry : roots) {
      if (entry.root != nullptr) explore(*entry.root);
    }

    for (race* r : inner_first_) r->total = add_up(r->sides[0]) + add_up(r->sides[1]);
    tally younger;
    for (std::size_t i = roots.size(); i-- > 0;) {
      if (roots[i].root != nullptr) roots[i].total = add_up(roots[i].root);
      roots[i].younger = std::exchange(younger, roots[i].total + younger);
    }

    std::size_t older = 0;
    for (root_entry& entry : roots) {
      if (entry.root == nullptr) continue;
      const auto parts = divide(allowance, entry.lead, entry.total, entry.younger, older);
      entry.root->root_index = older;
      roots[older++] = entry;
      allow(entry.root, parts[0], 0);
      allowance = parts[1];
    }
    while (roots.size() > older) roots.pop_back();
    for (std::size_t i = inner_first_.size(); i-- > 0;) {
      race& r = *inner_first_[i];
      const auto parts =
          divide(r.allowance, r.lead, total_of(r.sides[0]), total_of(r.sides[1]), r.depth);
      allow(r.sides[0], parts[0], r.depth + 1);
      allow(r.sides[1], parts[1], r.depth + 1);
    }
  }

  /// Whether the last review came to `b`.
  [[nodiscard]] bool has_reached(const branch& b) const noexcept { return b.reviewed == reviews_; }

 private:
  /// Lists each race after those that it waits for. A race that waits for itself is not paid so.
  void explore(branch& root) {
    for (visit(&root); !path_.empty();) {
      auto& [r, sides_seen] = path_.back();
      if (sides_seen < 2) {
        visit(r->sides[sides_seen++]);
      } else {
        r->is_under_review = false;
        inner_first_.push_back(r);
        path_.pop_back();
      }
    }
  }

  ANGELIC_NOINLINE void visit(branch* b) {
    if (b == nullptr) return;
    race* r = b->wants_to_run() ? nullptr : b->awaited;
    b->reviewed = reviews_;
    b->pays = r != nullptr && !r->is_under_review;
    if (!b->pays) return;
    if (std::exchange(r->reviewed, reviews_) != reviews_) {
      r->is_under_review = true;
      r->payers = 0;
      r->funding = r->allowance = 0;
      r->depth = std::numeric_limits<std::size_t>::max();
      path_.emplace_back(r, 0);
    }
    ++r->payers;
    r->funding += b->funding;
  }

  /// The waiters of a race split its leaves evenly, and its cost as they have funded it.
  ANGELIC_NOINLINE tally add_up(branch* b) const noexcept {
    if (b == nullptr) return {};
    tally total{.spent = std::exchange(b->spent, 0)};
    if (b->wants_to_run()) {
      total.leaves = 1;
      total.rest = static_cast<double>(std::max<std::int64_t>(b->rests_until - now_, 0));
    } else if (b->pays) {
      const race& r = *b->awaited;
      const auto payers = static_cast<double>(r.payers);
      total.leaves = r.total.leaves == 0 ? 0 : std::max(r.total.leaves / payers, 1.0);
      total.spent += r.total.spent * (r.funding > 0 ? b->funding / r.funding : 1 / payers);
      total.rest = r.total.rest;
    }
    return b->total = total;
  }

  static tally total_of(const branch* b) noexcept { return b != nullptr ? b->total : tally{}; }

  static void allow(branch* b, double allowance, std::size_t depth) noexcept {
    if (b == nullptr) return;
    b->used = 0;
    b->allowance = b->pays ? 0 : allowance;
    if (!b->pays) return;
    b->funding = allowance;
    b->awaited->allowance += allowance;
    b->awaited->depth = std::min(b->awaited->depth, depth);
  }

  std::vector<std::pair<race*, std::size_t>> path_;
  std::vector<race*> inner_first_;
  std::uint64_t reviews_ = 0;
  std::int64_t now_ = 0;
};

}  // namespace angelic::detail
