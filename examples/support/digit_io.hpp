#pragma once

// The input and the output of the programs that convert Gray code to signed digits.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "command_line.hpp"

namespace example {

/// The value of `--digits`.
inline std::uint64_t digit_count(const command_line& args) {
  return args.count("--digits", 32, 0, 1'000'000'000'000);
}

/// The operand NUMBER, which must lie in [-1, 1].
inline angelic::rational number_operand(const command_line& args) {
  angelic::rational x = angelic::parse_number(args.operands.at(0));
  if (abs(numerator(x)) > denominator(x)) {
    throw usage_error("the number " + args.operands[0] + " is outside [-1, 1]");
  }
  return x;
}

/// The code that `NUMBER` or `--gray CODE` stands for.
inline angelic::lazy<angelic::gray_code> gray_input(const command_line& args) {
  args.allow_operands(args.has("--gray") ? 0 : 1);
  if (args.has("--gray")) return angelic::parse_gray_code(args.text("--gray"));
  if (args.operands.empty()) throw usage_error("give a NUMBER or --gray CODE (try --help)");
  return angelic::to_gray_code(number_operand(args));
}

/// Prints a line of digits, and then the interval that they pin down.
class digit_printer {
 public:
  /// The interval comes from at most this many digits, so that memory stays constant.
  static constexpr std::size_t interval_digits = 10'000;

  void put(int digit) {
    if (count_++ > 0) text_ += ' ';
    if (digit < 0) text_ += '-';
    text_ += digit == 0 ? '0' : '1';
    if (front_.size() < interval_digits) front_.push_back(digit);
  }

  void flush() {
    if (!(std::cout << text_ << std::flush)) throw std::runtime_error("cannot write the output");
    text_.clear();
  }

  void finish() {
    const auto [lower, upper] = angelic::signed_interval(front_);
    text_ += "\n[" + lower.str() + ", " + upper.str() + "]";
    if (count_ > front_.size())
      text_ += " from the first " + std::to_string(front_.size()) + " digits";
    text_ += '\n';
    flush();
  }

 private:
  std::string text_;
  std::vector<int> front_;
  std::uint64_t count_ = 0;
};

/// Prints `count` digits as they arrive. If the stream fails, what came before is still printed.
inline void print_digits(angelic::reader<angelic::concurrent_stream<angelic::signed_digit>> digits,
                         std::uint64_t count) {
  digit_printer out;
  try {
    for (std::uint64_t i = 0; i < count; ++i) {
      if (!digits.is_ready() || i % 32'768 == 0) out.flush();
      out.put(angelic::to_int(digits.next()));
    }
  } catch (const angelic::no_answer&) {
    out.finish();
    throw;
  }
  out.finish();
}

}  // namespace example
