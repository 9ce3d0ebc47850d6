// The code of docs/programs.md.
#include <doctest/doctest.h>

#include <angelic/graph.hpp>
#include <angelic/program.hpp>
#include <string>

namespace language_page {

namespace program = angelic::program;

TEST_CASE("programs: a first use") {
  const program::script file = program::parse_script(R"(
    twice = \f. \a. f (f a);
    main = Amb(bot, twice (\n. Right(n)) 0);
  )");
  const std::string type = to_string(program::infer(file.link("twice")));  // (a -> a) -> a -> a
  const auto two = angelic::evaluate(program::load(file));  // Right(Right(Left(Nil)))

  CHECK(type == "(a -> a) -> a -> a");
  CHECK(to_string(two) == "Right(Right(Left(Nil)))");
}

TEST_CASE("programs: reducing") {
  program::computation run(program::parse_term(R"(Left((\a. a) Nil))"), /*seed=*/7);
  const program::reduction step = run.step();                        // by p-ii, p-i, c-i and s-i
  const program::term data = program::approximation(run.current());  // Left(Nil)

  CHECK(step.rules.size() == 4);
  CHECK(step.rules.back() == program::rule::s_i);
  CHECK(data == program::term::left());
}

TEST_CASE("programs: loading") {
  const auto next = angelic::fun<int>(
      [](const angelic::lazy<int>& n) { return angelic::then(n, [](int i) { return i + 1; }); });
  const auto add_two = angelic::cast<angelic::function<int, int>>(
      program::load(program::parse_term(R"(\n. next (next n))"), {{"next", next}}));
  const int answer = angelic::evaluate(add_two(angelic::value(40)));  // 42

  CHECK(answer == 42);
}

}  // namespace language_page
