#pragma once

// Extends an expression by one operation, or does that operation at once where it is exact and
// cheap.

#include <angelic/digits/rational.hpp>
#include <angelic/real/detail/expression.hpp>
#include <angelic/real/detail/integers.hpp>
#include <angelic/real/detail/nodes.hpp>

#include <cmath>
#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>

namespace angelic::detail {

// In these three, `op` is one that has no class of its own. An operand that it lacks is zero.

ANGELIC_INLINE estimate combine_estimates(operation op, estimate a, estimate b) noexcept {
  if (!a.is_known() || !b.is_known()) return {};
  switch (op) {
    case operation::sum: return a.plus(b);
    case operation::difference: return a.minus(b);
    case operation::product: return a.times(b);
    case operation::quotient: return a.over(b);
    case operation::minimum: return a.extreme(-1, b);
    case operation::maximum: return a.extreme(1, b);
    case operation::absolute: return {std::abs(a.mid), a.radius};
    default: return a.root();
  }
}

ANGELIC_INLINE measure combine_measures(operation op, measure a, measure b) noexcept {
  switch (op) {
    case operation::sum:
    case operation::difference: return a.plus(b);
    case operation::product: return a.times(b);
    case operation::quotient: return a.over(b);
    case operation::square_root: return a.root(2);
    default: return a.either(b);
  }
}

/// `op` has two operands, and a divisor is not zero.
inline rational combine_rationals(operation op, const rational& a, const rational& b) {
  switch (op) {
    case operation::sum: return a + b;
    case operation::difference: return a - b;
    case operation::product: return a * b;
    case operation::quotient: return a / b;
    default: return (a > b) == (op == operation::maximum) ? a : b;
  }
}

/// Takes over a handle to each operand, unless it throws, and gives one to the result.
template <ball Ball>
ANGELIC_INLINE operand<Ball> make_node(operation op, operand<Ball> a, operand<Ball> b = {}) {
  const estimate rough = combine_estimates(op, a.rough(), b.rough());
  const measure size = combine_measures(op, a.size(), b.size());
  return operand<Ball>(new expression<Ball>(op, a, b, rough, size));
}

template <ball Ball>
ANGELIC_NOINLINE operand<Ball> in_a_node(operand<Ball> number) {
  return make_node(operation::sum, operand<Ball>(), number);
}

/// Inside a bridge, a number that may be a tolerance gets a node, which can carry the hint.
template <ball Ball>
ANGELIC_INLINE expression_handle<Ball> from_fraction(fraction x) {
  if (x.bottom != 1 && current_setting.hint != 0) [[unlikely]]
    return expression_handle<Ball>(in_a_node(operand<Ball>(x)));
  return expression_handle<Ball>(operand<Ball>(x));
}

[[noreturn]] ANGELIC_COLD inline void refuse_non_number() {
  throw std::domain_error("NaN and infinity are not real numbers");
}

template <ball Ball>
ANGELIC_INLINE expression_handle<Ball> from_double(double x) {
  const std::optional<dyadic> parts = split(x);
  if (!parts) refuse_non_number();
  if (const auto f = short_fraction(*parts)) return from_fraction<Ball>(*f);
  if (current_setting.hint != 0) [[unlikely]]
    return expression_handle<Ball>(in_a_node(operand<Ball>(x)));
  return expression_handle<Ball>(operand<Ball>(x));
}

inline measure measure_of(const integer& top, const integer& bottom) {
  return measure::of(bit_length(top), bit_length(bottom - 1), number_class::rational);
}

inline estimate estimate_of(const integer& top, const integer& bottom) {
  const std::int64_t above = std::max<std::int64_t>(bit_length(top) - 62, 0);
  const std::int64_t below = std::max<std::int64_t>(bit_length(bottom) - 62, 0);
  if (above - below > 900) return {};
  if (above - below < -900) return estimate::rounded(0, 0x1p-800);
  const double size = static_cast<double>(integer(abs(top) >> above).convert_to<std::int64_t>()) /
                      static_cast<double>(integer(bottom >> below).convert_to<std::int64_t>());
  const double mid = std::ldexp(top < 0 ? -size : size, static_cast<int>(above - below));
  return estimate::rounded(mid, std::abs(mid) * 0x1p-50);
}

template <ball Ball>
expression_handle<Ball> from_rational(const rational& x) {
  const integer top = numerator(x);
  const integer bottom = denominator(x);
  if (bit_length(top) < 64 && bit_length(bottom) < 64) {
    return from_fraction<Ball>({top.convert_to<std::int64_t>(), bottom.convert_to<std::int64_t>()});
  }
  return expression_handle<Ball>::template make<constant_node<Ball>>(x, estimate_of(top, bottom),
                                                                     measure_of(top, bottom));
}

template <ball Ball, std::floating_point F>
expression_handle<Ball> from_long_floating(F x) {
  if (!std::isfinite(x)) refuse_non_number();
  int exponent = 0;
  integer mantissa;
  for (F rest = std::frexp(x, &exponent); rest != 0; exponent -= 16) {
    F front = 0;
    rest = std::modf(rest * 65'536, &front);
    mantissa = mantissa * 65'536 + static_cast<int>(front);
  }
  const integer scale = integer(1) << std::abs(exponent);
  return from_rational<Ball>(exponent < 0 ? rational(mantissa, scale) : rational(mantissa * scale));
}

template <ball Ball>
bool is_constant(const operand<Ball>& x) noexcept {
  return x.node() != nullptr && x.node()->op() == operation::constant;
}

/// `x` is a number or a constant.
template <ball Ball>
rational to_rational(const operand<Ball>& x) {
  if (const auto f = x.as_fraction()) return {f->top, f->bottom};
  const auto d = x.as_dyadic();
  if (!d) return static_cast<const constant_node<Ball>*>(x.node())->value;
  const integer scale = integer(1) << std::abs(d->exponent);
  return d->exponent < 0 ? rational(d->mantissa, scale) : rational(integer(d->mantissa * scale));
}

/// Empty if it does not fit, or divides by zero.
ANGELIC_INLINE std::optional<fraction> combine_fractions(operation op, fraction a,
                                                         fraction b) noexcept {
  if (op == operation::sum) return fraction_sum(a, b);
  if (op == operation::product) return fraction_product(a, b);
  if (op == operation::quotient) {
    return b.top != 0 ? fraction_product(a, reciprocal(b)) : std::nullopt;
  }
  const std::optional<fraction> gap = fraction_sum(a, {-b.top, b.bottom});
  if (!gap || op == operation::difference) return gap;
  return (gap->top > 0) == (op == operation::maximum) ? a : b;
}

/// The same where one operand is a constant. Sums of such fractions often stay short, while the
/// measure of their expression would not.
template <ball Ball>
ANGELIC_NOINLINE std::optional<expression_handle<Ball>> combine_constants(operation op,
                                                                          const operand<Ball>& a,
                                                                          const operand<Ball>& b) {
  constexpr std::uint32_t cheap_bits = 1024;
  for (const operand<Ball>* x : {&a, &b}) {
    const measure size = x->size();
    if ((x->node() != nullptr && !is_constant(*x)) || x->hint() != 0 ||
        size.kind != number_class::rational || size.top + size.bottom > cheap_bits) {
      return std::nullopt;
    }
  }
  if (op == operation::quotient && b == operand<Ball>()) return std::nullopt;
  return from_rational<Ball>(combine_rationals(op, to_rational(a), to_rational(b)));
}

template <ball Ball>
ANGELIC_INLINE bool add_to_run(const operand<Ball>& x, fraction f) {
  expression<Ball>* n = x.node();
  return n != nullptr && n->op() == operation::run && static_cast<run_node<Ball>*>(n)->try_add(f);
}

/// Whether fractions are being added to `x` one by one.
template <ball Ball>
bool is_growing_sum(const operand<Ball>& x) noexcept {
  const expression<Ball>* n = x.node();
  if (n == nullptr || (n->op() != operation::run && n->op() != operation::sum)) return false;
  return n->operands()[1].as_fraction() && n->is_new_and_unshared();
}

// These three take over a handle to each operand, as `make_node` does.

/// With the fraction second, which leaves only sums and products to treat specially.
template <ball Ball>
operand<Ball> extend_by(operation op, operand<Ball> a, fraction f) {
  if (op == operation::difference) {
    op = operation::sum;
    f.top = -f.top;
  } else if (op == operation::quotient && f.top != 0) {
    op = operation::product;
    f = reciprocal(f);
  }
  if (op == operation::sum && add_to_run(a, f)) return a;
  if (op == operation::sum && is_growing_sum(a)) return operand<Ball>(new run_node<Ball>(a, f));
  return make_node(op, a, operand<Ball>(f));
}

/// For an operand that is a fraction or a constant.
template <ball Ball>
ANGELIC_NOINLINE operand<Ball> extend_exactly(operation op, operand<Ball> a, operand<Ball> b) {
  if (auto exact = is_constant(a) || is_constant(b) ? combine_constants(op, a, b) : std::nullopt) {
    const expression_handle<Ball> spent_a(a);
    const expression_handle<Ball> spent_b(b);
    return exact->take();
  }
  if (!b.as_fraction() && (op == operation::sum || op == operation::product) && a.as_fraction()) {
    std::swap(a, b);
  }
  const std::optional<fraction> f = b.as_fraction();
  return f ? extend_by(op, a, *f) : make_node(op, a, b);
}

template <operation Op, ball Ball>
ANGELIC_NOINLINE operand<Ball> extend(operand<Ball> a, operand<Ball> b) {
  const auto p = a.as_fraction();
  const auto q = b.as_fraction();
  if (const auto exact = p && q ? combine_fractions(Op, *p, *q) : std::nullopt) {
    return from_fraction<Ball>(*exact).take();
  }
  if (Op == operation::sum && q && add_to_run(a, *q)) return a;  // the commonest, in a long sum
  if (p || q || is_constant(a) || is_constant(b)) return extend_exactly(Op, a, b);
  return make_node(Op, a, b);
}

/// `Op` has two operands. It empties the handles, unless it throws.
template <operation Op, ball Ball>
ANGELIC_INLINE expression_handle<Ball> combine(expression_handle<Ball>& a,
                                               expression_handle<Ball>& b) {
  const operand<Ball> result = extend<Op>(*a, *b);
  static_cast<void>(a.take());
  static_cast<void>(b.take());
  return expression_handle<Ball>(result);
}

}  // namespace angelic::detail
