#pragma once

// How near to zero a number can be without being zero.
//
// A number that is built from fractions by arithmetic and roots is U/L for two algebraic integers,
// whose conjugates are at most 2^top and 2^bottom in size. If their degree is at most D, the number
// is zero or at least 2^-(bottom + (D-1)·top) in size. The rules are from Burnikel, Funke,
// Mehlhorn, Schirra and Schmitt, "A separation bound for real algebraic expressions".

#include <angelic/detail/config.hpp>
#include <angelic/real/detail/fraction.hpp>

#include <algorithm>
#include <cstdint>

namespace angelic::detail {

enum class number_class : std::uint8_t { rational, algebraic, other };

/// `top` and `bottom` mean nothing for the class `other`.
struct measure {
  /// A number with a longer U or L counts as `other`.
  static constexpr std::uint32_t longest = (1U << 24) - 1;

  std::uint32_t top = 0;
  std::uint32_t bottom = 0;
  number_class kind = number_class::other;

  ANGELIC_INLINE static measure of(std::int64_t top, std::int64_t bottom,
                                   number_class kind) noexcept {
    if (top > longest || bottom > longest) return {};
    return {static_cast<std::uint32_t>(top), static_cast<std::uint32_t>(bottom), kind};
  }

  ANGELIC_INLINE static measure of(fraction x) noexcept {
    const int top = x.top == 0 ? 0 : word_length(std::abs(x.top) - 1);
    return of(top, word_length(x.bottom - 1), number_class::rational);
  }

  ANGELIC_INLINE static measure of(dyadic x) noexcept {
    return of(word_length(x.mantissa) + std::max(x.exponent, 0), std::max(-x.exponent, 0),
              number_class::rational);
  }

  /// Also of a difference.
  [[nodiscard]] ANGELIC_INLINE measure plus(measure b) const noexcept {
    return of(std::max(top + b.bottom, b.top + bottom) + 1, bottom + b.bottom,
              std::max(kind, b.kind));
  }

  [[nodiscard]] measure times(measure b) const noexcept {
    return of(top + b.top, bottom + b.bottom, std::max(kind, b.kind));
  }

  [[nodiscard]] measure over(measure b) const noexcept { return times({b.bottom, b.top, b.kind}); }

  /// Of a number that is one of the two.
  [[nodiscard]] measure either(measure b) const noexcept {
    return {std::max(top, b.top), std::max(bottom, b.bottom), std::max(kind, b.kind)};
  }

  /// The k-th root of U/L is that of U·L^(k-1) over L, or U over that of U^(k-1)·L.
  [[nodiscard]] measure root(std::int64_t k) const noexcept {
    const std::int64_t mean = (std::max(top, bottom) + (k - 1) * (std::min(top, bottom) + 1)) / k;
    const number_class wider = std::max(kind, number_class::algebraic);
    return top >= bottom ? of(mean, bottom, wider) : of(top, mean, wider);
  }

  /// Whether a rational number of this measure is zero, given that it is at most 2^magnitude.
  [[nodiscard]] bool proves_zero(std::int64_t magnitude) const noexcept {
    return kind == number_class::rational && magnitude < -std::int64_t{bottom};
  }
};

}  // namespace angelic::detail
