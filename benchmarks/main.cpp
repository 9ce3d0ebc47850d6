// Reads the flags, hands the workloads to Google Benchmark, and reports.

#include <benchmark/benchmark.h>
#include <regex.h>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <fstream>
#include <iostream>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "../examples/support/command_line.hpp"
#include "support/harness.hpp"
#include "support/plot.hpp"
#include "support/results.hpp"
#include "support/table.hpp"
#include "support/targets.hpp"

namespace bench {
namespace {

using example::command_line;
using example::usage_error;

template <class N>
  requires std::is_arithmetic_v<N>
N number_within(const std::string& word, N least, N most, const std::string& complaint) {
  N n{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), n);
  if (error == std::errc() && end == word.data() + word.size() && n >= least && n <= most) return n;
  throw usage_error(complaint + ", not '" + word + "'");
}

struct settings {
  explicit settings(const command_line& args)
      : quick(args.has("--quick")),
        repetitions(static_cast<int>(args.count("--repetitions", quick ? 1 : 5, 1, 1000))),
        min_time(number_within(args.text("--min-time", quick ? "0.0005" : "0.015"), 1e-6, 60.0,
                               "--min-time needs seconds from 1e-6 to 60")) {
    std::istringstream list(args.text("--threads", "1,2") + ",");
    for (std::string word; std::getline(list, word, ',');) {
      threads.insert(number_within(word, 1, 1024, "--threads needs counts from 1 to 1024"));
    }
  }

  bool quick;
  int repetitions;
  double min_time;
  std::set<std::size_t> threads;
};

void perform(benchmark::State& state, const workload& w, std::size_t threads, bool quick) {
  trial t{static_cast<std::uint64_t>(state.max_iterations), threads, quick};
  while (state.KeepRunningBatch(state.max_iterations)) {
    try {
      w.body(t);
    } catch (const std::exception& error) {
      return state.SkipWithError(error.what());
    }
  }
  for (const auto& [name, value] : t.counters) state.counters[name] = value;
  if (t.seconds) state.counters[own_time] = *t.seconds / static_cast<double>(t.count);
}

std::vector<row_source> all_rows(const settings& chosen) {
  std::vector<row_source> all;
  for (const workload& w : workloads()) {
    for (const auto threads :
         w.threads == each_thread_count ? chosen.threads : std::set{w.threads}) {
      all.push_back({&w, threads});
    }
  }
  return all;
}

/// Registers the workloads, and returns a filter for those that have limits of their own.
std::string enlist(const settings& chosen) {
  constexpr std::uint64_t quick_count = 20'000;
  std::string for_targets;
  for (const row_source& source : all_rows(chosen)) {
    const workload& w = *source.what;
    auto* b = benchmark::RegisterBenchmark(source.name().c_str(), [source, chosen](auto& state) {
      perform(state, *source.what, source.threads, chosen.quick);
    });
    b->MeasureProcessCPUTime();  // which then sets the count, so a stall does not cut it short
    if (has_own_limit(w.name, std::to_string(source.threads))) {
      for_targets += (for_targets.empty() ? "^" : "|^") + source.name() + "/";
    }
    if (!w.slow) b->Repetitions(chosen.repetitions);
    if (w.count != 0) {
      const std::uint64_t count = chosen.quick ? std::min(w.count, quick_count) : w.count;
      b->Iterations(static_cast<benchmark::IterationCount>(count));
    }
  }
  return for_targets;
}

/// The targets of the rows that have run, or all of them.
std::vector<finding> judge(const std::vector<row>& rows, const settings& chosen, bool all_targets) {
  const std::vector<row_source> all = all_rows(chosen);
  std::vector<row_source> wanted = all;
  std::erase_if(wanted, [&](const row_source& s) {
    return !all_targets && std::ranges::none_of(rows, [&](const row& r) {
      return r.error.empty() && r.name + "/threads:" + r.threads == s.name();
    });
  });
  std::vector<finding> findings;
  for (const target& t : targets()) {
    if (t.baseline.empty()) {
      if (const auto value = worst_row(t, rows)) findings.push_back({t, {*value, *value, *value}});
    } else if (const auto value =
                   worst_ratio(t, wanted, all, chosen.repetitions, 4 * chosen.min_time)) {
      findings.push_back({t, *value});
    }
  }
  return findings;
}

void configure(std::vector<std::string> flags) {
  static std::string name = "benchmarks/run";  // Google Benchmark keeps the pointer
  std::vector<char*> argv{name.data()};
  for (std::string& flag : flags) argv.push_back(flag.data());
  auto argc = static_cast<int>(argv.size());
  benchmark::Initialize(&argc, argv.data());
}

/// The names of the rows that match, one to a line. There is at least one.
std::string matching(const std::string& filter) {
  regex_t compiled;
  if (regcomp(&compiled, filter.c_str(), REG_EXTENDED | REG_NOSUB) != 0) {
    throw usage_error("--filter needs a regular expression, not '" + filter + "'");
  }
  regfree(&compiled);
  std::ostringstream names;
  collector lister;
  lister.SetOutputStream(&names);
  lister.SetErrorStream(&names);
  configure({"--benchmark_list_tests=true"});
  if (benchmark::RunSpecifiedBenchmarks(&lister, "(" + filter + ")") == 0) {
    throw usage_error("no row matches --filter '" + filter + "' (try --list)");
  }
  return names.str();
}

std::string writable(const command_line& args, const std::string& flag, const std::string& name) {
  std::string path = args.text(flag, BENCH_OUTPUT_DIR "/" + name);
  if (!std::ofstream(path, std::ios::app)) throw usage_error(flag + " cannot write '" + path + "'");
  return path;
}

void run_suite(const command_line& args) {
  args.allow_operands(0);
  if (args.has("--targets") && args.has("--filter")) {
    throw usage_error("give --targets or --filter, not both");
  }
  const settings chosen(args);
  const std::string for_targets = enlist(chosen);
  const std::string filter = args.has("--targets") ? for_targets : args.text("--filter", ".");
  const std::string names = matching(filter);
  if (args.has("--list")) {
    std::cout << names;
    return;
  }
  const std::string json = writable(args, "--json", "results.json");
  const std::string svg = writable(args, "--plot", "results.svg");

  // Also for plain Google Benchmarks, whose lengths are their own affair.
  const int slow_repetitions = std::max(chosen.repetitions / 3, 1);
  configure({"--benchmark_list_tests=false", "--benchmark_out=" + json,
             "--benchmark_enable_random_interleaving=true",
             "--benchmark_repetitions=" + std::to_string(slow_repetitions),
             "--benchmark_min_time=" + std::to_string(chosen.min_time) +
                 (since_1_8<collector::Run> ? "s" : "")});
  std::cerr << "Running " << std::ranges::count(names, '\n') << " rows; the table comes last.\n";
  collector results;
  benchmark::RunSpecifiedBenchmarks(&results, "(" + filter + ")|^" + yardstick + "/");

  const std::vector<row> rows = results.rows();
  print_table(std::cout, rows,
              chosen.quick ? std::vector<finding>() : judge(rows, chosen, args.has("--targets")));
  std::ofstream picture(svg);
  plot(picture, rows).draw();
  if (!picture.flush()) throw std::runtime_error("cannot write " + svg);
  std::cout.flush();
  std::cerr << "Wrote " << json << " and " << svg << ".\n";
  for (const row& r : rows) {
    if (!r.error.empty()) throw std::runtime_error(r.name + " " + r.error);
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  return example::run(argc, argv,
                      {"benchmarks",
                       "This program takes the flags that benchmarks/run --help lists.\n",
                       {"--filter", "--threads", "--repetitions", "--min-time", "--json", "--plot"},
                       {"--targets", "--quick", "--list"}},
                      bench::run_suite);
}
