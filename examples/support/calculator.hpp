#pragma once

// The real number that one of calc's expressions stands for.

#include <angelic/real/arb.hpp>

#include <concepts>
#include <map>
#include <string_view>
#include <vector>

#include "expression.hpp"

namespace example {

template <std::convertible_to<angelic::arb_real> Whole>
angelic::arb_real as_real(angelic::lazy<Whole> n) {
  return angelic::arb_real(then(n, [](const Whole& found) { return angelic::arb_real(found); }));
}

/// Throws `angelic::parse_error`. Nothing is computed until the result is asked a question.
inline angelic::arb_real read_real(std::string_view text) {
  using angelic::arb_real;
  using arguments = const arb_real*;
  static const std::map<std::string_view, arb_real (*)(arguments)> meanings{
      {"+", [](arguments x) { return x[0] + x[1]; }},
      {"-", [](arguments x) { return x[0] - x[1]; }},
      {"*", [](arguments x) { return x[0] * x[1]; }},
      {"/", [](arguments x) { return x[0] / x[1]; }},
      {"^", [](arguments x) { return pow(x[0], x[1]); }},
      {"negate", [](arguments x) { return -x[0]; }},
      {"pi", [](arguments) { return angelic::pi(); }},
      {"e", [](arguments) { return angelic::e(); }},
      {"sqrt", [](arguments x) { return sqrt(x[0]); }},
      {"cbrt", [](arguments x) { return cbrt(x[0]); }},
      {"exp", [](arguments x) { return exp(x[0]); }},
      {"log", [](arguments x) { return log(x[0]); }},
      {"ln", [](arguments x) { return log(x[0]); }},
      {"sin", [](arguments x) { return sin(x[0]); }},
      {"cos", [](arguments x) { return cos(x[0]); }},
      {"tan", [](arguments x) { return tan(x[0]); }},
      {"asin", [](arguments x) { return asin(x[0]); }},
      {"acos", [](arguments x) { return acos(x[0]); }},
      {"atan", [](arguments x) { return atan(x[0]); }},
      {"log2", [](arguments x) { return log2(x[0]); }},
      {"log10", [](arguments x) { return log10(x[0]); }},
      {"sinh", [](arguments x) { return sinh(x[0]); }},
      {"cosh", [](arguments x) { return cosh(x[0]); }},
      {"tanh", [](arguments x) { return tanh(x[0]); }},
      {"asinh", [](arguments x) { return asinh(x[0]); }},
      {"acosh", [](arguments x) { return acosh(x[0]); }},
      {"atanh", [](arguments x) { return atanh(x[0]); }},
      {"gamma", [](arguments x) { return gamma(x[0]); }},
      {"zeta", [](arguments x) { return zeta(x[0]); }},
      {"erf", [](arguments x) { return erf(x[0]); }},
      {"sign", [](arguments x) { return as_real(sign(x[0])); }},
      {"floor", [](arguments x) { return as_real(floor(x[0])); }},
      {"ceil", [](arguments x) { return as_real(ceil(x[0])); }},
      {"round", [](arguments x) { return as_real(round(x[0])); }},
      {"atan2", [](arguments x) { return atan2(x[0], x[1]); }},
      {"hypot", [](arguments x) { return hypot(x[0], x[1]); }},
      {"abs", [](arguments x) { return abs(x[0]); }},
      {"min", [](arguments x) { return min(x[0], x[1]); }},
      {"max", [](arguments x) { return max(x[0], x[1]); }},
  };

  std::vector<arb_real> stack;
  for (const instruction& next : parse_expression(text)) {
    const std::size_t first = stack.size() - next.arity;
    const arb_real result = next.name == "number"
                                ? arb_real(next.mantissa) * pow(arb_real(10), next.exponent)
                                : meanings.at(next.name)(stack.data() + first);
    stack.resize(first);
    stack.push_back(result);
  }
  return stack.back();
}

}  // namespace example
