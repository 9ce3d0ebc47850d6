// Shared by the tests of the program layer.
#pragma once

#include <angelic/program/parse.hpp>
#include <cstddef>
#include <fstream>
#include <sstream>
#include <string>

namespace program_tests {

/// `path` is relative to this folder.
inline std::string read_file(const std::string& path) {
  const std::string here = __FILE__;
  std::ostringstream text;
  text << std::ifstream(here.substr(0, here.rfind("support.hpp")) + path).rdbuf();
  return text.str();
}

inline std::string sample_text(const std::string& name) {
  return read_file("../../examples/programs/" + name + ".amb");
}

/// One of the files in examples/programs.
inline angelic::program::script sample(const std::string& name) {
  return angelic::program::parse_script(sample_text(name));
}

inline std::string repeat(const std::string& text, std::size_t times) {
  std::string all;
  for (; times != 0; --times) all += text;
  return all;
}

/// The message of the `Error` that `action` throws.
template <class Error, class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace program_tests
