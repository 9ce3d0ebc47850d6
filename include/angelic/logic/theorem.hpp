#pragma once

// What a theorem is, and the list of functions that can make one. Trusted.

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/detail/evidence.hpp>
#include <angelic/logic/judgements.hpp>
#include <angelic/logic/print.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

namespace angelic::logic {

class theorem;

namespace detail {

class extractor;
struct linear_rule;

// clang-format off
enum class rule {
  assume, axiom, reflexivity, congruence, and_intro, and_left, and_right, or_left, or_right,
  or_elim, implies_intro, implies_elim, forall_intro, forall_elim, exists_intro, exists_elim,
  closure, induction, coclosure, coinduction, unfold, fold,
  strong_induction, half_strong_induction, strong_coinduction, half_strong_coinduction,
  rest_intro, rest_bind, rest_return, rest_antimon, rest_mp, rest_efq, rest_stab,
  conc_lem, conc_return, conc_mp, rest_markov, linear,
};

inline std::string_view name_of(rule r) {
  constexpr std::string_view names[] = {
    "Assumption", "Axiom", "Reflexivity", "Congruence", "And-intro", "And-left", "And-right",
    "Or-left", "Or-right", "Or-elim", "Implies-intro", "Implies-elim", "Forall-intro",
    "Forall-elim", "Exists-intro", "Exists-elim",
    "Closure", "Induction", "Coclosure", "Coinduction", "unfold", "fold",
    "Strong induction", "Half-strong induction", "Strong coinduction", "Half-strong coinduction",
    "Rest-intro", "Rest-bind", "Rest-return", "Rest-antimon", "Rest-mp", "Rest-efq", "Rest-stab",
    "Conc-lem", "Conc-return", "Conc-mp", "Rest-Markov", "Linear",
  };
  return names[static_cast<std::size_t>(r)];
}
// clang-format on

/// Refuses on behalf of one rule.
struct conditions {
  std::string_view rule_name;

  void require(bool holds, std::string_view condition, const formula& found) const {
    if (!holds) throw refusal(rule_name, condition, evidence(found));
  }
  void require_equal(const formula& found, const formula& expected, std::string_view what) const {
    if (found != expected) throw refusal(rule_name, what, evidence(found, expected));
  }
};

inline conditions conditions_of(rule r) { return {name_of(r)}; }

/// One application of a rule. Extraction reads these.
struct inference {
  rule by;
  formula conclusion;
  std::vector<formula> assumptions;
  std::vector<std::shared_ptr<const inference>> premises;
  std::optional<formula> opened;  // A[y/x], for Exists-elim.
  std::string name;               // For an axiom.
};

/// Frees a derivation of any depth without recursion.
inline void release(inference* step) noexcept {
  thread_local std::vector<inference*>* waiting = nullptr;
  if (waiting != nullptr) return waiting->push_back(step);
  std::vector<inference*> queue;
  waiting = &queue;
  delete step;
  while (!queue.empty()) {
    step = queue.back();
    queue.pop_back();
    delete step;
  }
  waiting = nullptr;
}

/// The steps that `root` rests on, each once and after its premises. Those for which
/// `descend(step)` is false are listed without their premises.
template <class Descend>
std::vector<const inference*> steps_of(const inference& root, const Descend& descend) {
  std::vector<const inference*> steps;
  std::unordered_set<const inference*> seen;
  std::vector<std::pair<const inference*, std::size_t>> path{{&root, 0}};
  while (!path.empty()) {
    auto& [step, next] = path.back();
    if (next == step->premises.size() || (next == 0 && !descend(*step))) {
      steps.push_back(step);
      path.pop_back();
    } else if (const inference* premise = step->premises[next++].get();
               seen.insert(premise).second) {
      path.emplace_back(premise, 0);
    }
  }
  return steps;
}

}  // namespace detail

/// An axiom that a theorem rests on.
struct named_axiom {
  std::string name;
  formula statement;

  friend bool operator==(const named_axiom&, const named_axiom&) = default;
};

/// A derived sequent: assumptions ⊢ conclusion. Immutable and cheap to copy.
class theorem {
 public:
  theorem(const theorem&) = default;
  theorem& operator=(const theorem&) = default;
  ~theorem() = default;

  const formula& conclusion() const { return step_->conclusion; }
  const std::vector<formula>& assumptions() const { return step_->assumptions; }

  /// Every axiom in the derivation, in order of first use.
  std::vector<named_axiom> axioms() const {
    std::vector<named_axiom> found;
    for (const detail::inference* step : steps()) {
      if (step->by != detail::rule::axiom) continue;
      const named_axiom used{step->name, step->conclusion};
      if (std::find(found.begin(), found.end(), used) == found.end()) found.push_back(used);
    }
    return found;
  }

  /// The rules beyond CFP in the derivation: "Rest-Markov", "Linear", both or none.
  std::vector<std::string> extensions() const {
    const std::vector<const detail::inference*> all = steps();
    std::vector<std::string> found;
    for (const detail::rule r : {detail::rule::rest_markov, detail::rule::linear}) {
      if (std::ranges::count(all, r, &detail::inference::by) > 0) found.emplace_back(name_of(r));
    }
    return found;
  }

 private:
  // Intuitionistic logic with equality.
  friend theorem assume(const formula& a);
  friend theorem axiom(std::string name, const formula& a);
  friend theorem reflexivity(const term& t);
  friend theorem congruence(const predicate& p, const theorem& ps, const theorem& s_is_t);
  friend theorem and_intro(const theorem& a, const theorem& b);
  friend theorem and_left(const theorem& a_and_b);
  friend theorem and_right(const theorem& a_and_b);
  friend theorem or_left(const theorem& a, const formula& b);
  friend theorem or_right(const formula& a, const theorem& b);
  friend theorem or_elim(const theorem& a_or_b, const theorem& from_a, const theorem& from_b);
  friend theorem implies_intro(const formula& a, const theorem& b);
  friend theorem implies_elim(const theorem& a_to_b, const theorem& a);
  friend theorem forall_intro(const term& x, const theorem& a);
  friend theorem forall_elim(const theorem& all, const term& t);
  friend theorem exists_intro(const formula& some, const term& t, const theorem& instance);
  friend theorem exists_elim(const theorem& some, const term& y, const theorem& b);
  // Fixed points.
  friend theorem closure(const predicate_operator& phi);
  friend theorem induction(const predicate_operator& phi, const predicate& p, const theorem& step);
  friend theorem coclosure(const predicate_operator& phi);
  friend theorem coinduction(const predicate_operator& phi, const predicate& p,
                             const theorem& step);
  friend theorem unfold(const theorem& fixed);
  friend theorem fold(const formula& goal, const theorem& unfolded);
  friend theorem strong_induction(const predicate_operator& phi, const predicate& p,
                                  const theorem& step);
  friend theorem half_strong_induction(const predicate_operator& phi, const predicate& p,
                                       const theorem& step);
  friend theorem strong_coinduction(const predicate_operator& phi, const predicate& p,
                                    const theorem& step);
  friend theorem half_strong_coinduction(const predicate_operator& phi, const predicate& p,
                                         const theorem& step);
  // Restriction and concurrency.
  friend theorem rest_intro(const theorem& either, const theorem& both);
  friend theorem rest_bind(const theorem& restricted, const theorem& next);
  friend theorem rest_return(const formula& a, const theorem& b);
  friend theorem rest_antimon(const theorem& stronger, const theorem& restricted);
  friend theorem rest_mp(const theorem& restricted, const theorem& a);
  friend theorem rest_efq(const formula& b);
  friend theorem rest_stab(const theorem& restricted);
  friend theorem conc_lem(const theorem& if_a, const theorem& if_not_a);
  friend theorem conc_return(const theorem& b);
  friend theorem conc_mp(const theorem& a_to_b, const theorem& concurrent);
  // The extensions, in markov.hpp and detail/linear_rule.hpp.
  friend theorem rest_markov(const theorem& decision, const theorem& onto);
  friend struct detail::linear_rule;

  /// A premise, and the assumption that the rule discharges from it, if any.
  struct premise {
    premise(const theorem& t, std::optional<formula> a = {})
        : step(t.step_), discharged(std::move(a)) {}

    std::shared_ptr<const detail::inference> step;
    std::optional<formula> discharged;
  };

  theorem(detail::rule by, const formula& conclusion, const std::vector<premise>& premises = {})
      : step_(new detail::inference{by, conclusion, {}, {}, {}, {}}, detail::release) {
    detail::conditions_of(by).require(is_well_formed(conclusion),
                                      "the conclusion must be well-formed", conclusion);
    std::vector<formula>& open = step_->assumptions;
    if (by == detail::rule::assume) open.push_back(conclusion);
    for (const premise& p : premises) {
      step_->premises.push_back(p.step);
      if (by == detail::rule::exists_elim) step_->opened = p.discharged;
      const auto earlier = std::ssize(open);  // One premise's assumptions are distinct already.
      for (const formula& a : p.step->assumptions) {
        const auto end = open.begin() + earlier;
        if (p.discharged != a && std::find(open.begin(), end, a) == end) open.push_back(a);
      }
    }
  }

  std::vector<const detail::inference*> steps() const {
    return detail::steps_of(*step_, [](const detail::inference&) { return true; });
  }

  friend class detail::extractor;

  std::shared_ptr<detail::inference> step_;
};

struct named_theorem {
  std::string name;
  theorem proof;
};

/// "A, B ⊢ C".
inline std::string to_string(const theorem& t) {
  std::string text;
  for (const formula& a : t.assumptions()) text += (text.empty() ? "" : ", ") + to_string(a);
  return text + (text.empty() ? "⊢ " : " ⊢ ") + to_string(t.conclusion());
}

}  // namespace angelic::logic

#include <angelic/detail/epilogue.hpp>
