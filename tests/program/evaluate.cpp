// The `evaluate` example, as a user runs it.
#include <doctest/doctest.h>
#include <sys/wait.h>

#include <cstdio>
#include <string>

#include "support.hpp"

#ifdef ANGELIC_EVALUATE
namespace evaluate_tests {

using namespace program_tests;

/// What is printed on both streams for `text`, which has no single quote, and then the exit status.
std::string evaluate(const std::string& flags, const std::string& text) {
  const std::string command =
      "printf %s '" + text + "' | '" ANGELIC_EVALUATE "' " + flags + " 2>&1";
  std::FILE* const pipe = popen(command.c_str(), "r");
  REQUIRE(pipe != nullptr);
  std::string output;
  for (int c = std::fgetc(pipe); c != EOF; c = std::fgetc(pipe)) output += static_cast<char>(c);
  const int status = pclose(pipe);
  return output + (WIFEXITED(status) ? std::to_string(WEXITSTATUS(status)) : "killed");
}

TEST_CASE("evaluate runs, types, enumerates and traces") {
  CHECK(evaluate("-", sample_text("mapamb")) == "Left(Nil)\n0");
  CHECK(evaluate("--type -", sample_text("countable_choice")) == "fix n. A(1 + n)\n0");
  CHECK(evaluate("--all -", sample_text("irregular_nested")) == "Nil\nbot\n0");
  CHECK(evaluate("--depth 3 -", sample_text("gtos")) ==
        "Pair(Right(Nil), Pair(Right(bot), Pair(bot, bot)))\n"
        "evaluate: cut at depth 3; --depth shows more\n0");
  CHECK(evaluate("--trace -", R"(id = \a. a; main = Left(id id Nil))") ==
        "0: Left(id id Nil)\n1 p-ii p-i c-i s-ii s-i: Left(id Nil)\n"
        "2 p-ii p-i c-i s-i: Left(Nil)\nLeft(Nil)\n0");
  CHECK(evaluate("--emit-cpp emitted::gtos -", sample_text("gtos")) ==
        read_file("emitted/gtos.inc") + "0");
}

TEST_CASE("evaluate says why and where a part is undefined") {
  CHECK(evaluate("-", R"(main = Pair(bot, \a. a))") ==
        "Pair(bot, <fun>)\nevaluate: main.first is undefined: bot at line 1, column 13\n0");
  CHECK(evaluate("-", "f a = case a of { Pair(b, _) -> b };\nmain = Left(Pair(0, f Nil))") ==
        "Left(Pair(Left(Nil), bot))\nevaluate: main.Left.second is undefined: expected Pair, found "
        "Nil at line 1, column 7\n0");
  CHECK(evaluate("-", R"(main = rec \s. Pair(bot, s))").ends_with("evaluate: and 53 more\n0"));
}

TEST_CASE("evaluate exits with 1 if there is no answer") {
  const std::string failed = evaluate("-", "main = Amb(bot, Nil Nil)");
  CHECK(failed.starts_with("bot\nevaluate: main is undefined: every branch failed"));
  CHECK(failed.ends_with("\nevaluate: undefined: main gives no data\n1"));
  CHECK(evaluate("--timeout 0.1 -", R"(main = (\a. a a) (\a. a a))") ==
        "bot\nevaluate: main has not arrived\n"
        "evaluate: out of time: no answer before the deadline\n1");
}

TEST_CASE("evaluate exits with 2 for input that it cannot accept") {
  CHECK(evaluate("-", "main = (") ==
        "evaluate: -: line 1, column 9: expected a term, found the end of the text\n2");
  CHECK(evaluate("--type -", sample_text("irregular_nested")).ends_with("not determined\n2"));
  for (const char* flags : {"-", "--all -", "--trace -"}) {
    CHECK(evaluate(flags, "main : 1 = 0").ends_with("but `1` is expected here\n2"));
  }
  CHECK(evaluate("absent.amb", "") == "evaluate: absent.amb: no such file\n2");
  CHECK(evaluate("--type --all -", "").ends_with("--emit-cpp\n2"));
}

}  // namespace evaluate_tests
#endif
