#pragma once

// The Gray-to-signed-digit converter that works a machine word at a time.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/packed_runs.hpp>
#include <angelic/digits/packed_sources.hpp>
#include <angelic/digits/packed_streams.hpp>

#include <cstddef>
#include <utility>

namespace angelic {
namespace detail {

// Below, `flipped` says that the first digit of the packed code stands for its opposite.

using packed_cell = lazy<product<signed_run, packed_signed_digits>>;

inline lazy<packed_signed_digits> convert_packed(lazy<packed_gray_code> code, bool flipped);
inline lazy<packed_signed_digits> race_packed(lazy<gray_digit> a, lazy<packed_gray_code> rest,
                                              bool flipped);

/// The signed digits of a run that is not empty. The last says whether to flip what follows.
inline packed_cell convert_run(const digit_run& gray, lazy<packed_gray_code> rest, bool flipped) {
  const signed_run run{0, running_xor(gray, flipped)};
  return pair(value(run), convert_packed(std::move(rest), run.signs[gray.size() - 1] > 0));
}

/// The zeros that a : rest begins with, whatever `a` is: one if `rest` begins with 1, and another
/// for each -1 that follows in the same run. ⊥ if `rest` begins with -1, for then `a` will arrive.
inline packed_cell zeros_before(lazy<gray_digit> a, lazy<packed_gray_code> rest, bool flipped) {
  return case_pair(std::move(rest), [a = std::move(a), flipped](const auto& piece, const auto& t) {
    const auto zeros = [a](std::size_t count, lazy<packed_gray_code> after) -> packed_cell {
      return pair(value(signed_run{count}), race_packed(a, std::move(after), true));
    };
    const auto of_run = [a, t, flipped, zeros](const digit_run& run) {
      if (run.empty()) return zeros_before(a, t, flipped);
      if ((run[0] > 0) == flipped) return packed_cell();
      const std::size_t count = next_one(run);
      if (count == run.size()) return zeros(count, t);
      return zeros(count, pair(known_piece(without_first(count, run)), t));
    };
    const auto of_digit = [t, flipped, zeros](const head<gray_digit>& b) {
      return b.is_right() == flipped ? packed_cell() : zeros(1, t);
    };
    return then(piece, [of_run, of_digit](const head<gray_piece>& p) {
      return p.is_left() ? then(p.left(), of_run) : then(p.right(), of_digit);
    });
  });
}

/// Converts a : rest, by racing the digit `a` against those that follow it.
inline lazy<packed_signed_digits> race_packed(lazy<gray_digit> a, lazy<packed_gray_code> rest,
                                              bool flipped) {
  auto by_sign = then(a, [rest, flipped](const head<gray_digit>& sign) -> packed_cell {
    signed_run run;
    run.signs.push_back(sign.is_left() ? -1 : 1);
    return pair(value(run), convert_packed(rest, sign.is_right() != flipped));
  });
  return amb(std::move(by_sign), zeros_before(std::move(a), std::move(rest), flipped));
}

inline lazy<packed_signed_digits> convert_packed(lazy<packed_gray_code> code, bool flipped) {
  return case_pair(std::move(code), [flipped](const auto& piece, const auto& rest) {
    return then(piece, [rest, flipped](const head<gray_piece>& p) -> lazy<packed_signed_digits> {
      if (p.is_right()) return race_packed(flipped ? flip(p.right()) : p.right(), rest, false);
      return then(p.left(), [rest, flipped](const digit_run& run) -> lazy<packed_signed_digits> {
        if (run.empty()) return convert_packed(rest, flipped);
        return amb(convert_run(run, rest, flipped), packed_cell());
      });
    });
  });
}

}  // namespace detail

/// Converts Gray code to signed digits, a run at a time. Only a digit that is not known yet is
/// raced. Each run comes out as soon as it has come in, and none that comes out is empty.
inline lazy<packed_signed_digits> packed_gtos(lazy<packed_gray_code> code) {
  return detail::convert_packed(std::move(code), false);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
