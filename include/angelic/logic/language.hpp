#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/print.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace angelic::logic {
namespace detail {
class file_reader;
}  // namespace detail

/// Sorts, symbols and definitions: what it takes to read and write formulas as text. A definition
/// is an abbreviation. Reading expands it and printing folds it, so the kernel never sees one.
/// Every error is a `syntax_error`, and leaves the language as it was.
class language {
 public:
  /// Numerals and undeclared variables have the first sort.
  explicit language(const std::vector<sort>& sorts) {
    if (sorts.empty()) throw syntax_error("a language needs at least one sort");
    for (const sort& s : sorts) names_.sorts.push_back(name_in(s, {}));
  }

  /// `name` may be one of + - * /, and "abs" is written |x|. Symbols overload on their arguments.
  language& add_function(std::string_view name, const arity& arguments, const sort& result) {
    const std::string key = name_in(name, {"+", "-", "*", "/"});
    const std::vector<logic::term> xs = variables(arguments);
    return add({key, key, xs, detail::tree(logic::term::function(key, xs, declared(result)))});
  }
  /// A predicate constant. `name` may be < or <=, which also give > and >=.
  language& add_relation(std::string_view name, const arity& arguments) {
    const std::string key = name_in(name, {"<", "≤"});
    const std::vector<logic::term> xs = variables(arguments);
    return add({key, key, xs, detail::tree(logic::predicate::constant(key, arguments)(xs))});
  }
  language& add_variable(std::string_view name, const sort& s) {
    const std::string key = name_in(name, {});
    return add({key, key, {}, detail::tree(logic::term::variable(key, declared(s)))});
  }
  language& add_predicate_variable(std::string_view name, const arity& arguments) {
    const std::string key = name_in(name, {});
    const std::vector<logic::term> xs = variables(arguments);
    return add({key, key, xs, detail::tree(logic::predicate::variable(key, arguments)(xs))});
  }

  /// "t(x) := 1 - 2*|x|", "D(x) := x != 0 -> x <= 0 or x >= 0", "mu N(x) := x = 0 or N(x - 1)".
  ANGELIC_DECL language& define(std::string_view text);

  ANGELIC_DECL logic::term term(std::string_view text) const;
  ANGELIC_DECL logic::formula formula(std::string_view text) const;
  ANGELIC_DECL logic::predicate predicate(std::string_view text) const;

  /// Text that reads back as the same expression, if the language declares its symbols.
  std::string print(const logic::term& t) const { return detail::printer(names_).show(t); }
  std::string print(const logic::formula& a) const { return detail::printer(names_).show(a); }
  std::string print(const logic::predicate& p) const { return detail::printer(names_).show(p); }

  /// The definitions in order, each as `define` would read it.
  std::vector<std::string> definitions() const {
    std::vector<std::string> lines;
    detail::vocabulary earlier{names_.sorts, {}};
    for (const detail::entry& e : names_.entries) {
      if (e.is_definition) lines.push_back(detail::printer(earlier).show(e));
      earlier.entries.push_back(e);
    }
    return lines;
  }

 private:
  friend class detail::file_reader;

  ANGELIC_DECL static std::string name_in(std::string_view text,
                                          const std::vector<std::string_view>& signs);

  const sort& declared(const sort& s) const {
    const auto found = std::find(names_.sorts.begin(), names_.sorts.end(), s);
    if (found == names_.sorts.end()) throw syntax_error(s + " is not a declared sort");
    return *found;
  }

  std::vector<logic::term> variables(const arity& sorts) const {
    std::vector<logic::term> xs;
    for (const sort& s : sorts) xs.push_back(logic::term::fresh("x", declared(s)));
    return xs;
  }

  language& add(const detail::entry& added) {
    for (const detail::entry& e : names_.entries) {
      const bool overloads = !e.is_definition && !e.parameters.empty() &&
                             !added.parameters.empty() &&
                             detail::sorts_of(e.parameters) != detail::sorts_of(added.parameters);
      if (e.key == added.key && !overloads) throw syntax_error(e.key + " is already in use");
    }
    names_.entries.push_back(added);
    return *this;
  }

  detail::vocabulary names_;
};

}  // namespace angelic::logic

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/language.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
