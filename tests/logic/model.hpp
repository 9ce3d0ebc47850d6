#pragma once

// Tarski's semantics by brute force: a judge of formulas that knows nothing of the rules.

#include <angelic/logic/syntax.hpp>
#include <boost/rational.hpp>

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace logic_tests {

using namespace angelic::logic;

struct model {
  using number = boost::rational<std::int64_t>;
  using numbers = std::vector<number>;
  using relation = std::set<numbers>;

  numbers domain;  // What quantifiers and fixed points range over.
  std::function<number(const std::string&, const numbers&)> function;
  std::vector<std::pair<predicate, std::function<bool(const numbers&)>>> predicates;
  std::vector<std::pair<term, number>> variables;

  number value(const term& x) const {
    for (auto known = variables.rbegin(); known != variables.rend(); ++known) {
      if (known->first == x) return known->second;
    }
    return function(x.name(), values(x.arguments()));
  }

  numbers values(const std::vector<term>& xs) const {
    numbers found;
    for (const term& x : xs) found.push_back(value(x));
    return found;
  }

  bool holds(const formula& a) {
    switch (a.kind()) {
      case formula_kind::equality: return value(a.arguments()[0]) == value(a.arguments()[1]);
      case formula_kind::conjunction: return holds(a.left()) && holds(a.right());
      case formula_kind::disjunction: return holds(a.left()) || holds(a.right());
      case formula_kind::implication:
      case formula_kind::restriction: return !holds(a.left()) || holds(a.right());
      case formula_kind::concurrency: return holds(a.body());
      case formula_kind::universal:
      case formula_kind::existential: {
        const term x = a.fresh_variable();
        const std::size_t count = extension({x}, a.at(x)).size();
        return a.kind() == formula_kind::universal ? count == domain.size() : count != 0;
      }
      case formula_kind::least:
      case formula_kind::greatest: return fixed_point(a).contains(values(a.arguments()));
      default: return atom(a);
    }
  }

 private:
  bool atom(const formula& a) const {
    const predicate head = a.head();
    for (auto known = predicates.rbegin(); known != predicates.rend(); ++known) {
      if (known->first == head) return known->second(values(a.arguments()));
    }
    throw std::logic_error("the model does not interpret a predicate");
  }

  relation extension(const std::vector<term>& xs, const formula& a, const numbers& chosen = {}) {
    if (chosen.size() == xs.size()) return holds(a) ? relation{chosen} : relation{};
    relation all;
    for (const number& n : domain) {
      numbers longer = chosen;
      longer.push_back(n);
      variables.emplace_back(xs[chosen.size()], n);
      all.merge(extension(xs, a, longer));
      variables.pop_back();
    }
    return all;
  }

  relation fixed_point(const formula& a) {
    const predicate x = predicate::fresh("X", a.unfolding().arity());
    const std::vector<term> ys = x.fresh_variables();
    const formula body = a.unfolding()(x)(ys);
    relation current;
    bool everything = a.kind() == formula_kind::greatest;
    predicates.emplace_back(x,
                            [&](const numbers& ns) { return everything || current.contains(ns); });
    for (relation next = extension(ys, body); everything || next != current;
         next = extension(ys, body)) {
      current = next;
      everything = false;
    }
    predicates.pop_back();
    return current;
  }
};

}  // namespace logic_tests
