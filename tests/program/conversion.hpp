// Checks a Gray-code converter with integer arithmetic.
#pragma once

#include <doctest/doctest.h>

#include <angelic/graph.hpp>
#include <cstdint>
#include <cstdlib>

namespace program_tests {

using gray = angelic::stream<angelic::boolean>;
using signed_digit = angelic::sum<angelic::boolean, angelic::unit>;
using racing_digits = angelic::fix<angelic::choice<angelic::product<signed_digit, angelic::self>>>;

/// The Gray code of p/q. Its digit at zero diverges.
inline angelic::lazy<gray> gray_code_of(int p, int q) {
  return angelic::delay([=]() -> angelic::lazy<gray> {
    const auto digit = p == 0  ? angelic::diverge<angelic::boolean>()
                       : p < 0 ? angelic::left()
                               : angelic::right();
    return angelic::pair(digit, gray_code_of(q - 2 * std::abs(p), q));
  });
}

/// Signed digits are right exactly if x stays in [-1, 1] as each digit d turns it into 2x - d.
inline void check_converter(const angelic::lazy<angelic::function<gray, racing_digits>>& gtos) {
  constexpr int digits = 24;
  for (const int q : {8, 7}) {
    for (int p = -q; p <= q; ++p) {
      CAPTURE(p);
      CAPTURE(q);
      const auto seed = static_cast<std::uint64_t>(p) + 8;
      auto rest =
          angelic::evaluate(gtos(gray_code_of(p, q)), {.max_depth = digits + 4, .seed = seed});
      for (int i = 0, x = p; i < digits; ++i, rest = rest.second()) {
        const auto d = rest.first();
        x = 2 * x - (d.is_right() ? 0 : d.left().is_left() ? -q : q);
        REQUIRE(std::abs(x) <= q);
      }
    }
  }
}

}  // namespace program_tests
