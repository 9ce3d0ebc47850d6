// The cost of checking proofs and extracting their programs, and of running the one of G ⊆ S₂.

#include <angelic/digits.hpp>
#include <angelic/logic.hpp>
#include <angelic/logic/proof_file.hpp>
#include <angelic/program/load.hpp>
#include <angelic/runtime/reader.hpp>

#include <boost/asio/thread_pool.hpp>

#include <cstdint>
#include <filesystem>

#include "support/digit_check.hpp"
#include "support/harness.hpp"

namespace bench {
namespace {

using namespace angelic;

/// From the text of the axioms to a simplified program, which `extract` type-checks. No lemma is
/// cached.
void check_and_extract(trial& t) {
  for (std::uint64_t i = 0; i < t.count; ++i) logic::extract(logic::reals::g_in_s2());
}
const bool proving = add({"check_and_extract/gtos", check_and_extract, 1});

/// Every file in examples/proofs, each with its imports.
void check_files(trial& t) {
  const auto folder = std::filesystem::path(__FILE__).parent_path() / "../examples/proofs";
  for (std::uint64_t i = 0; i < t.count; ++i) {
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      if (file.path().extension() == ".cfp") extract(logic::check_proof_file(file.path()));
    }
  }
}
const bool reading = add({"check_and_extract/files", check_files, 1});

void from_proof(trial& t) {
  static const program::term extracted = logic::extract(logic::reals::g_in_s2());
  const auto convert =
      cast<function<gray_code, concurrent_stream<signed_digit>>>(program::load(extracted));
  boost::asio::thread_pool pool(t.threads);
  reader digits(pool.get_executor(), convert(to_gray_code(rational(1, 3))));
  digit_check judge(1, 3);
  for (std::uint64_t i = 0; i < t.count; ++i) judge.put(to_int(digits.next()));
}
const bool running = add({.name = "gtos/total/from_proof", .body = from_proof, .count = 100'000});

}  // namespace
}  // namespace bench
