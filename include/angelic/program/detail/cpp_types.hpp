// Writing the type of a program in C++.
#pragma once

#include <angelic/program/type.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace angelic::program::detail {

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

}  // namespace angelic::program::detail
