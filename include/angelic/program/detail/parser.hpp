// Recursive descent over the grammar in docs/language.md.
#pragma once

#include <angelic/program/detail/lexer.hpp>
#include <angelic/program/errors.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <charconv>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::program::detail {

class parser {
 public:
  explicit parser(std::string_view bytes) : lexer_(bytes), next_(lexer_.next()) {}

  /// Reads the whole text with `read`, and gives a place to the errors of `term` and `type`.
  template <class Result>
  Result whole(Result (parser::*read)()) {
    try {
      Result result = (this->*read)();
      if (next_.kind != token::end) expected("the end of the text");
      return result;
    } catch (const limit_error& excess) {
      throw limit_error(excess.what(), next_.where);
    }
  }

  script read_script() {
    script program;
    while (next_.kind != token::end) {
      const position where = next_.where;
      definition next{read_name("the name of a definition", term_keywords), {}, {}, where};
      if (accept(":")) next.annotation = read_type();
      if (!accept("=")) expected(next.annotation ? "'='" : "'=' or ':'");
      next.body = read_term();
      if (at("=") || at(":")) expected("';' before the name of the next definition");
      if (next_.kind != token::end) expect(";");
      program.add(std::move(next));
    }
    return program;
  }

  term read_term() {
    const nesting level(*this);
    const position where = next_.where;
    const bool injection = at("Left") || at("Right");
    const std::size_t first = tokens_;
    term result = read_operand();
    if (injection && tokens_ == first + 1) result = lone_injection(result);
    while (at_operand()) result = placed(term::apply(result, read_operand()), where);
    if (accept("$!")) result = placed(term::apply_strict(result, read_term()), where);
    return result;
  }

  type read_type() {
    const nesting level(*this);
    type result = read_chain("+", type::sum, &parser::read_product);
    if (accept("->")) result = type::function(result, read_type());
    return result;
  }

 private:
  class nesting {
   public:
    explicit nesting(parser& owner) : depth_(owner.depth_) {
      require_within("the text", ++depth_, term::max_depth, 0, 0);
    }
    nesting(const nesting&) = delete;
    nesting& operator=(const nesting&) = delete;
    ~nesting() { --depth_; }

   private:
    std::size_t& depth_;
  };

  struct pattern {
    std::string_view constructor;
    std::string first = "_";
    std::string second = "_";
  };

  bool at(std::string_view text) const { return next_.text == text; }

  bool at_operand() const {
    return (next_.kind == token::word && !at("of")) || next_.kind == token::number || at("(") ||
           at("\\");
  }

  token advance() {
    ++tokens_;
    return std::exchange(next_, lexer_.next());
  }

  bool accept(std::string_view text) {
    if (!at(text)) return false;
    advance();
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) expected(enclosed('\'', text));
  }

  [[noreturn]] void expected(std::string_view what) const {
    throw syntax_error("expected " + std::string(what) + ", found " + describe(next_), next_.where);
  }

  std::string read_name(std::string_view what, std::span<const std::string_view> keywords) {
    if (next_.kind != token::word || !is_name(next_.text, keywords)) expected(what);
    require_name(std::string(next_.text), keywords);
    return std::string(advance().text);
  }

  std::string read_binder() { return accept("_") ? "_" : read_name("a variable", term_keywords); }

  /// Numerals and sets of free variables take more room than their text, so they are counted.
  void spend(std::size_t nodes) {
    spent_ += nodes;
    require_within("the program", 0, 0, spent_, term::max_size);
  }

  term placed(const term& m, position where) {
    spend(1 + m.free_variables().size());
    return m.at(where);
  }

  /// A bare `Left` or `Right` that begins a term. Before `$!` it is the function, as in the paper.
  term lone_injection(const term& bare) {
    if (at_operand()) {
      expected("'(' after " + std::string(constructor_name(bare.kind())));
    }
    if (!at("$!")) return bare;
    return placed(term::lambda("a", bare.with_operands({term::variable("a")})), bare.where());
  }

  term read_operand() {
    std::vector<position> recs;
    while (at("rec")) recs.push_back(advance().where);
    const position where = next_.where;
    term result = (this->*atom_reader())();
    if (result.where().line == 0) result = placed(result, where);
    for (; !recs.empty(); recs.pop_back()) result = placed(term::rec(result), recs.back());
    return result;
  }

  /// One small function for each form keeps the frames of the recursion small.
  term (parser::*atom_reader() const)() {
    if (at("(")) return &parser::read_bracketed;
    if (at("\\")) return &parser::read_lambda;
    if (at("case")) return &parser::read_case;
    if (at("Left") || at("Right")) return &parser::read_injection;
    if (at("Pair") || at("Amb")) return &parser::read_binary;
    return next_.kind == token::number ? &parser::read_numeral : &parser::read_leaf;
  }

  term read_leaf() {
    if (accept("bot")) return term::bottom();
    if (accept("Nil")) return term::nil();
    return term::variable(read_name("a term", term_keywords));
  }

  term read_bracketed() {
    expect("(");
    term inner = read_term();
    expect(")");
    return inner;
  }

  term read_numeral() {
    constexpr std::size_t largest = term::max_depth - 2;
    const char* const digits = next_.text.data();
    std::size_t n = 0;
    if (std::from_chars(digits, digits + next_.text.size(), n).ec != std::errc() || n > largest) {
      throw limit_error("a numeral is unary, and this one is above the limit of " +
                        std::to_string(largest));
    }
    spend(n);
    advance();
    if (numerals_.empty()) numerals_.push_back(term::left());
    while (numerals_.size() <= n) numerals_.push_back(term::right(numerals_.back()));
    return numerals_[n];
  }

  term read_lambda() {
    advance();
    std::vector<std::string> names{read_binder()};
    while (next_.kind == token::word) names.push_back(read_binder());
    expect(".");
    term result = read_term();
    for (; !names.empty(); names.pop_back()) {
      spend(result.free_variables().size());
      result = term::lambda(names.back(), result);
    }
    return result;
  }

  term read_injection() {
    const bool is_left = advance().text == "Left";
    const term content = at("(") ? read_bracketed() : term::nil();
    return is_left ? term::left(content) : term::right(content);
  }

  term read_binary() {
    const bool is_pair = advance().text == "Pair";
    expect("(");
    const term first = read_term();
    expect(",");
    const term second = read_term();
    expect(")");
    return (is_pair ? term::pair : term::amb)(first, second);
  }

  /// Reads up to and including the arrow.
  pattern read_pattern() {
    const bool binary = at("Pair") || at("Amb");
    if (!binary && !at("Left") && !at("Right")) expected("'Left', 'Right', 'Pair' or 'Amb'");
    pattern result{advance().text};
    if (binary || at("(")) {
      expect("(");
      result.first = read_binder();
      if (binary) {
        expect(",");
        result.second = read_binder();
      }
      expect(")");
    }
    expect("->");
    return result;
  }

  term read_case() {
    advance();
    std::vector<term> parts{read_term()};
    expect("of");
    expect("{");
    std::vector<pattern> patterns;
    do {
      patterns.push_back(read_pattern());
      parts.push_back(read_term());
    } while (patterns.size() == 1 && second_clause_follows(patterns[0].constructor));
    accept(";");
    expect("}");
    return make_case(patterns, parts);
  }

  bool second_clause_follows(std::string_view first) {
    if (first != "Left" && first != "Right") return false;
    const std::string other = first == "Left" ? "Right" : "Left";
    if (!accept(";")) expected("';' and a clause for " + other);
    if (!at(other)) expected("a clause for " + other);
    return true;
  }

  static term make_case(const std::vector<pattern>& patterns, const std::vector<term>& parts) {
    const pattern& head = patterns[0];
    if (patterns.size() == 1) {
      const auto make = head.constructor == "Pair" ? term::case_pair : term::case_amb;
      return make(parts[0], head.first, head.second, parts[1]);
    }
    const std::size_t left = head.constructor == "Left" ? 0 : 1;
    return term::case_sum(parts[0], patterns[left].first, parts[1 + left], patterns[1 - left].first,
                          parts[2 - left]);
  }

  /// Operands with `sign` between them, grouped to the right.
  type read_chain(std::string_view sign, type (*join)(type, type), type (parser::*read)()) {
    std::vector<type> operands;
    do {
      operands.push_back((this->*read)());
    } while (accept(sign));
    for (std::size_t i = operands.size() - 1; i != 0; --i) {
      operands[i - 1] = join(operands[i - 1], operands[i]);
    }
    return operands[0];
  }

  type read_product() { return read_chain("*", type::product, &parser::read_factor); }

  type read_factor() {
    if (at("fix")) return read_fix();
    const bool is_choice = accept("A");
    if (!is_choice && !at("(")) return read_type_leaf();
    expect("(");
    const type inner = read_type();
    expect(")");
    return is_choice ? type::choice(inner) : inner;
  }

  type read_fix() {
    advance();
    const std::string name = read_name("a type variable", type_keywords);
    expect(".");
    return type::fix(name, read_type());
  }

  type read_type_leaf() {
    if (accept("1")) return type::unit();
    if (accept("2")) return type::sum({}, {});
    if (accept("3")) return type::sum(type::sum({}, {}), {});
    return type::variable(read_name("a type", type_keywords));
  }

  lexer lexer_;
  token next_;
  std::size_t tokens_ = 0;
  std::size_t depth_ = 0;
  std::size_t spent_ = 0;
  std::vector<term> numerals_;
};

}  // namespace angelic::program::detail
