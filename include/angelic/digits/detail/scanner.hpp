#pragma once

#include <angelic/digits/parse_error.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace angelic::detail {

/// A position in one line of UTF-8 that a person typed.
class scanner {
 public:
  /// `subject` says what the text should be, for messages.
  scanner(std::string_view text, const char* subject, std::size_t max_length)
      : text_(text), subject_(subject) {
    if (text.size() > max_length) {
      fail("the text is longer than the limit of " + std::to_string(max_length) + " bytes");
    }
  }

  [[nodiscard]] bool at_end() const noexcept { return position_ == text_.size(); }
  [[nodiscard]] std::size_t position() const noexcept { return position_; }

  bool take(std::string_view token) noexcept {
    if (!text_.substr(position_).starts_with(token)) return false;
    position_ += token.size();
    return true;
  }

  void skip_space() noexcept {
    while (take(" ") || take("\t") || take("\r") || take("\n") || take("\u00a0") ||
           take("\ufeff")) {
    }
  }

  /// Takes an optional sign, and says whether it was a minus.
  bool take_sign() noexcept { return !take("+") && (take("-") || take("\u2212")); }

  std::string_view take_digits() noexcept {
    const std::size_t start = position_;
    while (!at_end() && text_[position_] >= '0' && text_[position_] <= '9') ++position_;
    return text_.substr(start, position_ - start);
  }

  /// Takes a whole number. `limit` must be below 2^60.
  std::uint64_t take_count(const std::string& what, std::uint64_t limit) {
    const std::size_t start = position_;
    const std::string_view digits = take_digits();
    if (digits.empty()) expected(what);
    std::uint64_t count = 0;
    for (const char c : digits) {
      count = 10 * count + static_cast<std::uint64_t>(c - '0');
      if (count > limit) fail_at(start, what + " is beyond the limit of " + std::to_string(limit));
    }
    return count;
  }

  [[noreturn]] void expected(const std::string& what) const {
    fail("expected " + what + ", found " + (at_end() ? "the end" : quote(position_, 1)));
  }

  [[noreturn]] void fail(const std::string& why) const { fail_at(position_, why); }

  [[noreturn]] void fail_at(std::size_t offset, const std::string& why) const {
    const std::string_view before = text_.substr(0, offset);
    const auto column = 1 + std::count_if(before.begin(), before.end(), begins_character);
    throw parse_error("cannot read " + quote(0, 40) + " as " + subject_ + ": at character " +
                          std::to_string(column) + ", " + why,
                      offset);
  }

 private:
  static bool begins_character(char c) noexcept {
    return (static_cast<unsigned char>(c) & 0xc0) != 0x80;
  }

  [[nodiscard]] std::string quote(std::size_t from, std::size_t characters) const {
    const bool is_excerpt = characters > 1;
    const std::size_t last = std::min(text_.size(), from + 4 * characters);
    std::string quoted = "'";
    for (; from < last && (!begins_character(text_[from]) || characters-- > 0); ++from) {
      quoted += static_cast<unsigned char>(text_[from]) < ' ' ? '?' : text_[from];
    }
    return quoted + (is_excerpt && from < text_.size() ? "...'" : "'");
  }

  std::string_view text_;
  const char* subject_;
  std::size_t position_ = 0;
};

}  // namespace angelic::detail
