#pragma once

// Reads one proof of a file, by the grammar in docs/proof-files.md, and checks it as it goes. Most
// of a proof is read against a goal; a fact is read by itself.

#include <angelic/logic/detail/application.hpp>
#include <angelic/logic/detail/context.hpp>
#include <angelic/logic/detail/lexer.hpp>
#include <angelic/logic/detail/parser.hpp>
#include <angelic/logic/detail/recursion_tactics.hpp>

#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace angelic::logic::detail {

/// Its members are defined in proof_steps.ipp and proof_terms.ipp.
class proof_reader {
 public:
  static constexpr std::size_t max_nesting = 300;

  using lemmas = std::map<std::string, theorem, std::less<>>;

  proof_reader(lexer& in, parser& phrases, vocabulary& names, const lemmas& known,
               proof_context& context)
      : in_(in), phrases_(phrases), names_(names), known_(known), context_(context) {}

  /// `by PROOF;`, a block, or only `;` for linear arithmetic.
  theorem justification(const formula& goal);

  /// Whether a word has a meaning of its own where a proof is expected.
  static bool is_reserved(std::string_view word);

 private:
  struct label {
    token name;
    std::optional<formula> statement;
  };

  /// A block that is being read. Its steps pile up in a list, so its length takes no stack.
  struct block {
    void reduce_to(subgoal rest) {
      goal = rest.goal;
      closers.push_back(std::move(rest.close));
    }

    /// A proof of the first goal, from one of the last.
    theorem closed(theorem last) {
      for (; !closers.empty(); closers.pop_back()) last = closers.back()(last);
      return last;
    }

    formula goal;
    std::vector<std::function<theorem(const theorem&)>> closers{};
    std::optional<theorem> proof{};
  };

  /// Runs `read` one level deeper, and gives a place to any error that has none.
  template <std::invocable Read>
  auto nested(const Read& read) {
    const std::size_t offset = in_.peek().offset;
    if (++nesting_ > max_nesting) {
      in_.fail(offset, "a proof may nest at most " + std::to_string(max_nesting) + " deep");
    }
    try {
      context_.spend();
      auto result = read();
      --nesting_;
      return result;
    } catch (const text_error&) {
      throw;
    } catch (const std::invalid_argument& error) {
      in_.fail(offset, error.what());
    }
  }

  // Steps.
  theorem read_block(const formula& goal);
  void read_step(block& b);
  void fix(block& b);
  void assume_premises(block& b);
  void have(block& b);
  void obtain_parts(block& b);
  void take(block& b);
  void thus(block& b);
  void recur(block& b);
  void expose(block& b, formula_kind kind, const char* step, const char* shape);
  theorem shared(block& b, const theorem& fact);
  label read_label();
  void add_hypothesis(const label& l, const theorem& proof);
  [[noreturn]] void show_goal(std::size_t offset, const std::string& message,
                              const formula& goal) const;

  // Proofs and facts.
  theorem read_proof(const formula& goal);
  theorem read_fact(const std::optional<formula>& goal = {});
  theorem read_application(const std::optional<formula>& goal);
  std::optional<theorem> read_fact_rule();
  std::optional<theorem> read_goal_rule(const formula& goal);
  theorem read_cases(const formula& goal);
  theorem listed_cases(const theorem& fact, const formula& goal, std::optional<label>& next);
  theorem all_cases(std::vector<theorem> facts, const formula& goal, const lexer& start);
  theorem by_linear(std::size_t offset, const formula& goal);
  theorem converted(std::size_t offset, const theorem& fact, const formula& goal);
  [[nodiscard]] bool at_fact() const;

  lexer& in_;
  parser& phrases_;
  vocabulary& names_;
  const lemmas& known_;
  proof_context& context_;
  std::size_t nesting_ = 0;
  std::size_t marks_ = 0;
};

}  // namespace angelic::logic::detail
