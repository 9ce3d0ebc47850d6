#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/parse_number.hpp>
#include <angelic/digits/rational.hpp>
#include <angelic/graph/cases.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/boost_ball.hpp>
#include <angelic/real/detail/fraction.hpp>
#include <angelic/real/detail/nodes.hpp>
#include <angelic/real/detail/refinement.hpp>
#include <angelic/real/precision.hpp>

#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>

namespace angelic {

template <detail::ball Ball>
class basic_real;

namespace detail {

template <class T>
inline constexpr bool is_real = false;
template <ball Ball>
inline constexpr bool is_real<basic_real<Ball>> = true;

template <class T>
concept real_type = is_real<T>;

template <class N>
concept whole_number = std::integral<N> && !std::same_as<N, bool>;

/// Boost's integers and fractions, and unevaluated expressions of them.
template <class N>
concept big_number = (boost::multiprecision::is_number<N>::value ||
                      boost::multiprecision::is_number_expression<N>::value) &&
                     std::convertible_to<const N&, rational>;

/// The library's way in and out of a real.
struct real_access {
  template <ball Ball>
  static const expression_handle<Ball>& of(const basic_real<Ball>& x) noexcept {
    return x.node_;
  }

  template <real_type Real, class Node, class... Args>
  static Real make(Args&&... args) {
    return Real(std::in_place_type<Node>, std::forward<Args>(args)...);
  }
};

/// The value of `x`, if it is known to be a small fraction. Otherwise null.
template <ball Ball>
const fraction* as_fraction(const basic_real<Ball>& x) noexcept {
  return real_access::of(x)->exact();
}

/// The real whose enclosures are `f` of its operands' enclosures and a precision.
template <ball Ball, std::move_constructible F, std::same_as<basic_real<Ball>>... Operands>
basic_real<Ball> operate(expense cost, F f, const Operands&... operands) {
  return real_access::make<basic_real<Ball>, operation_node_for<Ball, F>>(
      std::move(f), cost, real_access::of(operands).get()...);
}

}  // namespace detail

/// An exact real number: an immutable, shared expression. Arithmetic only extends the expression,
/// so a fault such as a division by zero shows when a question is asked, as ⊥ with a reason.
///
/// Copies are cheap, and may be used on different threads. Use it as `real` or `arb_real`.
template <detail::ball Ball>
class basic_real {
 public:
  using ball_type = Ball;

  /// Zero.
  basic_real() : basic_real(detail::fraction{}) {}

  template <detail::whole_number N>
  basic_real(N n) : basic_real(from_whole(n)) {}

  /// The exact value of `x`, so 1.1 is not 11/10. Throws `std::domain_error` unless it is finite.
  template <std::floating_point F>
  basic_real(F x) : basic_real(from_floating(x)) {}

  /// From an `integer` or a `rational`.
  template <detail::big_number N>
  basic_real(const N& x) : basic_real(from_rational(x)) {}

  /// From a decimal or a quotient, as `parse_number` reads it. Throws `parse_error`.
  explicit basic_real(std::string_view text) : basic_real(from_rational(parse_number(text))) {}

  /// The real that `x` turns out to be. A choice inside `x` is made once, for every precision.
  explicit basic_real(lazy<basic_real> x)
      : basic_real(std::in_place_type<detail::deferred_node<Ball>>,
                   then(std::move(x), [](const basic_real& arrived) { return arrived.node_; })) {}

  friend basic_real operator+(const basic_real& x) { return x; }

  friend basic_real operator-(const basic_real& x) {
    if (const auto* f = detail::as_fraction(x)) return from_fraction({-f->top, f->bottom});
    return detail::operate<Ball>(
        detail::expense::linear, [](const Ball& a, std::int64_t) { return a.negated(); }, x);
  }

  friend basic_real operator+(const basic_real& x, const basic_real& y) {
    return combine(x, y, detail::fraction_sum, detail::expense::linear,
                   [](const Ball& a, const Ball& b, std::int64_t bits) { return a.plus(b, bits); });
  }

  friend basic_real operator-(const basic_real& x, const basic_real& y) {
    return combine(
        x, y, detail::fraction_difference, detail::expense::linear,
        [](const Ball& a, const Ball& b, std::int64_t bits) { return a.minus(b, bits); });
  }

  friend basic_real operator*(const basic_real& x, const basic_real& y) {
    return combine(x, y, detail::fraction_product, detail::expense::product,
                   [](const Ball& a, const Ball& b, std::int64_t bits) {
                     return a.times(b, detail::useful_bits(a, b, bits));
                   });
  }

  friend basic_real operator/(const basic_real& x, const basic_real& y) {
    return combine(x, y, detail::fraction_quotient, detail::expense::quotient,
                   [](const Ball& a, const Ball& b, std::int64_t bits) -> std::optional<Ball> {
                     if (b.sign() != 0) return a.over(b, detail::useful_bits(a, b, bits));
                     if (detail::is_zero(b)) throw std::domain_error("division by zero");
                     return std::nullopt;
                   });
  }

  basic_real& operator+=(const basic_real& y) { return *this = *this + y; }
  basic_real& operator-=(const basic_real& y) { return *this = *this - y; }
  basic_real& operator*=(const basic_real& y) { return *this = *this * y; }
  basic_real& operator/=(const basic_real& y) { return *this = *this / y; }

  /// Equality of reals cannot be decided. Use `<` with `choose_true`, or `less_within`.
  friend bool operator==(const basic_real&, const basic_real&) = delete;
  friend bool operator<=(const basic_real&, const basic_real&) = delete;
  friend bool operator>=(const basic_real&, const basic_real&) = delete;

  // As friends, these are preferred to std::min and std::max, and convert either argument.
  friend basic_real min(const basic_real& x, const basic_real& y) { return extreme(-1, x, y); }
  friend basic_real max(const basic_real& x, const basic_real& y) { return extreme(1, x, y); }

  /// `is_less(x, y)`: a lazy truth value, which is ⊥ if the two are equal.
  friend lazy<bool> operator<(const basic_real& x, const basic_real& y) { return is_less(x, y); }
  friend lazy<bool> operator>(const basic_real& x, const basic_real& y) { return is_less(y, x); }

 private:
  friend struct detail::real_access;
  using handle = detail::expression_handle<Ball>;

  template <class Node, class... Args>
  explicit basic_real(std::in_place_type_t<Node> /*unused*/, Args&&... args)
      : node_(handle::template make<Node>(std::forward<Args>(args)...)) {}

  explicit basic_real(detail::fraction x)
      : basic_real(std::in_place_type<detail::fraction_node<Ball>>, x) {}

  static basic_real from_fraction(detail::fraction x) { return basic_real(x); }

  template <detail::whole_number N>
  static basic_real from_whole(N n) {
    if constexpr (std::numeric_limits<N>::digits >= 63) {
      if (n > N{detail::max_word} || (std::is_signed_v<N> && n < N{0} - N{detail::max_word})) {
        return from_rational(integer(n));
      }
    }
    return from_fraction({static_cast<std::int64_t>(n), 1});
  }

  template <std::floating_point F>
  static basic_real from_floating(F x) {
    if (!std::isfinite(x)) throw std::domain_error("NaN and infinity are not real numbers");
    int exponent = 0;
    integer mantissa;
    for (F rest = std::frexp(x, &exponent); rest != 0; exponent -= 16) {
      F front = 0;
      rest = std::modf(rest * 65'536, &front);
      mantissa = mantissa * 65'536 + static_cast<int>(front);
    }
    const integer scale = integer(1) << std::abs(exponent);
    return from_rational(exponent < 0 ? rational(mantissa, scale) : rational(mantissa * scale));
  }

  static basic_real from_rational(const rational& x) {
    const integer top = numerator(x);
    const integer bottom = denominator(x);
    if (detail::bit_length(top) < 64 && detail::bit_length(bottom) < 64) {
      return from_fraction({top.convert_to<std::int64_t>(), bottom.convert_to<std::int64_t>()});
    }
    return detail::operate<Ball>(
        detail::expense::quotient,
        [a = Ball(top), b = Ball(bottom)](std::int64_t bits) { return a.over(b, bits); });
  }

  template <std::invocable<detail::fraction, detail::fraction> Exact, std::move_constructible F>
  static basic_real combine(const basic_real& x, const basic_real& y, Exact exact,
                            detail::expense cost, F on_balls) {
    const detail::fraction* a = detail::as_fraction(x);
    const detail::fraction* b = detail::as_fraction(y);
    if (a != nullptr && b != nullptr) {
      if (const auto result = exact(*a, *b)) return from_fraction(*result);
    }
    return detail::operate<Ball>(cost, on_balls, x, y);
  }

  static basic_real extreme(int direction, const basic_real& x, const basic_real& y) {
    const auto exact = [direction](detail::fraction a, detail::fraction b) {
      const auto gap = detail::fraction_difference(a, b);
      return gap ? std::optional(gap->top * direction > 0 ? a : b) : std::nullopt;
    };
    return combine(x, y, exact, detail::expense::linear,
                   [direction](const Ball& a, const Ball& b, std::int64_t bits) {
                     return detail::extreme(direction, a, b, bits);
                   });
  }

  handle node_;
};

/// The real that needs nothing but Boost.
using real = basic_real<detail::boost_ball>;

template <detail::ball Ball>
basic_real<Ball> abs(const basic_real<Ball>& x) {
  if (const auto* f = detail::as_fraction(x)) return f->top < 0 ? -x : x;
  return detail::operate<Ball>(
      detail::expense::linear, [](const Ball& a, std::int64_t) { return a.absolute(); }, x);
}

/// Defined at zero too. So a negative `x` counts as zero until the precision shows its sign.
template <detail::ball Ball>
basic_real<Ball> sqrt(const basic_real<Ball>& x) {
  const auto root = [](const Ball& a, std::int64_t bits) {
    if (a.sign() < 0) throw std::domain_error("the square root of a negative number");
    return a.root(detail::useful_bits(a, a, bits));
  };
  return detail::operate<Ball>(detail::expense::quotient, root, x);
}

/// x⁰ is 1 for every defined `x`, zero included.
template <detail::ball Ball, detail::whole_number N>
basic_real<Ball> pow(const basic_real<Ball>& x, N n) {
  if (n == 0) return 0 * x + 1;
  basic_real<Ball> square = n > 0 ? x : 1 / x;
  for (; n % 2 == 0; n /= 2) square *= square;
  basic_real<Ball> result = square;
  while ((n /= 2) != 0) {
    square *= square;
    if (n % 2 != 0) result *= square;
  }
  return result;
}

/// Whether x < y. If they are equal it is ⊥: `undefined` when that is plain to see, and otherwise
/// `out_of_precision` in the end.
template <detail::ball Ball>
lazy<bool> is_less(const basic_real<Ball>& x, const std::type_identity_t<basic_real<Ball>>& y,
                   precision_limit limit = {}) {
  return detail::refine(detail::real_access::of(y - x), {.relative = -detail::unbounded}, limit,
                        [](const Ball& gap) {
                          if (gap.sign() != 0) return gap.sign() > 0;
                          throw undefined("undefined: a comparison of equal numbers");
                        });
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE class detail::refinement<detail::boost_ball>;
ANGELIC_REAL_INSTANCE class basic_real<detail::boost_ball>;
ANGELIC_REAL_INSTANCE real abs(const real&);
ANGELIC_REAL_INSTANCE real sqrt(const real&);
ANGELIC_REAL_INSTANCE lazy<bool> is_less(const real&, const real&, precision_limit);
#endif

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
