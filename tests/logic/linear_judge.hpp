#pragma once

// Random linear statements, and a judge of them by Fourier–Motzkin elimination. It shares nothing
// with the library.

#include <boost/rational.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <sstream>
#include <string>
#include <vector>

namespace logic_tests {

/// ∀x, y, z. (a ∨ b) → … → c, where each atom compares u + k·|v| with 0, for linear u and v.
class random_statement {
 public:
  using number = boost::rational<std::int64_t>;
  using point = std::array<number, 3>;

  explicit random_statement(std::uint32_t seed) {
    std::mt19937 random(seed);
    const std::size_t variables = 1 + random() % 3;
    const auto pick = [&](int most) { return static_cast<int>(random() % (2 * most + 1)) - most; };
    const auto any_row = [&] {
      row r{0, 0, 0, pick(3)};
      for (std::size_t i = 0; i < variables; ++i) r[i] = pick(2);
      return r;
    };
    clauses_.resize(2 + random() % 4);
    for (std::vector<atom>& clause : clauses_) {
      const bool is_wide = &clause != &clauses_.back() && random() % 3 == 0;
      for (int i = is_wide ? 2 : 1; i > 0; --i) {
        clause.push_back({any_row(), random() % 3 == 0 ? pick(2) : 0, any_row(), random() % 4});
      }
    }
  }

  [[nodiscard]] std::string text() const {
    std::string all = "forall x, y, z. ";
    for (const std::vector<atom>& clause : clauses_) {
      if (&clause != clauses_.data()) all += " -> ";
      for (const atom& a : clause) {
        all += (&a != clause.data() ? " or " : "") + written(a.u);
        if (a.k != 0) all += " + " + std::to_string(a.k) + "*|" + written(a.v) + "|";
        all += relations[a.relation].text;
      }
    }
    return all;
  }

  [[nodiscard]] bool is_valid() const { return !can_fail(0, {}); }

  [[nodiscard]] bool holds_at(const point& at) const {
    const auto value = [&](const row& r) {
      return r[0] * at[0] + r[1] * at[1] + r[2] * at[2] + r[3];
    };
    const auto is_met = [&](const std::vector<atom>& clause) {
      return std::ranges::any_of(clause, [&](const atom& a) {
        const number n = value(a.u) + a.k * abs(value(a.v));
        return relations[a.relation].allows[n.numerator() < 0 ? 0 : n.numerator() == 0 ? 1 : 2];
      });
    };
    return !std::all_of(clauses_.begin(), clauses_.end() - 1, is_met) || is_met(clauses_.back());
  }

  /// The statements that differ from this one in one constant or one relation.
  [[nodiscard]] std::vector<random_statement> neighbours() const {
    std::vector<random_statement> all;
    for (std::size_t i = 0; i < clauses_.size(); ++i) {
      for (const int change : {-3, -1, 1, 3}) all.emplace_back(*this).clauses_[i][0].u[3] += change;
      all.emplace_back(*this).clauses_[i][0].relation ^= 1U;
    }
    return all;
  }

 private:
  using row = std::array<std::int64_t, 4>;  // the multiples of x, y, z and 1

  struct atom {
    row u;
    std::int64_t k;
    row v;
    std::size_t relation;
  };

  /// That `r` is above 0, or at least 0.
  struct bound {
    row r;
    bool is_strict;
  };

  struct comparison {
    const char* text;
    std::array<bool, 3> allows;  // below 0, 0, above 0
  };
  static constexpr std::array<comparison, 4> relations{{{" < 0", {true, false, false}},
                                                        {" <= 0", {true, true, false}},
                                                        {" = 0", {false, true, false}},
                                                        {" != 0", {true, false, true}}}};

  static std::string written(const row& r) {
    std::ostringstream out;
    out << r[0] << "*x + y*" << r[1] << " - " << -3 * r[2] << "*z/3 + " << r[3];
    return out.str();
  }

  static row combined(std::int64_t a, const row& r, std::int64_t b = 0, const row& s = {}) {
    return {a * r[0] + b * s[0], a * r[1] + b * s[1], a * r[2] + b * s[2], a * r[3] + b * s[3]};
  }

  static bool is_feasible(std::vector<bound> bounds) {
    for (std::size_t x = 0; x < 3; ++x) {
      std::vector<bound> next;
      for (const bound& a : bounds) {
        if (a.r[x] == 0) next.push_back(a);
        for (std::size_t i = 0; a.r[x] > 0 && i < bounds.size(); ++i) {
          const bound& b = bounds[i];
          if (b.r[x] >= 0) continue;
          next.push_back({combined(-b.r[x], a.r, a.r[x], b.r), a.is_strict || b.is_strict});
        }
      }
      bounds = std::move(next);
    }
    return std::ranges::all_of(bounds,
                               [](const bound& b) { return b.r[3] >= (b.is_strict ? 1 : 0); });
  }

  /// Whether the premises from `first` on can hold and the conclusion fail, within `bounds`.
  [[nodiscard]] bool can_fail(std::size_t first, const std::vector<bound>& bounds) const {
    if (!is_feasible(bounds)) return false;
    if (first == clauses_.size()) return true;
    const bool must_hold = first + 1 != clauses_.size();
    for (const atom& a : clauses_[first]) {
      for (const int side : {-1, 1}) {
        const row n = combined(1, a.u, side * a.k, a.v);
        for (const int sign : {-1, 0, 1}) {
          if (relations[a.relation].allows[sign + 1] != must_hold) continue;
          std::vector<bound> more = bounds;
          if (a.k != 0) more.push_back({combined(side, a.v), false});
          if (sign >= 0) more.push_back({n, sign != 0});
          if (sign <= 0) more.push_back({combined(-1, n), sign != 0});
          if (can_fail(first + 1, more)) return true;
        }
        if (a.k == 0) break;
      }
    }
    return false;
  }

  std::vector<std::vector<atom>> clauses_;  // the last is the conclusion
};

/// Reads "false for: x = 1/2, y = 0" in a refusal.
inline random_statement::point values_in(const std::string& refusal) {
  random_statement::point at{};
  const std::string values = refusal.substr(std::min(refusal.find("false for:"), refusal.size()));
  for (std::size_t i = 0; i < at.size(); ++i) {
    const std::size_t place = values.find(std::string{' ', "xyz"[i], ' ', '='});
    if (place == std::string::npos) continue;
    std::istringstream in(values.substr(place + 4));
    std::int64_t p = 0;
    std::int64_t q = 1;
    if ((in >> p) && in.get() == '/') in >> q;
    at[i] = {p, q};
  }
  return at;
}

}  // namespace logic_tests
