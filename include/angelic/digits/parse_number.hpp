#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/detail/scanner.hpp>
#include <angelic/digits/parse_error.hpp>
#include <angelic/digits/rational.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace angelic {
namespace detail {

inline constexpr std::size_t max_number_length = 100'000;
inline constexpr std::uint64_t max_decimal_exponent = 100'000;

/// Always in base ten: Boost's own conversion reads a leading 0 as octal.
inline void append_digits(integer& n, std::string_view digits) {
  while (!digits.empty()) {
    std::uint64_t group = 0;
    std::uint64_t scale = 1;
    for (; !digits.empty() && scale < 1'000'000'000'000'000'000; digits.remove_prefix(1)) {
      group = 10 * group + static_cast<std::uint64_t>(digits.front() - '0');
      scale *= 10;
    }
    n *= scale;
    n += group;
  }
}

/// Reads an unsigned decimal, with an optional exponent.
inline rational take_decimal(scanner& in) {
  const std::string_view whole = in.take_digits();
  const std::string_view fraction = in.take(".") ? in.take_digits() : "";
  if (whole.empty() && fraction.empty()) in.expected("a digit");
  auto exponent = -static_cast<std::int64_t>(fraction.size());
  if (in.take("e") || in.take("E")) {
    const std::int64_t sign = in.take_sign() ? -1 : 1;
    exponent +=
        sign * static_cast<std::int64_t>(in.take_count("an exponent", max_decimal_exponent));
  }
  integer mantissa;
  append_digits(mantissa, whole);
  append_digits(mantissa, fraction);
  const integer scale =
      pow(integer(10), static_cast<unsigned>(exponent < 0 ? -exponent : exponent));
  return exponent < 0 ? rational(mantissa, scale) : rational(integer(mantissa * scale));
}

inline rational take_signed_decimal(scanner& in) {
  in.skip_space();
  const bool is_negative = in.take_sign();
  in.skip_space();
  const rational magnitude = take_decimal(in);
  in.skip_space();
  return is_negative ? rational(-magnitude) : magnitude;
}

}  // namespace detail

/// The exact value of a decimal such as `-0.25` or `1e-20`, or of a quotient of two such as `3/4`.
/// Throws `parse_error`, also for more than 100,000 bytes or an exponent beyond ±100,000.
inline rational parse_number(std::string_view text) {
  detail::scanner in(text, "a number", detail::max_number_length);
  rational x = detail::take_signed_decimal(in);
  if (in.take("/")) {
    const std::size_t start = in.position();
    const rational divisor = detail::take_signed_decimal(in);
    if (divisor.is_zero()) in.fail_at(start, "the denominator is zero");
    x /= divisor;
  }
  if (!in.at_end()) in.expected("the end of the number");
  return x;
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
