// Runs, types, enumerates, traces or translates a program in the language of docs/language.md.

#include <algorithm>
#include <angelic/graph.hpp>
#include <angelic/program.hpp>
#include <angelic/runtime/ed.hpp>
#include <chrono>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <future>
#include <iostream>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/command_line.hpp"

namespace {

using namespace angelic::program;
using clock_type = std::chrono::steady_clock;

constexpr const char* help =
    R"(usage: evaluate [--type | --all | --trace | --emit-cpp NAMESPACE] [--depth N] [--timeout S] FILE

Runs the definition `main` of an .amb file and prints its data. A part that is undefined, has not
arrived or lies too deep is printed as bot. FILE may be - for the standard input.

  --type                 print the type of main instead
  --all                  print every possible result, one a line
  --trace                print each step of a fair reduction with its rules, and then the data
  --emit-cpp NAMESPACE   print a C++ header that builds every definition
  --depth N              how many levels of constructors to print (64)
  --timeout S            give up after S seconds (10)

Exit status: 0; 1 if there is no answer; 2 for input that cannot be accepted.
)";

struct limits {
  std::size_t depth;
  clock_type::time_point deadline;
};

/// Reads one byte more than the parser accepts, so that it refuses an endless input.
std::string read_text(const std::string& path) {
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::istream& in = path == "-" ? std::cin : file;
  std::string text(max_text_size + 1, '\0');
  if (!in || in.read(text.data(), static_cast<std::streamsize>(text.size())).bad()) {
    std::error_code ignored;
    const bool missing = !std::filesystem::exists(path, ignored);
    throw example::usage_error(path + (missing ? ": no such file" : ": cannot be read as a file"));
  }
  text.resize(static_cast<std::size_t>(in.gcount()));
  return text;
}

/// Whether a part of the data that is written as `text` stands at level `depth`, and so was cut.
bool is_cut(const std::string& text, std::size_t depth) {
  std::size_t open = 0;
  return std::any_of(text.begin(), text.end(), [&](char c) {
    if (c == ')') --open;
    return c == '(' && ++open == depth;
  });
}

void print_results(const std::vector<angelic::data<angelic::D>>& results, std::size_t depth) {
  bool cut = false;
  for (const auto& result : results) {
    const std::string text = to_string(result);
    std::cout << text << '\n';
    cut = cut || is_cut(text, depth);
  }
  if (cut) std::cerr << "evaluate: cut at depth " << depth << "; --depth shows more\n";
}

void require_answer(const std::vector<angelic::data<angelic::D>>& results) {
  if (std::all_of(results.begin(), results.end(), [](const auto& d) { return d.is_bottom(); })) {
    throw angelic::undefined("undefined: main gives no data");
  }
}

void run(const script& program, limits within) {
  const angelic::options options{.deadline = within.deadline, .max_depth = within.depth};
  const auto result = angelic::ed_partial(load(program), options).get();
  const bool late = clock_type::now() >= within.deadline;
  print_results({result}, within.depth);
  if (late) throw angelic::out_of_time();
  require_answer({result});
}

void enumerate(const script& program, limits within) {
  const angelic::outcome_limits bounds{.max_depth = within.depth};
  auto search = std::async(std::launch::async,
                           [&, x = load(program)] { return angelic::outcomes(x, bounds); });
  if (search.wait_until(within.deadline) == std::future_status::timeout) {
    std::cerr << "evaluate: " << angelic::out_of_time().what() << '\n';
    std::_Exit(1);  // The search is bounded by steps alone, and cannot be stopped.
  }
  const auto found = search.get();
  print_results(found.values, within.depth);
  if (found.cut_short) {
    std::cerr << "evaluate: results may be missing: a part counts as bot after "
              << bounds.branch_steps << " steps, and the search ends after " << bounds.total_steps
              << '\n';
  }
  require_answer(found.values);
}

/// Writes the functions of a script by their names again, which keeps a trace legible.
class abbreviator {
 public:
  explicit abbreviator(const script& program) {
    for (const definition& next : program.definitions()) {
      const term_kind kind = next.body.kind();
      if (next.name != "main" && (kind == term_kind::lambda || kind == term_kind::rec)) {
        functions_.emplace_back(next.name, program.link(next.name));
      }
    }
  }

  term operator()(const term& m) {
    for (const auto& [name, body] : functions_) {
      if (m == body && !bound_.contains(name)) return term::variable(name);
    }
    std::vector<term> operands;
    for (std::size_t i = 0; i < m.operands().size(); ++i) {
      for (const std::string& name : m.binders(i)) bound_.insert(name);
      operands.push_back((*this)(m.operand(i)));
      for (const std::string& name : m.binders(i)) bound_.erase(bound_.find(name));
    }
    return m.with_operands(std::move(operands));
  }

 private:
  std::vector<std::pair<std::string, term>> functions_;
  std::multiset<std::string> bound_;
};

/// Whether further steps leave the first `depth` levels of `m` as they are.
bool is_settled(const term& m, std::size_t depth) {
  if (depth == 0 || m.kind() == term_kind::lambda || m.kind() == term_kind::bottom) return true;
  if (m.kind() == term_kind::amb) return m == term::amb(term::bottom(), term::bottom());
  return is_constructor(m) &&
         std::all_of(m.operands().begin(), m.operands().end(),
                     [&](const term& operand) { return is_settled(operand, depth - 1); });
}

void trace(const script& program, limits within) {
  check(program);
  computation steps(program.link());
  abbreviator abbreviated(program.needed_by("main"));
  std::cout << "0: " << abbreviated(steps.current()) << '\n';
  while (!is_settled(steps.current(), within.depth) && std::cout) {
    if (clock_type::now() >= within.deadline) throw angelic::out_of_time();
    std::string rules;
    try {
      for (const rule used : steps.step().rules) rules.append(" ") += to_string(used);
    } catch (const limit_error& excess) {
      throw angelic::no_answer(std::string("the trace cannot go on: ") + excess.what());
    }
    std::cout << steps.steps() << rules << ": " << abbreviated(steps.current()) << '\n';
  }
  const auto result =
      angelic::evaluate_partial(load(approximation(steps.current())), {.max_depth = within.depth});
  print_results({result}, within.depth);
  require_answer({result});
}

void evaluate(const example::command_line& args) {
  const auto modes = {"--type", "--all", "--trace", "--emit-cpp"};
  if (std::count_if(modes.begin(), modes.end(), [&](auto mode) { return args.has(mode); }) > 1) {
    throw example::usage_error("give only one of --type, --all, --trace and --emit-cpp");
  }
  if (args.operands.empty()) throw example::usage_error("no FILE is given (try --help)");
  args.allow_operands(1);
  const std::string& path = args.operands[0];
  const std::string text = read_text(path);
  const limits within{args.count("--depth", 64, 1, 100'000'000), args.deadline(10)};
  try {
    const script program = parse_script(text);
    if (args.has("--emit-cpp")) {
      std::cout << emit_cpp(program, args.text("--emit-cpp"));
    } else if (args.has("--type")) {
      const std::string& name = program.at("main").name;
      std::cout << to_string(infer(program).at(name)) << '\n';
    } else {
      (args.has("--all") ? enumerate : args.has("--trace") ? trace : run)(program, within);
    }
  } catch (const error& refusal) {
    throw example::usage_error(path + ": " + refusal.what());
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(
      argc, argv,
      {"evaluate", help, {"--depth", "--timeout", "--emit-cpp"}, {"--type", "--all", "--trace"}},
      evaluate);
}
