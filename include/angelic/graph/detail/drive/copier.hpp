#pragma once

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/heap/make.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Builds data from the top down, breadth first. What has not arrived yet reads as ⊥.
class copier {
 public:
  explicit copier(std::size_t max_depth) noexcept : max_depth_(max_depth) {}
  copier(const copier&) = delete;
  copier& operator=(const copier&) = delete;
  ~copier() { release(root_); }

  [[nodiscard]] std::size_t max_depth() const noexcept { return max_depth_; }
  [[nodiscard]] place root() noexcept { return {&root_, 0}; }

  /// True if `head` can stand in the result as it is.
  [[nodiscard]] ANGELIC_INLINE bool is_finished(const node* head,
                                                std::size_t depth) const noexcept {
    const tag t = tag_of(head);
    if (is_data_constant(head) && max_depth_ - depth >= constant_depth) return true;
    return depth < max_depth_ && (t == tag::leaf || t == tag::fun || t == tag::nil);
  }

  /// Whether every place that was opened has been filled or skipped.
  [[nodiscard]] bool is_complete() const noexcept { return unfilled_ == 0; }

  /// Leaves an open place as ⊥.
  void skip() noexcept { --unfilled_; }

  /// The same with a failure.
  void skip(place where, node* failed) noexcept {
    skip();
    *where.slot = retain(failed);
  }

  /// Puts a constructor, which is neither an Amb nor a failure, in an open place.
  void fill(node* head, place where) {
    --unfilled_;
    if (is_finished(head, where.depth)) {
      *where.slot = retain(head);
      return;
    }
    node* copy = allocate<node>(tag_of(head));
    disown(copy);  // it is for another thread
    copy->first = bottom_node();
    copy->second = tag_of(head) == tag::pair ? bottom_node() : nullptr;
    *where.slot = copy;
    open(head->first, {&copy->first, where.depth + 1});
    if (tag_of(head) == tag::pair) open(head->second, {&copy->second, where.depth + 1});
  }

  /// Opens the root for a source that the caller looks after.
  [[nodiscard]] place open_root() noexcept {
    ++unfilled_;
    return root();
  }

  /// Asks for `source` to be put in a place.
  void open(node* source, place where) {
    if (where.depth >= max_depth_) return;
    node* head = try_head(source);
    if (head != nullptr && is_finished(head, where.depth)) {
      *where.slot = retain(head);
    } else {
      later_.push_back({ref::share(source), where});
      ++unfilled_;
    }
  }

  /// Hands out the oldest open place. `goal` must be empty.
  bool next(ref& goal, place& where) noexcept {
    if (taken_ == sooner_.size()) {
      sooner_.clear();
      sooner_.swap(later_);
      taken_ = 0;
      if (sooner_.empty()) return false;
    }
    goal = std::move(sooner_[taken_].source);
    where = sooner_[taken_++].where;
    return true;
  }

  [[nodiscard]] ref take() noexcept { return ref::adopt(std::exchange(root_, bottom_node())); }

 private:
  struct hole {
    ref source;
    place where;
  };

  std::size_t max_depth_;
  node* root_ = bottom_node();
  std::vector<hole> sooner_;
  std::vector<hole> later_;
  std::size_t taken_ = 0;
  std::size_t unfilled_ = 0;
};

}  // namespace angelic::detail
