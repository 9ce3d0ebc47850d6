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
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "command_line.hpp"
#include "live_input.hpp"

namespace example {

/// What `NUMBER` or `--gray CODE`, and `--digits`, ask for.
class gray_input {
 public:
  explicit gray_input(const command_line& args)
      : live_(args.text("--gray") == "-" ? std::make_shared<live_input>() : nullptr),
        count_(args.count("--digits", live_ ? max_count : 32, 0, max_count)) {
    args.allow_operands(args.has("--gray") ? 0 : 1);
    if (args.has("--gray")) {
      text_ = args.text("--gray");
      return;
    }
    if (args.operands.empty()) throw usage_error("give a NUMBER or --gray CODE (try --help)");
    number_ = angelic::parse_number(args.operands[0]);
    if (abs(numerator(*number_)) > denominator(*number_)) {
      throw usage_error("the number " + args.operands[0] + " is outside [-1, 1]");
    }
  }

  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// Call this or the next, once.
  [[nodiscard]] angelic::lazy<angelic::gray_code> code() const {
    if (live_) return live_->code();
    return number_ ? angelic::to_gray_code(*number_) : angelic::parse_gray_code(text_);
  }

  [[nodiscard]] angelic::lazy<angelic::packed_gray_code> packed_code() const {
    if (live_) return angelic::pack(live_->code());
    return number_ ? angelic::to_packed_gray_code(*number_)
                   : angelic::parse_packed_gray_code(text_);
  }

  /// For when the code has ended: throws if that was at a fault.
  void check_end() const {
    if (live_) live_->check();
  }

 private:
  static constexpr std::uint64_t max_count = 1'000'000'000'000;

  std::shared_ptr<live_input> live_;
  std::uint64_t count_;
  std::optional<angelic::rational> number_;
  std::string text_;
};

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

/// Prints the digits as they arrive. If the stream fails, what came before is still printed.
template <class Element>
  requires std::same_as<Element, angelic::signed_digit> ||
           std::same_as<Element, angelic::signed_run>
void print_digits(angelic::reader<angelic::concurrent_stream<Element>> digits,
                  const gray_input& input) {
  const std::uint64_t count = input.count();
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
  } catch (const angelic::end_of_stream&) {
    out.finish();
    return input.check_end();
  } catch (const angelic::no_answer&) {
    out.finish();
    throw;
  }
  out.finish();
}

}  // namespace example
