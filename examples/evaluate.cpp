// Runs, types, enumerates, traces or translates a program in the language of docs/language.md.

#include <algorithm>
#include <angelic/graph.hpp>
#include <angelic/program.hpp>
#include <angelic/runtime/ed.hpp>
#include <chrono>
#include <cstddef>
#include <cstdlib>
#include <future>
#include <iostream>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/command_line.hpp"
#include "support/read_text.hpp"

namespace {

using namespace angelic::program;
using clock_type = std::chrono::steady_clock;

constexpr const char* help =
    R"(usage: evaluate [--type | --all | --trace | --emit-cpp NAMESPACE] [--depth N] [--timeout S] FILE

Runs the definition `main` of an .amb file and prints its data. A part that is undefined, has not
arrived or lies too deep is printed as bot, and a note says why. FILE may be - for the standard
input.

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

/// Why the ⊥ `part` of an approximation has no value; empty if it has only not arrived.
std::string reason_of(const angelic::data<angelic::D>& part) {
  try {
    angelic::evaluate(angelic::lazy<angelic::D>(part));
  } catch (const std::exception& reason) {
    if (reason.what() != std::string("undefined: bottom")) return reason.what();
  }
  return "";
}

/// Says why each of the first few parts that are ⊥ is so, and where it is: its place in the result,
/// and that of its cause in the file.
void explain(const angelic::data<angelic::D>& result, std::size_t depth) {
  using angelic::constructor;
  constexpr std::size_t most_parts = 10;
  constexpr std::size_t longest_path = 120;
  struct place {
    angelic::data<angelic::D> part;
    std::string path;
    std::size_t depth;
  };
  std::size_t found = 0;
  for (std::vector<place> pending{{result, "main", 0}}; !pending.empty();) {
    const auto [part, path, level] = std::move(pending.back());
    pending.pop_back();
    const auto go = [&pending, from = path, below = level + 1](const auto& child,
                                                               const char* step) {
      const bool is_long = from.size() > longest_path;
      pending.push_back(
          {child, (is_long ? "..." + from.substr(from.find('.', 20) + 1) : from) + step, below});
    };
    if (part.kind() == constructor::left) go(part.left(), ".Left");
    if (part.kind() == constructor::right) go(part.right(), ".Right");
    if (part.kind() == constructor::pair) {
      go(part.second(), ".second");
      go(part.first(), ".first");
    }
    if (!part.is_bottom() || level >= depth || ++found > most_parts) continue;
    const std::string reason = reason_of(part);
    std::cerr << "evaluate: " << path << (reason.empty() ? " has not arrived" : " is " + reason)
              << '\n';
  }
  if (found > most_parts) std::cerr << "evaluate: and " << found - most_parts << " more\n";
}

void run(const script& program, limits within) {
  const angelic::options options{
      .deadline = within.deadline, .max_depth = within.depth, .keep_reasons = true};
  const auto result =
      angelic::ed_partial(load(program, "main", {.locate_bottoms = true}), options).get();
  const bool late = clock_type::now() >= within.deadline;
  print_results({result}, within.depth);
  explain(result, within.depth);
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
  const std::string text = example::read_text(path, max_text_size);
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
