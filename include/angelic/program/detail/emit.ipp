#pragma once

#include <angelic/program/detail/cpp_names.hpp>
#include <angelic/program/emit.hpp>

namespace angelic::program {

namespace detail {

inline bool is_stream(const type& fix) {
  const type& cell = fix.operand(0);
  return cell.kind() == type_kind::product && !cell.operand(0).has_free(fix.name()) &&
         cell.operand(1) == type::variable(fix.name());
}

/// `bound` lists the variables of the enclosing `fix`es, outermost first. Free ones become `D`.
inline std::string cpp_type(const type& t, std::vector<std::string>& bound) {
  std::string out = "angelic::";
  std::span<const type> parts = t.operands();
  switch (t.kind()) {
    case type_kind::variable: {
      const auto binder = std::find(bound.rbegin(), bound.rend(), t.name());
      if (binder == bound.rend()) return out + "D";
      const auto level = binder - bound.rbegin();
      return level == 0 ? out + "self" : out + "var<" + std::to_string(level) + ">";
    }
    case type_kind::unit: return out + "unit";
    case type_kind::sum:
      if (t == type::sum({}, {})) return out + "boolean";
      out += "sum<";
      break;
    case type_kind::product: out += "product<"; break;
    case type_kind::function: out += "function<"; break;
    case type_kind::choice: out += "choice<"; break;
    case type_kind::fix:
      out += is_stream(t) ? "stream<" : "fix<";
      if (is_stream(t)) parts = t.operand(0).operands().first(1);
      bound.push_back(t.name());
      break;
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    out.append(i == 0 ? "" : ", ").append(cpp_type(parts[i], bound));
  }
  if (t.kind() == type_kind::fix) bound.pop_back();
  return out + ">";
}

/// Writes the functions of a header. `[=]` copies only what a body names, so a closure holds its
/// free variables and no others.
class emitter {
 public:
  explicit emitter(const script& program) : program_(program) {
    // Names that C++ takes as they are get the first pick.
    for (const definition& next : program.definitions()) {
      if (cpp_names::spelling(next.name) == next.name) names_.of(next.name);
    }
    for (const definition& next : program.definitions()) names_.of(next.name);
    for (const definition& next : program.definitions()) define(next);
  }

  const std::string& text() const { return out_; }

 private:
  /// Compilers limit the nesting of brackets and templates. A deeper term is split into functions,
  /// and a deeper type is left untyped.
  static constexpr std::size_t deepest_term = 24;
  static constexpr std::size_t deepest_type = 64;

  struct place {
    std::size_t indent = 1;
    std::size_t depth = 0;
  };

  static bool is_typed(const definition& d) {
    return d.annotation && d.annotation->depth() <= deepest_type;
  }

  void define(const definition& next) {
    current_ = names_.of(next.name);
    // Without the delay, naming a definition would build all those that it names, and so on.
    const bool builds_others = !next.body.is_closed() && next.body.kind() != term_kind::lambda;
    std::string body = builds_others ? "angelic::delay([]() -> any " + block(next.body, {}) + ")"
                                     : expression(next.body, {});
    out_ += '\n';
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

  std::string expression(const term& m, place at) {
    if (at.depth >= deepest_term && m.depth() > 2) return split_off(m);
    ++at.depth;
    std::string out = "angelic::";
    switch (m.kind()) {
      case term_kind::variable: return names_.of(m.name()) + (is_local(m.name()) ? "" : "()");
      case term_kind::bottom: return out + "bottom()";
      case term_kind::nil: return out + "nil()";
      case term_kind::left:
      case term_kind::right:
        out += m.kind() == term_kind::left ? "left" : "right";
        if (m.operand(0).kind() == term_kind::nil) return out + "()";
        break;
      case term_kind::pair: out += "pair"; break;
      case term_kind::amb: out += "amb"; break;
      case term_kind::lambda: out += "fun"; break;
      case term_kind::apply: out += "call"; break;
      case term_kind::apply_strict: out += "call_strict"; break;
      case term_kind::rec: out += "rec"; break;
      case term_kind::case_sum: out += "case_sum"; break;
      case term_kind::case_pair: out += "case_pair"; break;
      case term_kind::case_amb: out += "case_amb"; break;
    }
    for (std::size_t i = 0; i < m.operands().size(); ++i) {
      out += i == 0 ? "(" : ", ";
      if (!m.binders(i).empty()) {
        out += clause(m, i, at);
      } else if (must_erase_type(m, i)) {
        out.append("any(").append(expression(m.operand(i), at)) += ')';
      } else {
        out += expression(m.operand(i), at);
      }
    }
    return out + ")";
  }

  /// Whether C++ would infer a type for operand `i` that `m` might refuse. The program is untyped.
  bool must_erase_type(const term& m, std::size_t i) const {
    const term& operand = m.operand(i);
    const bool calls = m.kind() == term_kind::apply || m.kind() == term_kind::apply_strict;
    if (calls && i == 1) return false;
    if (is_constructor(m) && m.kind() != term_kind::amb) return false;
    if ((calls || m.kind() == term_kind::rec) && operand.kind() == term_kind::lambda) return false;
    if (operand.kind() != term_kind::variable) return is_whnf(operand);
    return !is_local(operand.name()) && is_typed(program_.at(operand.name()));
  }

  std::string clause(const term& m, std::size_t i, place at) {
    const auto bound = m.binders(i);
    std::string out = "[=](";
    for (std::size_t k = 0; k < bound.size(); ++k) {
      out += k == 0 ? "const any&" : ", const any&";
      const bool shadowed = k + 1 < bound.size() && bound[k + 1] == bound[k];
      if (m.operand(i).has_free(bound[k]) && !shadowed) out.append(" ").append(names_.of(bound[k]));
    }
    for (const std::string& name : bound) locals_.insert(name);
    out += ") -> any " + block(m.operand(i), at);
    for (const std::string& name : bound) locals_.erase(locals_.find(name));
    return out;
  }

  std::string block(const term& body, place at) {
    const std::string margin(2 * at.indent++, ' ');
    return "{\n" + margin + "  return " + expression(body, at) + ";\n" + margin + "}";
  }

  /// Writes a function for `m`, and returns the call of it.
  std::string split_off(const term& m) {
    const std::string name = names_.fresh(cpp_names::spelling(current_ + "_part"));
    std::string parameters;
    std::string arguments;
    for (const std::string& variable : m.free_variables()) {
      if (!is_local(variable)) continue;
      const char* const comma = arguments.empty() ? "" : ", ";
      parameters.append(comma).append("const any& ").append(names_.of(variable));
      arguments.append(comma).append(names_.of(variable));
    }
    const std::string body = block(m, {0, 0});
    out_ += "\ninline any " + name + "(" + parameters + ") " + body + '\n';
    return name + "(" + arguments + ")";
  }

  bool is_local(const std::string& name) const { return locals_.contains(name); }

  const script& program_;
  cpp_names names_;
  std::multiset<std::string> locals_;
  std::string current_;
  std::string out_;
};

}  // namespace detail

ANGELIC_DECL std::string emit_cpp(const script& program, std::string_view name_space) {
  detail::require_namespace_name(name_space);
  check(program);
  const std::string name(name_space);
  return "// Generated by Angelic from an Amb program.\n#pragma once\n\n"
         "#include <angelic/graph.hpp>\n\nnamespace " +
         name + " {\n\nusing any = angelic::lazy<angelic::D>;\n" + detail::emitter(program).text() +
         "\n}  // namespace " + name + "\n";
}

}  // namespace angelic::program
