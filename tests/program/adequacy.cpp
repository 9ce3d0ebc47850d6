// The paper's adequacy theorems, on generated well-typed programs. data(a) is enumerated on the
// graph; the reducer, which shares no code with it, and the threaded runtime are held against that.
#include <doctest/doctest.h>

#include <algorithm>
#include <angelic/graph.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/reduce.hpp>
#include <angelic/runtime/ed.hpp>
#include <boost/asio/thread_pool.hpp>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "generator.hpp"
#include "support.hpp"

namespace adequacy_tests {

using namespace angelic::program;
using namespace program_tests;
using angelic::D;
using angelic::lazy;

constexpr std::uint32_t programs = 400;
constexpr std::size_t depth = 4;
/// A head that needs more steps counts as ⊥. Too few would fail the tests, not pass them.
constexpr std::uint64_t patience = 100;

struct specimen {
  term program;
  std::set<std::string> data;
};

const std::vector<specimen>& specimens() {
  static const std::vector<specimen> all = [] {
    std::vector<specimen> made;
    for (std::uint32_t seed = 0; seed < programs; ++seed) {
      generator random(seed);
      specimen next{random.typed_term(random.any_type(2), 5), {}};
      const auto found =
          angelic::outcomes(load(next.program), {.max_depth = depth, .branch_steps = patience});
      for (const auto& d : found.values) next.data.insert(to_string(d));
      made.push_back(next);
    }
    return made;
  }();
  return all;
}

/// M_D, cut and written as the graph does with data.
std::string shown(const term& m, std::size_t levels = depth) {
  if (levels == 0 || !is_whnf(m) || m.kind() == term_kind::amb) return "bot";
  if (m.kind() == term_kind::lambda) return "<fun>";
  std::string text(detail::constructor_name(m.kind()));
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    text.append(i == 0 ? "(" : ", ").append(shown(m.operand(i), levels - 1));
  }
  return m.operands().empty() ? text : text + ")";
}

/// The order of D, on data as text: `a` is `b` with `bot` for some of its parts.
bool is_below(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty()) {
    if (a.starts_with("bot")) {
      a.remove_prefix(3);
      for (int open = 0; !b.empty() && (open > 0 || (b[0] != ',' && b[0] != ')'));
           b.remove_prefix(1)) {
        open += static_cast<int>(b[0] == '(') - static_cast<int>(b[0] == ')');
      }
    } else if (a[0] == b[0]) {
      a.remove_prefix(1);
      b.remove_prefix(1);
    } else {
      return false;
    }
  }
  return a.empty() && b.empty();
}

/// Where a fair computation has got to, once it has run a while and stands at an element of data.
std::string computed(const specimen& s, std::uint64_t seed) {
  computation run(s.program, seed);
  while (run.steps() < 30 || (run.steps() < 500 && !s.data.contains(shown(run.current())))) {
    run.step();
  }
  return shown(approximation(run.current()));
}

using plan = std::map<std::string, side, std::less<>>;

term head_reduced(term m) {
  for (std::uint64_t i = 0; i < patience && !is_whnf(m) && m.kind() != term_kind::bottom; ++i) {
    m = reduce_head(m)->result;
  }
  return m;
}

/// Extends each plan by every way of committing the Ambs of `m` to sides that have a head.
std::vector<plan> extended(std::vector<plan> plans, const term& start, const std::string& path) {
  if (path.size() == depth) return plans;
  const term m = head_reduced(start);
  if (m.kind() == term_kind::amb) {
    std::vector<plan> all;
    for (const side taken : {side::left, side::right}) {
      const term branch = head_reduced(m.operand(taken == side::left ? 0 : 1));
      if (!is_whnf(branch)) continue;
      for (plan& next : extended(plans, branch, path))
        all.emplace_back(std::move(next))[path] = taken;
    }
    return all.empty() ? plans : all;
  }
  for (std::size_t i = 0; is_constructor(m) && i < m.operands().size(); ++i) {
    plans = extended(std::move(plans), m.operand(i), path + std::to_string(i));
  }
  return plans;
}

/// The result of the p-steps that follow a plan. Where it is silent, the sides alternate.
std::string followed(term m, const plan& choices) {
  for (int step = 0; step < 40; ++step) {
    m = reduce_parallel(m, [&](std::string_view path) {
          const auto found = choices.find(path);
          return found != choices.end() ? found->second : static_cast<side>(step % 2);
        }).result;
  }
  return shown(m);
}

bool has_head(const lazy<D>& x) {
  return !angelic::evaluate_partial(angelic::seq(x, angelic::nil()), {.max_steps = patience})
              .is_bottom();
}

TEST_CASE("the generated programs are varied") {
  const auto count = [](const auto& test) {
    return std::count_if(specimens().begin(), specimens().end(), test);
  };
  const auto using_word = [&](const char* word) {
    return count(
        [&](const specimen& s) { return to_string(s.program).find(word) != std::string::npos; });
  };
  const auto several = count([](const specimen& s) { return s.data.size() > 1; });
  MESSAGE(several, " of ", programs, " generated programs have more than one result");
  CHECK(several > programs / 4);
  CHECK(using_word("rec") > programs / 2);
  CHECK(using_word("bot") > programs / 4);
  CHECK(using_word("$!") > programs / 10);
}

TEST_CASE("soundness: a fair computation gives an element of data") {
  std::uint64_t seed = 0;
  for (const specimen& s : specimens()) {
    const std::string result = computed(s, ++seed);
    CAPTURE(s.program);
    CAPTURE(result);
    REQUIRE(s.data.contains(result));
  }
}

TEST_CASE("soundness: so does the runtime, on two threads") {
  boost::asio::thread_pool pool(2);
  for (const specimen& s : specimens()) {
    for (const auto race : {angelic::racing::staged, angelic::racing::strands}) {
      // A part that diverges can use up a budget before another thread has run the rest.
      const lazy<D> x = load(s.program);
      std::string result;
      for (int attempt = 0; attempt < 200 && !s.data.contains(result); ++attempt) {
        const angelic::options limits{.max_steps = 1000, .max_depth = depth, .race = race};
        result = to_string(angelic::ed_partial(pool.get_executor(), x, limits).get());
        CAPTURE(s.program);
        CAPTURE(result);
        REQUIRE(std::any_of(s.data.begin(), s.data.end(),
                            [&](const std::string& d) { return is_below(result, d); }));
      }
      CAPTURE(s.program);
      REQUIRE(s.data.contains(result));
    }
  }
}

TEST_CASE("completeness: the computations reach exactly the elements of data") {
  std::uint32_t small = 0;
  for (const specimen& s : specimens()) {
    const std::vector<plan> plans = extended({{}}, s.program, "");
    if (plans.size() > 8) continue;
    ++small;
    std::set<std::string> reached;
    for (const plan& choices : plans) reached.insert(followed(s.program, choices));
    CAPTURE(s.program);
    REQUIRE(reached == s.data);
  }
  MESSAGE(small, " of ", programs, " generated programs have at most 8 ways to choose");
  CHECK(small > programs * 3 / 4);
}

TEST_CASE("a program is productive unless it denotes bottom or Amb(bottom, bottom)") {
  std::map<std::string, int> kinds;
  for (const specimen& s : specimens()) {
    const lazy<D> x = load(s.program);
    std::string kind = has_head(x) ? "productive" : "bottom";
    if (const auto head = angelic::peek(x); head && head->kind() == angelic::constructor::amb) {
      if (!has_head(head->first()) && !has_head(head->second())) kind = "Amb(bottom, bottom)";
    }
    ++kinds[kind];
    computation run(s.program, kinds[kind]);
    while (run.steps() < 200 && shown(run.current(), 1) == "bot") run.step();
    CAPTURE(s.program);
    REQUIRE((shown(run.current(), 1) != "bot") == (kind == "productive"));
  }
  CHECK(kinds.size() == 3);
}

TEST_CASE("the paper's examples have the data that it says") {
  const auto data_of = [](const char* name) {
    std::set<std::string> found;
    for (const auto& d : angelic::outcomes(load(sample(name)), {.max_depth = 3}).values) {
      found.insert(to_string(d));
    }
    return found;
  };
  CHECK(data_of("mapamb") == std::set<std::string>{"Left(Nil)"});
  CHECK(data_of("irregular_nested") == std::set<std::string>{"Nil", "bot"});
  CHECK(data_of("countable_choice") == std::set<std::string>{"Left(Nil)", "Right(Left(Nil))",
                                                             "Right(Right(Left(bot)))",
                                                             "Right(Right(Right(bot)))"});
}

}  // namespace adequacy_tests
