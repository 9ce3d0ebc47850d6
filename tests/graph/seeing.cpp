#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <cstddef>
#include <sstream>
#include <string>

#include "support/graph.hpp"

namespace seeing_tests {

using namespace angelic;
using namespace support;

std::size_t occurrences(const std::string& text, const std::string& word) {
  std::size_t count = 0;
  for (auto at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
  return count;
}

template <class T>
std::string dot_of(const lazy<T>& x, std::size_t max_nodes = 1000) {
  std::ostringstream out;
  write_dot(out, x, max_nodes);
  return out.str();
}

TEST_CASE("counters agree with what the branches counted themselves") {
  for (const std::uint64_t length : {0, 2, 500}) {
    counter wasted = 0;
    const recorder record;
    CHECK(evaluate(amb(spin(wasted), slow(1, length)), {.record = record}) == 1);
    CHECK(record.totals() ==
          counters{.races = 1, .right_wins = 1, .steps = length + wasted, .loser_steps = wasted});
  }
  const recorder record;
  const auto lost = choose(amb(throwing("a"), throwing("b")));
  CHECK(evaluate(amb(choose(amb(slow(1, 500), lost)), bottom<int>()), {.record = record}) == 1);
  CHECK(record.totals() == counters{.races = 3, .left_wins = 2, .steps = 502, .loser_steps = 2});
}

TEST_CASE("the timeline has a bar for each turn, up to its limit") {
  const auto timeline = [](const recorder& record) {
    evaluate(amb(diverge<int>(), slow(1, 100)), {.seed = 1, .record = record});
    std::ostringstream out;
    record.write_timeline(out);
    return out.str();
  };
  const std::string all = timeline(recorder());
  CHECK(all.starts_with(R"({"displayTimeUnit":"ns","traceEvents":[)"));
  CHECK(occurrences(all, R"("ending":"racing")") == 1);
  CHECK(occurrences(all, R"("ending":"won")") == 1);
  CHECK(occurrences(all, R"("name":"right 3")") > 1);
  CHECK(occurrences(all, "{") == occurrences(all, "}"));
  CHECK(occurrences(timeline(recorder(2)), R"("ph":"X")") == 2);
}

TEST_CASE("a picture forces nothing, and shows sharing and progress") {
  counter steps = 0;
  const auto shared = slow(7, 1, &steps);
  const auto x = pair(choose(amb(shared, bottom<int>())), seq(shared, shared));
  const std::string before = dot_of(x);
  CHECK(steps == 0);
  CHECK(occurrences(before, "label=thunk") == 2);
  CHECK(occurrences(before, "label=choose") == 1);
  CHECK(occurrences(before, "label=Amb") == 1);
  evaluate(x);
  CHECK(occurrences(dot_of(x), "label=") == 2);
  CHECK(occurrences(dot_of(x), "n0 -> n1") == 2);

  const auto long_stream = evaluate(naturals_from(0), {.max_depth = 500});
  CHECK(occurrences(dot_of(long_stream, 9), "label=") == 11);
}

TEST_CASE("text in a picture stays text") {
  CHECK(occurrences(dot_of(value(std::string("\"]; \\N&lt;\n\xff λ"))),
                    R"(label="\"]; \\N&amp;lt;�� λ")") == 1);
  CHECK(dot_of(value(std::string(100'000, 'x'))).size() < 300);
}

}  // namespace seeing_tests
