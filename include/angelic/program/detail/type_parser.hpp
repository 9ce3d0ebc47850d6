// Reads types, and the aliases that stand for them.
#pragma once

#include <angelic/program/detail/token_reader.hpp>
#include <angelic/program/type.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::program::detail {

class type_parser : protected token_reader {
 public:
  type read_type() {
    const nesting level(*this);
    type result = read_chain("+", type::sum, &type_parser::read_product);
    if (accept("->")) result = type::function(result, read_type());
    return result;
  }

 protected:
  explicit type_parser(std::string_view bytes) : token_reader(bytes) {}

  /// `Name = t` or `Name(a, …) = t`, after the word `type`.
  void read_alias() {
    constexpr std::size_t most_parameters = 16;
    const position where = next_.where;
    const std::string name = read_name("the name of a type", type_keywords);
    if (aliases_.contains(name))
      throw syntax_error(enclosed('\'', name) + " is already defined", where);
    if (accept("(")) {
      do {
        if (std::ranges::count(bound_, next_.text) != 0) expected("another name than before");
        bound_.push_back(read_name("a type variable", type_keywords));
        if (bound_.size() > most_parameters)
          throw limit_error("an alias may have at most 16 parameters");
      } while (accept(","));
      expect(")");
    }
    expect("=");
    const type body = read_type();
    for (const std::string& free : body.free_variables()) {
      if (std::ranges::count(bound_, free) != 0) continue;
      throw syntax_error(enclosed('\'', free) +
                             (free == name ? " refers to itself: use fix" : " is not a parameter"),
                         where);
    }
    aliases_.emplace(name, alias{std::exchange(bound_, {}), body});
  }

 private:
  struct alias {
    std::vector<std::string> parameters;
    type body;
  };

  /// Operands with `sign` between them, grouped to the right.
  type read_chain(std::string_view sign, type (*join)(type, type), type (type_parser::*read)()) {
    std::vector<type> operands;
    do {
      operands.push_back((this->*read)());
    } while (accept(sign));
    for (std::size_t i = operands.size() - 1; i != 0; --i) {
      operands[i - 1] = join(operands[i - 1], operands[i]);
    }
    return operands[0];
  }

  type read_product() { return read_chain("*", type::product, &type_parser::read_factor); }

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
    bound_.push_back(name);
    const type body = read_type();
    bound_.pop_back();
    return type::fix(name, body);
  }

  type read_type_leaf() {
    if (accept("1")) return type::unit();
    if (accept("2")) return type::sum({}, {});
    if (accept("3")) return type::sum(type::sum({}, {}), {});
    const position where = next_.where;
    const std::string name = read_name("a type", type_keywords);
    const auto found = aliases_.find(name);
    if (found == aliases_.end() || std::ranges::count(bound_, name) != 0)
      return type::variable(name);
    return read_instance(name, found->second, where);
  }

  type read_instance(const std::string& name, const alias& a, position where) {
    std::map<std::string, type> arguments;
    for (const std::string& parameter : a.parameters) {
      if (!accept(arguments.empty() ? "(" : ",")) {
        throw syntax_error(enclosed('\'', name) + " takes " + std::to_string(a.parameters.size()) +
                               " type(s) in brackets",
                           where);
      }
      arguments.emplace(parameter, read_type());
    }
    if (!arguments.empty()) expect(")");
    type instance = instantiated(a.body, arguments);
    spend_on_types(instance.size());
    return instance;
  }

  /// Substitutes for all the parameters at once, by way of names that nothing else has.
  static type instantiated(type body, const std::map<std::string, type>& arguments) {
    std::map<std::string, type> staged;
    for (const auto& [parameter, argument] : arguments) {
      const std::string spare = fresh_name("t", [&](const std::string& name) {
        return body.has_free(name) || staged.contains(name) || arguments.contains(name) ||
               std::ranges::any_of(arguments,
                                   [&](const auto& other) { return other.second.has_free(name); });
      });
      body = substitute(body, parameter, type::variable(spare));
      staged.emplace(spare, argument);
    }
    for (const auto& [spare, argument] : staged) body = substitute(body, spare, argument);
    return body;
  }

  void spend_on_types(std::size_t nodes) {
    expanded_ += nodes;
    require_within("what the aliases stand for", 0, 0, expanded_, term::max_size);
  }

  std::map<std::string, alias> aliases_;
  std::vector<std::string> bound_;  // type variables, which hide aliases
  std::size_t expanded_ = 0;
};

}  // namespace angelic::program::detail
