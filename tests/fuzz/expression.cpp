// Any bytes give one of calc's expressions or a `parse_error` that points into them. Written out
// again with every bracket, the expression reads back as the same instructions.
#include "../../examples/support/expression.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

namespace {

using example::instruction;

std::string bracketed(const std::vector<instruction>& code) {
  std::vector<std::string> stack;
  for (const instruction& next : code) {
    if (stack.size() < next.arity) std::abort();
    const std::size_t first = stack.size() - next.arity;
    const bool is_infix = next.arity == 2 && next.name.size() == 1;
    std::string text(is_infix ? "" : next.name == "negate" ? "-" : next.name);
    for (std::size_t i = first; i < stack.size(); ++i) {
      text.append(i == first ? "(" : is_infix ? next.name : ",").append(stack[i]);
    }
    if (next.arity != 0) text += ')';
    if (next.name == "negate") text = std::string("(").append(text).append(")");
    if (next.name == "number") text = next.mantissa.str() + "e" + std::to_string(next.exponent);
    stack.resize(first);
    stack.push_back(text);
  }
  if (stack.size() != 1) std::abort();
  return stack[0];
}

bool same(const instruction& a, const instruction& b) {
  return a.name == b.name && a.mantissa == b.mantissa && a.exponent == b.exponent;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::vector<instruction> code;
  try {
    code = example::parse_expression(std::string(data, data + size));
  } catch (const angelic::parse_error& error) {
    if (error.offset() > size) std::abort();
    return 0;
  }
  const std::string text = bracketed(code);
  try {
    const std::vector<instruction> again = example::parse_expression(text);
    if (!std::equal(code.begin(), code.end(), again.begin(), again.end(), same)) std::abort();
  } catch (const angelic::parse_error& error) {
    // The brackets, or an exponent that took in the decimal point, may pass a limit.
    if (std::string(error.what()).find("the limit of") == std::string::npos) std::abort();
  }
  return 0;
}
