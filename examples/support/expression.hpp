#pragma once

// The expressions that calc reads. Parsing computes nothing, and needs no ball back end.

#include <angelic/digits/detail/scanner.hpp>
#include <angelic/digits/parse_number.hpp>
#include <angelic/digits/rational.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace example {

inline constexpr std::size_t max_expression_length = 100'000;
inline constexpr std::size_t max_expression_depth = 1'000;
inline constexpr std::uint64_t max_literal_exponent = 100'000'000;

/// One item of an expression in postfix order. It replaces `arity` values with one.
struct instruction {
  /// `number`, one of `+ - * / ^`, `negate`, or the name of a constant or a function.
  std::string_view name;
  std::size_t arity = 0;

  /// A number is mantissa·10^exponent.
  angelic::integer mantissa{};
  std::int64_t exponent = 0;
};

namespace detail {

class expression_parser {
 public:
  explicit expression_parser(std::string_view text)
      : text_(text), in_(text, "an expression", max_expression_length) {}

  std::vector<instruction> parse() && {
    sum();
    if (!in_.at_end()) in_.expected("an operator");
    return std::move(code_);
  }

 private:
  struct signature {
    std::string_view name;
    std::size_t arity;
  };
  static constexpr auto names = std::to_array<signature>({
      {"pi", 0},    {"e", 0},     {"sqrt", 1},  {"cbrt", 1},  {"exp", 1},   {"log", 1},
      {"ln", 1},    {"log2", 1},  {"log10", 1}, {"sin", 1},   {"cos", 1},   {"tan", 1},
      {"asin", 1},  {"acos", 1},  {"atan", 1},  {"sinh", 1},  {"cosh", 1},  {"tanh", 1},
      {"asinh", 1}, {"acosh", 1}, {"atanh", 1}, {"gamma", 1}, {"zeta", 1},  {"erf", 1},
      {"abs", 1},   {"sign", 1},  {"floor", 1}, {"ceil", 1},  {"round", 1}, {"min", 2},
      {"max", 2},   {"atan2", 2}, {"hypot", 2},
  });

  bool take(std::string_view token) {
    in_.skip_space();
    return in_.take(token);
  }
  bool take_minus() { return take("-") || take("\u2212"); }
  void emit(std::string_view name, std::size_t arity) { code_.push_back({name, arity}); }

  void sum() {
    for (product();;) {
      const bool is_plus = take("+");
      if (!is_plus && !take_minus()) return;
      product();
      emit(is_plus ? "+" : "-", 2);
    }
  }

  void product() {
    for (power();;) {
      const bool is_times = take("*") || take("\u00d7");
      if (!is_times && !take("/") && !take("\u00f7")) return;
      power();
      emit(is_times ? "*" : "/", 2);
    }
  }

  /// A sign binds more loosely than `^`, which groups to the right. All recursion passes here.
  void power() {
    if (depth_++ > max_expression_depth) {
      in_.fail("the nesting is deeper than the limit of " + std::to_string(max_expression_depth));
    }
    bool is_negated = false;
    for (;;) {
      if (take_minus()) {
        is_negated = !is_negated;
      } else if (!take("+")) {
        break;
      }
    }
    operand();
    if (take("^")) {
      power();
      emit("^", 2);
    }
    if (is_negated) emit("negate", 1);
    --depth_;
  }

  void operand() {
    if (take("(")) {
      sum();
      if (!take(")")) in_.expected("an operator or ')'");
    } else if (take("\u03c0")) {
      emit("pi", 0);
    } else if (const signature* called = take_name()) {
      arguments(*called);
      emit(called->name, called->arity);
    } else {
      number();
    }
  }

  void arguments(const signature& called) {
    if (called.arity == 0) return;
    if (!take("(")) in_.expected("'('");
    sum();
    if (called.arity == 2) {
      if (!take(",")) in_.expected("',' and a second argument");
      sum();
    }
    if (!take(")")) in_.expected("an operator or ')'");
  }

  [[gnu::noinline]] const signature* take_name() {
    const std::size_t start = in_.position();
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    std::size_t end = start;
    while (end < text_.size() && is_letter(text_[end])) ++end;
    if (end == start) return nullptr;
    while (end < text_.size() && text_[end] >= '0' && text_[end] <= '9') ++end;
    const std::string_view word = text_.substr(start, end - start);
    for (const signature& known : names) {
      if (known.name == word && in_.take(word)) return &known;
    }
    std::string message = "the name '" + std::string(word.substr(0, 40)) + "' is not one of";
    for (const signature& known : names) message.append(" ").append(known.name);
    in_.fail(message);
  }

  [[gnu::noinline]] void number() {
    const std::string_view whole = in_.take_digits();
    const std::string_view fraction = in_.take(".") ? in_.take_digits() : "";
    if (whole.empty() && fraction.empty()) in_.expected("a number, a name or '('");
    instruction literal{.name = "number", .exponent = -static_cast<std::int64_t>(fraction.size())};
    if (in_.take("e") || in_.take("E")) {
      const std::int64_t sign = in_.take_sign() ? -1 : 1;
      literal.exponent +=
          sign * static_cast<std::int64_t>(in_.take_count("an exponent", max_literal_exponent));
    }
    angelic::detail::append_digits(literal.mantissa, whole);
    angelic::detail::append_digits(literal.mantissa, fraction);
    code_.push_back(std::move(literal));
  }

  std::string_view text_;
  angelic::detail::scanner in_;
  std::vector<instruction> code_;
  std::size_t depth_ = 0;
};

}  // namespace detail

/// The expression in postfix order: run on an empty stack, it leaves exactly one value.
/// Throws `angelic::parse_error`, also past the three limits above.
inline std::vector<instruction> parse_expression(std::string_view text) {
  return detail::expression_parser(text).parse();
}

}  // namespace example
