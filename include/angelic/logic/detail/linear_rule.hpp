#pragma once

// Linear arithmetic as a rule: the facts and the negated goal are translated into claims about
// sums, and a certificate shows that they cannot all hold. Trusted by the theorems that list it.
//
// The sort "real" is read as an ordered field, with its numerals, + - * / abs, < and ≤. The
// reasoning is classical, and reads a formula as "has a realizer". That proves a Harrop goal, whose
// realizer is Nil if it has any.

#include <angelic/logic/theorem.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic::detail {

using number = boost::multiprecision::cpp_rational;

/// A sum of multiples of unknowns, none by zero. Unknown 0 is the number 1.
using linear_sum = std::map<std::size_t, number>;

inline void require_short(std::size_t bits) {
  constexpr std::size_t most = std::size_t{1} << 18U;
  if (bits > most)
    throw refusal("Linear", "a number may have at most " + std::to_string(most) + " bits");
}

inline linear_sum plus(linear_sum a, const number& factor, const linear_sum& b) {
  for (const auto& [unknown, coefficient] : b) {
    const number& c = a[unknown] += factor * coefficient;
    if (c.is_zero()) {
      a.erase(unknown);
    } else {
      require_short(msb(abs(numerator(c))) + msb(denominator(c)));
    }
  }
  return a;
}

inline std::optional<number> as_constant(const linear_sum& a) {
  if (a.size() > a.count(0)) return std::nullopt;
  return a.empty() ? number(0) : a.at(0);
}

struct linear_claim {
  enum kind_type { not_negative, positive, both, either };

  kind_type kind;
  linear_sum sum{};                     // of the first two
  std::vector<std::size_t> parts = {};  // of the others: two earlier claims
};

class linear_problem {
 public:
  static constexpr std::size_t max_claims = 20'000;

  linear_problem(const formula& goal, const std::vector<theorem>& facts) {
    for (const theorem& fact : facts) given.push_back(claim(fact.conclusion(), true));
    given.push_back(claim(goal, false));
  }

  std::vector<linear_claim> claims;
  std::vector<std::size_t> given;
  expressions unknowns{nullptr};  // terms, and formulas, which hold if they are positive

 private:
  using kind = linear_claim::kind_type;

  std::size_t add(linear_claim c) {
    if (claims.size() == max_claims) {
      throw refusal("Linear", "there may be at most " + std::to_string(max_claims) + " claims");
    }
    claims.push_back(std::move(c));
    return claims.size() - 1;
  }

  /// That `a` is above `b`, or if that is not to hold, that `b` is at least `a`.
  std::size_t above(const linear_sum& a, const linear_sum& b, bool holds) {
    return holds ? add({kind::positive, plus(a, -1, b)})
                 : add({kind::not_negative, plus(b, -1, a)});
  }

  std::size_t equal(const linear_sum& a, const linear_sum& b, bool holds) {
    return add({holds ? kind::both : kind::either, {}, {above(a, b, !holds), above(b, a, !holds)}});
  }

  /// That `a` holds, or that it does not.
  std::size_t claim(const formula& a, bool holds) {
    const formula_kind k = a.kind();
    if (k >= formula_kind::conjunction && k <= formula_kind::implication) {
      const kind joint = (k == formula_kind::conjunction) == holds ? kind::both : kind::either;
      const bool left_holds = k == formula_kind::implication ? !holds : holds;
      return add({joint, {}, {claim(a.left(), left_holds), claim(a.right(), holds)}});
    }
    if (holds ? k == formula_kind::existential : k == formula_kind::universal && is_harrop(a)) {
      return claim(a.at(a.fresh_variable()), holds);
    }
    if (a == false_) return above({}, {}, holds);
    if ((k == formula_kind::equality || k == formula_kind::constant) &&
        sorts_of(a.arguments()) == arity{"real", "real"}) {
      const std::vector<term> xs = a.arguments();
      if (k == formula_kind::equality) return equal(sum(xs[0]), sum(xs[1]), holds);
      const std::string& sign = tree(a)->parts[0]->name;
      if (sign == "<") return above(sum(xs[1]), sum(xs[0]), holds);
      if (sign == "≤") return above(sum(xs[0]), sum(xs[1]), !holds);
    }
    return above(unknown(tree(a)), {}, holds);
  }

  linear_sum sum(const term& t) {
    const std::vector<term> xs = t.arguments();
    const std::string& f = t.name();
    if (t.is_variable() || sorts_of(xs) != arity(xs.size(), "real")) return unknown(tree(t));
    if (xs.empty() && !f.empty() && f.find_first_not_of("0123456789") == std::string::npos) {
      // Boost would read a leading zero as octal.
      const std::size_t start = std::min(f.find_first_not_of('0'), f.size() - 1);
      require_short(3 * (f.size() - start));
      return plus({}, boost::multiprecision::cpp_int(f.substr(start)), {{0, 1}});
    }
    if (xs.size() == 1 && f == "-") return plus({}, -1, sum(xs[0]));
    if (xs.size() == 1 && f == "abs") return size_of(t, sum(xs[0]));
    if (xs.size() == 2 && (f == "+" || f == "-"))
      return plus(sum(xs[0]), f == "+" ? 1 : -1, sum(xs[1]));
    if (xs.size() == 2 && (f == "*" || f == "/")) {
      const linear_sum a = sum(xs[0]);
      const linear_sum b = sum(xs[1]);
      if (const auto c = as_constant(b); c && (f == "*" || *c != 0)) {
        return plus({}, f == "*" ? *c : number(1 / *c), a);
      }
      if (const auto c = as_constant(a); c && f == "*") return plus({}, *c, b);
    }
    return unknown(tree(t));
  }

  /// |a| is at least a and -a, and at most one of them.
  linear_sum size_of(const term& t, const linear_sum& a) {
    if (const auto c = as_constant(a)) return plus({}, abs(*c), {{0, 1}});
    const std::size_t before = unknowns.size();
    linear_sum size = unknown(tree(t));
    if (unknowns.size() == before) return size;
    const linear_sum opposite = plus({}, -1, a);
    given.push_back(add({kind::both, {}, {above(a, size, false), above(opposite, size, false)}}));
    given.push_back(add({kind::either, {}, {above(size, a, false), above(size, opposite, false)}}));
    return size;
  }

  linear_sum unknown(const expression& e) {
    std::size_t i = 1;
    while (i < unknowns.size() && !same(unknowns[i], e)) ++i;
    if (i == unknowns.size()) unknowns.push_back(e);
    return {{i, 1}};
  }

  formula false_ = falsity();
};

/// A certificate is a tree of these, in prefix order. A split of a known `either` is followed by
/// the refutations of its two sides. A leaf adds up multiples of known claims to a false one.
struct refutation_step {
  std::optional<std::size_t> split{};
  std::map<std::size_t, number> weights{};
};

struct linear_rule {
  /// facts ⟹ goal, where the goal is Harrop
  static theorem apply(const formula& goal, const std::vector<theorem>& facts,
                       const std::vector<refutation_step>& certificate) {
    const conditions must = conditions_of(rule::linear);
    must.require(is_harrop(goal), "the goal must be Harrop, with nothing to compute", goal);
    must.require(refutes(certificate, linear_problem(goal, facts)),
                 "the certificate must refute the opposite of the goal", goal);
    return {rule::linear, goal, {facts.begin(), facts.end()}};
  }

 private:
  using branch = std::vector<bool>;  // which claims are known

  static branch with(branch known, const linear_problem& problem,
                     const std::vector<std::size_t>& more) {
    for (std::vector<std::size_t> pending = more; !pending.empty();) {
      const linear_claim& c = problem.claims[pending.back()];
      known[pending.back()] = true;
      pending.pop_back();
      if (c.kind == linear_claim::both)
        pending.insert(pending.end(), c.parts.begin(), c.parts.end());
    }
    return known;
  }

  static bool refutes(const std::vector<refutation_step>& certificate,
                      const linear_problem& problem) {
    std::vector<branch> open{with(branch(problem.claims.size()), problem, problem.given)};
    for (const refutation_step& step : certificate) {
      if (open.empty()) return false;
      const branch known = std::move(open.back());
      open.pop_back();
      const auto known_as = [&](std::size_t i, linear_claim::kind_type kind) {
        return i < known.size() && known[i] && problem.claims[i].kind == kind;
      };
      if (step.split) {
        if (!known_as(*step.split, linear_claim::either)) return false;
        open.push_back(with(known, problem, {problem.claims[*step.split].parts[1]}));
        open.push_back(with(known, problem, {problem.claims[*step.split].parts[0]}));
        continue;
      }
      linear_sum total;
      bool is_strict = false;
      for (const auto& [i, weight] : step.weights) {
        const bool is_positive = known_as(i, linear_claim::positive);
        if (weight <= 0 || !(is_positive || known_as(i, linear_claim::not_negative))) return false;
        total = plus(std::move(total), weight, problem.claims[i].sum);
        is_strict = is_strict || is_positive;
      }
      const std::optional<number> c = as_constant(total);
      if (!c || *c > 0 || (*c == 0 && !is_strict)) return false;
    }
    return open.empty();
  }
};

}  // namespace angelic::logic::detail
