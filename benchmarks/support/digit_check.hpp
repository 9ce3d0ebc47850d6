#pragma once

#include <cstdint>
#include <cstdlib>

#include "harness.hpp"

namespace bench {

/// Checks, as signed digits arrive, that the first n are within 2^-n of p/q.
class digit_check {
 public:
  digit_check(std::int64_t p, std::int64_t q) : error_(p), q_(q) {}

  void put(int digit) {
    error_ = 2 * error_ - digit * q_;
    check(std::abs(error_) <= q_, "a digit is wrong");
  }

 private:
  std::int64_t error_;  // what the digits leave of the number, times q·2^n
  std::int64_t q_;
};

}  // namespace bench
