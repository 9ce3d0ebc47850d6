#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/combinators.hpp>
#include <angelic/graph/first_of.hpp>
#include <angelic/streams/detail/callable.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace angelic::streams {
namespace detail {

using namespace angelic::detail;

/// The inputs take turns. The one whose turn it is gets a head start in a race against all, and one
/// that keeps losing those sits out some turns, so that a silent input costs little.
template <class T>
class merger : public std::enable_shared_from_this<merger<T>> {
 public:
  explicit merger(std::vector<lazy<stream<T>>> all) {
    for (lazy<stream<T>>& s : all) inputs_.push_back(input_at(inputs_.size(), std::move(s)));
  }

  /// Each cell is made by the one before, so only the losers' last steps run beside these.
  lazy<stream<T>> next_cell() {
    return delay([self = this->shared_from_this()] { return self->take_turn(); });
  }

 private:
  struct input {
    lazy<stream<T>> rest;
    lazy<std::size_t> arrival;  // its own position, once `rest` has a cell
    std::uint64_t losses = 0;   // in a row
    std::uint64_t sits_out = 0;
  };

  static constexpr std::uint64_t longest_sitting = 16;
  static constexpr std::uint64_t longest_head_start = 8192;

  static input input_at(std::size_t position, lazy<stream<T>> s) {
    return {s, keep_waiting(then(s, [position] { return position; }))};
  }

  lazy<stream<T>> take_turn() {
    for (;;) {
      turn_ = (turn_ + 1) % inputs_.size();
      input& next = inputs_[turn_];
      if (peek(next.rest)) return take_from(turn_);
      if (next.sits_out == 0) break;
      --next.sits_out;
    }
    // 1, 2, 1, 4, 1, 2, 1, 8, …: now and then long enough to get to the bottom of a nest of races.
    const std::uint64_t round = inputs_[turn_].losses + 1;
    const std::uint64_t patience =
        std::min(head_start * (round & (~round + 1)), longest_head_start);
    const auto self = this->shared_from_this();
    auto anybody = after_steps(patience, delay([self] { return self->race_all(); }));
    return then(unamb(inputs_[turn_].arrival, std::move(anybody)),
                [self](std::size_t winner) { return self->take_from(winner); });
  }

  lazy<std::size_t> race_all() {
    std::vector<lazy<std::size_t>> arrivals(inputs_.size());
    std::unique_lock lock(mutex_);
    for (std::size_t i = 0; i < arrivals.size(); ++i) arrivals[i] = inputs_[i].arrival;
    lock.unlock();
    return choose_among(arrivals);
  }

  lazy<stream<T>> take_from(std::size_t winner) {
    const head<stream<T>> front = *peek(inputs_[winner].rest);
    lazy<stream<T>> cell = pair(front.first(), next_cell());
    input moved_on = input_at(winner, front.second());
    inputs_[turn_].sits_out = std::min(++inputs_[turn_].losses, longest_sitting);
    const std::lock_guard lock(mutex_);
    std::swap(inputs_[winner], moved_on);
    return cell;
  }

  std::vector<input> inputs_;
  std::size_t turn_ = ~std::size_t{0};
  std::mutex mutex_;  // for each `arrival`, which a loser may still be reading
};

}  // namespace detail

/// The elements of all the streams, each in its own order, as they arrive. It starves none that has
/// elements, and ends when all have.
template <class T>
lazy<stream<T>> merge(std::vector<lazy<stream<T>>> inputs) {
  if (inputs.empty()) return empty_stream<T>();
  return std::make_shared<detail::merger<T>>(std::move(inputs))->next_cell();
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
