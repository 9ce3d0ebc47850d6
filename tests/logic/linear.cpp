#include <angelic/logic/detail/linear_search.hpp>
#include <angelic/logic/linear.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "linear_judge.hpp"
#include "support.hpp"

namespace logic_tests::linear_arithmetic {

formula real_formula(const std::string& text) { return reals::vocabulary().formula(text); }

/// "proved", or the refusal.
std::string attempt(const std::string& goal, const std::vector<theorem>& facts = {}) {
  try {
    CHECK(linear(real_formula(goal), facts).conclusion() == real_formula(goal));
  } catch (const refusal& refused) {
    return refused.what();
  }
  return "proved";
}

using certificate = std::vector<detail::refutation_step>;

bool is_accepted(const formula& goal, const certificate& steps) {
  return verdict([&] { detail::linear_rule::apply(goal, {}, steps); }) == "accepted";
}

TEST_CASE("linear proves every axiom of the reals, and says that it was used") {
  CHECK(reals::axioms().size() == 19);
  for (const auto& [name, statement] : reals::axioms()) {
    CAPTURE(name);
    const theorem proof = linear(statement);
    CHECK(proof.axioms().empty());
    CHECK(proof.extensions() == std::vector<std::string>{"Linear"});
  }
}

TEST_CASE("linear is exact with fractions of any size") {
  const std::string huge = "1" + std::string(200, '0');
  CHECK(attempt("forall x. x > 0 -> x + x/" + huge + " > x") == "proved");
  CHECK(attempt("(" + huge + " + 1)/" + huge + " <= 1") != "proved");
  CHECK(attempt("010 = 10 and 1/3 + 1/6 = 1/2") == "proved");
}

TEST_CASE("linear takes other terms for unknowns, and knows nothing of a division by zero") {
  CHECK(attempt("forall x, y. x*y <= 1 -> 2*(x*y) < 3") == "proved");
  CHECK(attempt("forall x. x*x >= 0").find("may be anything, for: x = 0, x*x = -") !=
        std::string::npos);
  CHECK(attempt("1/0 = 0") != "proved");
  CHECK(attempt("forall x. x/(1 - 1) = x/(1 - 1)") == "proved");
}

TEST_CASE("linear reads only the symbols of the ordered field, on the reals") {
  language words({"real", "name"});
  words.add_relation("near", {"real", "real"});
  words.add_function("-", {"name", "name"}, "real").add_variable("a", "name");
  const auto is_proved = [&](const char* goal) {
    return verdict([&] { linear(words.formula(goal)); }) == "accepted";
  };
  CHECK(is_proved("near(0, 1) -> near(0, 1)"));
  CHECK_FALSE(is_proved("near(0, 1)"));
  CHECK_FALSE(is_proved("a - a = 0"));
}

TEST_CASE("linear refuses a problem with too many claims") {
  const std::vector<theorem> facts(detail::linear_problem::max_claims,
                                   assume(real_formula("x < y")));
  CHECK(attempt("x <= y", facts).starts_with("Linear: there may be at most 20000 claims"));
}

TEST_CASE("linear proves nothing that has content") {
  for (const char* goal : {"forall x. x <= 0 or 0 <= x", "conc(0 = 0)", "0 = 0 when 0 = 0",
                           "exists x. x = 0 or x = 1", "0 = 1 -> N(0)"}) {
    CHECK(attempt(goal).starts_with("Linear: the goal must be Harrop"));
  }
  CHECK(attempt("forall x. not not (x <= 0 or 0 <= x)") == "proved");
  CHECK(attempt("not not forall x. x <= 0 or 0 <= x") != "proved");
}

TEST_CASE("linear uses facts, and inherits what they rest on") {
  const theorem digit = assume(real_formula("SD(d)"));
  const theorem small_x = axiom("small", real_formula("forall x. |x| <= 1"));
  const theorem proof = linear(real_formula("|x + d| <= 2"), {digit, use(small_x, t("x"))});
  CHECK(proof.assumptions() == digit.assumptions());
  CHECK(proof.axioms().size() == 1);
  CHECK(attempt("|d| = 1", {digit}).ends_with("false for: d = 0"));
}

TEST_CASE("linear agrees with elimination of variables, and its counterexamples are real") {
  int valid = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const random_statement statement(seed);
    CAPTURE(statement.text());
    const std::string result = attempt(statement.text());
    REQUIRE((result == "proved") == statement.is_valid());
    valid += result == "proved" ? 1 : 0;
    if (result != "proved") CHECK_FALSE(statement.holds_at(values_in(result)));
  }
  CHECK(valid > 60);
  CHECK(valid < 240);
}

/// Each is damaged in one place, so that it refutes nothing.
std::vector<certificate> damaged(const certificate& whole, const detail::linear_problem& problem) {
  std::vector<certificate> all;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const auto copy = [&]() -> detail::refutation_step& { return all.emplace_back(whole)[i]; };
    const auto at = static_cast<std::ptrdiff_t>(i);
    all.push_back(whole);
    all.back().erase(all.back().begin() + at);
    all.push_back(whole);
    all.back().insert(all.back().begin() + at, whole[i]);
    copy() = {};
    if (whole[i].split) copy().split = problem.claims.size();
    for (const auto& [claim, weight] : whole[i].weights) {
      copy().weights[claim] = -weight;
      copy().weights[problem.claims.size()] = weight;
      if (detail::as_constant(problem.claims[claim].sum)) continue;
      copy().weights[claim] = 2 * weight;
      copy().weights.erase(claim);
    }
  }
  return all;
}

TEST_CASE("the checker refuses a damaged certificate, and a whole one for a false goal") {
  int false_goals = 0;
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    const random_statement statement(seed);
    CAPTURE(statement.text());
    const formula goal = real_formula(statement.text());
    const detail::linear_search search(goal, {});
    if (!search.is_refuted()) continue;
    REQUIRE(is_accepted(goal, search.certificate()));
    for (const certificate& steps : damaged(search.certificate(), {goal, {}})) {
      REQUIRE_FALSE(is_accepted(goal, steps));
    }
    for (const random_statement& other : statement.neighbours()) {
      if (other.is_valid()) continue;
      ++false_goals;
      REQUIRE_FALSE(is_accepted(real_formula(other.text()), search.certificate()));
    }
  }
  CHECK(false_goals > 50);
}

TEST_CASE("the checker lets a case use only what is known in it") {
  const formula goal = real_formula("x <= 0 or x >= 1 -> x <= 0");
  const detail::linear_problem problem(goal, {});
  const detail::refutation_step first_case{.weights = {{0, 1}, {3, 1}}};
  REQUIRE(problem.claims[2].kind == detail::linear_claim::either);
  CHECK(is_accepted(real_formula("x <= 0 or x <= 0 -> x <= 0"),
                    {{.split = 2}, first_case, {.weights = {{1, 1}, {3, 1}}}}));
  CHECK_FALSE(is_accepted(goal, {first_case}));
  CHECK_FALSE(is_accepted(goal, {{.split = 2}, first_case, first_case}));
}

TEST_CASE("linear copes with a long chain and with many cases that do not matter") {
  std::vector<theorem> facts;
  for (int i = 0; i < 100; ++i) {
    const std::string x = "x" + std::to_string(i);
    facts.push_back(assume(real_formula(x + " < x" + std::to_string(i + 1))));
    facts.push_back(assume(real_formula("SD(d" + x + ")")));
  }
  CHECK(attempt("x0 < x100", facts) == "proved");
}

}  // namespace logic_tests::linear_arithmetic
