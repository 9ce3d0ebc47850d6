#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <system_error>

#include "command_line.hpp"

namespace example {

/// A file, or for "-" the standard input. It reads one byte more than the parser accepts, so that
/// an endless input is refused.
inline std::string read_text(const std::string& path, std::size_t max_text_size) {
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::istream& in = path == "-" ? std::cin : file;
  std::string text(max_text_size + 1, '\0');
  if (!in || in.read(text.data(), static_cast<std::streamsize>(text.size())).bad()) {
    std::error_code ignored;
    const bool missing = !std::filesystem::exists(path, ignored);
    throw usage_error(path + (missing ? ": no such file" : ": cannot be read as a file"));
  }
  text.resize(static_cast<std::size_t>(in.gcount()));
  return text;
}

}  // namespace example
