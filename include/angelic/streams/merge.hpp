#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/combinators.hpp>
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

/// The inputs take turns, and the one whose turn it is goes first in a race of all. One that loses
/// its turn sits out twice as many rounds as the last time, up to a limit. An input that is
/// itself a merge has as many turns in a row as its own round has.
template <class T>
class merger : public std::enable_shared_from_this<merger<T>> {
 public:
  explicit merger(std::vector<lazy<stream<T>>> all) {
    for (lazy<stream<T>>& s : all) {
      turns_.emplace(0, inputs_.size());
      const auto inner = peek_delayed<next_turn>(s);
      const std::uint64_t turns = inner ? std::min(inner->self->round_, longest_run) : 1;
      inputs_.push_back({s, arrival_of(inputs_.size(), s), turns});
      round_ += turns;
    }
  }

  /// Each cell is made by the one before, so only the losers' last steps run beside these.
  lazy<stream<T>> next_cell() { return delay(next_turn{this->shared_from_this()}); }

 private:
  struct next_turn {
    lazy<stream<T>> operator()() const { return self->take_turn(); }
    std::shared_ptr<merger> self;
  };

  struct input {
    lazy<stream<T>> rest;
    lazy<std::size_t> arrival;  // its own position, once `rest` has a cell
    std::uint64_t turns = 1;    // in each round
    std::uint64_t elements = 0;
    std::uint64_t due = 0;     // in elements of the result
    std::uint64_t losses = 0;  // since its last element
  };

  static constexpr std::uint64_t head_start = 512;  // in steps, for each turn in a row
  static constexpr std::uint64_t longest_run = 1'000'000;
  static constexpr std::uint64_t most_doublings = 6;

  static lazy<std::size_t> arrival_of(std::size_t position, const lazy<stream<T>>& s) {
    return keep_waiting(then(s, [position] { return position; }));
  }

  /// Every fourth loss doubles it for one turn, every sixteenth doubles it again, and so on: cheap
  /// on average, yet in the end enough to get to the bottom of any nest of races.
  static std::uint64_t head_start_of(const input& in) noexcept {
    return head_start * in.turns << std::countr_zero(in.losses + 1) / 2;
  }

  /// The last winner is asked before the others, so that silent ones cost a busy one nothing.
  lazy<stream<T>> take_turn() {
    const std::size_t turn = turns_.begin()->second;
    if (peek(inputs_[turn].rest)) return take_from(turn);
    const auto self = this->shared_from_this();
    const auto before = [](const input& in, const lazy<std::size_t>& others) {
      return unamb(in.arrival, after_rivals(head_start_of(in), others));
    };
    lazy<std::size_t> others = delay([self] { return self->race_all(); });
    if (last_winner_ != turn) others = before(inputs_[last_winner_], others);
    return then(before(inputs_[turn], others),
                [self](std::size_t winner) { return self->take_from(winner); });
  }

  lazy<std::size_t> race_all() {
    std::vector<lazy<std::size_t>> arrivals(inputs_.size());
    std::unique_lock lock(mutex_);
    for (std::size_t i = 0; i < arrivals.size(); ++i) arrivals[i] = inputs_[i].arrival;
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
      put_off(turn, round_ << std::min(inputs_[turn].losses++, most_doublings));
    }
    ++elements_;
    last_winner_ = winner;
    if (in.losses > 0 || ++in.elements % in.turns == 0) put_off(winner, 0);
    in.rest = front.second();
    in.losses = 0;
    const std::lock_guard lock(mutex_);
    std::swap(in.arrival, arrival);
    return cell;
  }

  void put_off(std::size_t position, std::uint64_t elements) noexcept {
    auto entry = turns_.extract({inputs_[position].due, position});
    entry.value().first = inputs_[position].due = elements_ + elements;
    turns_.insert(std::move(entry));
  }

  std::vector<input> inputs_;
  std::set<std::pair<std::uint64_t, std::size_t>> turns_;  // when each position is due
  std::uint64_t round_ = 0;                                // turns of all the inputs
  std::uint64_t elements_ = 0;
  std::size_t last_winner_ = 0;
  std::mutex mutex_;  // for each `arrival`, which a loser may still be using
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
