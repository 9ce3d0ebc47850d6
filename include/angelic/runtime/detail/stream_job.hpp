#pragma once

#include <angelic/graph/detail/drive/copier.hpp>
#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/type_rules.hpp>

#include <cstddef>
#include <exception>
#include <mutex>
#include <utility>

namespace angelic::detail {

/// Once its choices are made, a value of `T` is a Pair of an element and another such value.
template <class T>
concept stream_like =
    shaped<chosen_t<T>, form::product> && is_equivalent<part_t<chosen_t<T>, 1>, chosen_t<T>>();

template <stream_like T>
using element_t = part_t<chosen_t<T>, 0>;

/// Walks along a stream, and extracts each element whole before it goes on to the next cell.
class stream_job : public job {
 public:
  stream_job(ref stream, std::size_t max_depth)
      : rest_(ref::adopt(stream.take())), copy_(max_depth) {}

  bool next_goal(ref& goal, place& where) final {
    const std::lock_guard lock(parts_mutex_);
    if (!std::exchange(handed_out_, true)) {
      goal = std::move(rest_);
      where = {};
      return true;
    }
    return copy_.next(goal, where);
  }

  verdict accept(node* head, ref& goal, place& where) final {
    if (where.slot == nullptr && tag_of(head) == tag::pair) [[likely]] {
      node* element = try_head(head->first);
      if (element != nullptr && copy_.is_finished(element, 0)) [[likely]] {
        ref finished = ref::share(element);
        goal = ref::share(head->second);
        return deliver(std::move(finished), goal);
      }
    }
    return accept_part(head, goal, where);
  }

 protected:
  /// After a complete extraction, lets another go on from where it stopped.
  void rewind() noexcept { handed_out_ = false; }

  /// After a complete extraction, what follows the last element.
  ref take_rest() noexcept { return std::move(rest_); }

 private:
  /// Takes an element, and says whether another is wanted.
  virtual bool emit(ref element) = 0;

  ANGELIC_INLINE verdict deliver(ref&& element, ref& goal) {
    if (emit(std::move(element))) [[likely]]
      return verdict::more;
    rest_ = std::move(goal);
    return verdict::complete;
  }

  /// A cell whose element needs work, or that element, or a part of it.
  ANGELIC_NOINLINE verdict accept_part(node* head, ref& goal, place& where) {
    const ref finished = std::move(goal);
    if (tag_of(head) == tag::failed) throw_failure(head, where.slot != nullptr);
    if (where.slot == nullptr) {
      rest_ = ref::share(expect(tag::pair, head)->second);
      if (copy_.max_depth() == 0) return move_on(ref::adopt(bottom_node()), goal, where);
      goal = ref::share(head->first);
      where = copy_.root();
      return verdict::more;
    }
    if (where.depth == 0 && copy_.is_finished(head, 0))
      return move_on(ref::share(head), goal, where);

    std::unique_lock lock(parts_mutex_);
    copy_.fill(head, where.depth == 0 ? copy_.open_root() : where);
    if (copy_.next(goal, where)) return verdict::more;
    if (!copy_.is_complete()) return verdict::idle;
    lock.unlock();
    return move_on(copy_.take(), goal, where);
  }

  /// An element that has run into the end of some stream is not the end of this one.
  [[noreturn]] ANGELIC_COLD static void throw_failure(const node* failed, bool is_element) {
    try {
      std::rethrow_exception(error_of(failed));
    } catch (const end_of_stream&) {
      if (!is_element) throw;
      throw undefined("undefined: an element needs more of a stream than there is");
    }
  }

  ANGELIC_INLINE verdict move_on(ref&& element, ref& goal, place& where) {
    where = {};
    goal = std::move(rest_);
    return deliver(std::move(element), goal);
  }

  std::mutex parts_mutex_;  // the parts of one element may be in several workers' hands
  ref rest_;
  copier copy_;
  bool handed_out_ = false;
};

}  // namespace angelic::detail
