#pragma once

// `<<` and `std::format` for reals. They work on the calling thread, and throw if there is no
// answer.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/evaluate.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ios>
#include <locale>
#include <ostream>
#include <sstream>
#include <string>
#include <version>

#ifdef __cpp_lib_format
#include <angelic/real/detail/format_spec.hpp>

#include <format>
#endif

namespace angelic {
namespace detail {

/// A real that may be zero is printed as 0e-5000 once it is known to be smaller than that unit.
inline constexpr std::int64_t least_printed_exponent = -5000;

template <ball Ball>
decimal_float digits_to_print(const basic_real<Ball>& x, std::int64_t count) {
  const std::int64_t patience = scale{count - least_printed_exponent}.bits() + 2;
  const int side = evaluate(find_sign(real_access::of(x), {}, patience));
  if (side == 0 || side == unknown_sign) return {"0", side == 0 ? 0 : least_printed_exponent};
  return evaluate(leading_digits(x, count, {}));
}

/// As `%g` does it.
inline std::string general_text(const decimal_float& x, std::int64_t count, bool keeps_zeros) {
  const bool is_plain = x.exponent >= -4 && x.exponent < count;
  const std::int64_t places = count - 1 - (is_plain ? x.exponent : 0);
  std::string text = with_point(x.digits, static_cast<std::size_t>(places));
  if (!keeps_zeros && places > 0) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return is_plain ? text : text + exponent_text(x.exponent);
}

/// What a stream with these flags would write for a `double`, before any padding.
template <ball Ball>
std::string to_text(const basic_real<Ball>& x, std::ios_base::fmtflags flags,
                    std::int64_t precision) {
  using std::ios_base;
  const auto has = [flags](ios_base::fmtflags flag) { return (flags & flag) == flag; };
  const setting_scope no_choice({.hint = current_setting.hint});
  if (precision < 0) precision = 6;
  const auto places = static_cast<std::size_t>(precision);
  check_places(places, " digits");
  std::string text;
  if (has(ios_base::floatfield)) {
    text = (std::ostringstream() << std::hexfloat << evaluate(to_double(x))).str();
  } else if (has(ios_base::fixed)) {
    text = evaluate(to_decimal(x, places));
  } else if (has(ios_base::scientific)) {
    const decimal_float n = digits_to_print(x, precision + 1);
    text = with_point(n.digits, places) + exponent_text(n.exponent);
  } else {
    const std::int64_t count = std::max<std::int64_t>(precision, 1);
    text = general_text(digits_to_print(x, count), count, has(ios_base::showpoint));
  }
  if (has(ios_base::showpoint) && text.find('.') == std::string::npos) {
    text.insert(std::min(text.find_first_of("ep"), text.size()), 1, '.');
  }
  if (has(ios_base::showpos) && text.front() != '-') text.insert(0, 1, '+');
  for (char& c : text) c = has(ios_base::uppercase) ? std::toupper(c, std::locale::classic()) : c;
  return text;
}

/// Puts `fill` between the sign and the digits.
inline void pad_inside(std::string& text, std::int64_t width, char fill) {
  const std::size_t sign = text.find_first_not_of("+- ");
  if (width > std::ssize(text))
    text.insert(sign, static_cast<std::size_t>(width) - text.size(), fill);
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE std::string to_text(const real&, std::ios_base::fmtflags, std::int64_t);
#endif

}  // namespace detail

/// Writes `x` as the stream would a `double`, but with every digit right. Digits are not grouped.
template <detail::ball Ball>
std::ostream& operator<<(std::ostream& out, const basic_real<Ball>& x) {
  std::string text = detail::to_text(x, out.flags(), out.precision());
  std::ranges::replace(text, '.',
                       std::use_facet<std::numpunct<char>>(out.getloc()).decimal_point());
  if ((out.flags() & std::ios_base::adjustfield) == std::ios_base::internal) {
    detail::pad_inside(text, out.width(), out.fill());
  }
  return out << text;
}

}  // namespace angelic

#ifdef __cpp_lib_format
/// Takes the specification of a `double`, apart from `a` and `L`. The precision is 6 by default.
template <angelic::detail::ball Ball>
struct std::formatter<angelic::basic_real<Ball>> : angelic::detail::format_spec {
  template <class Context>
  auto format(const angelic::basic_real<Ball>& x, Context& context) const {
    const std::int64_t columns = width.value(context);
    std::string text = angelic::detail::to_text(x, flags(), precision.value(context));
    if (sign == ' ' && text.front() != '-') text.insert(0, 1, ' ');
    if (has_zeros && align == 0) angelic::detail::pad_inside(text, columns, '0');
    return write_padded(text, columns, context.out());
  }
};
#endif

#include <angelic/detail/epilogue.hpp>
