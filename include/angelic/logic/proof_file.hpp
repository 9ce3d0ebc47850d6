#pragma once

// Proofs in .cfp files. The language is in docs/proof-files.md. They may use linear arithmetic and
// Rest-Markov, which a theorem then lists in `extensions()`.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/extract.hpp>
#include <angelic/logic/language.hpp>
#include <angelic/logic/linear.hpp>
#include <angelic/program/format.hpp>
#include <angelic/program/script.hpp>

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace angelic::logic {

/// In bytes, for each file.
inline constexpr std::size_t max_proof_text_size = std::size_t{2} << 20U;

/// A file whose proofs have all been checked.
struct proof_file {
  language vocabulary;
  std::vector<named_theorem> imported;
  std::vector<named_theorem> theorems;

  /// One of its own theorems, or an imported one. Throws `std::out_of_range` if there is none.
  ANGELIC_DECL const theorem& at(std::string_view name) const;
};

/// Checks the text of a file, whose imports are found from `folder`. It may be in UTF-8, UTF-16 or
/// UTF-32. Throws `text_error` at the first fault or `?`, and `syntax_error` if it cannot be
/// decoded or is too long.
ANGELIC_DECL proof_file check_proofs(std::string_view text,
                                     const std::filesystem::path& folder = ".");

/// The same for a file, which also throws `syntax_error` if it cannot be read.
ANGELIC_DECL proof_file check_proof_file(const std::filesystem::path& path);

/// A definition for each of its theorems that has a program, and for the imported ones that they
/// use.
ANGELIC_DECL program::script extract(const proof_file& file, extract_options options = {});

/// The recursive types of its predicates, by their names, for `program::format`.
ANGELIC_DECL std::vector<program::type_alias> type_aliases(const proof_file& file);

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/proof_file.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
