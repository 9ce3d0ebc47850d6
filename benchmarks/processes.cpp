// Workloads that need a process of their own: peak memory, printing, and compile time.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/child.hpp"
#include "support/digit_check.hpp"
#include "support/harness.hpp"

namespace bench {
namespace {

/// An argument of gray_to_signed that stands for so many thirds.
struct cli_input {
  const char* argument;
  int thirds;
};

constexpr cli_input one_third{"1/3", 1};
constexpr cli_input zero_with_a_gap{"--gray=_,1,(-1)", 0};

std::vector<std::string> command(const std::string& method, cli_input in, std::uint64_t digits,
                                 const trial& t) {
  return {BENCH_GRAY_TO_SIGNED, "--method=" + method, "--digits=" + std::to_string(digits),
          "--threads=" + std::to_string(t.threads), in.argument};
}

/// Reads and checks `t.count` digits. More are asked for, so the program is still there to measure.
void read_output(const std::string& method, cli_input in, trial& t) {
  const double start = seconds_now();
  child program(command(method, in, 1'000'000'000'000, t), child::output::piped);
  digit_check judge(in.thirds, 3);
  int sign = 1;
  for (std::uint64_t digits = 0; digits < t.count;) {
    const std::string_view text = program.read();
    check(!text.empty(), "the digits ended early");
    for (const char c : text) {
      if (c == '0' || c == '1') {
        judge.put(sign * (c - '0'));
        ++digits;
      } else {
        check(c == ' ' || c == '-', "the output is not a line of digits");
      }
      sign = c == '-' ? -1 : 1;
    }
  }
  t.seconds = seconds_now() - start;
  if (const auto peak = program.peak_mebibytes()) t.counters["peak_MiB"] = *peak;
}

void add_memory(const std::string& name, const std::string& method, cli_input in,
                std::uint64_t digits) {
  add({"memory/" + name + "/" + method, [=](trial& t) { read_output(method, in, t); }, 2, digits,
       true});
}

const bool memory = [] {
  for (const char* method : {"extracted", "fused"}) {
    add_memory("undefined/1e5", method, zero_with_a_gap, 100'000);
    add_memory("undefined/1e6", method, zero_with_a_gap, 1'000'000);
  }
  add_memory("undefined/1e7", "fused", zero_with_a_gap, 10'000'000);
  add_memory("total/1e7", "fused", one_third, 10'000'000);
  add_memory("total/1e7", "packed", one_third, 10'000'000);
  add_memory("total/1e8", "packed", one_third, 100'000'000);
  return true;
}();

/// The whole of gray_to_signed, from its start to its exit, printing to /dev/null.
void print(const std::string& method, cli_input in, trial& t) {
  trial sample{20'000, t.threads, t.quick};
  read_output(method, in, sample);
  const double start = seconds_now();
  child(command(method, in, t.count, t), child::output::discarded).wait();
  t.seconds = seconds_now() - start;
}

const bool printing = [] {
  add({"printed/total/fused", [](trial& t) { print("fused", one_third, t); }, 2, 500'000});
  add({"printed/total/packed", [](trial& t) { print("packed", one_third, t); }, 2, 50'000'000});
  add({"printed/undefined/packed", [](trial& t) { print("packed", zero_with_a_gap, t); }, 2,
       50'000'000});
  return true;
}();

/// The digits of 1/3, from a pipe or from the command line, printing to /dev/null.
void convert_ones(bool is_piped, trial& t) {
  const std::string digits = std::to_string(t.count);
  const std::string script = is_piped ? R"sh(yes 1 | head -c "$(($1 * 2))" | "$0" --gray -)sh"
                                      : R"sh("$0" --digits "$1" --gray '(1)')sh";
  child sample({"/bin/sh", "-c", script, BENCH_GRAY_TO_SIGNED, "4"}, child::output::piped);
  std::string text;
  for (std::string_view more; !(more = sample.read()).empty();) text += more;
  check(text.starts_with("1 -1 1 -1\n"), "the digits are wrong");
  const double start = seconds_now();
  child({"/bin/sh", "-c", script, BENCH_GRAY_TO_SIGNED, digits}, child::output::discarded).wait();
  t.seconds = seconds_now() - start;
}

const bool piping = add({"piped/stdin", [](trial& t) { convert_ones(true, t); }, 2, 3'000'000}) &&
                    add({"piped/argument", [](trial& t) { convert_ones(false, t); }, 2, 3'000'000});

/// The compiler's CPU time for an optimised object file. A quick run only preprocesses.
void compile(const std::string& program, const std::string& mode, trial& t) {
  const std::string root = BENCH_ROOT;
  child compiler({BENCH_COMPILER, "-std=c++20", "-O2", "-DNDEBUG", mode, "-I", root + "/include",
                  "-I", BENCH_BOOST_DIR, t.quick ? "-E" : "-c", "-o", "/dev/null",
                  root + "/benchmarks/compile/" + program + ".cpp"},
                 child::output::discarded);
  t.seconds = compiler.wait();
}

const bool compile_times = [] {
  for (const std::string program : {"with_angelic", "with_asio", "headers_only"}) {
    add({"compile/" + program,
         [program](trial& t) { compile(program, "-UANGELIC_SEPARATE_COMPILATION", t); }, 1, 1,
         true});
  }
  add({"compile/with_compiled",
       [](trial& t) { compile("with_angelic", "-DANGELIC_SEPARATE_COMPILATION", t); }, 1, 1, true});
  return true;
}();

}  // namespace
}  // namespace bench
