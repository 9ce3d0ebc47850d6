#pragma once

#include <angelic/graph/detail/drive/copier.hpp>
#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/type_rules.hpp>

#include <cstddef>
#include <exception>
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
    if (std::exchange(handed_out_, true)) return false;
    goal = std::move(rest_);
    where = {};
    return true;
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

  /// A cell whose element needs work, or a part of that element.
  [[gnu::noinline]] verdict accept_part(node* head, ref& goal, place& where) {
    const ref finished = std::move(goal);
    if (tag_of(head) == tag::failed) std::rethrow_exception(error_of(head));
    if (where.slot != nullptr) {
      copy_.fill(head, where);
    } else {
      rest_ = ref::share(expect(tag::pair, head)->second);
      copy_.open(head->first, copy_.root());
    }
    if (copy_.next(goal, where)) return verdict::more;
    where = {};
    goal = std::move(rest_);
    return deliver(copy_.take(), goal);
  }

  ref rest_;
  copier copy_;
  bool handed_out_ = false;
};

}  // namespace angelic::detail
