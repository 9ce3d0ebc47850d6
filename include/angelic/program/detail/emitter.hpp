// Writes the functions of a header.
//
// A definition that is a function, and each `rec` of one, becomes a C++ function. A call of it with
// all its arguments is one thunk, and so one step. Everything else runs as far as it can at once:
// the code has no other way to recur, so that is no more work than the definition is long.
#pragma once

#include <angelic/program/detail/cpp_names.hpp>
#include <angelic/program/detail/cpp_types.hpp>
#include <angelic/program/detail/term_analysis.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/script.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace angelic::program::detail {

class emitter {
 public:
  explicit emitter(script program) : program_(std::move(program)) {
    // Names that C++ takes as they are get the first pick.
    for (const definition& next : program_.definitions()) {
      if (cpp_names::spelling(next.name) == next.name) names_.of(next.name);
    }
    for (const definition& next : program_.definitions()) names_.of(next.name);
    for (const definition& next : program_.definitions()) define(next);
  }

  const std::string& text() const { return out_; }

 private:
  /// Compilers limit the nesting of brackets and templates. A deeper term is split into functions,
  /// and a deeper type is left untyped.
  static constexpr std::size_t deepest_term = 24;
  static constexpr std::size_t deepest_type = 64;
  static constexpr std::size_t most_parameters = 8;

  using identifiers = std::vector<std::string>;

  struct place {
    std::size_t indent = 1;
    std::size_t depth = 0;
  };

  /// What a name stands for: a C++ variable, or if it has an arity, a C++ function.
  struct meaning {
    std::string identifier;
    std::size_t arity = 0;
    identifiers captures{};  // the variables that the function takes before its arguments
  };

  /// Each after `before`, with commas between. An empty one takes the blank off `before`.
  static std::string listed(const identifiers& all, const char* before = "") {
    std::string out;
    for (const std::string& one : all) {
      out.append(&one == all.data() ? "" : ", ").append(before).append(one);
      if (one.empty()) out.pop_back();
    }
    return out;
  }

  static std::string parameters(const identifiers& all) {
    return "(" + listed(all, "const any& ") + ")";
  }

  /// A plain capture would keep the `const`, and so be copied whenever the closure is moved.
  static std::string captured(identifiers all) {
    for (std::string& one : all) one += " = " + one;
    return "[" + listed(all) + "]";
  }

  static identifiers joined(identifiers a, const identifiers& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
  }

  static bool is_typed(const definition& d) {
    return d.annotation && d.annotation->depth() <= deepest_type;
  }

  /// How many arguments the C++ function for `m` takes; 0 if it gets none.
  static std::size_t arity_of(const term& m) {
    const term* body = simplification::is_loop(m) ? &m.operand(0).operand(0) : &m;
    std::size_t arity = 0;
    for (; body->kind() == term_kind::lambda && arity < most_parameters; ++arity)
      body = &body->operand(0);
    return arity;
  }

  void define(const definition& next) {
    current_ = names_.of(next.name);
    std::string body;
    if (arity_of(next.body) > 0) {
      body = curried(functions_[next.name] = lifted(next.body), {});
    } else if (next.body.is_closed()) {
      body = expression(next.body, {});
    } else {
      // Without the delay, naming a definition would build all those that it names, and so on.
      body = "angelic::delay([]() -> any " + block(next.body, {}) + ")";
    }
    out_ += std::exchange(parts_, {}) + '\n';
    if (next.annotation) out_ += "/// " + next.name + " : " + to_string(*next.annotation) + '\n';
    if (is_typed(next)) {
      std::vector<std::string> bound;
      out_ += "inline auto " + current_ +
              "() {\n  using type = " + cpp_type(*next.annotation, bound) + ";\n";
      body = "angelic::cast<type>(" + body + ")";
    } else {
      out_ += "inline any " + current_ + "() {\n";
    }
    out_ += "  return " + body + ";\n}\n";
  }

  /// Null for a definition that is no function.
  const meaning* lookup(const std::string& name) const {
    if (is_local(name)) return &locals_.at(name).back();
    const auto found = functions_.find(name);
    return found == functions_.end() ? nullptr : &found->second;
  }

  bool is_local(const std::string& name) const { return locals_.contains(name); }

  /// Brings a variable into scope. A function may still need the one that it hides, so it gets
  /// another identifier. That is empty if it is not used.
  std::string bind(const std::string& name, bool is_used) {
    std::vector<meaning>& hidden = locals_[name];
    const std::string key = hidden.empty() ? name : name + '#' + std::to_string(hidden.size());
    return hidden.emplace_back(meaning{is_used ? names_.of(key) : ""}).identifier;
  }

  void unbind(const std::string& name) {
    locals_[name].pop_back();
    if (locals_[name].empty()) locals_.erase(name);
  }

  /// The C++ variables that these operands of `m` need from outside it.
  identifiers needs_of(const term& m, std::size_t first, std::size_t end) const {
    std::set<std::string> all;
    for (std::size_t i = first; i < end; ++i) {
      for (const std::string& name : m.operand(i).free_variables()) {
        if (!is_local(name) || std::ranges::count(m.binders(i), name) != 0) continue;
        const meaning& x = *lookup(name);
        x.arity == 0 ? void(all.insert(x.identifier))
                     : all.insert(x.captures.begin(), x.captures.end());
      }
    }
    return {all.begin(), all.end()};
  }

  identifiers needs_of(const term& m) const { return needs_of(m, 0, m.operands().size()); }

  /// Writes the C++ function for a λ or a loop.
  meaning lifted(const term& m) {
    meaning f{names_.fresh(cpp_names::spelling(current_ + "_body")), arity_of(m), needs_of(m)};
    const term* body = &m;
    std::vector<std::string> bound;
    if (m.kind() == term_kind::rec) {
      locals_[bound.emplace_back(m.operand(0).binders(0)[0])].push_back(f);
      body = &m.operand(0).operand(0);
    }
    identifiers all = f.captures;
    for (std::size_t i = 0; i < f.arity; ++i, body = &body->operand(0)) {
      const std::string& name = bound.emplace_back(body->binders(0)[0]);
      all.push_back(bind(name, body->operand(0).has_free(name)));
    }
    const std::string heading = "\ninline any " + f.identifier + parameters(all);
    if (m.kind() == term_kind::rec) out_ += heading + ";\n";  // for the functions inside it
    const std::string text = block(*body, {0, 0});
    parts_ += heading + ' ' + text + '\n';
    for (const std::string& name : bound) unbind(name);
    return f;
  }

  /// The function as a value of the graph.
  std::string curried(const meaning& f, place at) {
    identifiers all = f.captures;
    std::string opening;
    std::string closing;
    for (std::size_t i = 0; i < f.arity; ++i) {
      const std::string margin(2 * (at.indent + i), ' ');
      // No variable has a key of this form, not even from `bind`.
      const std::string a = names_.of("argument@" + std::to_string(i + 1));
      opening +=
          "angelic::fun(" + captured(all) + parameters({a}) + " -> any {\n" + margin + "  return ";
      closing.insert(0, ";\n" + margin + "})");
      all.push_back(a);
    }
    return opening + f.identifier + "(" + listed(all) + ")" + closing;
  }

  std::string expression(const term& m, place at) {
    if (at.depth >= deepest_term && m.depth() > 2) return split_off(m);
    ++at.depth;
    switch (m.kind()) {
      case term_kind::variable:
        if (!is_local(m.name())) return names_.of(m.name()) + "()";
        return lookup(m.name())->arity == 0 ? lookup(m.name())->identifier
                                            : curried(*lookup(m.name()), at);
      case term_kind::bottom: return "angelic::bottom()";
      case term_kind::nil: return "angelic::nil()";
      case term_kind::left: return built("left", m, at);
      case term_kind::right: return built("right", m, at);
      case term_kind::pair: return built("pair", m, at);
      case term_kind::amb: return built("amb", m, at);
      case term_kind::lambda:
        return "angelic::fun(" + captured(needs_of(m)) + clause(m, 0, {}, at) + ")";
      case term_kind::apply: return application(m, at);
      case term_kind::apply_strict: return strict_application(m, at);
      case term_kind::rec: return arity_of(m) > 0 ? curried(lifted(m), at) : built("rec", m, at);
      case term_kind::case_sum: return matched("match_sum", untyped(m.operand(0), at), m, 1, at);
      case term_kind::case_pair: return matched("match_pair", untyped(m.operand(0), at), m, 1, at);
      case term_kind::case_amb: break;
    }
    return matched("match_amb", untyped(m.operand(0), at), m, 1, at);
  }

  /// `m` as a `lazy<D>`. The program is untyped, so C++ must not refuse it for a type that it
  /// infers.
  std::string untyped(const term& m, place at) {
    const bool is_variable = m.kind() == term_kind::variable;
    const bool is_any = !is_variable         ? !is_whnf(m) && arity_of(m) == 0
                        : is_local(m.name()) ? lookup(m.name())->arity == 0
                                             : !is_typed(program_.at(m.name()));
    const std::string text = expression(m, at);
    return is_any ? text : "any(" + text + ")";
  }

  std::string built(const std::string& function, const term& m, place at) {
    const bool takes_any_type = is_constructor(m) && m.kind() != term_kind::amb;
    identifiers operands;
    for (const term& operand : m.operands()) {
      operands.push_back(takes_any_type ? expression(operand, at) : untyped(operand, at));
    }
    if (takes_any_type && operands == identifiers{"angelic::nil()"}) operands.clear();
    return "angelic::" + function + "(" + listed(operands) + ")";
  }

  std::string application(const term& m, place at) {
    if (simplification::is_let(m)) {
      const std::string value = expression(m.operand(1), at);
      return "[&]" + clause(m.operand(0), 0, {}, at) + "(" + value + ")";
    }
    std::vector<const term*> arguments;
    const term* head = &m;
    for (; head->kind() == term_kind::apply; head = &head->operand(0)) {
      arguments.insert(arguments.begin(), &head->operand(1));
    }
    const meaning* named = head->kind() == term_kind::variable ? lookup(head->name()) : nullptr;
    const bool is_loop = simplification::is_loop(*head);
    if (arguments.size() != (is_loop ? arity_of(*head) : named != nullptr ? named->arity : 0)) {
      return built("call", m, at);
    }
    const meaning f = is_loop ? lifted(*head) : *named;
    const std::string margin(2 * at.indent++, ' ');
    identifiers all = f.captures;
    for (const term* argument : arguments) all.push_back(expression(*argument, at));
    return "angelic::delay(" + captured(needs_of(m)) + "() -> any {\n" + margin + "  return " +
           f.identifier + "(" + listed(all) + ");\n" + margin + "})";
  }

  std::string strict_application(const term& m, place at) {
    if (!simplification::is_let(m)) return built("call_strict", m, at);
    return matched("match_strict", untyped(m.operand(1), at), m.operand(0), 0, at);
  }

  /// The clauses are the operands of `m` from `first` on.
  std::string matched(const std::string& function, const std::string& subject, const term& m,
                      std::size_t first, place at) {
    const identifiers needs = needs_of(m, first, m.operands().size());
    identifiers all{subject};
    for (std::size_t i = first; i < m.operands().size(); ++i)
      all.push_back("[]" + clause(m, i, needs, at));
    return "angelic::" + function + "(" + listed(joined(all, needs)) + ")";
  }

  /// A C++ lambda without its captures. It takes the variables that operand `i` binds, then `more`.
  std::string clause(const term& m, std::size_t i, identifiers more, place at) {
    const identifiers needs = needs_of(m, i, i + 1);
    for (std::string& one : more) {
      if (!std::ranges::binary_search(needs, one)) one.clear();
    }
    const std::span<const std::string> bound = m.binders(i);
    identifiers all;
    for (std::size_t k = 0; k < bound.size(); ++k) {
      const bool is_hidden = k + 1 < bound.size() && bound[k + 1] == bound[k];
      all.push_back(bind(bound[k], m.operand(i).has_free(bound[k]) && !is_hidden));
    }
    const std::string body = block(m.operand(i), at);
    for (const std::string& name : bound) unbind(name);
    return parameters(joined(all, more)) + " -> any " + body;
  }

  std::string block(const term& body, place at) {
    const std::string margin(2 * at.indent++, ' ');
    return "{\n" + margin + "  return " + expression(body, at) + ";\n" + margin + "}";
  }

  /// Writes a function for `m`, and returns the call of it.
  std::string split_off(const term& m) {
    const std::string name = names_.fresh(cpp_names::spelling(current_ + "_part"));
    const std::string body = block(m, {0, 0});
    parts_ += "\ninline any " + name + parameters(needs_of(m)) + ' ' + body + '\n';
    return name + "(" + listed(needs_of(m)) + ")";
  }

  const script program_;
  cpp_names names_;
  std::map<std::string, meaning> functions_;            // of the definitions
  std::map<std::string, std::vector<meaning>> locals_;  // innermost last
  std::string current_;
  std::string parts_;  // the functions that the current definition needs
  std::string out_;
};

}  // namespace angelic::program::detail
