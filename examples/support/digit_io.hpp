#pragma once

// The input and the output of the programs that convert Gray code to signed digits.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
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

/// Whether the input is `--gray CODE` and not `NUMBER`. It must be one of them.
inline bool is_code_given(const command_line& args) {
  args.allow_operands(args.has("--gray") ? 0 : 1);
  if (args.has("--gray")) return true;
  if (args.operands.empty()) throw usage_error("give a NUMBER or --gray CODE (try --help)");
  return false;
}

/// The code that `NUMBER` or `--gray CODE` stands for.
inline angelic::lazy<angelic::gray_code> gray_input(const command_line& args) {
  return is_code_given(args) ? angelic::parse_gray_code(args.text("--gray"))
                             : angelic::to_gray_code(number_operand(args));
}

/// The same code, in runs.
inline angelic::lazy<angelic::packed_gray_code> packed_gray_input(const command_line& args) {
  return is_code_given(args) ? angelic::parse_packed_gray_code(args.text("--gray"))
                             : angelic::to_packed_gray_code(number_operand(args));
}

/// Prints a line of digits, and then the interval that they pin down.
class digit_printer {
 public:
  /// The interval comes from at most this many digits, so that memory stays constant.
  static constexpr std::size_t interval_digits = 10'000;

  [[nodiscard]] std::uint64_t count() const { return count_; }

  void put(int digit) {
    if (count_++ > 0) text_ += ' ';
    if (digit < 0) text_ += '-';
    text_ += digit == 0 ? '0' : '1';
    if (front_.size() < interval_digits) front_.push_back(digit);
    if (text_.size() >= buffer_size) flush();
  }

  /// At most `limit` digits of `run`.
  void put(const angelic::signed_run& run, std::uint64_t limit) {
    if (front_.size() < interval_digits || run.size() > limit) {
      for (std::size_t i = 0; i < run.size() && i < limit; ++i) put(run[i]);
      return;
    }
    const std::size_t bytes = run.signs.size() / 8;
    const std::size_t start = text_.size();
    text_.resize(start + 2 * run.zeros + 3 * run.signs.size());
    char* end = text_.data() + start;
    for (std::size_t i = 0; i < run.zeros; ++i) end = std::copy_n(" 0", 2, end);
    const auto words = run.signs.words();
    const auto& table = spellings();
    for (std::size_t i = 0; i < bytes; ++i) {
      const spelling& eight = table[words[i / 8] >> (56 - i % 8 * 8) & 0xFF];
      std::memcpy(end, eight.text.data(), eight.text.size());
      end += eight.size;
    }
    text_.resize(static_cast<std::size_t>(end - text_.data()));
    count_ += run.zeros + 8 * bytes;
    for (std::size_t i = 8 * bytes; i < run.signs.size(); ++i) put(run.signs[i]);
    if (text_.size() >= buffer_size) flush();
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
  static constexpr std::size_t buffer_size = 65'536;

  struct spelling {
    std::array<char, 24> text;
    std::size_t size;
  };

  /// For each byte, its eight digits with a space before each.
  static const std::array<spelling, 256>& spellings() {
    static const auto table = [] {
      std::array<spelling, 256> all{};
      for (unsigned byte = 0; byte < all.size(); ++byte) {
        std::string text;
        for (unsigned bit = 128; bit > 0; bit /= 2) text += (byte & bit) != 0 ? " 1" : " -1";
        all[byte].size = text.copy(all[byte].text.data(), text.size());
      }
      return all;
    }();
    return table;
  }

  std::string text_;
  std::vector<int> front_;
  std::uint64_t count_ = 0;
};

/// Prints `count` digits as they arrive. If the stream fails, what came before is still printed.
template <class Element>
  requires std::same_as<Element, angelic::signed_digit> ||
           std::same_as<Element, angelic::signed_run>
void print_digits(angelic::reader<angelic::concurrent_stream<Element>> digits,
                  std::uint64_t count) {
  digit_printer out;
  try {
    while (out.count() < count) {
      if (!digits.is_ready()) out.flush();
      if constexpr (std::same_as<Element, angelic::signed_run>) {
        out.put(digits.next(), count - out.count());
      } else {
        out.put(angelic::to_int(digits.next()));
      }
    }
  } catch (const angelic::no_answer&) {
    out.finish();
    throw;
  }
  out.finish();
}

}  // namespace example
