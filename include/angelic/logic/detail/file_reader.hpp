#pragma once

// Reads the declarations of a proof file, and of the files that it imports.

#include <angelic/logic/detail/proof_reader.hpp>
#include <angelic/logic/detail/proof_steps.ipp>
#include <angelic/logic/detail/proof_terms.ipp>
#include <angelic/logic/language.hpp>
#include <angelic/logic/theories/reals.hpp>
#include <angelic/program/detail/lexer.hpp>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

namespace angelic::logic::detail {

class file_reader {
 public:
  static constexpr std::size_t max_declarations = 5'000;
  static constexpr std::size_t max_import_depth = 100;

  explicit file_reader(std::size_t max_text_size)
      : max_text_size_(max_text_size), outer_names_(std::exchange(names_in_use, &symbols.names_)) {
    for (const entry& e : reals::vocabulary().names_.entries) {
      if (!e.is_definition) names().entries.push_back(e);
    }
  }
  file_reader(const file_reader&) = delete;
  file_reader& operator=(const file_reader&) = delete;
  ~file_reader() { names_in_use = outer_names_; }

  void read_text(std::string_view bytes, const std::filesystem::path& folder) {
    if (bytes.size() > max_text_size_) {
      throw syntax_error("the text is longer than the limit of " + std::to_string(max_text_size_) +
                         " bytes");
    }
    const std::string text = decoded(bytes);
    lexer in(text, true);
    parser phrases(names(), in);
    for (bool may_import = true; in.peek().kind != token::type::end;) {
      const std::size_t offset = in.peek().offset;
      if (in.at_word("import") && !may_import) in.fail(offset, "imports must come first");
      if (++declarations_ > max_declarations) {
        in.fail(offset,
                "there may be at most " + std::to_string(max_declarations) + " declarations");
      }
      may_import = in.accept_word("import");
      if (may_import) {
        read_import(in, folder);
        continue;
      }
      try {
        read_declaration(in, phrases);
      } catch (const text_error&) {
        throw;
      } catch (const std::invalid_argument& error) {
        in.fail(offset, error.what());
      }
    }
  }

  /// Each file is read once.
  void read_file(const std::filesystem::path& path) {
    std::error_code failed;
    const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, failed);
    const auto [entry, is_new] = is_finished_.try_emplace(failed ? path : canonical, false);
    if (!is_new && !entry->second) throw syntax_error("the file imports itself");
    if (!is_new) return;

    // One byte more than the limit, so that an endless input is refused.
    std::ifstream file(path, std::ios::binary);
    std::string bytes;
    for (std::string piece(4096, '\0'); file && bytes.size() <= max_text_size_;) {
      bytes.append(piece, 0,
                   static_cast<std::size_t>(file.read(piece.data(), std::ssize(piece)).gcount()));
    }
    if (!file.is_open() || file.bad() || std::filesystem::is_directory(path, failed)) {
      throw syntax_error(std::filesystem::exists(path, failed) ? "cannot be read as a file"
                                                               : "no such file");
    }
    read_text(bytes, path.parent_path());
    entry->second = true;
  }

  static const vocabulary& names_of(const language& l) { return l.names_; }

  language symbols{std::vector<sort>{"real"}};
  std::vector<named_theorem> imported;
  std::vector<named_theorem> own;

 private:
  vocabulary& names() { return symbols.names_; }

  static std::string decoded(std::string_view bytes) {
    try {
      return program::detail::to_utf8(bytes);
    } catch (const program::error& error) {
      throw syntax_error(error.what());
    }
  }

  void read_import(lexer& in, const std::filesystem::path& folder) {
    const token what = in.peek();
    if (what.kind != token::type::quoted && !in.at_word("reals"))
      in.expected("reals, or the path of a file in quotes");
    in.take();
    in.expect(";");
    if (++depth_ > max_import_depth) {
      in.fail(what.offset,
              "imports may nest at most " + std::to_string(max_import_depth) + " deep");
    }
    try {
      what.kind == token::type::quoted
          ? read_file(folder / std::u8string(what.text.begin(), what.text.end()))
          : import_reals();
    } catch (const syntax_error& error) {
      in.fail(what.offset, "in " + what.text + ": " + error.what());
    }
    --depth_;
  }

  void import_reals() {
    if (std::exchange(has_reals_, true)) return;
    for (const entry& e : reals::vocabulary().names_.entries) {
      if (!e.is_definition) continue;
      if (names().find(e.key) != nullptr) throw syntax_error(e.key + " is already in use");
      names().entries.push_back(e);
    }
  }

  void read_declaration(lexer& in, parser& phrases) {
    if (in.accept_word("theorem")) return read_theorem(in, phrases);
    if (in.accept_word("axiom")) {
      read_axiom(in, phrases);
    } else if (in.accept_word("define")) {
      names().entries.push_back(phrases.read_definition());
    } else if (in.accept_word("sort")) {
      const token name = in.expect_name();
      if (std::ranges::count(names().sorts, name.text) != 0)
        in.fail(name.offset, name.text + " is already in use");
      names().sorts.push_back(name.text);
    } else if (in.at_word("function") || in.at_word("relation")) {
      read_symbol(in, phrases);
    } else {
      in.expected("import, sort, function, relation, define, axiom or theorem");
    }
    in.expect(";");
  }

  void read_symbol(lexer& in, parser& phrases) {
    const bool is_function = in.take().text == "function";
    const std::string name = in.expect_name().text;
    arity arguments;
    if (in.accept("(")) {
      do {
        arguments.push_back(phrases.read_sort());
      } while (in.accept(","));
      in.expect(")");
    }
    if (is_function) in.expect(":");
    is_function ? symbols.add_function(name, arguments, phrases.read_sort())
                : symbols.add_relation(name, arguments);
  }

  /// It may become the name of a program.
  std::string read_name(lexer& in) const {
    const token name = in.expect_name();
    if (known_.contains(name.text)) in.fail(name.offset, name.text + " is already in use");
    if (proof_reader::is_reserved(name.text))
      in.fail(name.offset, "'" + name.text + "' cannot be a name");
    program::detail::require_name(name.text, program::detail::term_keywords);
    in.expect(":");
    return name.text;
  }

  /// An axiom may be anything that arithmetic does not show to be false.
  void read_axiom(lexer& in, parser& phrases) {
    const std::string name = read_name(in);
    const std::size_t offset = in.peek().offset;
    const theorem fact = axiom(name, phrases.read_formula());
    if (linear_search search(fact.conclusion(), {});
        !search.is_refuted() && search.is_purely_linear()) {
      in.fail(offset, "this axiom is false" + why_unproved(search));
    }
    known_.emplace(name, fact);
  }

  void read_theorem(lexer& in, parser& phrases) {
    const std::string name = read_name(in);
    const formula statement = phrases.read_formula();
    conditions{"Theorem"}.require(
        is_well_formed(statement),
        "operators must be strictly positive, and B strict in ⇊(B) and B ↾ A", statement);
    const theorem found =
        proof_reader(in, phrases, names(), known_, context_).justification(statement);
    // The reader is not trusted to have proved what it was asked to. This step checks that, and
    // keeps the statement's own names for its variables.
    const theorem proof = implies_elim(implies_intro(statement, assume(statement)), found);
    conditions{"Theorem"}.require(proof.assumptions().empty(),
                                  "the proof must leave no assumption open", statement);
    known_.emplace(name, proof);
    (depth_ == 0 ? own : imported).push_back({name, proof});
  }

  std::size_t max_text_size_;
  const vocabulary* outer_names_;
  proof_reader::lemmas known_;
  proof_context context_;
  std::map<std::filesystem::path, bool> is_finished_;
  std::size_t declarations_ = 0;
  std::size_t depth_ = 0;
  bool has_reals_ = false;
};

}  // namespace angelic::logic::detail
