#pragma once

#include <cstddef>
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

  /// The highest `count` bits of `word`, at most 32, each as -1 or 1.
  void put_signs(std::uint64_t word, std::size_t count) {
    const std::int64_t scale = std::int64_t{1} << count;
    const auto ones = static_cast<std::int64_t>(word >> (64 - count));
    error_ = scale * error_ - (2 * ones - (scale - 1)) * q_;
    check(std::abs(error_) <= q_, "a digit is wrong");
  }

  void put_zeros(std::size_t count) {
    for (; count > 0 && error_ != 0; --count) put(0);
  }

 private:
  std::int64_t error_;  // what the digits leave of the number, times q·2^n
  std::int64_t q_;
};

}  // namespace bench
