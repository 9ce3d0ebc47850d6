// Recursive descent over the grammar in docs/language.md.
#pragma once

#include <angelic/program/detail/type_parser.hpp>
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

class parser : public type_parser {
 public:
  explicit parser(std::string_view bytes) : type_parser(bytes) {}

  /// Reads the whole text with `read`, and gives a place to the errors of `term` and `type`.
  template <std::copy_constructible Result>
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
      if (at("type") && ahead(1).kind == token::word) {
        advance();
        read_alias();
        if (next_.kind != token::end) expect(";");
      } else {
        program.add(read_definition());
      }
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

 private:
  struct pattern {
    std::string_view constructor;
    std::string first = "_";
    std::string second = "_";
  };

  /// Its type may stand before the `=`, or in a line of its own before the definition.
  definition read_definition() {
    const position where = next_.where;
    definition next{read_name("the name of a definition", term_keywords), {}, {}, where};
    if (accept(":")) next.annotation = read_type();
    const bool may_have_parameters = !next.annotation || accept(";");
    if (next.annotation && may_have_parameters && !accept(next.name)) {
      expected("the definition of " + enclosed('\'', next.name));
    }
    const std::vector<std::string> parameters =
        may_have_parameters ? read_binders() : std::vector<std::string>();
    if (!accept("=")) expected(next.annotation || !parameters.empty() ? "'='" : "'=' or ':'");
    next.body = abstracted(parameters, read_term());
    if (at("=") || at(":")) expected("';' before the name of the next definition");
    if (next_.kind != token::end) expect(";");
    return next;
  }

  bool at_operand() const {
    if (at("of") || (open_lets_ > 0 && at("in"))) return false;
    return next_.kind == token::word || next_.kind == token::number || at("(") || at("\\");
  }

  /// `let` is a word of the language only before names and `=`, where no other reading is possible.
  bool at_let() {
    if (!at("let") || tokens_ < no_let_before_) return false;
    std::size_t n = 1;
    while (ahead(n).kind == token::word) ++n;
    if (n > 1 && ahead(n).text == "=") return true;
    no_let_before_ = tokens_ + n;
    return false;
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
  term (parser::*atom_reader())() {
    if (at_let()) return &parser::read_let;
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
    const std::size_t lets = std::exchange(open_lets_, 0);
    term inner = read_term();
    open_lets_ = lets;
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

  std::vector<std::string> read_binders() {
    std::vector<std::string> names;
    while (next_.kind == token::word) names.push_back(read_binder());
    return names;
  }

  term abstracted(const std::vector<std::string>& names, term body) {
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
      spend(body.free_variables().size());
      body = term::lambda(*name, body);
    }
    return body;
  }

  term read_lambda() {
    advance();
    if (next_.kind != token::word) expected("a variable");
    const std::vector<std::string> names = read_binders();
    expect(".");
    return abstracted(names, read_term());
  }

  term read_let() {
    advance();
    const std::string name = read_binder();
    const std::vector<std::string> parameters = read_binders();
    expect("=");
    ++open_lets_;
    const term value = abstracted(parameters, read_term());
    --open_lets_;
    expect("in");
    return term::apply(abstracted({name}, read_term()), value);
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

  std::size_t open_lets_ = 0;      // those whose `in` is still to come
  std::size_t no_let_before_ = 0;  // in tokens
  std::size_t spent_ = 0;
  std::vector<term> numerals_;
};

}  // namespace angelic::program::detail
