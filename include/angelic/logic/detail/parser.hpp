#pragma once

// Reads terms, formulas and predicates by precedence climbing. One routine reads all three, since
// an opening bracket does not tell which is coming.

#include <angelic/logic/detail/lexer.hpp>
#include <angelic/logic/detail/vocabulary.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace angelic::logic::detail {

class parser {
 public:
  /// In a file, a variable must be bound or declared.
  parser(const vocabulary& names, lexer& in) : names_(names), in_(in) {}

  term read_term() { return as_term(read(level::binder)); }
  formula read_formula() { return as_formula(read(level::binder)); }
  predicate read_predicate() { return as_predicate(read(level::binder)); }

  sort read_sort() {
    const token given = in_.expect_name();
    if (std::ranges::count(names_.sorts, given.text) == 0) {
      in_.fail(given.offset, given.text + " is not a declared sort");
    }
    return given.text;
  }

  /// Brings a variable of a proof into scope.
  term declare(const token& name, const sort& s) {
    if (std::ranges::count(bound_, name.text, &entry::key) != 0) {
      in_.fail(name.offset, name.text + " is already in use");
    }
    if (bound_.size() >= max_expression_depth) too_deep();
    term x = term::variable(name.text, s);
    bound_.push_back({name.text, name.text, {}, tree(x)});
    return x;
  }
  std::size_t scope() const { return bound_.size(); }
  void leave(std::size_t scope) { bound_.resize(scope); }

  /// `name(x, …) := body`, with `mu` or `nu` in front if the body uses the name.
  entry read_definition() {
    const std::size_t outer = scope();
    const std::string recursion = in_.at("μ") || in_.at("ν") ? in_.take().text : "";
    const token name = in_.expect_name();
    if (names_.find(name.text) != nullptr) in_.fail(name.offset, name.text + " is already in use");
    entry result{name.text, std::string(name.spelling), parameters(), nullptr, true};
    in_.expect(":=");
    const std::size_t start = in_.peek().offset;
    if (recursion.empty()) {
      const phrase body = read(level::binder);
      result.meaning = is_term(body) ? body.tree : tree(as_formula(body));
    } else {
      result.meaning = tree(fixed_point(recursion, name, result.parameters)(result.parameters));
    }
    const auto closed = comprehension(result.parameters, formula(result.meaning));
    somewhere(tree(closed), [&](const expression& e, position) {
      if (e->kind == tag::variable && !in_.is_file())
        in_.fail(start, e->name + " is not a parameter");
      return false;
    });
    leave(outer);
    return result;
  }

 private:
  /// A term or a predicate, and where its text starts.
  struct phrase {
    expression tree;
    std::size_t offset;
  };

  /// Runs `build`, and gives a place to any error of sorts or size.
  template <class Build>
  phrase located(std::size_t offset, const Build& build) const {
    try {
      return {build(), offset};
    } catch (const syntax_error& error) {
      in_.fail(offset, error.what());
    }
  }

  static bool is_term(const phrase& p) {
    return p.tree->kind == tag::variable || p.tree->kind == tag::function;
  }
  term as_term(const phrase& p) const {
    if (!is_term(p)) in_.fail(p.offset, "expected a term but found a formula or a predicate");
    return term(p.tree);
  }
  predicate as_predicate(const phrase& p) const {
    if (p.tree->kind == tag::variable) {
      in_.fail(p.offset, p.tree->name + " is not a declared predicate");
    }
    if (is_term(p)) in_.fail(p.offset, "expected a formula or a predicate but found a term");
    return predicate(p.tree);
  }
  formula as_formula(const phrase& p) const {
    if (!as_predicate(p).arity().empty()) in_.fail(p.offset, "this predicate needs arguments");
    return formula(p.tree);
  }

  std::optional<level> infix_level() const {
    if (in_.at("↔")) return level::equivalence;
    if (in_.at("→")) return level::implication;
    if (in_.at("↾")) return level::restriction;
    if (in_.at("∨")) return level::disjunction;
    if (in_.at("∧")) return level::conjunction;
    for (const char* sign : {"=", "≠", "≤", "≥", "<", ">", "⊆"}) {
      if (in_.at(sign)) return level::relation;
    }
    if (in_.at("+") || in_.at("-")) return level::sum;
    if (in_.at("*") || in_.at("/")) return level::product;
    return std::nullopt;
  }

  phrase read(level context) {
    if (++nesting_ > max_expression_depth) too_deep();
    phrase left = prefixed();
    for (auto own = infix_level(); own && *own >= context; own = infix_level()) {
      const token sign = in_.take();
      const bool to_the_right = *own <= level::conjunction && *own != level::restriction;
      left.tree = combined(sign, *own, left, read(to_the_right ? *own : above(*own))).tree;
    }
    --nesting_;
    return left;
  }

  [[noreturn]] void too_deep() const {
    in_.fail(in_.peek().offset,
             "an expression may nest at most " + std::to_string(max_expression_depth) + " deep");
  }

  phrase combined(const token& sign, level own, const phrase& left, const phrase& right) const {
    const std::string& s = sign.text;
    if (s == "⊆") {
      const predicate p = as_predicate(left);
      const predicate q = as_predicate(right);
      return located(sign.offset, [&] { return tree(subset(p, q)); });
    }
    if (own >= level::relation) {
      if (own == level::relation && !is_term(left)) {
        in_.fail(left.offset,
                 "expected a term but found a formula or a predicate" +
                     std::string(in_.is_file() ? ": write a ≤ b ≤ c as a ≤ b ∧ b ≤ c" : ""));
      }
      const term x = as_term(left);
      const term y = as_term(right);
      if (s == "≥" || s == ">") return call(s == "≥" ? "≤" : "<", {y, x}, sign.offset);
      if (s != "=" && s != "≠") return call(s, {x, y}, sign.offset);
      return located(sign.offset,
                     [&] { return tree(s == "=" ? equality(x, y) : negation(equality(x, y))); });
    }
    const formula a = as_formula(left);
    const formula b = as_formula(right);
    return located(sign.offset, [&] {
      if (s == "↔") return tree(conjunction(implication(a, b), implication(b, a)));
      if (s == "→") return tree(implication(a, b));
      if (s == "↾") return tree(restriction(b, a));
      return tree(s == "∨" ? disjunction(a, b) : conjunction(a, b));
    });
  }

  phrase prefixed() {
    const std::size_t offset = in_.peek().offset;
    if (in_.peek().kind == token::type::name) return named();
    if (in_.peek().kind == token::type::numeral) return numeral();
    if (in_.at("∀") || in_.at("∃")) return quantified();
    if (in_.at("λ") || in_.at("μ") || in_.at("ν")) return abstraction();
    if (in_.accept("(")) return bracketed(offset);
    if (in_.accept("False")) return {tree(falsity()), offset};
    if (in_.accept("-")) return call("-", {as_term(read(level::minus))}, offset);
    if (in_.accept("|")) {
      const term t = as_term(read(level::sum));
      in_.expect("|");
      return call("abs", {t}, offset);
    }
    if (!in_.at("¬") && !in_.at("⇊")) in_.expected("a term, a formula or a predicate");
    const bool negated = in_.take().text == "¬";
    const formula a = as_formula(read(level::negation));
    return located(offset, [&] { return tree(negated ? negation(a) : concurrency(a)); });
  }

  phrase numeral() {
    const token digits = in_.take();
    const std::size_t first = std::min(digits.text.find_first_not_of('0'), digits.text.size() - 1);
    return {tree(term::function(digits.text.substr(first), {}, names_.sorts[0])), digits.offset};
  }

  phrase bracketed(std::size_t offset) {
    const phrase inner = read(level::binder);
    in_.expect(")");
    if (!in_.at("(")) return {inner.tree, offset};
    const predicate p = as_predicate(inner);
    const std::vector<term> xs = arguments();
    return located(offset, [&] { return tree(p(xs)); });
  }

  std::vector<term> arguments() {
    std::vector<term> xs;
    in_.expect("(");
    do {
      xs.push_back(as_term(read(level::binder)));
    } while (in_.accept(","));
    in_.expect(")");
    return xs;
  }

  const entry* lookup(std::string_view key) const {
    for (auto e = bound_.rbegin(); e != bound_.rend(); ++e) {
      if (e->key == key) return &*e;
    }
    return names_.find(key);
  }

  phrase named() {
    const token name = in_.take();
    if (in_.at("(")) return call(name.text, arguments(), name.offset);
    const entry* e = lookup(name.text);
    if (e == nullptr && in_.is_file()) in_.fail(name.offset, name.text + " is not declared");
    if (e == nullptr) return {tree(term::variable(name.text, names_.sorts[0])), name.offset};
    if (e->is_term()) return call(name.text, {}, name.offset);
    return {tree(comprehension(e->parameters, formula(e->meaning))), name.offset};
  }

  /// Applies the meaning of `key` that takes these sorts.
  phrase call(const std::string& key, const std::vector<term>& xs, std::size_t offset) const {
    const entry* meaning = lookup(key);
    if (meaning == nullptr) in_.fail(offset, key + " is not declared");
    if (meaning == names_.find(key)) {
      for (const entry& e : names_.entries) {
        if (e.key == key && sorts_of(e.parameters) == sorts_of(xs)) meaning = &e;
      }
    }
    return located(offset, [&] { return meaning->applied_to(xs); });
  }

  /// Reads `x, y:sort, …`, and brings the variables into scope.
  std::vector<term> binders() {
    std::vector<term> xs;
    bool is_last_plain = false;
    do {
      const token name = in_.expect_name();
      sort s = names_.sorts[0];
      const bool follows_plain = std::exchange(is_last_plain, !in_.at(":"));
      if (in_.accept(":")) {
        s = read_sort();
        if (in_.is_file() && follows_plain && s != names_.sorts[0]) {
          in_.fail(name.offset, "this sort is for " + name.text + " alone: give " +
                                    xs.back().name() + " its own");
        }
      } else if (const entry* e = names_.find(name.text); e && e->meaning->kind == tag::variable) {
        s = e->meaning->sorts[0];
      }
      xs.push_back(term::fresh(name.text, s));
      bound_.push_back({name.text, name.text, {}, tree(xs.back())});
      if (bound_.size() > max_expression_depth) too_deep();
    } while (in_.accept(","));
    return xs;
  }

  std::vector<term> parameters() {
    if (!in_.accept("(")) return {};
    std::vector<term> xs = binders();
    in_.expect(")");
    return xs;
  }

  phrase quantified() {
    const token sign = in_.take();
    const std::size_t scope = bound_.size();
    const std::vector<term> xs = binders();
    std::optional<predicate> range;
    if (in_.accept("∈")) range = as_predicate(read(level::atom));
    in_.expect(".");
    formula a = as_formula(read(level::binder));
    bound_.resize(scope);
    return located(sign.offset, [&] {
      const bool all = sign.text == "∀";
      for (auto x = xs.rbegin(); x != xs.rend(); ++x) {
        if (range) a = all ? implication((*range)(*x), a) : conjunction((*range)(*x), a);
        a = all ? forall(*x, a) : exists(*x, a);
      }
      return tree(a);
    });
  }

  phrase abstraction() {
    const token sign = in_.take();
    const std::size_t scope = bound_.size();
    const std::optional<token> name =
        sign.text == "λ" ? std::nullopt : std::optional(in_.expect_name());
    const std::vector<term> xs = name ? parameters() : binders();
    in_.expect(".");
    const predicate p = name ? fixed_point(sign.text, *name, xs) : abstracted(xs, sign.offset);
    bound_.resize(scope);
    return {tree(p), sign.offset};
  }

  predicate abstracted(const std::vector<term>& xs, std::size_t offset) {
    const formula a = as_formula(read(level::binder));
    return predicate(located(offset, [&] { return tree(comprehension(xs, a)); }).tree);
  }

  predicate fixed_point(const std::string& sign, const token& name, const std::vector<term>& xs) {
    const predicate x = predicate::fresh(name.text, sorts_of(xs));
    bound_.push_back({name.text, name.text, xs, tree(x(xs))});
    const predicate body = abstracted(xs, name.offset);
    const auto build = [&] { return tree(sign == "μ" ? mu({x, body}) : nu({x, body})); };
    return predicate(located(name.offset, build).tree);
  }

  const vocabulary& names_;
  lexer& in_;
  std::vector<entry> bound_;
  std::size_t nesting_ = 0;
};

}  // namespace angelic::logic::detail
