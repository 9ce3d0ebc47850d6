// A proof file with one constant or sign changed is refused, or proves what it then says.

#include <angelic/logic/proof_file.hpp>
#include <angelic/program/load.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "point_judge.hpp"
#include "support.hpp"

namespace logic_tests::mutated_proofs {

#ifdef ANGELIC_NO_POOL
constexpr std::size_t stride = 7;  // The sanitizers are slow.
#else
constexpr std::size_t stride = 1;
#endif

std::vector<std::string> mutants_of(const std::string& text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> changes{
      {{"->", "->"},
       {"<=", ">="},
       {">=", "<="},
       {"!=", "="},
       {" - ", " + "},
       {" + ", " - "},
       {"-", ""},
       {"0", "1"},
       {"1", "0"},
       {"2", "3"},
       {"4", "2"}}};
  std::vector<std::string> all;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.compare(i, 2, "--") == 0) i = text.find('\n', i);
    for (const auto& [from, to] : changes) {
      if (text.compare(i, from.size(), from) != 0) continue;
      if (from != to) all.emplace_back(text).replace(i, from.size(), to);
      i += from.size() - 1;
      break;
    }
  }
  return all;
}

/// At how many of the first few points that meet its premises the program is right, and wrong.
std::pair<int, int> trials(const program::script& programs, const std::string& name,
                           const formula& statement, int most) {
  point_judge judge(1);
  const auto loaded = program::load(programs, name);
  std::pair<int, int> count;
  for (int i = 0; i < 20 * most && count.first + count.second < most; ++i) {
    if (const auto is_right = judge.try_once(loaded, statement))
      ++(*is_right ? count.first : count.second);
  }
  return count;
}

TEST_CASE("the judge of points finds out a wrong program") {
  const proof_file file = check_proof_file(proofs_folder() / "arithmetic.cfp");
  const program::script programs = extract(file);
  const auto is_caught = [&](const char* name, const char* statement) {
    return trials(programs, name, file.vocabulary.formula(statement), 12).second > 0;
  };
  CHECK(is_caught("negate", "S ⊆ S"));
  CHECK(is_caught("average", "∀x, y. S(x) → S(y) → S((x - y)/2)"));
  CHECK(is_caught("racing_average", "∀x, y. S₂(x) → S₂(y) → Races((x + y)/4)"));
}

TEST_CASE("whatever is accepted of a mutated proof file meets its own statement") {
  int refused = 0;
  int accepted = 0;
  for (const char* name : {"gray", "arithmetic", "naturals", "compare", "round_trip"}) {
    const std::string text = contents_of(proofs_folder() / (name + std::string(".cfp")));
    const proof_file original = check_proofs(text, proofs_folder());
    const program::script known = extract(original);
    for (const auto& [lemma, proof] : original.theorems) {
      CAPTURE(lemma);
      const auto [right, wrong] = trials(known, lemma, proof.conclusion(), 8);
      CHECK(right > 0);
      CHECK(wrong == 0);
    }

    const std::vector<std::string> mutants = mutants_of(text);
    for (std::size_t i = 0; i < mutants.size(); i += stride) {
      CAPTURE(mutants[i]);
      std::optional<proof_file> file;
      try {
        file = check_proofs(mutants[i], proofs_folder());
      } catch (const text_error&) {
        ++refused;
        continue;
      }
      ++accepted;
      const program::script programs = extract(*file);
      for (const auto& [lemma, proof] : file->theorems) {
        CAPTURE(lemma);
        CHECK(trials(programs, lemma, proof.conclusion(), 8).second == 0);
      }
    }
  }
  MESSAGE(refused, " mutants are refused, and ", accepted, " accepted");
  CHECK(accepted > 0);
  CHECK(refused > accepted);
}

}  // namespace logic_tests::mutated_proofs
