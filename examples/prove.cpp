// Checks a proof file, and prints its theorems or their programs.

#include <angelic/logic/proof_file.hpp>
#include <angelic/program/emit.hpp>
#include <angelic/program/format.hpp>

#include <iostream>
#include <stdexcept>
#include <string>

#include "support/command_line.hpp"
#include "support/read_text.hpp"

namespace {

namespace logic = angelic::logic;
namespace program = angelic::program;

constexpr const char* help = R"(usage: prove [--emit-amb | --emit-cpp NAMESPACE] FILE

Checks the proofs in a .cfp file, and prints each theorem with the axioms and the rules beyond CFP
that it rests on. A ? in a proof prints the goal that is open there. FILE may be - for the standard
input.

  --emit-amb             print an .amb file, with a definition for each theorem that has a program
  --emit-cpp NAMESPACE   print the same as a C++ header

Example: prove --emit-amb examples/proofs/arithmetic.cfp

Exit status: 0; 2 for input that cannot be accepted, such as a wrong or unfinished proof.
)";

void describe(const logic::proof_file& file) {
  for (const auto& [name, proof] : file.theorems) {
    std::cout << name << ": " << file.vocabulary.print(proof.conclusion()) << '\n';
    for (const std::string& rule : proof.extensions()) std::cout << "  rule " << rule << '\n';
    for (const auto& [axiom, statement] : proof.axioms()) {
      std::cout << "  axiom " << axiom << ": " << file.vocabulary.print(statement) << '\n';
    }
  }
}

void prove(const example::command_line& args) {
  if (args.has("--emit-amb") && args.has("--emit-cpp")) {
    throw example::usage_error("give only one of --emit-amb and --emit-cpp");
  }
  if (args.operands.empty()) throw example::usage_error("no FILE is given (try --help)");
  args.allow_operands(1);
  const std::string& path = args.operands[0];
  try {
    const logic::proof_file file =
        path == "-" ? logic::check_proofs(example::read_text(path, logic::max_proof_text_size))
                    : logic::check_proof_file(path);
    if (file.theorems.empty()) std::cerr << "prove: " << path << " has no theorem\n";
    if (args.has("--emit-amb")) {
      std::cout << program::format(extract(file), type_aliases(file));
    } else if (args.has("--emit-cpp")) {
      std::cout << program::emit_cpp(extract(file), args.text("--emit-cpp"));
    } else {
      describe(file);
    }
  } catch (const std::invalid_argument& refusal) {
    throw example::usage_error(path + ": " + refusal.what());
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, {"prove", help, {"--emit-cpp"}, {"--emit-amb"}}, prove);
}
