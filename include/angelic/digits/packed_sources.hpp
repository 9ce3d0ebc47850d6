#pragma once

// Gray codes that are made in runs, so that no digit needs a cell of its own.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/packed_streams.hpp>
#include <angelic/digits/parse_gray_code.hpp>
#include <angelic/digits/rational.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic {
namespace detail {

using gray_digits = std::vector<lazy<gray_digit>>;

struct gathered {
  std::vector<lazy<gray_piece>> pieces;
  bool all_known = true;
};

/// So many copies of `digits`, in as few pieces as is possible at present.
inline gathered gather(const gray_digits& digits, std::size_t copies = 1) {
  gathered result;
  digit_run run;
  const auto close_run = [&] {
    if (!run.empty()) result.pieces.push_back(known_piece(std::exchange(run, {})));
  };
  for (; copies > 0; --copies) {
    for (const lazy<gray_digit>& d : digits) {
      if (try_append(run, d)) continue;
      close_run();
      if (try_append(run, d)) continue;
      result.pieces.push_back(open_piece(d));
      result.all_known = false;
    }
  }
  close_run();
  return result;
}

/// `cycle` for ever. It is gathered anew until all its digits have arrived.
inline lazy<packed_gray_code> packed_laps(std::shared_ptr<const gray_digits> cycle) {
  return delay([cycle = std::move(cycle)] {
    const gathered lap = gather(*cycle);
    if (!lap.all_known) return prepend(lap.pieces, packed_laps(cycle));
    const std::size_t copies = std::max<std::size_t>(digit_run::capacity / cycle->size(), 1);
    return repeating<gray_piece>({}, gather(*cycle, copies).pieces);
  });
}

inline lazy<packed_gray_code> packed_repeating(const gray_digits& prefix, gray_digits cycle) {
  return prepend(gather(prefix).pieces,
                 packed_laps(std::make_shared<const gray_digits>(std::move(cycle))));
}

/// A run's worth of the binary digits of p/q, which lies in [0, 1). Leaves the remainder in `p`.
inline run_words binary_digits(integer& p, const integer& q) {
  run_words binary{};
  if (msb(q) < 32) {
    const auto divisor = q.convert_to<std::uint64_t>();
    auto remainder = p.convert_to<std::uint64_t>();
    for (std::size_t half = 0; half < 2 * binary.size(); ++half) {
      binary[half / 2] = binary[half / 2] << 32 | (remainder << 32) / divisor;
      remainder = (remainder << 32) % divisor;
    }
    p = remainder;
    return binary;
  }
  // Adding q puts a 1 in front, so that leading zeros are exported too.
  integer bits;
  divide_qr(integer((p + q) << digit_run::capacity), q, bits, p);
  std::array<std::uint64_t, digit_run::capacity / 64 + 1> words{};
  export_bits(bits, words.begin(), 64);
  std::copy(words.begin() + 1, words.end(), binary.begin());
  return binary;
}

/// The Gray code of x, where p/q = (x + 1)/2 lies in [0, 1): each binary digit of p/q, XOR the one
/// before it. If the binary digits end, their last 1 is the place where x has become 0.
inline lazy<packed_gray_code> packed_expansion(integer p, integer q, std::uint64_t bit_before,
                                               lazy<gray_digit> at_zero) {
  return delay([p = std::move(p), q = std::move(q), bit_before,
                at_zero = std::move(at_zero)]() -> lazy<packed_gray_code> {
    integer remainder = p;
    const run_words binary = binary_digits(remainder, q);
    run_words gray{};
    std::uint64_t word_before = bit_before;
    for (std::size_t i = 0; i < gray.size(); word_before = binary[i++]) {
      gray[i] = binary[i] ^ (binary[i] >> 1 | word_before << 63);
    }
    if (remainder != 0 || p == 0) {
      return pair(known_piece({gray, digit_run::capacity}),
                  packed_expansion(std::move(remainder), q, word_before & 1, at_zero));
    }
    std::size_t last = binary.size() - 1;
    while (binary[last] == 0) --last;
    const digit_run front(
        gray, 64 * last + 63 - static_cast<std::size_t>(std::countr_zero(binary[last])));
    auto from_zero = packed_repeating({at_zero, right()}, {left()});
    if (front.empty()) return from_zero;
    return pair(known_piece(front), std::move(from_zero));
  });
}

}  // namespace detail

/// `to_gray_code`, in runs. Throws `std::domain_error` unless -1 ≤ x ≤ 1.
inline lazy<packed_gray_code> to_packed_gray_code(
    const rational& x, lazy<gray_digit> at_zero = diverge<gray_digit>()) {
  const integer p = numerator(x);
  const integer q = denominator(x);
  if (abs(p) > q) throw std::domain_error("a digit stream needs a number in [-1, 1]");
  if (p == q) return detail::packed_repeating({right()}, {left()});
  return detail::packed_expansion(p + q, 2 * q, 0, std::move(at_zero));
}

/// `parse_gray_code`, in runs, with the same errors.
inline lazy<packed_gray_code> parse_packed_gray_code(std::string_view text) {
  parse_gray_code(text);  // from here on the text is known to be well formed
  detail::scanner in(text, "a Gray code", detail::max_code_length);
  detail::gray_digits prefix;
  detail::gray_digits cycle;
  do {
    in.skip_space();
    const bool repeats = in.take("(") || !cycle.empty();
    (repeats ? cycle : prefix).push_back(detail::take_gray_digit(in));
  } while (in.take(","));
  return detail::packed_repeating(prefix, std::move(cycle));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
