#pragma once

// The command line and the exit statuses that all the examples share.

#include <algorithm>
#include <cctype>
#include <charconv>
#include <chrono>
#include <concepts>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iostream>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace example {

/// Input that the program cannot accept: status 2.
using usage_error = std::invalid_argument;

/// Flags are `--name`, `--name VALUE` or `--name=VALUE`. A word that begins with one `-`, such as a
/// negative number, is an operand, and so is everything after `--`.
class command_line {
 public:
  using names = std::initializer_list<std::string_view>;

  command_line(const std::vector<std::string>& words, names with_value, names switches) {
    const auto has = [](names list, std::string_view name) {
      return std::find(list.begin(), list.end(), name) != list.end();
    };
    for (auto word = words.begin(); word != words.end(); ++word) {
      if (*word == "--") {
        operands.insert(operands.end(), word + 1, words.end());
        break;
      }
      if (!word->starts_with("--") || std::isalpha(static_cast<unsigned char>((*word)[2])) == 0) {
        operands.push_back(*word);
        continue;
      }
      const std::size_t equals = word->find('=');
      const std::string name = word->substr(0, equals);
      std::string value = equals == std::string::npos ? "" : word->substr(equals + 1);
      if (has(with_value, name) && equals == std::string::npos) {
        if (++word == words.end()) throw usage_error(name + " needs a value");
        value = *word;
      } else if (!has(with_value, name) && !has(switches, *word)) {
        throw usage_error("unknown flag " + *word + " (try --help)");
      }
      if (!flags_.emplace(name, value).second) throw usage_error(name + " is given twice");
    }
  }

  [[nodiscard]] bool has(std::string_view flag) const { return flags_.contains(flag); }

  [[nodiscard]] std::string text(std::string_view flag, const std::string& otherwise = "") const {
    const auto found = flags_.find(flag);
    return found == flags_.end() ? otherwise : found->second;
  }

  [[nodiscard]] std::uint64_t count(std::string_view flag, std::uint64_t otherwise,
                                    std::uint64_t least, std::uint64_t most) const {
    if (!has(flag)) return otherwise;
    const auto n = number<std::uint64_t>(flag);
    if (n && *n >= least && *n <= most) return *n;
    throw usage_error(std::string(flag) + " needs a whole number from " + std::to_string(least) +
                      " to the limit of " + std::to_string(most) + ", not '" + text(flag) + "'");
  }

  /// When `--timeout SECONDS`, counted from now, runs out.
  [[nodiscard]] std::chrono::steady_clock::time_point deadline(
      std::optional<double> default_seconds = std::nullopt) const {
    using clock = std::chrono::steady_clock;
    const auto seconds = has("--timeout") ? number<double>("--timeout") : default_seconds;
    if (!has("--timeout") && !seconds) return clock::time_point::max();
    if (seconds && *seconds > 0 && *seconds <= 1e9) {
      return clock::now() +
             std::chrono::ceil<clock::duration>(std::chrono::duration<double>(*seconds));
    }
    throw usage_error("--timeout needs a number of seconds above 0 and at most 1e9, not '" +
                      text("--timeout") + "'");
  }

  /// Throws if there are more than `count` operands.
  void allow_operands(std::size_t count) const {
    if (operands.size() > count) {
      throw usage_error("unexpected argument '" + operands[count] + "' (try --help)");
    }
  }

  std::vector<std::string> operands;

 private:
  template <class N>
    requires std::integral<N> || std::floating_point<N>
  [[nodiscard]] std::optional<N> number(std::string_view flag) const {
    const std::string word = text(flag);
    N n{};
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), n);
    if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
    return n;
  }

  std::map<std::string, std::string, std::less<>> flags_;
};

struct interface {
  const char* name;
  const char* help;
  command_line::names with_value{};
  command_line::names switches{};
};

/// Runs `body`, and returns the exit status: 2 if it throws a `std::logic_error`, which stands for
/// input that cannot be accepted, and 1 for any other exception.
template <std::invocable<const command_line&> Body>
int run(int argc, char** argv, const interface& program, Body body) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    const auto flags_end = std::find(words.begin(), words.end(), "--");
    if (std::any_of(words.begin(), flags_end, [](auto& w) { return w == "--help" || w == "-h"; })) {
      std::cout << program.help;
    } else {
      body(command_line(words, program.with_value, program.switches));
    }
    if (!std::cout.flush()) throw std::runtime_error("cannot write the output");
    return 0;
  } catch (const std::exception& error) {
    std::cout.flush();
    std::cerr << program.name << ": " << error.what() << '\n';
    return dynamic_cast<const std::logic_error*>(&error) != nullptr ? 2 : 1;
  }
}

}  // namespace example
