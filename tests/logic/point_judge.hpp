#pragma once

// Runs the program of a statement about the reals at rational points, and judges what comes out by
// the statement alone. It knows nothing of proofs or extraction.

#include <angelic/graph.hpp>
#include <angelic/logic.hpp>
#include <boost/rational.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace logic_tests {

class point_judge {
 public:
  using formula = angelic::logic::formula;
  using value = angelic::lazy<angelic::D>;

  explicit point_judge(std::uint32_t seed) : random_(seed) {}

  /// Tries ∀x. A → … → B at one random point. Empty if a premise is false there.
  std::optional<bool> try_once(value program, formula a) {
    static constexpr std::array<std::int64_t, 12> twelfths{-24, -12, -9, -6, -4, 0,
                                                           3,   4,   6,  8,  12, 24};
    std::vector<formula> inputs;
    while (a.kind() == kind::universal || a.kind() == kind::implication) {
      if (a.kind() == kind::universal) {
        a = a.at(numeral({twelfths.at(random_() % twelfths.size()), 12}));
        continue;
      }
      if (!holds(a.left())) return std::nullopt;
      if (!is_harrop(a.left())) inputs.push_back(a.left());
      a = a.right();
    }
    for (const formula& input : inputs) program = call(program, realizer(input, input_cells));
    const angelic::options how{.max_steps = 20'000, .max_depth = 24, .seed = random_()};
    return realizes(evaluate_partial(program, how), a, output_cells);
  }

 private:
  using kind = angelic::logic::formula_kind;
  using term = angelic::logic::term;
  using number = boost::rational<std::int64_t>;
  using result = angelic::data<angelic::D>;

  static constexpr int input_cells = 11;
  static constexpr int output_cells = 4;
  static constexpr std::array<int, 5> witnesses{0, 1, -1, 2, -2};

  static term numeral(number n) {
    const auto whole = [](std::int64_t i) { return term::function(std::to_string(i), {}, "real"); };
    return term::function("/", {whole(n.numerator()), whole(n.denominator())}, "real");
  }

  static number value_of(const term& t) {
    const std::vector<term> xs = t.arguments();
    if (xs.empty()) return std::stoll(t.name());
    const number a = value_of(xs[0]);
    if (xs.size() == 1) return t.name() == "abs" ? abs(a) : -a;
    const number b = value_of(xs[1]);
    return t.name() == "+" ? a + b : t.name() == "-" ? a - b : t.name() == "*" ? a * b : a / b;
  }

  static formula opened(const formula& a) {
    std::vector<term> xs = a.arguments();
    for (term& x : xs) x = numeral(value_of(x));
    return a.unfolding()(a.head())(xs);
  }

  /// A ν is taken to hold if its first layer does.
  static bool holds(const formula& a, int greatest = 1, int least = 8) {
    const auto test = [&](const formula& b) { return holds(b, greatest, least); };
    switch (a.kind()) {
      case kind::conjunction: return test(a.left()) && test(a.right());
      case kind::disjunction: return test(a.left()) || test(a.right());
      case kind::implication:
      case kind::restriction: return !test(a.left()) || test(a.right());
      case kind::concurrency: return test(a.body());
      case kind::existential:
        return std::ranges::any_of(witnesses, [&](int w) { return test(a.at(numeral(w))); });
      case kind::greatest: return greatest == 0 || holds(opened(a), greatest - 1, least);
      case kind::least:
        return a != angelic::logic::falsity() && least > 0 && holds(opened(a), greatest, least - 1);
      default: return compares(a);
    }
  }

  static bool compares(const formula& a) {
    const number gap = value_of(a.arguments().at(1)) - value_of(a.arguments()[0]);
    if (a.kind() == kind::equality) return gap.numerator() == 0;
    return gap.numerator() >=
           (a.head() == angelic::logic::reals::vocabulary().formula("0 < 0").head() ? 1 : 0);
  }

  /// Some realizer of `a`, which holds. Its streams are cut after so many cells.
  value realizer(const formula& a, int cells) {
    if (is_harrop(a)) return angelic::nil();
    const value none = angelic::bottom();
    switch (a.kind()) {
      case kind::conjunction:
        if (is_harrop(a.left())) return realizer(a.right(), cells);
        if (is_harrop(a.right())) return realizer(a.left(), cells);
        return pair(realizer(a.left(), cells), realizer(a.right(), cells));
      case kind::disjunction:
        if (holds(a.left()) && (random_() % 2 == 0 || !holds(a.right()))) {
          return left(realizer(a.left(), cells));
        }
        return right(realizer(a.right(), cells));
      case kind::implication:
      case kind::restriction: return holds(a.left()) ? realizer(a.right(), cells) : none;
      case kind::concurrency: {
        const value side = realizer(a.body(), cells);
        return random_() % 2 == 0 ? amb(side, none) : amb(none, side);
      }
      case kind::existential:
        for (;;) {
          const formula b = a.at(numeral(witnesses.at(random_() % witnesses.size())));
          if (holds(b)) return realizer(b, cells);
        }
      default: return cells == 0 ? none : realizer(opened(a), cells - 1);
    }
  }

  /// The races in `r` have been decided.
  static bool realizes(const result& r, const formula& a, int cells) {
    using angelic::constructor;
    if (is_harrop(a)) return holds(a);
    switch (a.kind()) {
      case kind::conjunction:
        if (is_harrop(a.left())) return holds(a.left()) && realizes(r, a.right(), cells);
        if (is_harrop(a.right())) return holds(a.right()) && realizes(r, a.left(), cells);
        return r.kind() == constructor::pair && realizes(r.first(), a.left(), cells) &&
               realizes(r.second(), a.right(), cells);
      case kind::disjunction:
        return (r.kind() == constructor::left && realizes(r.left(), a.left(), cells)) ||
               (r.kind() == constructor::right && realizes(r.right(), a.right(), cells));
      case kind::implication: return !holds(a.left()) || realizes(r, a.right(), cells);
      case kind::restriction:
        return r.is_bottom() ? !holds(a.left()) : realizes(r, a.right(), cells);
      case kind::concurrency: return realizes(r, a.body(), cells);
      case kind::existential:
        return std::ranges::any_of(witnesses,
                                   [&](int w) { return realizes(r, a.at(numeral(w)), cells); });
      case kind::least: return realizes(r, opened(a), cells);
      default: return cells == 0 || realizes(r, opened(a), cells - 1);
    }
  }

  std::mt19937 random_;
};

}  // namespace logic_tests
