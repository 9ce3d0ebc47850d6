#pragma once

// The order in which nodes are computed: that in which they were made. An attempt then holds no
// more enclosures at once than the program held reals.
//
// Nodes lead only to older ones, so the order is found backwards, from a frontier of the newest
// that are still to be listed. Only one stretch is listed at a time. Of each later one just the
// frontier is kept, and it is listed again when its turn comes.

#include <angelic/real/detail/expression.hpp>

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace angelic::detail {

/// It leaves out the nodes that have the level already. The caller keeps them all alive.
template <ball Ball>
class agenda {
 public:
  using node = expression<Ball>;

  explicit agenda(std::int64_t level) noexcept : level_(level) {}

  /// Puts `n` and what it needs before the rest.
  void add(node* n) {
    if (n == nullptr || n->level() >= level_) return;
    frontier_.push_back(n);
    std::push_heap(frontier_.begin(), frontier_.end(), is_older);
  }

  /// If so, call `search`, and not `next`.
  [[nodiscard]] bool must_search() const noexcept {
    return !frontier_.empty() || (!later_.empty() && later_.back().height == listed_.size());
  }

  /// Lists one stretch, and returns its length.
  std::int64_t search() {
    if (frontier_.empty()) {
      for (node* n : later_.back().frontier) add(n);
      unlisted_ -= later_.back().length;
      later_.pop_back();
    }
    stretch found{frontier_, listed_.size(), 0};
    const auto longest = static_cast<std::int64_t>(512 + 8 * frontier_.size());
    for (; !frontier_.empty() && found.length < longest; ++found.length) list_newest();
    if (frontier_.empty()) return found.length;

    // A node with many parents would be there as often. Newest first is a heap too.
    std::sort(frontier_.rbegin(), frontier_.rend(), is_older);
    frontier_.erase(std::unique(frontier_.begin(), frontier_.end()), frontier_.end());
    listed_.resize(found.height);
    unlisted_ += found.length;
    return later_.emplace_back(std::move(found)).length;
  }

  /// Null if there is none.
  [[nodiscard]] node* next() const noexcept { return listed_.empty() ? nullptr : listed_.back(); }
  void remove_next() noexcept { listed_.pop_back(); }

  [[nodiscard]] std::int64_t size() const noexcept { return unlisted_ + std::ssize(listed_); }

 private:
  using few_nodes = boost::container::small_vector<node*, 8>;

  struct stretch {
    few_nodes frontier;
    std::size_t height;  // of the list when its turn comes
    std::int64_t length;
  };

  static constexpr auto is_older = [](const node* a, const node* b) noexcept {
    return a->serial() != b->serial() ? a->serial() < b->serial() : std::less<>()(a, b);
  };

  void list_newest() {
    node* const n = frontier_.front();
    listed_.push_back(n);
    while (!frontier_.empty() && frontier_.front() == n) {
      std::pop_heap(frontier_.begin(), frontier_.end(), is_older);
      frontier_.pop_back();
    }
    if (n->op() == operation::deferred) return;  // its operand is newer, and is added in its turn
    for (const operand<Ball>& x : n->operands()) add(x.node());
  }

  std::int64_t level_;
  few_nodes frontier_;                                // a heap
  boost::container::small_vector<node*, 16> listed_;  // the next is last
  std::vector<stretch> later_;
  std::int64_t unlisted_ = 0;
};

}  // namespace angelic::detail
