#pragma once

#include <doctest/doctest.h>

#include <angelic/logic.hpp>
#include <angelic/logic/theories/semidecidable.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/reduce.hpp>

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

template <>
struct doctest::StringMaker<angelic::logic::formula> {
  static String convert(const angelic::logic::formula& a) { return to_string(a).c_str(); }
};

namespace logic_tests {

using namespace angelic::logic;
namespace program = angelic::program;

/// The reals, with a second sort, Harrop constants H, K, Q and R, and variables A, B, C and Z.
inline const language& test_language() {
  static const language shared = [] {
    language l({"real", "colour"});
    l.add_function("-", {"real", "real"}, "real").add_function("s", {"real"}, "real");
    l.add_function("red", {}, "colour").add_variable("hue", "colour");
    l.add_relation("<", {"real", "real"}).add_relation("H", {}).add_relation("K", {});
    l.add_relation("Q", {"real"}).add_relation("R", {"real", "real"});
    for (const char* name : {"A", "B", "C"}) l.add_predicate_variable(name, {});
    l.add_predicate_variable("Z", {"real"});
    l.define("mu N(x) := x = 0 or N(x - 1)").define("Bit := H or K");
    l.define("nu Bits := Bit and Bits");
    return l;
  }();
  return shared;
}

inline formula f(std::string_view text) { return test_language().formula(text); }
inline term t(std::string_view text) { return test_language().term(text); }
inline predicate p(std::string_view text) { return test_language().predicate(text); }
inline predicate_operator op(std::string_view text) { return operator_of(p(text)); }
inline theorem given(std::string_view text) { return assume(f(text)); }

/// "rule: condition" of the refusal that `derive` meets, or "accepted".
template <class Derive>
std::string verdict(const Derive& derive) {
  try {
    derive();
  } catch (const refusal& refused) {
    return refused.rule() + ": " + refused.condition();
  }
  return "accepted";
}

/// What the small-step reducer has made of `m` when it is all data, or after `steps` steps.
inline std::string run(const program::term& m, std::uint64_t seed = 0, int steps = 600) {
  program::computation running(m, seed);
  std::string data = "bot";
  for (int i = 0; i < steps && data.find("bot") != std::string::npos; ++i) {
    running.step();
    data = to_string(program::approximation(running.current()));
  }
  return data;
}

/// Runs `text`, in which `f` stands for the program `m`.
inline std::string run_with(const program::term& m, std::string_view text, std::uint64_t seed = 0) {
  return run(substitute(program::parse_term(text), "f", m), seed);
}

/// `text`, as `run` would print it.
inline std::string spelled(std::string_view text) { return to_string(program::parse_term(text)); }

inline std::filesystem::path proofs_folder() {
  return std::filesystem::path(__FILE__).parent_path() / "../../examples/proofs";
}

inline std::string contents_of(const std::filesystem::path& path) {
  std::ostringstream stored;
  stored << std::ifstream(path).rdbuf();
  return stored.str();
}

/// Checks that the file `name` in emitted/, which these tests compile, holds `text`. To bring it up
/// to date, run the tests with ANGELIC_UPDATE_EMITTED set, and build them again.
inline void check_emitted(const char* name, const std::string& text) {
  const auto path = std::filesystem::path(__FILE__).parent_path() / "emitted" / name;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment.
  if (std::getenv("ANGELIC_UPDATE_EMITTED") != nullptr) std::ofstream(path) << text;
  INFO(std::string(name), " is out of date");
  CHECK((contents_of(path) == text));
}

}  // namespace logic_tests
