#pragma once

// What a `language` knows: the meaning of each name.

#include <angelic/logic/syntax.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace angelic::logic::detail {

/// A name with parameters. Every declaration is one: a symbol f stands for f(x1, …, xn).
struct entry {
  std::string key;       // The name as the lexer normalises it.
  std::string spelling;  // The name as it was declared.
  std::vector<term> parameters;
  expression meaning;  // A term or a formula.
  bool is_definition = false;

  bool is_term() const { return meaning->kind == tag::variable || meaning->kind == tag::function; }

  expression applied_to(const std::vector<term>& arguments) const {
    // A term is substituted into just as a formula is.
    return tree(comprehension(parameters, formula(meaning))(arguments));
  }
};

struct vocabulary {
  std::vector<sort> sorts;  // The first is that of numerals and of undeclared variables.
  std::vector<entry> entries;

  const entry* find(std::string_view key) const {
    for (const entry& e : entries) {
      if (e.key == key) return &e;
    }
    return nullptr;
  }
};

/// How tightly each construct binds. The parser and the printer share it.
enum class level {
  binder,
  equivalence,
  implication,
  restriction,
  disjunction,
  conjunction,
  negation,
  relation,
  sum,
  product,
  minus,
  atom,
};

inline level above(level l) { return static_cast<level>(static_cast<int>(l) + 1); }

}  // namespace angelic::logic::detail
