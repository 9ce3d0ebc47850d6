#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/errors.hpp>

#include <cstdint>
#include <string>

namespace angelic {

/// How far a question about a real may raise its working precision before it gives up. This bounds
/// the memory and the longest step of a question that has no answer, such as the sign of zero.
struct precision_limit {
  /// Bits beyond the accuracy that was asked for. Values above 2^28 count as 2^28.
  std::int64_t extra_bits = std::int64_t{1} << 22;
};

/// A question about a real was still open at its `precision_limit`.
class out_of_precision : public no_answer {
 public:
  explicit out_of_precision(std::int64_t bits, const std::string& why)
      : no_answer("out of precision: no answer within the limit of " + std::to_string(bits) +
                  " bits; " + why) {}
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
