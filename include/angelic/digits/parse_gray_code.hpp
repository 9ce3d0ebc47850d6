#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/detail/scanner.hpp>
#include <angelic/digits/parse_error.hpp>
#include <angelic/digits/streams.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic {
namespace detail {

inline constexpr std::size_t max_code_length = 1'000'000;
inline constexpr std::uint64_t max_digit_delay = 1'000'000'000'000'000'000;

inline lazy<gray_digit> take_gray_digit(scanner& in) {
  in.skip_space();
  lazy<gray_digit> digit = diverge<gray_digit>();
  if (!in.take("_") && !in.take("⊥")) {
    const bool is_negative = in.take_sign();
    if (!in.take("1")) in.expected("a digit (1, -1 or _)");
    digit = to_gray_digit(is_negative ? -1 : 1);
    in.skip_space();
    if (in.take("@")) {
      in.skip_space();
      digit = after_steps(in.take_count("a number of steps", max_digit_delay), digit);
    }
  }
  in.skip_space();
  return digit;
}

}  // namespace detail

/// Reads digits separated by commas, with the repeating tail in brackets: `_,1,(-1)`.
/// `_` diverges, and `1@500` arrives after 500 steps. Throws `parse_error`, also for more than
/// 1,000,000 bytes. It does not check that the digits after a `_` are those of a number.
inline lazy<gray_code> parse_gray_code(std::string_view text) {
  detail::scanner in(text, "a Gray code", detail::max_code_length);
  std::vector<lazy<gray_digit>> prefix;
  for (in.skip_space(); !in.take("("); in.skip_space()) {
    prefix.push_back(detail::take_gray_digit(in));
    if (!in.take(",")) in.expected(in.at_end() ? "a repeating tail such as ,(-1)" : "a comma");
  }
  std::vector<lazy<gray_digit>> cycle;
  do {
    cycle.push_back(detail::take_gray_digit(in));
  } while (in.take(","));
  if (!in.take(")")) in.expected("a comma or )");
  in.skip_space();
  if (!in.at_end()) in.expected("nothing after the repeating tail");
  return repeating(prefix, std::move(cycle));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
