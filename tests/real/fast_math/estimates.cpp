// Compiled and linked with -ffast-math, which also makes the processor flush subnormal numbers.

#include "real/estimates.hpp"

#include <stdexcept>

namespace real_fast_math {

using namespace real_support;

TEST_CASE("under -ffast-math no estimate is used, and the answers are right") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CHECK(check_extreme_expression(seed) == 0);
  }
  CHECK_THROWS_AS(real{std::bit_cast<double>(std::uint64_t{0x7ff8} << 48)}, std::domain_error);
}

}  // namespace real_fast_math
