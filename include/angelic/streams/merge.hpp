#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/combinators.hpp>
#include <angelic/graph/first_of.hpp>
#include <angelic/streams/detail/callable.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <mutex>
#include <set>
#include <utility>
#include <vector>

namespace angelic::streams {
namespace detail {

using namespace angelic::detail;

/// The inputs take turns. The one whose turn it is gets a head start on the last winner, which gets
/// one on all the others. An input that loses its turn waits longer for the next.
template <class T>
class merger : public std::enable_shared_from_this<merger<T>> {
 public:
  explicit merger(std::vector<lazy<stream<T>>> all) {
    for (lazy<stream<T>>& s : all) {
      turns_.emplace(0, inputs_.size());
      inputs_.push_back({s, arrival_of(inputs_.size(), s)});
    }
  }

  /// Each cell is made by the one before, so only the losers' last steps run beside these.
  lazy<stream<T>> next_cell() {
    return delay([self = this->shared_from_this()] { return self->take_turn(); });
  }

 private:
  struct input {
    lazy<stream<T>> rest;
    lazy<std::size_t> arrival;  // its own position, once `rest` has a cell
    std::uint64_t due = 0;      // in elements of the result
    std::uint64_t losses = 0;   // since its last element
    std::uint64_t usual_head_start = head_start;
  };

  static constexpr std::uint64_t most_rounds_out = 8;
  static constexpr std::uint64_t longest_usual_head_start = 16'384;

  static lazy<std::size_t> arrival_of(std::size_t position, const lazy<stream<T>>& s) {
    return keep_waiting(then(s, [position] { return position; }));
  }

  /// After losses 1, 2, 1, 4, 1, 2, 1, 8, …, growing more slowly later on: mostly cheap, yet in the
  /// end long enough to get to the bottom of any nest of races.
  static std::uint64_t head_start_of(const input& in) noexcept {
    if (in.losses == 0) return in.usual_head_start;
    const int doublings = std::countr_zero(in.losses);
    return head_start << std::min(doublings, 5 + doublings / 2);
  }

  lazy<stream<T>> take_turn() {
    const std::size_t turn = turns_.begin()->second;
    if (peek(inputs_[turn].rest)) return take_from(turn);
    const auto self = this->shared_from_this();
    const input& last = inputs_[last_winner_];
    auto others = delay([self, stand_in = last.arrival, lead = head_start_of(last)] {
      return unamb(stand_in, after_steps(lead, delay([self] { return self->race_all(); })));
    });
    return then(
        unamb(inputs_[turn].arrival, after_steps(head_start_of(inputs_[turn]), std::move(others))),
        [self](std::size_t winner) { return self->take_from(winner); });
  }

  lazy<std::size_t> race_all() {
    std::vector<lazy<std::size_t>> arrivals(inputs_.size());
    std::unique_lock lock(mutex_);
    for (std::size_t i = 0; i < arrivals.size(); ++i) arrivals[i] = inputs_[i].arrival;
    has_raced_all_ = true;
    lock.unlock();
    return choose_among(arrivals);
  }

  /// It allocates first, since a step that runs out of memory is repeated.
  lazy<stream<T>> take_from(std::size_t winner) {
    input& in = inputs_[winner];
    const head<stream<T>> front = *peek(in.rest);
    lazy<stream<T>> cell = pair(front.first(), next_cell());
    lazy<std::size_t> arrival = arrival_of(winner, front.second());

    if (const std::size_t turn = turns_.begin()->second; turn != winner) {
      put_off(turn, std::min(++inputs_[turn].losses, most_rounds_out) * inputs_.size());
    }
    ++elements_;
    put_off(last_winner_ = winner, 0);
    in.rest = front.second();
    const std::lock_guard lock(mutex_);
    std::swap(in.arrival, arrival);
    // An input that needs many steps for each element, as a merge does, learns to keep its turns.
    // One that has been waited for gains nothing by a head start.
    if (std::exchange(has_raced_all_, false)) {
      in.usual_head_start = std::max(in.usual_head_start / 2, head_start);
    } else if (in.losses > 0) {
      in.usual_head_start = std::min(2 * in.usual_head_start, longest_usual_head_start);
    }
    in.losses = 0;
    return cell;
  }

  void put_off(std::size_t position, std::uint64_t elements) noexcept {
    auto entry = turns_.extract({inputs_[position].due, position});
    entry.value().first = inputs_[position].due = elements_ + elements;
    turns_.insert(std::move(entry));
  }

  std::vector<input> inputs_;
  std::set<std::pair<std::uint64_t, std::size_t>> turns_;  // when each position is due
  std::uint64_t elements_ = 0;
  std::size_t last_winner_ = 0;
  bool has_raced_all_ = false;  // for the next element
  std::mutex mutex_;            // for that and each `arrival`, which a loser may still be using
};

}  // namespace detail

/// The elements of all the streams, each in its own order, as they arrive. It starves none that has
/// elements, and ends when all have.
template <class T>
lazy<stream<T>> merge(std::vector<lazy<stream<T>>> inputs) {
  if (inputs.empty()) return empty_stream<T>();
  return std::make_shared<detail::merger<T>>(std::move(inputs))->next_cell();
}

template <class T>
lazy<stream<T>> merge(std::initializer_list<lazy<stream<T>>> inputs) {
  return streams::merge(std::vector(inputs));
}

template <detail::plain_stream S, std::convertible_to<lazy<S>>... More>
lazy<stream<detail::item_t<S>>> merge(lazy<S> first, More... more) {
  std::vector<lazy<stream<detail::item_t<S>>>> inputs;
  inputs.emplace_back(std::move(first));
  (inputs.emplace_back(lazy<S>(std::move(more))), ...);
  return streams::merge(std::move(inputs));
}

}  // namespace angelic::streams

#include <angelic/detail/epilogue.hpp>
