#pragma once

// Random expressions near both ends of `double`, for the estimates to go wrong on.

#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "support.hpp"

namespace real_support {

inline rational exactly(double x) {
  const detail::dyadic parts = *detail::split(x);
  return parts.mantissa * power_of_two(parts.exponent);
}

/// Returns how many of the estimates were known.
inline int check_extreme_expression(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<std::pair<real, rational>> pool;
  for (int i = 0; i < 4; ++i) {
    constexpr std::array<std::uint64_t, 8> exponents{0, 20, 505, 1010, 1023, 1520, 2010, 2030};
    const std::uint64_t exponent = exponents[random() % 8] + random() % 2 * (random() % 17);
    const auto x = std::bit_cast<double>((random() & 0x800f'ffff'ffff'ffff) | exponent << 52);
    const rational third = i < 3 ? exactly(x) : rational(exactly(x) / 3);
    pool.emplace_back(i < 3 ? real(x) : real(third), third);
  }
  pool.emplace_back(real(1) / 3, rational(1, 3));
  int known = 0;
  for (int i = 0; i < 6; ++i) {
    const auto [x, p] = pool[pool.size() - 1 - random() % 3];
    const auto [y, q] = pool[random() % pool.size()];
    switch (random() % 7) {
      case 0: pool.emplace_back(x + y - x, q); break;
      case 1: pool.emplace_back(x - y, p - q); break;
      case 2: pool.emplace_back(x * y, p * q); break;
      case 3: pool.emplace_back(sqrt(x * x), abs(p)); break;
      case 4:
        pool.emplace_back(max(abs(x), -min(x, y)), std::max<rational>(abs(p), -std::min(p, q)));
        break;
      default:
        if (q != 0) pool.emplace_back(x / y, p / q);
    }
    const auto& [z, r] = pool.back();
    if (const detail::estimate rough = detail::real_access::of(z)->rough(); rough.is_known()) {
      ++known;
      CHECK(abs(exactly(rough.mid) - r) <= exactly(rough.radius));
    }
    if (r != q && i % 3 == 2) CHECK(answer(z < y) == (r < q));
  }
  return known;
}

}  // namespace real_support
