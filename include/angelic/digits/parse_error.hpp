#pragma once

#include <angelic/detail/prologue.hpp>

#include <cstddef>
#include <stdexcept>
#include <string>

namespace angelic {

/// Text that cannot be read. The message names the place, and what was expected there.
class parse_error : public std::invalid_argument {
 public:
  parse_error(const std::string& message, std::size_t offset)
      : std::invalid_argument(message), offset_(offset) {}

  /// Where the fault lies, in bytes from the start of the text.
  [[nodiscard]] std::size_t offset() const noexcept { return offset_; }

 private:
  std::size_t offset_;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
