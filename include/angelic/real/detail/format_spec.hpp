#pragma once

// The specification of a floating-point number in `std::format`.

#include <version>

#ifdef __cpp_lib_format

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <format>
#include <ios>
#include <iterator>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>

namespace angelic::detail {

/// A width or a precision, which an argument may give.
struct format_count {
  template <class Context>
  std::int64_t value(Context& context) const {
    if (!argument) return number;
    const auto read = []<class T>(T n) -> std::int64_t {
      if constexpr (std::integral<T> && !std::same_as<T, bool> && !std::same_as<T, char>) {
        if (std::cmp_greater_equal(n, 0) && std::in_range<int>(n)) return static_cast<int>(n);
      }
      throw std::format_error("a width or precision must be a whole number that is not negative");
    };
    return std::visit_format_arg(read, context.arg(*argument));
  }

  std::int64_t number = -1;
  std::optional<std::size_t> argument{};
};

class format_spec {
 public:
  constexpr auto parse(std::format_parse_context& context) {
    std::string_view rest(context.begin(), context.end());
    // The fill is one character, which may take several bytes.
    std::size_t length = 1;
    while (length < rest.size() && (rest[length] & 0xc0) == 0x80) ++length;
    if (length < rest.size() && rest[0] != '}' && is_among(rest[length], "<^>")) {
      fill_ = rest.substr(0, length);
      rest.remove_prefix(length);
    }
    align = take(rest, "<^>");
    sign = take(rest, "+- ");
    has_point_ = take(rest, "#") != 0;
    has_zeros = take(rest, "0") != 0;
    width = take_count(rest, context);
    if (take(rest, ".") != 0) precision = take_count(rest, context);
    type_ = take(rest, "eEfFgG");
    if (!rest.empty() && rest.front() != '}') throw std::format_error("not a format for a real");
    return context.end() - std::ssize(rest);
  }

 protected:
  [[nodiscard]] std::ios_base::fmtflags flags() const {
    std::ios_base::fmtflags all{};
    if (is_among(type_, "eE")) all |= std::ios_base::scientific;
    if (is_among(type_, "fF")) all |= std::ios_base::fixed;
    if (is_among(type_, "EFG")) all |= std::ios_base::uppercase;
    if (has_point_) all |= std::ios_base::showpoint;
    if (sign == '+') all |= std::ios_base::showpos;
    return all;
  }

  template <std::output_iterator<char> Out>
  Out write_padded(std::string_view text, std::int64_t columns, Out out) const {
    const std::int64_t spare = std::max<std::int64_t>(columns - std::ssize(text), 0);
    const std::int64_t before = align == '<' ? 0 : align == '^' ? spare / 2 : spare;
    for (std::int64_t i = 0; i <= spare; ++i)
      out = std::ranges::copy(i == before ? text : fill_, out).out;
    return out;
  }

  char align = 0;
  char sign = 0;
  bool has_zeros = false;
  format_count width;
  format_count precision;

 private:
  static constexpr bool is_among(char c, std::string_view some) {
    return some.find(c) != std::string_view::npos;
  }

  /// The first character, if it is one of these. Otherwise 0.
  static constexpr char take(std::string_view& rest, std::string_view some) {
    if (rest.empty() || !is_among(rest.front(), some)) return 0;
    return std::exchange(rest, rest.substr(1)).front();
  }

  /// -1 if there is none.
  static constexpr std::int64_t take_number(std::string_view& rest) {
    std::int64_t n = -1;
    while (const char digit = take(rest, "0123456789")) {
      n = 10 * std::max<std::int64_t>(n, 0) + (digit - '0');
      if (n > std::numeric_limits<int>::max()) throw std::format_error("a number is too large");
    }
    return n;
  }

  static constexpr format_count take_count(std::string_view& rest,
                                           std::format_parse_context& context) {
    if (take(rest, "{") == 0) return {take_number(rest)};
    const std::int64_t position = take_number(rest);
    if (take(rest, "}") == 0) throw std::format_error("expected '}' after the argument's number");
    if (position < 0) return {.argument = context.next_arg_id()};
    context.check_arg_id(static_cast<std::size_t>(position));
    return {.argument = static_cast<std::size_t>(position)};
  }

  std::string_view fill_ = " ";
  bool has_point_ = false;
  char type_ = 0;
};

}  // namespace angelic::detail

#endif
