// Any bytes give checked theorems or a `syntax_error`. Their programs have their types, and their
// text reads back.
#include <angelic/logic/proof_file.hpp>
#include <angelic/program/parse.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace angelic;
  const std::string text(data, data + size);
  // A quote could import any file of this machine.
  if (text.find('"') != std::string::npos) return -1;
  std::optional<logic::proof_file> checked;
  try {
    checked = logic::check_proofs(text);
  } catch (const logic::syntax_error&) {
    return 0;
  }
  const logic::proof_file& file = *checked;
  for (const auto& [name, proof] : file.theorems) {
    if (proof.axioms().empty() && proof.conclusion() == logic::falsity()) std::abort();
  }
  try {
    const program::script programs = extract(file);
    if (program::parse_script(format(programs, type_aliases(file))) != programs) std::abort();
  } catch (const program::limit_error&) {
    // A refusal by a stated limit is a right answer.
  }
  return 0;
}
