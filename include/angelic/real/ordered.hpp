#pragma once

// Reals for code that was written against `double`.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/evaluate.hpp>
#include <angelic/real/functions.hpp>
#include <angelic/real/loops.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/printing.hpp>
#include <angelic/real/real.hpp>
#include <angelic/real/whole_parts.hpp>

#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>
#include <ostream>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace angelic {
namespace detail {

/// Two numbers that agree to so many bits, and cannot be proved equal, are not compared.
inline constexpr std::int64_t ordered_patience = 65'536;

/// A comparison that is made while another is being worked out takes C++ stack.
class comparison_depth {
 public:
  comparison_depth() {
    if (depth() == 500) {
      throw std::length_error(
          "comparisons of ordered reals, each needed by the next, may nest at most 500 deep");
    }
    ++depth();
  }
  comparison_depth(const comparison_depth&) = delete;
  comparison_depth& operator=(const comparison_depth&) = delete;
  ~comparison_depth() { --depth(); }

 private:
  static int& depth() noexcept {
    static constinit thread_local int open = 0;
    return open;
  }
};

template <class T>
auto answer_now(lazy<T> question) {
  const comparison_depth nested;
  return evaluate(std::move(question));
}

/// The answer to `ask()`, now. What is made of it is the same each time, so in a loop it does not
/// count as a choice.
template <std::invocable F>
auto settled(F ask) {
  const setting_scope no_choice({.hint = current_setting.hint});
  return answer_now(ask());
}

/// It may be `unknown_sign`.
template <ball Ball>
int sign_now(const basic_real<Ball>& x) {
  return settled([&] { return find_sign(real_access::of(x), {}, ordered_patience); });
}

template <ball Ball>
ANGELIC_NOINLINE int compare_now(const basic_real<Ball>& x, const basic_real<Ball>& y) {
  if (const int side = sign_now(x - y); side != unknown_sign) return side;
  throw out_of_precision(ordered_patience, "two numbers may be equal, but that cannot be proved");
}

}  // namespace detail

/// A real whose comparisons run at once, on the calling thread, and give `bool`. They decide
/// equality where `sign` does, and throw `out_of_precision` for other numbers within 2^-65536.
template <detail::real_type Real = real>
class ordered {
 public:
  /// Zero.
  ordered() = default;

  template <std::convertible_to<Real> X>
  ANGELIC_INLINE ordered(X x) : x_(std::move(x)) {}

  explicit ordered(std::string_view text) : x_(text) {}

  [[nodiscard]] const Real& exact() const noexcept { return x_; }

  /// As `to_double`. Near a tie that is a choice.
  explicit operator double() const { return detail::answer_now(to_double(x_)); }

  /// Towards zero. Throws `std::overflow_error` if that does not fit.
  template <detail::whole_number N>
  explicit operator N() const {
    const integer n = truncated();
    if (n >= std::numeric_limits<N>::min() && n <= std::numeric_limits<N>::max()) {
      return n.convert_to<N>();
    }
    throw std::overflow_error("a real does not fit the integer type");
  }

  friend ordered operator+(ordered x) { return x; }
  friend ordered operator-(ordered x) { return -std::move(x.x_); }
  ANGELIC_INLINE friend ordered operator+(ordered x, ordered y) {
    return std::move(x.x_) + std::move(y.x_);
  }
  ANGELIC_INLINE friend ordered operator-(ordered x, ordered y) {
    return std::move(x.x_) - std::move(y.x_);
  }
  ANGELIC_INLINE friend ordered operator*(ordered x, ordered y) {
    return std::move(x.x_) * std::move(y.x_);
  }
  ANGELIC_INLINE friend ordered operator/(ordered x, ordered y) {
    return std::move(x.x_) / std::move(y.x_);
  }

  ordered& operator+=(ordered y) { return x_ += std::move(y.x_), *this; }
  ordered& operator-=(ordered y) { return x_ -= std::move(y.x_), *this; }
  ordered& operator*=(ordered y) { return x_ *= std::move(y.x_), *this; }
  ordered& operator/=(ordered y) { return x_ /= std::move(y.x_), *this; }

  ANGELIC_INLINE friend std::strong_ordering operator<=>(const ordered& x, const ordered& y) {
    using detail::real_access;
    const auto plain = detail::plain_order(*real_access::of(x.x_), *real_access::of(y.x_));
    return (plain ? *plain : detail::compare_now(x.x_, y.x_)) <=> 0;
  }
  friend bool operator==(const ordered& x, const ordered& y) { return std::is_eq(x <=> y); }

  friend std::ostream& operator<<(std::ostream& out, const ordered& x) { return out << x.x_; }

  // The functions of <cmath>, which an unqualified call finds.

  friend ordered floor(const ordered& x) { return x.rounded_down(); }
  friend ordered ceil(const ordered& x) { return -floor(-x); }
  friend ordered trunc(const ordered& x) { return x.truncated(); }

  /// A tie goes away from zero, as with `std::round`.
  friend ordered round(const ordered& x) { return x < 0 ? ceil(x - 0.5) : floor(x + 0.5); }

  friend ordered fmod(const ordered& x, const ordered& y) { return x - trunc(x / y) * y; }
  friend bool isfinite(const ordered& /*unused*/) noexcept { return true; }
  friend bool isinf(const ordered& /*unused*/) noexcept { return false; }
  friend bool isnan(const ordered& /*unused*/) noexcept { return false; }

  // These compare nothing, so they never throw.
  friend ordered min(const ordered& x, const ordered& y) { return min(x.x_, y.x_); }
  friend ordered max(const ordered& x, const ordered& y) { return max(x.x_, y.x_); }
  friend ordered fmin(const ordered& x, const ordered& y) { return min(x, y); }
  friend ordered fmax(const ordered& x, const ordered& y) { return max(x, y); }
  friend ordered fabs(const ordered& x) { return abs(x.x_); }
  friend ordered abs(const ordered& x) { return abs(x.x_); }
  friend ordered sqrt(const ordered& x) { return sqrt(x.x_); }
  friend ordered cbrt(const ordered& x) { return cbrt(x.x_); }
  friend ordered exp(const ordered& x) { return exp(x.x_); }
  friend ordered log(const ordered& x) { return log(x.x_); }
  friend ordered log2(const ordered& x) { return log2(x.x_); }
  friend ordered log10(const ordered& x) { return log10(x.x_); }
  friend ordered sin(const ordered& x) { return sin(x.x_); }
  friend ordered cos(const ordered& x) { return cos(x.x_); }
  friend ordered tan(const ordered& x) { return tan(x.x_); }
  friend ordered asin(const ordered& x) { return asin(x.x_); }
  friend ordered acos(const ordered& x) { return acos(x.x_); }
  friend ordered atan(const ordered& x) { return atan(x.x_); }
  friend ordered sinh(const ordered& x) { return sinh(x.x_); }
  friend ordered cosh(const ordered& x) { return cosh(x.x_); }
  friend ordered tanh(const ordered& x) { return tanh(x.x_); }
  friend ordered asinh(const ordered& x) { return asinh(x.x_); }
  friend ordered acosh(const ordered& x) { return acosh(x.x_); }
  friend ordered atanh(const ordered& x) { return atanh(x.x_); }
  friend ordered pow(const ordered& x, const ordered& y) { return pow(x.x_, y.x_); }
  friend ordered hypot(const ordered& x, const ordered& y) { return hypot(x.x_, y.x_); }
  friend ordered atan2(const ordered& y, const ordered& x) { return atan2(y.x_, x.x_); }

 private:
  friend struct detail::state_traits<ordered>;

  [[nodiscard]] integer rounded_down() const {
    const integer n = detail::settled([&] { return angelic::round(x_); });
    return *this < n ? integer(n - 1) : n;
  }

  [[nodiscard]] integer truncated() const {
    return abs(*this) < 1 ? integer(0)
           : *this < 0    ? integer(-(-*this).rounded_down())
                          : rounded_down();
  }

  Real x_;
};

template <detail::real_type Real>
struct detail::state_traits<ordered<Real>> {
  using real = Real;
  static void each(ordered<Real>& x, std::invocable<Real&> auto& f) { f(x.x_); }
};

}  // namespace angelic

/// There is no rounding, so `epsilon` is 0. There are no bounds either, but code for `double`
/// starts searches from them, so they are those of `double`.
template <angelic::detail::real_type Real>
struct std::numeric_limits<angelic::ordered<Real>> : std::numeric_limits<double> {
  using number = angelic::ordered<Real>;

  static constexpr bool is_exact = true;
  static constexpr bool is_bounded = false;
  static constexpr bool is_iec559 = false;
  static constexpr bool has_infinity = false;
  static constexpr bool has_quiet_NaN = false;
  static constexpr bool has_signaling_NaN = false;

  static number min() { return std::numeric_limits<double>::min(); }
  static number max() { return std::numeric_limits<double>::max(); }
  static number lowest() { return -max(); }
  static number denorm_min() { return min(); }
  static number epsilon() { return 0; }
  static number round_error() { return 0; }

  // The standard would have these be 0, which would be taken for a number.
  static number infinity() { angelic::detail::refuse_non_number(); }
  static number quiet_NaN() { angelic::detail::refuse_non_number(); }
  static number signaling_NaN() { angelic::detail::refuse_non_number(); }
};

#ifdef __cpp_lib_format
template <angelic::detail::real_type Real>
struct std::formatter<angelic::ordered<Real>> : std::formatter<Real> {
  template <class Context>
  auto format(const angelic::ordered<Real>& x, Context& context) const {
    return std::formatter<Real>::format(x.exact(), context);
  }
};
#endif

#include <angelic/detail/epilogue.hpp>
