#pragma once

// The enclosure of one node, from those of its operands.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/expression.hpp>
#include <angelic/real/detail/fraction_sum.hpp>
#include <angelic/real/detail/nodes.hpp>

#include <cstdint>
#include <optional>
#include <stdexcept>

namespace angelic::detail {

/// a·f. A word is quicker to multiply and divide by than the long expansion of a fraction.
template <ball Ball>
Ball times_fraction(const Ball& a, fraction f, std::int64_t bits) {
  bits = useful_bits(a, a, bits);
  if (f.top == 1) return a.over(Ball(f.bottom), bits);
  const Ball multiple = a.times(Ball(f.top), bits);
  return multiple.over(Ball(f.bottom), bits);
}

/// The fraction that `n` multiplies its first operand by, if that is what it does, and if the
/// fraction is not dyadic.
template <ball Ball>
std::optional<fraction> factor_of(const expression<Ball>& n) noexcept {
  const auto f = n.op() == operation::product ? n.operands()[1].as_fraction() : std::nullopt;
  return f && (f->bottom & (f->bottom - 1)) != 0 ? f : std::nullopt;
}

/// Empty if the operands are too wide to show that the result exists. Throws if it does not.
template <ball Ball>
std::optional<Ball> compute(const expression<Ball>& n, const Ball& a, const Ball& b,
                            std::int64_t bits) {
  switch (n.op()) {
    case operation::sum: return a.plus(b, bits);
    case operation::difference: return a.minus(b, bits);
    case operation::product: return a.times(b, useful_bits(a, b, bits));
    case operation::quotient:
      if (b.sign() != 0) return a.over(b, useful_bits(a, b, bits));
      if (is_zero(b)) throw std::domain_error("division by zero");
      return std::nullopt;
    case operation::minimum: return extreme(-1, a, b, bits);
    case operation::maximum: return extreme(1, a, b, bits);
    case operation::absolute: return a.absolute();
    case operation::square_root:
      if (a.sign() < 0) throw std::domain_error("the square root of a negative number");
      return a.root(useful_bits(a, a, bits));
    case operation::constant:
      return enclose_rational<Ball>(static_cast<const constant_node<Ball>&>(n).value, bits);
    case operation::run:
      return a.plus(enclose_sum<Ball>(static_cast<const run_node<Ball>&>(n).terms(), bits), bits);
    case operation::function: return static_cast<const function_node<Ball>&>(n).compute(a, b, bits);
    default: return a;
  }
}

/// What it means if `compute` finds nothing at any precision.
template <ball Ball>
const char* obstacle_of(const expression<Ball>& n) noexcept {
  if (n.op() == operation::function) return static_cast<const function_node<Ball>&>(n).cause;
  return "a divisor may be exactly zero";
}

/// How long a step should be, in units of about 20 ns. One operation is never split.
inline constexpr std::int64_t step_effort = 2048;

/// About how long an operation takes, in the same units.
inline std::int64_t effort_of(operation op, std::int64_t bits) noexcept {
  const std::int64_t words = bits / 64;
  std::int64_t products = 0;
  if (op == operation::product) products = 1;
  if (op == operation::quotient || op == operation::square_root || op == operation::constant) {
    products = 3;
  }
  if (op == operation::function) products = 24;
  if (op == operation::run) return 64 * (words + 2);
  return 6 + words / 4 + products * (2 + words * words / 32);
}

}  // namespace angelic::detail
