#pragma once

// Arithmetic on fractions that fit machine words, which a real does at once and exactly.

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

/// a·b, if the sum of two such products cannot overflow.
inline std::optional<std::int64_t> small_product(std::int64_t a, std::int64_t b) {
  if (a != 0 && std::abs(b) > max_word / 2 / std::abs(a)) return std::nullopt;
  return a * b;
}

inline std::optional<fraction> fraction_sum(fraction a, fraction b) {
  const std::int64_t common = std::gcd(a.bottom, b.bottom);
  const auto left = small_product(a.top, b.bottom / common);
  const auto right = small_product(b.top, a.bottom / common);
  const auto bottom = small_product(a.bottom, b.bottom / common);
  if (!left || !right || !bottom) return std::nullopt;
  const std::int64_t divisor = std::gcd(*left + *right, common);
  return fraction{(*left + *right) / divisor, *bottom / divisor};
}

inline std::optional<fraction> fraction_difference(fraction a, fraction b) {
  return fraction_sum(a, {-b.top, b.bottom});
}

inline std::optional<fraction> fraction_product(fraction a, fraction b) {
  const std::int64_t g = std::gcd(a.top, b.bottom);
  const std::int64_t h = std::gcd(b.top, a.bottom);
  const auto top = small_product(a.top / g, b.top / h);
  const auto bottom = small_product(a.bottom / h, b.bottom / g);
  if (!top || !bottom) return std::nullopt;
  return fraction{*top, *bottom};
}

inline std::optional<fraction> fraction_quotient(fraction a, fraction b) {
  if (b.top == 0) return std::nullopt;
  return fraction_product(a, {b.top < 0 ? -b.bottom : b.bottom, std::abs(b.top)});
}

}  // namespace angelic::detail
