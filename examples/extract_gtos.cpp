// Checks the proof that every Gray code has a signed-digit code, and extracts the converter.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>
#include <angelic/logic.hpp>
#include <angelic/program/emit.hpp>
#include <angelic/program/load.hpp>

#include <boost/asio/thread_pool.hpp>

#include <cstdint>
#include <iostream>
#include <string>
#include <utility>

#include "support/command_line.hpp"
#include "support/digit_io.hpp"

namespace {

namespace logic = angelic::logic;
namespace program = angelic::program;

constexpr const char* help =
    R"(usage: extract_gtos [--emit-cpp] [--digits N] [--timeout S] [NUMBER | --gray CODE]

Checks the proof of G ⊆ S₂ and extracts its program, which converts Gray code to signed digits.
Prints the theorem, its axioms, and the program with its type. Given an input, it prints instead
what gray_to_signed would, computed by the program just extracted.

  --emit-cpp    print the program as a C++ header that defines cfp::gtos()
  NUMBER        a fraction or a decimal in [-1, 1]; its Gray digit at an exact zero diverges
  --gray CODE   digits separated by commas, with the repeating tail in brackets: _,1,(-1)
                1 and -1 are digits, _ diverges, and 1@500000 arrives after so many steps
  --digits N    how many digits to print (32)
  --timeout S   give up after S seconds (never)

Exit status: 0; 1 if there is no answer; 2 for input that cannot be accepted.
)";

void describe(const logic::theorem& proof, const program::term& gtos) {
  const logic::language& reals = logic::reals::vocabulary();
  std::cout << "Theorem\n  " << reals.print(proof.conclusion()) << "\n\nDefinitions\n";
  for (const std::string& line : reals.definitions()) std::cout << "  " << line << '\n';
  std::cout << "\nAxioms\n";
  for (const auto& [name, statement] : proof.axioms()) {
    std::cout << "  " << name << ": " << reals.print(statement) << '\n';
  }
  std::cout << "\nType\n  " << logic::type_of(proof.conclusion()) << "\n\nProgram\n"
            << to_string(gtos, 100) << '\n';
}

void emit(const logic::theorem& proof, const program::term& gtos) {
  program::script definitions;
  definitions.add({"gtos", gtos, logic::type_of(proof.conclusion())});
  std::cout << program::emit_cpp(definitions, "cfp");
}

void convert(const program::term& gtos, const example::command_line& args) {
  using converter =
      angelic::function<angelic::gray_code, angelic::concurrent_stream<angelic::signed_digit>>;
  const example::gray_input input(args);
  const angelic::options limits{.deadline = args.deadline()};
  boost::asio::thread_pool pool(2);

  auto digits = angelic::cast<converter>(program::load(gtos))(input.code());
  example::print_digits(angelic::reader(pool.get_executor(), std::move(digits), limits), input);
}

void extract_gtos(const example::command_line& args) {
  const bool runs =
      !args.operands.empty() || args.has("--gray") || args.has("--digits") || args.has("--timeout");
  if (runs && args.has("--emit-cpp")) {
    throw example::usage_error("--emit-cpp takes no input, --digits or --timeout");
  }
  const logic::theorem proof = logic::reals::g_in_s2();
  const program::term gtos = logic::extract(proof);
  if (runs) {
    convert(gtos, args);
  } else if (args.has("--emit-cpp")) {
    emit(proof, gtos);
  } else {
    describe(proof, gtos);
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv,
                      {"extract_gtos", help, {"--digits", "--timeout", "--gray"}, {"--emit-cpp"}},
                      extract_gtos);
}
