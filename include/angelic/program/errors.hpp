// What the program layer throws.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <cstdint>
#include <stdexcept>
#include <string>

namespace angelic::program {

/// A place in a text. Lines and columns count characters from 1; line 0 means no place.
struct position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;

  friend bool operator==(position, position) = default;
};

/// The base of this layer's errors. `what()` begins with the line and column, if there are any.
class error : public std::invalid_argument {
 public:
  explicit error(const std::string& message, position where = {})
      : std::invalid_argument(where.line == 0 ? message
                                              : "line " + std::to_string(where.line) + ", column " +
                                                    std::to_string(where.column) + ": " + message),
        where_(where) {}

  position where() const noexcept { return where_; }

 private:
  position where_;
};

/// Text that is not in the language, a name that cannot be written in it, or an unbound variable.
class syntax_error : public error {
 public:
  using error::error;
};

/// A text, term or type past one of the stated limits.
class limit_error : public error {
 public:
  using error::error;
};

/// A condition of the type system does not hold.
class type_error : public error {
 public:
  enum class condition {
    equal,              ///< Two types that must be the same differ.
    bound,              ///< A variable has no type in the context.
    contractive,        ///< `fix a. a`.
    strictly_positive,  ///< The variable of a `fix` stands left of an arrow.
    determined          ///< `A(t)`, where `t` is a choice or might be one.
  };

  type_error(condition failed, const std::string& message, position where = {})
      : error(message, where), failed_(failed) {}

  condition failed() const noexcept { return failed_; }

 private:
  condition failed_;
};

}  // namespace angelic::program

#include <angelic/detail/epilogue.hpp>
