#pragma once

#include <angelic/graph/detail/share/tree.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace angelic::detail {

/// The leaves that want a turn. First is the one that will have used the least part of its
/// allowance after it; among those without any, the one that has rested longest. It is a binary
/// heap of our own, because a leaf must be able to leave from the middle.
class turn_queue {
 public:
  [[nodiscard]] bool is_empty() const noexcept { return heap_.empty(); }
  [[nodiscard]] branch& first() const noexcept { return *heap_.front().leaf; }

  ANGELIC_NOINLINE void push(branch& leaf) {
    heap_.push_back({rank_of(leaf), ++arrivals_, &leaf});
    rise(heap_.size() - 1);
  }

  ANGELIC_NOINLINE void erase(const branch& leaf) noexcept {
    const std::size_t at = leaf.queue_index;
    heap_[at] = heap_.back();
    heap_.pop_back();
    if (at < heap_.size()) sink(rise(at));
  }

  /// Puts a leaf whose books have changed in its new place.
  ANGELIC_NOINLINE void update(const branch& leaf) noexcept {
    heap_[leaf.queue_index].rank = rank_of(leaf);
    sink(rise(leaf.queue_index));
  }

  /// The same for all, once `change` has been applied to each.
  template <std::invocable<branch&> F>
  void update_all(F change) noexcept {
    for (entry& e : heap_) {
      change(*e.leaf);
      e.rank = rank_of(*e.leaf);
    }
    for (std::size_t at = heap_.size() / 2; at-- > 0;) sink(at);
  }

 private:
  static constexpr double last = std::numeric_limits<double>::max();

  struct entry {
    double rank;
    std::uint64_t arrival;
    branch* leaf;

    [[nodiscard]] bool precedes(const entry& other) const noexcept {
      if (rank != other.rank) return rank < other.rank;
      if (rank == last && leaf->rests_until != other.leaf->rests_until) {
        return leaf->rests_until < other.leaf->rests_until;
      }
      return arrival < other.arrival;
    }
  };

  static double rank_of(const branch& leaf) noexcept {
    constexpr double negligible = 1e-100;
    if (leaf.allowance < negligible) return last;
    return (leaf.used + static_cast<double>(leaf.pace)) / leaf.allowance;
  }

  void place(const entry& e, std::size_t at) noexcept {
    heap_[at] = e;
    e.leaf->queue_index = at;
  }

  ANGELIC_NOINLINE std::size_t rise(std::size_t at) noexcept {
    const entry moving = heap_[at];
    for (; at > 0 && moving.precedes(heap_[(at - 1) / 2]); at = (at - 1) / 2) {
      place(heap_[(at - 1) / 2], at);
    }
    place(moving, at);
    return at;
  }

  ANGELIC_NOINLINE void sink(std::size_t at) noexcept {
    const entry moving = heap_[at];
    for (std::size_t child = 2 * at + 1; child < heap_.size(); child = 2 * at + 1) {
      if (child + 1 < heap_.size() && heap_[child + 1].precedes(heap_[child])) ++child;
      if (!heap_[child].precedes(moving)) break;
      place(heap_[child], at);
      at = child;
    }
    place(moving, at);
  }

  std::vector<entry> heap_;
  std::uint64_t arrivals_ = 0;
};

}  // namespace angelic::detail
