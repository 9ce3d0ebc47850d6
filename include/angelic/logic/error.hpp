#pragma once

#include <angelic/detail/prologue.hpp>

#include <stdexcept>
#include <string>
#include <string_view>

namespace angelic::logic {

/// An expression cannot be built: its text is malformed, its sorts do not fit, or it is too large.
class syntax_error : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A fault at a place in a text. `what()` begins with the line and column, which count from 1.
class text_error : public syntax_error {
 public:
  text_error(std::size_t line, std::size_t column, const std::string& message)
      : syntax_error("line " + std::to_string(line) + ", column " + std::to_string(column) + ": " +
                     message),
        line_(line),
        column_(column) {}

  std::size_t line() const noexcept { return line_; }
  std::size_t column() const noexcept { return column_; }

 private:
  std::size_t line_;
  std::size_t column_;
};

/// A rule does not apply. `what()` reads "rule: condition", then shows the offending formula.
class refusal : public std::invalid_argument {
 public:
  refusal(std::string_view rule, std::string_view condition, std::string_view evidence = {})
      : std::invalid_argument(std::string(rule).append(": ").append(condition).append(evidence)),
        rule_size_(rule.size()),
        condition_size_(condition.size()) {}

  /// The name of the rule, such as "Rest-intro".
  std::string rule() const { return {what(), rule_size_}; }
  /// The condition that failed, such as "A must be Harrop".
  std::string condition() const { return {what() + rule_size_ + 2, condition_size_}; }

 private:
  std::size_t rule_size_;
  std::size_t condition_size_;
};

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
