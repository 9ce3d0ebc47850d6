#pragma once

// Making streams from lists, and lists from approximations of streams.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/types.hpp>
#include <angelic/graph/combinators.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace angelic {
namespace detail {

/// Sources make this many cells in a step, to spread the cost of the thunk.
inline constexpr std::size_t cells_per_step = 32;

template <class T>
lazy<stream<T>> prepend(const std::vector<lazy<T>>& elements, lazy<stream<T>> rest) {
  for (auto e = elements.rbegin(); e != elements.rend(); ++e) rest = pair(*e, std::move(rest));
  return rest;
}

template <class T>
lazy<stream<T>> laps(std::shared_ptr<const std::vector<lazy<T>>> cycle) {
  return delay([cycle = std::move(cycle)] {
    lazy<stream<T>> cells = laps(cycle);
    for (std::size_t made = 0; made < cells_per_step; made += cycle->size()) {
      cells = prepend(*cycle, std::move(cells));
    }
    return cells;
  });
}

}  // namespace detail

/// `prefix`, and then `cycle` for ever. Throws `std::invalid_argument` if `cycle` is empty.
template <class T>
lazy<stream<T>> repeating(const std::vector<lazy<T>>& prefix, std::vector<lazy<T>> cycle) {
  if (cycle.empty()) throw std::invalid_argument("the repeating part of a stream is empty");
  return detail::prepend(
      prefix, detail::laps(std::make_shared<const std::vector<lazy<T>>>(std::move(cycle))));
}

/// An ordinary stream, in which each cell of `s` is chosen once, when it is first needed.
template <class T>
lazy<stream<T>> commit(lazy<concurrent_stream<T>> s) {
  return case_pair(choose(std::move(s)),
                   [](const lazy<T>& d, const lazy<concurrent_stream<T>>& rest) {
                     return pair(d, commit(rest));
                   });
}

/// The digits at the front of an approximation, up to the first that has not wholly arrived.
template <class Digit>
  requires std::same_as<Digit, signed_digit> || std::same_as<Digit, gray_digit>
std::vector<int> known_digits(data<stream<Digit>> s) {
  std::vector<int> digits;
  for (; !s.is_bottom() && !s.first().is_bottom(); s = s.second()) {
    const data<Digit> d = s.first();
    if (std::same_as<Digit, signed_digit> && d.is_left() && d.left().is_bottom()) break;
    digits.push_back(to_int(d));
  }
  return digits;
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
