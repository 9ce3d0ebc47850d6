// Shows the races of gtos: as counters, as a timeline, or as a picture of the graph.

#include <angelic/digits/gtos.hpp>
#include <angelic/digits/parse_gray_code.hpp>
#include <angelic/graph.hpp>

#include <cstdint>
#include <iostream>

#include "support/command_line.hpp"

namespace {

constexpr const char* help =
    R"(usage: watch [--digits N] [--gray CODE] [--seed N] [--timeout S] [--dot | --timeline]

Converts N (3) digits of CODE (_,1,(-1)) on one thread, and prints the counters of its races.

  --dot        print the graph as evaluated, for Graphviz
  --timeline   print the turns of the branches, in Chrome's trace format
  --seed N     schedule the branches by this seed
  --timeout S  give up after S seconds (10)
)";

void watch(const example::command_line& args) {
  args.allow_operands(0);
  if (args.has("--dot") && args.has("--timeline")) {
    throw example::usage_error("give only one of --dot and --timeline");
  }
  const auto digits = angelic::gtos(angelic::parse_gray_code(args.text("--gray", "_,1,(-1)")));
  const angelic::recorder record;
  angelic::options opts{.deadline = args.deadline(10), .record = record};
  opts.max_depth = args.count("--digits", 3, 1, 1'000'000);
  if (args.has("--seed")) opts.seed = args.count("--seed", 0, 0, UINT64_MAX);
  evaluate(digits, opts);

  if (args.has("--dot")) return write_dot(std::cout, digits, 5 * opts.max_depth + 3);
  if (args.has("--timeline")) return record.write_timeline(std::cout);
  const angelic::counters totals = record.totals();
  std::cout << totals.races << " races: " << totals.left_wins << " won by the sign, "
            << totals.right_wins << " by the size\n"
            << totals.steps << " steps, " << totals.loser_steps << " of them spent on losers\n";
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(
      argc, argv,
      {"watch", help, {"--digits", "--gray", "--seed", "--timeout"}, {"--dot", "--timeline"}},
      watch);
}
