#pragma once

// Looks for a certificate, or for values that meet all the claims. Not trusted.

#include <angelic/logic/detail/evidence.hpp>
#include <angelic/logic/detail/linear_rule.hpp>
#include <angelic/logic/detail/simplex.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic::detail {

/// It splits only an `either` that the present values break, and skips the second side if the first
/// was refuted without using it.
class linear_search {
 public:
  linear_search(const formula& goal, const std::vector<theorem>& facts)
      : problem_(goal, facts), table_(problem_) {
    for (const std::size_t claim : problem_.given) set_known(claim, true);
    is_refuted_ = refute(0).has_value();
  }

  [[nodiscard]] bool is_refuted() const noexcept { return is_refuted_; }
  [[nodiscard]] std::size_t operations() const noexcept { return table_.spent(); }
  [[nodiscard]] const std::vector<refutation_step>& certificate() const noexcept { return steps_; }

  /// Whether values that meet the claims really falsify the goal: every unknown is a variable.
  [[nodiscard]] bool is_purely_linear() const {
    return std::all_of(problem_.unknowns.begin() + 1, problem_.unknowns.end(),
                       [](const expression& e) { return e->kind == tag::variable || is_size(e); });
  }

  /// For a goal that was not proved: "x = 1/2, y = 0".
  [[nodiscard]] std::string counterexample() {
    const number infinitesimal = table_.small_enough();
    std::string text;
    for (std::size_t i = 1; i < problem_.unknowns.size(); ++i) {
      const expression& e = problem_.unknowns[i];
      const auto [main, rest] = table_.value_of(i);
      const number value = main + rest * infinitesimal;
      if (is_size(e) || (!is_term(e) && value > 0)) continue;
      text += (text.empty() ? "" : ", ") + without_serials(shown(e)) +
              (is_term(e) ? " = " + value.str() : " is false");
    }
    return text;
  }

 private:
  using claim_set = std::set<std::size_t>;

  static constexpr std::size_t max_splits = 1000;

  /// A variable that was made for a quantifier prints as x#12.
  static std::string without_serials(std::string text) {
    for (std::size_t i = 0; (i = text.find('#', i)) != std::string::npos;) {
      text.erase(i, text.find_first_not_of("0123456789", i + 1) - i);
    }
    return text;
  }

  static bool is_size(const expression& e) {
    return e->kind == tag::function && e->name == "abs" && e->parts.size() == 1;
  }

  void set_known(std::size_t claim, bool is_so) {
    table_.set_known(claim, is_so);
    const linear_claim& c = problem_.claims[claim];
    if (c.kind != linear_claim::both) return;
    for (const std::size_t part : c.parts) set_known(part, is_so);
  }

  [[nodiscard]] bool is_undecided(std::size_t claim) const {
    const linear_claim& c = problem_.claims[claim];
    return c.kind == linear_claim::either && table_.is_known(claim) &&
           !table_.is_known(c.parts[0]) && !table_.is_known(c.parts[1]);
  }

  bool is_met(std::size_t claim) {
    const linear_claim& c = problem_.claims[claim];
    if (c.parts.empty()) return table_.meets(claim);
    return c.kind == linear_claim::both ? is_met(c.parts[0]) && is_met(c.parts[1])
                                        : is_met(c.parts[0]) || is_met(c.parts[1]);
  }

  /// Appends a refutation of what is known, and returns the claims that it uses.
  std::optional<claim_set> refute(std::size_t depth) {
    table_.spend(problem_.claims.size());
    if (auto weights = table_.find_conflict()) {
      claim_set used;
      for (const auto& entry : *weights) used.insert(entry.first);
      steps_.push_back({.weights = *std::move(weights)});
      return used;
    }
    // The goal comes last, and is the likeliest to matter.
    for (std::size_t claim = problem_.claims.size(); claim-- > 0;) {
      if (is_undecided(claim) && !is_met(claim)) return split(claim, depth + 1);
    }
    return std::nullopt;
  }

  std::optional<claim_set> split(std::size_t claim, std::size_t depth) {
    if (depth > max_splits) {
      throw refusal("Linear", "cases may nest at most " + std::to_string(max_splits) + " deep");
    }
    const auto start = std::ssize(steps_);
    steps_.push_back({.split = claim});
    claim_set used{claim};
    for (const std::size_t side : problem_.claims[claim].parts) {
      const auto side_start = std::ssize(steps_);
      set_known(side, true);
      std::optional<claim_set> needed = refute(depth);
      if (!needed) return needed;
      set_known(side, false);
      if (std::erase_if(*needed, [&](std::size_t c) { return !table_.is_known(c); }) == 0) {
        steps_.erase(steps_.begin() + start, steps_.begin() + side_start);
        return needed;
      }
      used.merge(*needed);
    }
    return used;
  }

  linear_problem problem_;
  simplex table_;
  std::vector<refutation_step> steps_;
  bool is_refuted_ = false;
};

/// Why `search` has found no proof, as lines of an error.
inline std::string why_unproved(linear_search& search) {
  const std::string values = search.counterexample();
  if (values.empty()) return "";
  return (search.is_purely_linear() ? "\n  false for: "
                                    : "\n  false, if what is not linear may be anything, for: ") +
         values;
}

}  // namespace angelic::logic::detail
