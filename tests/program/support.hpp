// Shared by the tests of the program layer.
#pragma once

#include <angelic/program/parse.hpp>
#include <cstddef>
#include <fstream>
#include <sstream>
#include <string>

namespace program_tests {

inline std::string sample_text(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(std::string(ANGELIC_SAMPLE_PROGRAMS) + "/" + name + ".amb").rdbuf();
  return text.str();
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
