#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/parse_number.hpp>
#include <angelic/digits/rational.hpp>
#include <angelic/graph/cases.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/boost_ball.hpp>
#include <angelic/real/detail/build.hpp>
#include <angelic/real/detail/nodes.hpp>
#include <angelic/real/detail/refinement.hpp>
#include <angelic/real/detail/sign.hpp>
#include <angelic/real/precision.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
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

template <class N>
struct evaluated {
  using type = N;
};
template <class N>
  requires boost::multiprecision::is_number_expression<N>::value
struct evaluated<N> {
  using type = typename N::result_type;
};
template <class N>
using evaluated_t = typename evaluated<N>::type;

template <class N>
concept big_operand = boost::multiprecision::is_number<N>::value ||
                      boost::multiprecision::is_number_expression<N>::value;

/// Boost's integers, fractions and binary floats, on any back end, and unevaluated expressions of
/// them.
template <class N>
concept big_number = big_operand<N> && std::numeric_limits<evaluated_t<N>>::radix == 2 &&
                     std::constructible_from<rational, evaluated_t<N>>;

template <big_number N>
rational to_rational(const N& x) {
  const evaluated_t<N>& evaluated = x;
  if constexpr (!std::numeric_limits<evaluated_t<N>>::is_exact) {
    if (!boost::multiprecision::isfinite(evaluated)) refuse_non_number();
  }
  return static_cast<rational>(evaluated);
}

/// The library's way in and out of a real.
struct real_access {
  template <ball Ball>
  static const expression_handle<Ball>& of(const basic_real<Ball>& x) noexcept {
    return x.node_;
  }

  template <ball Ball>
  static expression_handle<Ball>& of(basic_real<Ball>& x) noexcept {
    return x.node_;
  }

  template <ball Ball>
  static basic_real<Ball> wrap(expression_handle<Ball> x) noexcept {
    return basic_real<Ball>(std::in_place, std::move(x));
  }
};

/// The real whose node is a new `Node`.
template <real_type Real, class Node, class... Args>
Real make_real(Args&&... args) {
  using handle = expression_handle<typename Real::ball_type>;
  return real_access::wrap(handle::template make<Node>(std::forward<Args>(args)...));
}

/// The value of `x`, if it is known to be a small fraction.
template <ball Ball>
std::optional<fraction> as_fraction(const basic_real<Ball>& x) noexcept {
  return real_access::of(x)->as_fraction();
}

/// The real whose enclosures are `f` of its operands' enclosures and a precision. `f` may give an
/// empty optional; `cause` says what it means if it always does.
template <ball Ball, std::move_constructible F, std::same_as<basic_real<Ball>>... Operands>
basic_real<Ball> operate(const char* cause, F f, const Operands&... operands) {
  return make_real<basic_real<Ball>, function_node_for<Ball, sizeof...(Operands), F>>(
      std::move(f), cause, std::nullopt, real_access::of(operands)...);
}

/// `op` has one operand.
template <ball Ball>
basic_real<Ball> extend(operation op, basic_real<Ball> x) {
  const operand<Ball> result = make_node(op, *real_access::of(x));
  static_cast<void>(real_access::of(x).take());
  return real_access::wrap(expression_handle<Ball>(result));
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
  basic_real() noexcept = default;

  template <detail::whole_number N>
  ANGELIC_INLINE basic_real(N n) : node_(from_whole(n)) {}

  /// The exact value of `x`, so 1.1 is not 11/10. Throws `std::domain_error` unless it is finite.
  template <std::floating_point F>
  ANGELIC_INLINE basic_real(F x) : node_(from_floating(x)) {}

  /// From an `integer`, a `rational`, or another binary number of Boost.Multiprecision, exactly.
  template <detail::big_number N>
  basic_real(const N& x) : node_(detail::from_rational<Ball>(detail::to_rational(x))) {}

  /// From a decimal or a quotient, as `parse_number` reads it. Throws `parse_error`.
  explicit basic_real(std::string_view text)
      : node_(detail::from_rational<Ball>(parse_number(text))) {}

  /// The real that `x` turns out to be. A choice inside `x` is made once, for every precision.
  explicit basic_real(lazy<basic_real> x)
      : node_(handle::template make<detail::deferred_node<Ball>>(
            then(std::move(x), [](const basic_real& arrived) { return arrived.node_; }))) {
    detail::note_choice();
  }

  friend basic_real operator+(basic_real x) { return x; }

  friend basic_real operator-(basic_real x) {
    if (x.node_->node() == nullptr) return {std::in_place, handle(x.node_->negated())};
    return -1 * std::move(x);
  }

  ANGELIC_INLINE friend basic_real operator+(basic_real x, basic_real y) {
    return x.with<operation::sum>(y);
  }
  ANGELIC_INLINE friend basic_real operator-(basic_real x, basic_real y) {
    return x.with<operation::difference>(y);
  }
  ANGELIC_INLINE friend basic_real operator*(basic_real x, basic_real y) {
    return x.with<operation::product>(y);
  }
  ANGELIC_INLINE friend basic_real operator/(basic_real x, basic_real y) {
    return x.with<operation::quotient>(y);
  }

  ANGELIC_INLINE basic_real& operator+=(basic_real y) { return *this = with<operation::sum>(y); }
  basic_real& operator-=(basic_real y) { return *this = with<operation::difference>(y); }
  basic_real& operator*=(basic_real y) { return *this = with<operation::product>(y); }
  basic_real& operator/=(basic_real y) { return *this = with<operation::quotient>(y); }

  /// Equality of reals cannot be decided. Use `sign`, `less_within` or `ordered`.
  friend bool operator==(const basic_real&, const basic_real&) = delete;
  friend bool operator<=(const basic_real&, const basic_real&) = delete;
  friend bool operator>=(const basic_real&, const basic_real&) = delete;

  // As friends, these are preferred to std::min and std::max, and convert either argument.
  friend basic_real min(basic_real x, basic_real y) { return x.with<operation::minimum>(y); }
  friend basic_real max(basic_real x, basic_real y) { return x.with<operation::maximum>(y); }

  /// `is_less(x, y)`: a lazy truth value, which is ⊥ if the two are equal.
  friend lazy<bool> operator<(const basic_real& x, const basic_real& y) { return is_less(x, y); }
  friend lazy<bool> operator>(const basic_real& x, const basic_real& y) { return is_less(y, x); }

 private:
  friend struct detail::real_access;
  using handle = detail::expression_handle<Ball>;
  using operation = detail::operation;

  basic_real(std::in_place_t /*unused*/, handle x) noexcept : node_(std::move(x)) {}

  /// Moves from both.
  template <operation Op>
  ANGELIC_INLINE basic_real with(basic_real& y) {
    return {std::in_place, detail::combine<Op>(node_, y.node_)};
  }

  template <detail::whole_number N>
  ANGELIC_INLINE static handle from_whole(N n) {
    if constexpr (std::numeric_limits<N>::digits >= 63) {
      if (n > N{detail::max_word} || (std::is_signed_v<N> && n < N{0} - N{detail::max_word})) {
        return detail::from_rational<Ball>(integer(n));
      }
    }
    return detail::from_fraction<Ball>({static_cast<std::int64_t>(n), 1});
  }

  template <std::floating_point F>
  ANGELIC_INLINE static handle from_floating(F x) {
    if constexpr (sizeof(F) > sizeof(double)) {
      return detail::from_long_floating<Ball>(x);
    } else {
      return detail::from_double<Ball>(static_cast<double>(x));
    }
  }

  handle node_;
};

/// The real that needs nothing but Boost.
using real = basic_real<detail::boost_ball>;

template <detail::ball Ball>
basic_real<Ball> abs(const basic_real<Ball>& x) {
  if (const auto f = detail::as_fraction(x)) return f->top < 0 ? -x : x;
  return detail::extend(detail::operation::absolute, x);
}

/// Defined at zero too. So a negative `x` counts as zero until the precision shows its sign.
template <detail::ball Ball>
basic_real<Ball> sqrt(const basic_real<Ball>& x) {
  return detail::extend(detail::operation::square_root, x);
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

/// -1, 0 or 1. It is 0 only with a proof, which there is if `x` is built from fractions by
/// arithmetic, `abs`, `min`, `max` and roots, and the proof is within the limit. For another zero
/// it is ⊥, with `out_of_precision` in the end.
template <detail::ball Ball>
lazy<int> sign(const basic_real<Ball>& x, precision_limit limit = {}) {
  detail::note_choice();
  if (const auto plain = detail::plain_order(*detail::real_access::of(x), {})) return value(*plain);
  return detail::find_sign(detail::real_access::of(x), limit, detail::unbounded);
}

/// Whether x < y. If they are equal it is ⊥: `undefined` where `sign` would prove it, and otherwise
/// `out_of_precision` in the end.
template <detail::ball Ball>
lazy<bool> is_less(const basic_real<Ball>& x, const std::type_identity_t<basic_real<Ball>>& y,
                   precision_limit limit = {}) {
  detail::note_choice();
  const detail::operand<Ball>& a = *detail::real_access::of(x);
  const detail::operand<Ball>& b = *detail::real_access::of(y);
  if (const auto plain = detail::plain_order(a, b); plain && *plain != 0) return value(*plain < 0);
  // If they are the same, the answer is ⊥ whether or not they are defined.
  return then(a == b ? value(0) : sign(x - y, limit), [](int side) {
    if (side != 0) return side < 0;
    throw undefined("undefined: a comparison of equal numbers");
  });
}

#ifdef ANGELIC_SEPARATE_COMPILATION
namespace detail {
ANGELIC_REAL_INSTANCE lazy<attempt<boost_ball>> enclose(handles<boost_ball>, demand);
ANGELIC_REAL_INSTANCE lazy<enclosure<boost_ball>> approach(const expression_handle<boost_ball>&,
                                                           accuracy_goal, precision_limit);
ANGELIC_REAL_INSTANCE expression_handle<boost_ball> from_rational(const rational&);
ANGELIC_REAL_INSTANCE std::optional<expression_handle<boost_ball>> combine_constants(
    operation, const operand<boost_ball>&, const operand<boost_ball>&);
ANGELIC_REAL_INSTANCE lazy<int> find_sign(const expression_handle<boost_ball>&, precision_limit,
                                          std::int64_t);
}  // namespace detail
ANGELIC_REAL_INSTANCE class basic_real<detail::boost_ball>;
ANGELIC_REAL_INSTANCE real abs(const real&);
ANGELIC_REAL_INSTANCE real sqrt(const real&);
ANGELIC_REAL_INSTANCE lazy<bool> is_less(const real&, const real&, precision_limit);
#endif

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
