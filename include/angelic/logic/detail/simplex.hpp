#pragma once

// Whether some linear claims can hold together, by the simplex method with Bland's rule. Not
// trusted.
//
// Each claim has a slack, the value of its sum. A known claim bounds that below by 0, or if it is
// strict by an infinitesimal, as in Dutertre and de Moura's "A fast linear-arithmetic solver for
// DPLL(T)". The variables outside the basis stand at their bounds, or at 0.

#include <angelic/logic/detail/linear_rule.hpp>

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic::detail {

/// A number, and a multiple of the infinitesimal. They compare in that order.
using near_number = std::pair<number, number>;

class simplex {
 public:
  explicit simplex(const linear_problem& problem)
      : problem_(problem), first_slack_(problem.unknowns.size()), known_(problem.claims.size()) {
    for (std::size_t i = 0; i < problem.claims.size(); ++i) {
      if (problem.claims[i].parts.empty()) rows_.emplace(first_slack_ + i, problem.claims[i].sum);
    }
  }

  [[nodiscard]] bool is_known(std::size_t claim) const { return known_[claim]; }
  void set_known(std::size_t claim, bool is_so) { known_[claim] = is_so; }

  /// Weights that add up known claims to a false one, if there are any.
  std::optional<std::map<std::size_t, number>> find_conflict() {
    for (auto row = rows_.begin(); row != rows_.end();) {
      const auto& [basic, sum] = *row;
      if (!is_bounded(basic) || !(value_of(sum) < bound_of(basic))) {
        ++row;
        continue;
      }
      const auto can_help = std::ranges::find_if(sum, [&](const auto& entry) {
        return entry.first != 0 && (entry.second > 0 || !is_bounded(entry.first));
      });
      if (can_help == sum.end()) return weights_from(basic, sum);
      pivot(basic, can_help->first);
      row = rows_.begin();
    }
    return std::nullopt;
  }

  [[nodiscard]] near_number value_of(std::size_t variable) {
    const auto row = rows_.find(variable);
    return row != rows_.end() ? value_of(row->second) : bound_of(variable);
  }

  /// Whether the present values meet a claim about a sum, known or not.
  [[nodiscard]] bool meets(std::size_t claim) {
    const near_number slack = value_of(first_slack_ + claim);
    return is_strict(claim) ? slack > near_number() : slack >= near_number();
  }

  /// A value for the infinitesimal that changes the sign of no slack.
  [[nodiscard]] number small_enough() {
    number size = 1;
    for (const auto& [basic, sum] : rows_) {
      const auto [main, rest] = value_of(sum);
      if (main.sign() * rest.sign() < 0) size = std::min<number>(size, -main / rest / 2);
    }
    return size;
  }

  [[nodiscard]] std::size_t spent() const noexcept { return spent_; }

  void spend(std::size_t operations) {
    spent_ += operations;
    if (spent_ <= max_operations) return;
    throw refusal("Linear",
                  "the search must end within " + std::to_string(max_operations) + " operations");
  }

 private:
  static constexpr std::size_t max_operations = 20'000'000;

  [[nodiscard]] bool is_strict(std::size_t claim) const {
    return problem_.claims[claim].kind == linear_claim::positive;
  }
  [[nodiscard]] bool is_bounded(std::size_t variable) const {
    return variable >= first_slack_ && known_[variable - first_slack_];
  }
  [[nodiscard]] bool is_strictly_bounded(std::size_t variable) const {
    return is_bounded(variable) && is_strict(variable - first_slack_);
  }
  [[nodiscard]] near_number bound_of(std::size_t variable) const {
    return {0, is_strictly_bounded(variable) ? 1 : 0};
  }

  [[nodiscard]] near_number value_of(const linear_sum& sum) {
    spend(1 + sum.size());
    near_number total;
    for (const auto& [variable, coefficient] : sum) {
      if (variable == 0) total.first = coefficient;
      if (is_strictly_bounded(variable)) total.second += coefficient;
    }
    return total;
  }

  [[nodiscard]] std::map<std::size_t, number> weights_from(std::size_t basic,
                                                           const linear_sum& sum) const {
    std::map<std::size_t, number> weights{{basic - first_slack_, 1}};
    for (const auto& [variable, coefficient] : sum) {
      if (variable != 0) weights.emplace(variable - first_slack_, -coefficient);
    }
    return weights;
  }

  void pivot(std::size_t leaving, std::size_t entering) {
    linear_sum old = std::move(rows_.extract(leaving).mapped());
    const number factor = -1 / old.extract(entering).mapped();
    old[leaving] = -1;
    const linear_sum solved = plus({}, factor, old);
    for (auto& [basic, sum] : rows_) {
      const auto entry = sum.extract(entering);
      spend(entry ? 8 * solved.size() : 1);
      if (entry) sum = plus(std::move(sum), entry.mapped(), solved);
    }
    rows_.emplace(entering, solved);
  }

  const linear_problem& problem_;
  std::size_t first_slack_;
  std::vector<bool> known_;
  std::map<std::size_t, linear_sum> rows_;  // each variable of the basis, in those outside it
  std::size_t spent_ = 0;
};

}  // namespace angelic::logic::detail
