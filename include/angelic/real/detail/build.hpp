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

/// The estimate and the measure of a result. An operand that `op` does not have is zero.
template <ball Ball>
ANGELIC_INLINE std::pair<estimate, measure> describe(operation op, const operand<Ball>& a,
                                                     const operand<Ball>& b) noexcept {
  const estimate x = a.rough();
  const estimate y = b.rough();
  const measure m = a.size();
  const measure n = b.size();
  const auto if_known = [&](estimate z) { return x.is_known() && y.is_known() ? z : estimate(); };
  switch (op) {
    case operation::sum: return {if_known(x.plus(y)), m.plus(n)};
    case operation::difference: return {if_known(x.minus(y)), m.plus(n)};
    case operation::product: return {if_known(x.times(y)), m.times(n)};
    case operation::quotient: return {if_known(x.over(y)), m.over(n)};
    case operation::minimum: return {if_known(x.extreme(-1, y)), m.either(n)};
    case operation::maximum: return {if_known(x.extreme(1, y)), m.either(n)};
    case operation::absolute: return {{std::abs(x.mid), x.radius}, m};
    default: return {x.root(), m.root(2)};
  }
}

/// Takes the handles, unless it throws.
template <ball Ball>
ANGELIC_INLINE expression_handle<Ball> make_node(operation op, expression_handle<Ball>& a,
                                                 expression_handle<Ball>& b) {
  const auto [rough, size] = describe(op, *a, *b);
  return expression_handle<Ball>(
      operand<Ball>(new expression<Ball>(op, a.take(), b.take(), rough, size)));
}

template <ball Ball>
ANGELIC_NOINLINE expression_handle<Ball> in_a_node(operand<Ball> number) {
  expression_handle<Ball> zero;
  expression_handle<Ball> x(number);
  return make_node(operation::sum, zero, x);
}

/// Inside a bridge, a number that may be a tolerance gets a node, which can carry the hint.
template <ball Ball>
ANGELIC_INLINE expression_handle<Ball> from_fraction(fraction x) {
  if (x.bottom != 1 && current_setting.hint != 0) [[unlikely]]
    return in_a_node(operand<Ball>(x));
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
    return in_a_node(operand<Ball>(x));
  return expression_handle<Ball>(operand<Ball>(x));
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
  return expression_handle<Ball>::template make<constant_node<Ball>>(
      x, estimate_of(top, bottom),
      measure::of(bit_length(top), bit_length(bottom - 1), number_class::rational));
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
  const rational x = to_rational(a);
  const rational y = to_rational(b);
  switch (op) {
    case operation::sum: return from_rational<Ball>(x + y);
    case operation::difference: return from_rational<Ball>(x - y);
    case operation::product: return from_rational<Ball>(x * y);
    case operation::quotient:
      return y.is_zero() ? std::nullopt : std::optional(from_rational<Ball>(x / y));
    default: return from_rational<Ball>((x > y) == (op == operation::maximum) ? x : y);
  }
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

/// The same with a fraction second, which leaves only sums and products to treat specially.
template <ball Ball>
ANGELIC_INLINE expression_handle<Ball> combine_with(operation op, expression_handle<Ball>& a,
                                                    fraction f) {
  if (op == operation::difference) {
    op = operation::sum;
    f.top = -f.top;
  } else if (op == operation::quotient && f.top != 0) {
    op = operation::product;
    f = reciprocal(f);
  }
  if (op == operation::sum) {
    if (add_to_run(*a, f)) return std::move(a);
    if (is_growing_sum(*a)) {
      auto run = expression_handle<Ball>::template make<run_node<Ball>>(a);
      add_to_run(*run, f);
      return run;
    }
  }
  expression_handle<Ball> b{operand<Ball>(f)};
  return make_node(op, a, b);
}

/// `Op` has two operands. It takes what it needs of the handles, unless it throws.
template <operation Op, ball Ball>
ANGELIC_NOINLINE expression_handle<Ball> extend(expression_handle<Ball>& a,
                                                expression_handle<Ball>& b) {
  if (is_constant(*a) || is_constant(*b)) [[unlikely]] {
    if (auto exact = combine_constants(Op, *a, *b)) return *std::move(exact);
  }
  constexpr bool commutes = Op == operation::sum || Op == operation::product;
  const bool swaps = commutes && !b->as_fraction();
  if (const auto f = (swaps ? a : b)->as_fraction()) return combine_with(Op, swaps ? b : a, *f);
  return make_node(Op, a, b);
}

/// Likewise.
template <operation Op, ball Ball>
ANGELIC_INLINE expression_handle<Ball> combine(expression_handle<Ball>& a,
                                               expression_handle<Ball>& b) {
  if (const auto x = a->as_fraction(), y = b->as_fraction(); x && y) {
    if (const auto exact = combine_fractions(Op, *x, *y)) return from_fraction<Ball>(*exact);
  }
  return extend<Op>(a, b);
}

}  // namespace angelic::detail
