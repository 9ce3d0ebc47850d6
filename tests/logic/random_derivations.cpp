#include <algorithm>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "model.hpp"
#include "realizers.hpp"
#include "support.hpp"

namespace logic_tests::random_derivations {

/// Grows derivations backwards from random goals, and forwards from those it has. It pays no heed
/// to side conditions, so the kernel refuses many.
class deriver {
 public:
  static constexpr std::size_t rule_count = 31;

  /// A `finite` one keeps to short derivations without fixed points.
  deriver(unsigned seed, bool finite) : random_(seed), finite_(finite) {}

  std::size_t pick(std::size_t n) { return random_() % n; }

  theorem apply(std::size_t rule) {
    const theorem d = some_theorem();
    const formula& c = d.conclusion();
    const formula a = some_formula(1);
    const formula b = some_formula(1);
    const term x = variables_[pick(2)];
    const term u = some_term();
    const predicate q = comprehension({x}, a);
    switch (rule) {
      case 0: return assume(some_formula(2));
      case 1: return axiom("given", a);
      case 2: return reflexivity(u);
      case 3: return congruence(comprehension({x}, c), d, proof_of(equality(x, u)));
      case 4: return and_intro(d, some_theorem());
      case 5: return and_left(shaped_like(conjunction(a, b)));
      case 6: return and_right(shaped_like(conjunction(a, b)));
      case 7: return or_left(d, a);
      case 8: return or_right(a, d);
      case 9: return split(shaped_like(disjunction(a, b)), d);
      case 10: return implies_intro(d.assumptions().empty() ? a : d.assumptions().back(), d);
      case 11: return with_premise(implies_elim, shaped_like(implication(a, b)));
      case 12: return forall_intro(x, d);
      case 13: return forall_elim(shaped_like(forall(x, a)), u);
      case 14: return exists_intro(exists(x, c), x, d);
      case 15:
        return exists_elim(proof_of(exists(x, d.assumptions().empty() ? a : d.assumptions()[0])), x,
                           d);
      case 16: return closure(some_operator(2));
      case 17: return coclosure(some_operator(2));
      case 18:
      case 19: return recursion(rule == 18, some_operator(2), q);
      case 20: return intro(a, b, c);
      case 21: return bind(shaped_like(restriction(a, b)), d);
      case 22: return rest_return(a, d);
      case 23: return weaken(shaped_like(restriction(a, b)), c);
      case 24: return with_premise(rest_mp, shaped_like(restriction(a, b)));
      case 25: return rest_efq(a);
      case 26: return rest_stab(shaped_like(restriction(a, b)));
      case 27: return race(shaped_like(restriction(a, b)));
      case 28: return conc_return(d);
      case 29: return conc_mp(implies_intro(a, d), proof_of(concurrency(a)));
      default: return markov(q);
    }
  }

  void keep(const theorem& d) {
    const std::string text = to_string(d);
    const bool finite = text.find("μ") == std::string::npos && text.find("ν") == std::string::npos;
    if (finite_ ? finite && text.size() < 120 : text.size() < 400) pool_.push_back(d);
  }

 private:
  term some_term() {
    const term x = pick(4) == 0 ? zero_ : variables_[pick(2)];
    return pick(3) == 0 ? term::function("s", {x}, "real") : x;
  }

  formula some_formula(int depth) {
    if (depth <= 0 || pick(6) == 0) {
      const bool recursive = !bound_.empty() && pick(3) != 0;
      const predicate atom = recursive ? bound_[pick(bound_.size())] : atoms_[pick(atoms_.size())];
      return atom(some_term());
    }
    const std::size_t choice = pick(finite_ ? 8 : 10);
    if (choice >= 8) {
      const predicate_operator phi = some_operator(depth);
      return (choice == 8 ? mu(phi) : nu(phi))(some_term());
    }
    const formula a = some_formula(depth - 1);
    if (choice >= 6) return (choice == 6 ? forall : exists)(variables_[pick(2)], a);
    if (choice == 5) return concurrency(a);
    const formula b = some_formula(depth - 1);
    constexpr formula (*connectives[])(const formula&, const formula&) = {
        conjunction, disjunction, disjunction, implication, restriction};
    return connectives[choice](a, b);
  }

  predicate_operator some_operator(int depth) {
    const predicate x = predicate::fresh("X", {"real"});
    bound_.push_back(x);
    const formula body = some_formula(depth - static_cast<int>(bound_.size() > 1));
    bound_.pop_back();
    return {x, comprehension({variables_[0]}, body)};
  }

  theorem some_theorem() { return pool_[pick(pool_.size())]; }

  /// A theorem of the pool with the outermost form of `a`, or else `a` assumed.
  theorem shaped_like(const formula& a) {
    for (int tries = 0; tries < 8; ++tries) {
      const theorem d = some_theorem();
      if (d.conclusion().kind() == a.kind()) return d;
    }
    return assume(a);
  }

  /// Usually of `a`; now and then of something else.
  theorem proof_of(const formula& a) {
    if (pick(10) == 0) return some_theorem();
    const auto found = std::find_if(pool_.rbegin(), pool_.rend(),
                                    [&](const theorem& d) { return d.conclusion() == a; });
    return found == pool_.rend() ? assume(a) : *found;
  }

  theorem with_premise(theorem (*rule)(const theorem&, const theorem&), const theorem& major) {
    return rule(major, proof_of(major.conclusion().left()));
  }
  theorem split(const theorem& major, const theorem& d) {
    const formula& c = major.conclusion();
    if (pick(2) == 0) return or_elim(major, d, proof_of(d.conclusion()));
    return or_elim(major, or_left(assume(c.left()), d.conclusion()), or_right(c.left(), d));
  }
  theorem recursion(bool inductive, const predicate_operator& phi, const predicate& q) {
    return inductive ? induction(phi, q, proof_of(subset(phi(q), q)))
                     : coinduction(phi, q, proof_of(subset(q, phi(q))));
  }
  theorem intro(const formula& a, const formula& b0, const formula& b1) {
    const theorem either = proof_of(implication(a, disjunction(b0, b1)));
    return rest_intro(either, proof_of(implication(negation(a), conjunction(b0, b1))));
  }
  theorem bind(const theorem& r, const theorem& d) {
    const formula& c = r.conclusion();
    return rest_bind(r, implies_intro(c.right(), proof_of(restriction(c.left(), d.conclusion()))));
  }
  theorem weaken(const theorem& r, const formula& a) {
    return rest_antimon(proof_of(implication(a, r.conclusion().left())), r);
  }
  theorem race(const theorem& r) {
    const formula& c = r.conclusion();
    return conc_lem(r, proof_of(restriction(negation(c.left()), c.right())));
  }
  theorem markov(const predicate& q) {
    static const predicate n = p("mu X(x). x = 0 or X(s(x))");
    const term x = term::fresh("x", "real");
    const theorem decision =
        proof_of(forall(x, implication(n(x), disjunction(q(x), negation(q(x))))));
    return rest_markov(decision, given("forall y. exists x. s(x) = y"));
  }

  std::mt19937 random_;
  bool finite_;
  term zero_ = t("0");
  std::vector<term> variables_{t("x"), t("y")};
  std::vector<predicate> atoms_{p("Q"), p("Z"), p("λz. z = y"), p("λz. Q(z) or H"), p("λz. False")};
  std::vector<predicate> bound_;
  std::vector<theorem> pool_{given("Q(x)"), given("Z(y)")};
};

/// A model on {0, 1}, chosen by `bits`.
model finite_model(std::size_t bits) {
  const auto table = [bits](int offset) {
    return [=](const model::numbers& xs) {
      return ((bits >> (offset + (xs.empty() ? 0 : xs[0].numerator()))) & 1U) != 0;
    };
  };
  const auto function = [table](const std::string& name, const model::numbers& xs) {
    return model::number(table(name == "s"   ? 0
                               : name == "x" ? 2
                               : name == "y" ? 3
                                             : 4)(xs)
                             ? 1
                             : 0);
  };
  static const predicate atoms[] = {p("Q"), p("Z"), p("H")};
  return {{0, 1}, function, {{atoms[0], table(5)}, {atoms[1], table(7)}, {atoms[2], table(9)}}, {}};
}

/// Calls `check(rule, closed theorem, random bits)` for what the kernel accepts; returns how much
/// it refused.
template <class Check>
int for_random_theorems(unsigned seeds, bool finite, const Check& check) {
  int refused = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    deriver derive(seed, finite);
    for (int i = 0; i < 150; ++i) {
      const std::size_t rule = derive.pick(deriver::rule_count);
      std::optional<theorem> d;
      if (verdict([&] { d = derive.apply(rule); }) != "accepted") {
        ++refused;
        continue;
      }
      derive.keep(*d);
      theorem whole = *d;
      for (const formula& a : d->assumptions()) whole = implies_intro(a, whole);
      INFO("seed ", seed, ", rule ", rule, ": ", to_string(*d));
      check(rule, whole, derive.pick(1024));
    }
  }
  return refused;
}

/// The conclusion, given the axioms.
formula claim_of(const theorem& d) {
  formula claim = d.conclusion();
  for (const named_axiom& a : d.axioms()) claim = implication(a.statement, claim);
  return claim;
}

TEST_CASE("whatever the kernel accepts is valid, and extracts to a well-typed program") {
  std::set<std::size_t> rules;
  int with_content = 0;
  const auto check = [&](std::size_t rule, const theorem& d, std::size_t bits) {
    rules.insert(rule);
    with_content += is_harrop(d.conclusion()) ? 0 : 1;
    const program::type type = type_of(d.conclusion());
    REQUIRE(program::is_regular(type));
    REQUIRE_NOTHROW(program::check(extract(d, {.simplify = false}), type));
    REQUIRE_NOTHROW(program::check(extract(d), type));
    REQUIRE(f(to_string(d.conclusion())) == d.conclusion());
    for (const std::size_t k : {1, 77, 333}) REQUIRE(finite_model(bits * k).holds(claim_of(d)));
  };
  CHECK(for_random_theorems(8, false, check) > 200);
  CHECK(rules.size() == deriver::rule_count);
  CHECK(with_content > 450);
}

TEST_CASE("the program of a random theorem with a finite type realizes it") {
  int judged = 0;
  for_random_theorems(20, true, [&](std::size_t, const theorem& d, std::size_t bits) {
    if (is_harrop(d.conclusion())) return;
    try {
      const program::term m = extract(d, {.simplify = bits % 2 == 0});
      const bool realizes = realizer_judge(finite_model(bits / 2 * 77)).realizes(m, claim_of(d));
      REQUIRE(realizes);
      ++judged;
    } catch (const realizer_judge::out_of_reach&) {
    }
  });
  CHECK(judged > 700);
}

}  // namespace logic_tests::random_derivations
