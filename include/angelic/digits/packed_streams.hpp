#pragma once

// Streams of runs, and the ways to and from plain streams.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/packed_runs.hpp>
#include <angelic/digits/streams.hpp>
#include <angelic/digits/types.hpp>
#include <angelic/graph/functions.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>

namespace angelic {

/// Left is a run of known digits. Right is one digit that may never arrive.
using gray_piece = sum<digit_run, gray_digit>;

/// A Gray code in pieces. Where one piece ends and the next begins means nothing.
using packed_gray_code = stream<gray_piece>;

using packed_signed_digits = concurrent_stream<signed_run>;

namespace detail {

inline lazy<gray_piece> known_piece(const digit_run& run) { return left<gray_digit>(value(run)); }
inline lazy<gray_piece> open_piece(lazy<gray_digit> d) { return right<digit_run>(std::move(d)); }

/// Adds `d` if it has arrived and there is room, and says whether it did. Forces nothing.
inline bool try_append(digit_run& run, const lazy<gray_digit>& d) {
  const std::optional<bool> is_one = known_side(d);
  if (!is_one || run.size() == digit_run::capacity) return false;
  run.push_back(*is_one ? 1 : -1);
  return true;
}

/// Adds the digits that have arrived, and returns the rest. `code` keeps the cells alive, so they
/// need not be counted.
inline lazy<gray_code> append_known(digit_run& run, const lazy<gray_code>& code) {
  node* rest = access::node_of(code);
  for (const node* cell = try_head(rest); cell != nullptr && tag_of(cell) == tag::pair &&
                                          try_append(run, *borrowed<lazy<gray_digit>>(cell->first));
       cell = try_head(rest)) {
    rest = cell->second;
  }
  return wrap<gray_code>(ref::share(rest));
}

/// The digits of `run` from place `from` on, each put in a cell by `cons`, and then `rest`.
template <class Run, class Stream, std::invocable<int, lazy<Stream>> Cons>
lazy<Stream> spread(const lazy<Run>& run, lazy<Stream> rest, Cons cons, std::size_t from = 0) {
  return then(run, [run, rest = std::move(rest), cons, from](const Run& digits) {
    std::size_t end = std::min(from + cells_per_step, digits.size());
    lazy<Stream> cells = end == digits.size() ? rest : spread(run, rest, cons, end);
    while (end > from) cells = cons(digits[--end], std::move(cells));
    return cells;
  });
}

}  // namespace detail

/// The same code in pieces. A run takes the cells and digits that have arrived, and never waits for
/// more.
inline lazy<packed_gray_code> pack(lazy<gray_code> code) {
  return case_pair(std::move(code), [](const lazy<gray_digit>& d, const lazy<gray_code>& rest) {
    digit_run run;
    if (!detail::try_append(run, d)) return pair(detail::open_piece(d), pack(rest));
    lazy<gray_code> after = detail::append_known(run, rest);
    return pair(detail::known_piece(run), pack(std::move(after)));
  });
}

/// The same code, a digit to a cell.
inline lazy<gray_code> unpack(lazy<packed_gray_code> code) {
  return case_pair(std::move(code), [](const auto& piece, const lazy<packed_gray_code>& rest) {
    const auto cons = [](int d, lazy<gray_code> tail) {
      return pair(to_gray_digit(d), std::move(tail));
    };
    return case_sum(
        piece,
        [rest, cons](const lazy<digit_run>& run) {
          return detail::spread(run, unpack(rest), cons);
        },
        [rest](const lazy<gray_digit>& d) { return pair(d, unpack(rest)); });
  });
}

/// The same digits, one to a cell. A race between runs becomes a race between their first digits.
inline lazy<concurrent_stream<signed_digit>> unpack(lazy<packed_signed_digits> digits) {
  using plain = lazy<concurrent_stream<signed_digit>>;
  return mapamb(
      [](const head<product<signed_run, packed_signed_digits>>& cell) {
        const auto cons = [](int d, plain tail) -> plain {
          auto only = pair(to_signed_digit(d), std::move(tail));
          return amb(std::move(only), decltype(only)());
        };
        return choose(detail::spread(cell.first(), unpack(cell.second()), cons));
      },
      std::move(digits));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
