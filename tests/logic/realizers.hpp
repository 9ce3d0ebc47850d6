#pragma once

// Realizability by brute force in a finite model: a judge of programs that knows nothing of
// extraction. It tries every element of a premise's type, ⊥ and partial ones included.

#include <angelic/logic/translations.hpp>
#include <angelic/program/reduce.hpp>

#include <algorithm>
#include <vector>

#include "model.hpp"

namespace logic_tests {

class realizer_judge {
 public:
  using code = angelic::program::term;

  /// Thrown for a recursive type, for a premise of function type, and when there is too much to
  /// try.
  struct out_of_reach {};

  explicit realizer_judge(model world) : world_(std::move(world)) {}

  /// An atom that is a predicate variable is realized by Nil, if it is true.
  bool realizes(const code& m, const formula& a) {
    if (++effort_ > 3000) throw out_of_reach{};
    const code v = head_of(m);
    if (is_harrop(a) || a.kind() == formula_kind::variable) return v == code::nil() && holds(a);
    switch (a.kind()) {
      case formula_kind::disjunction:
        return (v.kind() == kind::left && realizes(v.operand(0), a.left())) ||
               (v.kind() == kind::right && realizes(v.operand(0), a.right()));
      case formula_kind::conjunction:
        if (is_harrop(a.left())) return holds(a.left()) && realizes(v, a.right());
        if (is_harrop(a.right())) return holds(a.right()) && realizes(v, a.left());
        return v.kind() == kind::pair && realizes(v.operand(0), a.left()) &&
               realizes(v.operand(1), a.right());
      case formula_kind::implication:
        if (is_harrop(a.left())) return !holds(a.left()) || realizes(v, a.right());
        return v.kind() == kind::lambda && std::ranges::all_of(realizers(a.left()), [&](auto& x) {
                 return realizes(code::apply(v, x), a.right());
               });
      case formula_kind::restriction:
        return is_whnf(v) ? realizes(v, a.right()) : !realizable(a.left());
      case formula_kind::concurrency: {
        if (v.kind() != kind::amb) return false;
        const auto arrives = [](const code& side) { return is_whnf(head_of(side)); };
        const auto is_right = [&](const code& side) {
          return !arrives(side) || realizes(side, a.body());
        };
        return std::ranges::any_of(v.operands(), arrives) &&
               std::ranges::all_of(v.operands(), is_right);
      }
      default: return quantified(a, [&](const formula& b) { return realizes(v, b); });
    }
  }

 private:
  using kind = angelic::program::term_kind;
  using type = angelic::program::type;

  static code head_of(code m) {
    for (int fuel = 200; !is_whnf(m) && m.kind() != kind::bottom; --fuel) {
      if (fuel == 0) throw out_of_reach{};
      m = angelic::program::reduce_head(m)->result;
    }
    return m;
  }

  static std::vector<code> elements(const type& t) {
    using angelic::program::type_kind;
    if (t.kind() == type_kind::fix || t.kind() == type_kind::function || t.size() > 8) {
      throw out_of_reach{};
    }
    if (t.operands().empty()) return {code::bottom(), code::nil()};
    std::vector<code> all{code::bottom()};
    const std::vector<code> firsts = elements(t.operands().front());
    const std::vector<code> seconds = elements(t.operands().back());
    if (t.kind() == type_kind::sum) {
      for (const code& x : firsts) all.push_back(code::left(x));
      for (const code& y : seconds) all.push_back(code::right(y));
      return all;
    }
    for (const code& x : firsts) {
      for (const code& y : seconds) {
        all.push_back(t.kind() == type_kind::product ? code::pair(x, y) : code::amb(x, y));
      }
    }
    return all;
  }

  std::vector<code> realizers(const formula& a) {
    std::vector<code> found = elements(type_of(a));
    std::erase_if(found, [&](const code& x) { return !realizes(x, a); });
    return found;
  }

  bool realizable(const formula& a) { return is_harrop(a) ? holds(a) : !realizers(a).empty(); }

  bool holds(const formula& a) {
    if (a.kind() == formula_kind::conjunction) return holds(a.left()) && holds(a.right());
    if (a.kind() == formula_kind::implication) return !realizable(a.left()) || holds(a.right());
    if (a.kind() < formula_kind::universal ||
        (a.kind() >= formula_kind::constant && a.kind() < formula_kind::least)) {
      return world_.holds(a);
    }
    return a != falsity() && quantified(a, [&](const formula& b) { return holds(b); });
  }

  template <class Test>
  bool quantified(const formula& a, const Test& test) {
    if (a.kind() >= formula_kind::least) throw out_of_reach{};
    const term x = a.fresh_variable();
    std::size_t count = 0;
    for (const model::number& n : world_.domain) {
      world_.variables.emplace_back(x, n);
      count += test(a.at(x)) ? 1 : 0;
      world_.variables.pop_back();
    }
    return a.kind() == formula_kind::universal ? count == world_.domain.size() : count != 0;
  }

  model world_;
  int effort_ = 0;
};

}  // namespace logic_tests
