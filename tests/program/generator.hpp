// Random programs. The typed ones are built by reading the typing rules upwards, so they are
// well typed without asking the checker.
#pragma once

#include <angelic/program/parse.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace program_tests {

using angelic::program::term;
using angelic::program::type;
using angelic::program::type_kind;

/// Each draw is a statement of its own, so a seed gives the same program with every compiler.
class generator {
 public:
  explicit generator(std::uint32_t seed) : random_(seed) {}

  /// A closed regular type.
  type any_type(int depth) {
    static const type countable = angelic::program::parse_type("fix n. A(1 + n)");
    if (chance(6)) return countable;
    return chance(45) ? type::choice(determined_type(depth)) : determined_type(depth);
  }

  term typed_term(const type& wanted, int fuel) {
    if (chance(5)) return chance(50) ? term::bottom() : term::rec(term::lambda("a", var("a")));
    if (chance(fuel > 0 ? 25 : 85)) {
      const auto usable = visible([&](const type& t) { return t == wanted; });
      if (!usable.empty()) return var(usable[below(usable.size())].first);
    }
    if (fuel < -3) return term::bottom();
    if (fuel <= 0 || chance(45)) return introduce(wanted, fuel - 1);
    if (chance(wanted.kind() == type_kind::fix ? 45 : 12)) {
      const std::string self = name();
      return term::rec(term::lambda(self, under({{self, wanted}}, wanted, fuel - 1)));
    }
    return eliminate(wanted, fuel - 1);
  }

  /// Any term at all over the names a to d. It is closed if `closed` says so.
  term untyped_term(int fuel, bool closed) {
    const std::string a = name();
    const std::string b = chance(15) ? "_" : name();
    const auto sub = [&](const std::vector<std::string>& bound = {}) {
      for (const std::string& binder : bound) scope_.emplace_back(binder, type());
      term result = untyped_term(fuel - 1, closed);
      scope_.resize(scope_.size() - bound.size());
      return result;
    };
    if (fuel <= 0 || chance(12)) {
      const auto usable = visible([](const type&) { return true; });
      if (chance(25) || (closed && usable.empty())) return chance(25) ? term() : term::nil();
      return var(closed ? usable[below(usable.size())].first : a);
    }
    const std::size_t form = below(12);
    if (form < 2) return term::lambda(a, sub({a}));
    if (form == 2) return term::rec(chance(70) ? term::lambda(a, sub({a})) : sub());
    const term first = sub();
    switch (form) {
      case 3: return term::left(first);
      case 4: return term::right(first);
      case 5: return term::apply(first, sub());
      case 6: return term::apply_strict(first, sub());
      case 7: return term::pair(first, sub());
      case 8: return term::amb(first, sub());
      case 9: return term::case_pair(first, a, b, sub({a, b}));
      case 10: return term::case_amb(first, b, a, sub({b, a}));
      default: {
        const term on_left = sub({a});
        return term::case_sum(first, a, on_left, b, sub({b}));
      }
    }
  }

 private:
  using binding = std::pair<std::string, type>;

  std::size_t below(std::size_t n) { return random_() % n; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  std::string name() { return {static_cast<char>('a' + below(4))}; }
  static term var(const std::string& name) { return term::variable(name); }

  type determined_type(int depth) {
    static const type natural = angelic::program::parse_type("fix n. 1 + n");
    if (depth <= 0) return chance(20) ? type() : chance(30) ? natural : type::sum({}, {});
    const std::size_t form = below(10);
    const type first = any_type(depth - 1);
    if (form == 0) return type::fix("s", type::product(first, type::variable("s")));
    const type second = any_type(depth - 1);
    if (form == 1) return type::function(first, second);
    return form < 6 ? type::sum(first, second) : type::product(first, second);
  }

  /// The bindings that are not shadowed, and whose type passes `test`.
  template <class Test>
  std::vector<binding> visible(const Test& test) const {
    std::vector<binding> found;
    std::string seen = "_";
    for (auto next = scope_.rbegin(); next != scope_.rend(); ++next) {
      if (seen.find(next->first) == std::string::npos && test(next->second)) found.push_back(*next);
      seen += next->first;
    }
    return found;
  }

  term under(const std::vector<binding>& bound, const type& wanted, int fuel) {
    scope_.insert(scope_.end(), bound.begin(), bound.end());
    term result = typed_term(wanted, fuel);
    scope_.resize(scope_.size() - bound.size());
    return result;
  }

  term introduce(const type& wanted, int fuel) {
    const type t = unfold(wanted);
    if (t.kind() == type_kind::unit) return term::nil();
    if (t.kind() == type_kind::function) {
      const std::string a = name();
      return term::lambda(a, under({{a, t.operand(0)}}, t.operand(1), fuel));
    }
    if (t.kind() == type_kind::sum && chance(50))
      return term::right(typed_term(t.operand(1), fuel));
    const term first = typed_term(t.operand(0), fuel);
    if (t.kind() == type_kind::sum) return term::left(first);
    const term second = typed_term(t.operands().back(), fuel);
    return t.kind() == type_kind::product ? term::pair(first, second) : term::amb(first, second);
  }

  /// Takes apart a variable if it can, so that what is bound gets used.
  term eliminate(const type& wanted, int fuel) {
    const auto usable = visible([&](const type& t) {
      return t.kind() != type_kind::unit &&
             (t.kind() != type_kind::function || t.operand(1) == wanted);
    });
    term subject;
    type t;
    if (!usable.empty() && chance(55)) {
      const binding& chosen = usable[below(usable.size())];
      subject = var(chosen.first);
      t = unfold(chosen.second);
    } else {
      t = any_type(static_cast<int>(below(2)));
      if (chance(45) || t.kind() == type_kind::unit || t.kind() == type_kind::function) {
        t = type::function(t, wanted);
      }
      subject = typed_term(t, fuel);
      t = unfold(t);
    }
    if (t.kind() == type_kind::function) {
      const term argument = typed_term(t.operand(0), fuel);
      return (chance(50) ? term::apply : term::apply_strict)(subject, argument);
    }
    const binding a{name(), t.operand(0)};
    const binding b{name(), t.operands().back()};
    if (t.kind() == type_kind::sum) {
      const term on_left = under({a}, wanted, fuel);
      return term::case_sum(subject, a.first, on_left, b.first, under({b}, wanted, fuel));
    }
    const auto make = t.kind() == type_kind::product ? term::case_pair : term::case_amb;
    return make(subject, a.first, b.first, under({a, b}, wanted, fuel));
  }

  std::mt19937 random_;
  std::vector<binding> scope_;
};

}  // namespace program_tests
