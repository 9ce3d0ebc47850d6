#pragma once

// Gray digits from standard input, as they come.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace example {

/// Splits text into digits, whatever pieces it comes in: -1, 1, or 0 for `_`.
class digit_lexer {
 public:
  std::vector<std::int8_t> digits;

  /// Throws `std::invalid_argument` at a bad token, having added the digits before it.
  void feed(std::string_view text) {
    for (const char c : text) {
      if (c != ',' && c != ' ' && c != '\n' && c != '\r' && c != '\t') {
        if (length_ == token_.size()) refuse_token();
        token_[length_++] = c;
        last_ = c;
        continue;
      }
      if (length_ > 0) end_token();
      if (c == ',' && !std::exchange(may_have_comma_, false)) refuse("','");
      const bool ends_line = c == '\r' || c == '\n';
      if (ends_line && (c != '\n' || last_ != '\r')) ++line_;
      column_ = ends_line ? 1 : column_ + 1;
      last_ = c;
    }
  }

  void finish() {
    if (length_ > 0) end_token();
  }

 private:
  [[nodiscard]] std::string_view token() const {
    const std::string_view text(token_.data(), length_);
    return line_ == 1 && column_ == 1 && text.starts_with("\xEF\xBB\xBF") ? text.substr(3) : text;
  }

  void end_token() {
    const std::string_view text = length_ <= 2 ? std::string_view(token_.data(), length_) : token();
    if (text == "1" || text == "+1") {
      digits.push_back(1);
    } else if (text == "-1" || text == "−1") {
      digits.push_back(-1);
    } else if (text == "_" || text == "⊥") {
      digits.push_back(0);
    } else if (!text.empty()) {
      refuse_token();
    }
    column_ += text.size() > 2 ? text.size() - 2 : text.size();  // − and ⊥ take three bytes
    may_have_comma_ = !text.empty();
    length_ = 0;
  }

  [[noreturn]] void refuse_token() const {
    std::string shown(token());
    if (shown.find_first_of(std::string_view("\0\xFE\xFF", 3)) != std::string::npos) {
      refuse("bytes that are not UTF-8 (is it UTF-16?)");
    }
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, '?');
    refuse("'" + shown + (length_ == token_.size() ? "...'" : "'"));
  }

  [[noreturn]] void refuse(const std::string& found) const {
    throw std::invalid_argument("line " + std::to_string(line_) + ", column " +
                                std::to_string(column_) +
                                ": expected a digit (1, -1 or _), found " + found);
  }

  std::array<char, 24> token_{};
  std::size_t length_ = 0;
  std::uint64_t line_ = 1;
  std::uint64_t column_ = 1;  // of the token's first character
  char last_ = 0;
  bool may_have_comma_ = false;
};

/// The code ends where the input does, or before its first fault. Make it with `std::make_shared`.
class live_input : public std::enable_shared_from_this<live_input> {
 public:
  /// Call once.
  angelic::lazy<angelic::gray_code> code() {
    return angelic::blocking([self = shared_from_this()] { return self->read_more(); });
  }

  /// For when the code has ended: throws the fault that it ended at, if any.
  void check() const {
    const std::lock_guard lock(mutex_);
    if (fault_) std::rethrow_exception(fault_);
  }

 private:
  using piece = std::shared_ptr<const std::vector<std::int8_t>>;

  /// Waits for whatever comes next, however little.
  static std::string_view read_some(std::vector<char>& buffer) {
    for (;;) {
      const auto count = read(0, buffer.data(), static_cast<unsigned>(buffer.size()));
      if (count >= 0) return {buffer.data(), static_cast<std::size_t>(count)};
      if (errno != EINTR)
        throw std::system_error(errno, std::generic_category(), "cannot read the input");
    }
  }

  angelic::lazy<angelic::gray_code> read_more() {
    bool is_over = false;
    try {
      while (!is_over && lexer_.digits.empty()) {
        const std::string_view text = read_some(buffer_);
        is_over = text.empty();
        is_over ? lexer_.finish() : lexer_.feed(text);
      }
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      fault_ = std::current_exception();
      is_over = true;
    }
    return cells(std::make_shared<const std::vector<std::int8_t>>(std::exchange(lexer_.digits, {})),
                 0, is_over ? angelic::empty_stream<angelic::gray_digit>() : code());
  }

  /// `_` is known not to arrive, so the converter can tell when the input has no more to give.
  static angelic::lazy<angelic::gray_code> cells(piece digits, std::size_t from,
                                                 angelic::lazy<angelic::gray_code> rest) {
    if (from == digits->size()) return rest;
    return angelic::delay([digits = std::move(digits), from, rest = std::move(rest)] {
      std::size_t end = std::min(from + 64, digits->size());
      auto made = cells(digits, end, rest);
      while (end > from) {
        const int d = (*digits)[--end] + 0;
        made = pair(d == 0 ? angelic::bottom<angelic::gray_digit>() : angelic::to_gray_digit(d),
                    std::move(made));
      }
      return made;
    });
  }

  // Only one read is under way at a time.
  std::vector<char> buffer_ = std::vector<char>(65'536);
  digit_lexer lexer_;

  mutable std::mutex mutex_;
  std::exception_ptr fault_;
};

}  // namespace example
