#pragma once

// Numbers that fit machine words, which a real holds without a node.

#include <angelic/detail/config.hpp>

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <optional>

namespace angelic::detail {

/// In lowest terms, with a positive denominator and a numerator that can be negated.
struct fraction {
  std::int64_t top = 0;
  std::int64_t bottom = 1;

  friend bool operator==(const fraction&, const fraction&) = default;
};

inline constexpr std::int64_t max_word = std::numeric_limits<std::int64_t>::max();

/// The length of |n|.
inline int word_length(std::int64_t n) noexcept {
  return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(std::abs(n))));
}

/// Whether a·b is so small that the sum of two such products cannot overflow.
inline bool is_small_product(std::int64_t a, std::int64_t b) noexcept {
  return word_length(a) + word_length(b) <= 62;
}

/// Divides both by their greatest common divisor, and returns that. `b` is positive.
inline std::int64_t cancel(std::int64_t& a, std::int64_t& b) noexcept {
  const std::int64_t divisor = a == 1 || b == 1 ? 1 : std::gcd(a, b);
  if (divisor != 1) {
    a /= divisor;
    b /= divisor;
  }
  return divisor;
}

inline std::optional<fraction> fraction_sum(fraction a, fraction b) noexcept {
  std::int64_t common = cancel(a.bottom, b.bottom);
  if (!is_small_product(a.top, b.bottom) || !is_small_product(b.top, a.bottom) ||
      !is_small_product(a.bottom, b.bottom)) {
    return std::nullopt;
  }
  std::int64_t top = a.top * b.bottom + b.top * a.bottom;
  cancel(top, common);
  if (!is_small_product(a.bottom * b.bottom, common)) return std::nullopt;
  return fraction{top, a.bottom * b.bottom * common};
}

inline std::optional<fraction> fraction_product(fraction a, fraction b) noexcept {
  cancel(a.top, b.bottom);
  cancel(b.top, a.bottom);
  if (!is_small_product(a.top, b.top) || !is_small_product(a.bottom, b.bottom)) return std::nullopt;
  return fraction{a.top * b.top, a.bottom * b.bottom};
}

/// `x` is not zero.
inline fraction reciprocal(fraction x) noexcept {
  return {x.top < 0 ? -x.bottom : x.bottom, std::abs(x.top)};
}

/// mantissa·2^exponent, with an odd mantissa unless both are zero.
struct dyadic {
  std::int64_t mantissa;
  int exponent;
};

/// Empty for NaN and infinity. It reads the bits, so no floating-point option can change the
/// result.
ANGELIC_INLINE std::optional<dyadic> split(double x) noexcept {
  static_assert(std::numeric_limits<double>::digits == 53 && sizeof(double) == 8);
  constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
  const auto bits = std::bit_cast<std::uint64_t>(x);
  const auto biased = static_cast<int>(bits >> 52 & 0x7ff);
  if (biased == 0x7ff) return std::nullopt;
  const std::uint64_t digits = bits % hidden_bit + (biased == 0 ? 0 : hidden_bit);
  if (digits == 0) return dyadic{0, 0};
  const int zeros = std::countr_zero(digits);
  const auto odd = static_cast<std::int64_t>(digits >> zeros);
  const std::int64_t sign = std::bit_cast<std::int64_t>(x) >> 63 | 1;
  return dyadic{sign * odd, (biased == 0 ? 1 : biased) - 1075 + zeros};
}

/// `x` as a fraction, if it is whole or short. Arithmetic on longer ones would soon overflow.
inline std::optional<fraction> short_fraction(dyadic x) noexcept {
  if (x.exponent < -20 || word_length(x.mantissa) + x.exponent > 63) return std::nullopt;
  if (x.exponent < 0) return fraction{x.mantissa, std::int64_t{1} << -x.exponent};
  return fraction{x.mantissa * (std::int64_t{1} << x.exponent), 1};
}

}  // namespace angelic::detail
