#pragma once

#include <angelic/digits/rational.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/fraction.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace angelic::detail {

/// The sum of some fractions, to more than `bits` binary places. They are divided out in words
/// and added up by columns, which is several times as quick as a ball for each.
template <ball Ball>
Ball enclose_sum(std::span<const fraction> terms, std::int64_t bits) {
  using boost::multiprecision::uint128_t;
  std::vector<uint128_t> columns(static_cast<std::size_t>(bits / 64 + 1));
  integer total;
  std::int64_t inexact = 0;
  for (const fraction& f : terms) {
    std::int64_t rest = f.top;
    if (rest < 0 || rest >= f.bottom) {
      const std::int64_t whole = rest / f.bottom - (rest % f.bottom < 0 ? 1 : 0);
      rest = rest % f.bottom + (rest % f.bottom < 0 ? f.bottom : 0);
      total += whole;
    }
    const auto divisor = static_cast<std::uint64_t>(f.bottom);
    auto remainder = static_cast<std::uint64_t>(rest);
    for (uint128_t& column : columns) {
      const auto digit = static_cast<std::uint64_t>((uint128_t(remainder) << 64) / divisor);
      remainder = 0 - digit * divisor;
      column += digit;
    }
    inexact += remainder != 0 ? 1 : 0;
  }

  std::vector<std::uint64_t> words(columns.size());
  uint128_t carry = 0;
  for (std::size_t i = 0; i < words.size(); ++i, carry >>= 64) {
    carry += columns[words.size() - 1 - i];
    words[i] = static_cast<std::uint64_t>(carry & ~std::uint64_t{0});
  }
  integer digits;
  import_bits(digits, words.data(), words.data() + words.size(), 64, false);
  const std::int64_t places = 64 * std::ssize(words);
  const Ball sum(integer(digits + (total + carry) * (integer(1) << places)));
  return (inexact == 0 ? sum : sum.widened(word_length(inexact))).scaled(-places);
}

}  // namespace angelic::detail
