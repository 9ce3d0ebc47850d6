#pragma once

// The sign of a real: from its estimate, from balls, or in the end from its expression.

#include <angelic/graph/cases.hpp>
#include <angelic/real/detail/refinement.hpp>
#include <angelic/real/detail/zero_test.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>

namespace angelic::detail {

/// Stands for the sign of a real that is nearer to zero than the caller has patience for.
inline constexpr int unknown_sign = 2;

/// The sign of a - b, if that is plain without a step.
template <ball Ball>
ANGELIC_INLINE std::optional<int> plain_order(const operand<Ball>& a,
                                              const operand<Ball>& b) noexcept {
  const estimate x = a.rough();
  const estimate y = b.rough();
  if (const int side = x.is_known() && y.is_known() ? x.minus(y).sign() : 0; side != 0) return side;
  if (a == b && (a.node() == nullptr || x.is_known())) return 0;
  const auto p = a.as_fraction();
  const auto q = b.as_fraction();
  const auto gap = p && q ? combine_fractions(operation::difference, *p, *q) : std::nullopt;
  return gap ? std::optional(gap->top > 0 ? 1 : -1) : std::nullopt;
}

/// The sign of `x`; or `otherwise`, once it is known to be less than 2^-bound in size.
template <ball Ball>
lazy<int> sign_within(const expression_handle<Ball>& x, std::int64_t bound, int otherwise,
                      precision_limit limit) {
  return refine(x, {.absolute = bound + 2, .relative = -unbounded}, limit, [=](const Ball& found) {
    return found.sign() != 0 || is_zero(found) ? found.sign() : otherwise;
  });
}

/// Where there is no bound within the limit, it gives `unknown_sign` at 2^-patience.
template <ball Ball>
lazy<int> find_sign(const expression_handle<Ball>& x, precision_limit limit,
                    std::int64_t patience) {
  const expression<Ball>* n = x->node();
  if (n != nullptr && n->op() == operation::difference && n->operands()[0] == n->operands()[1]) {
    return refine(x, {.absolute = -unbounded}, limit, [](const Ball&) { return 0; });
  }
  // Most numbers show their sign long before this, and their expressions are never looked at.
  const std::int64_t suspicious =
      x->hint() + std::clamp<std::int64_t>(limit.extra_bits / 8, 0, 1024);
  return then(sign_within(x, suspicious, unknown_sign, limit), [=](int seen) {
    if (seen != unknown_sign) return value(seen);
    return then(test_for_zero(x), [=](const zero_test& test) {
      if (test.sign) return value(*test.sign);
      const bool is_in_reach =
          test.bound <= std::max<std::int64_t>(limit.extra_bits, 0) + x->hint();
      return sign_within(x, is_in_reach ? test.bound : patience, is_in_reach ? 0 : unknown_sign,
                         limit);
    });
  });
}

/// The sign of `x`, which is defined, if that is cheap to prove even at zero. Otherwise
/// `unknown_sign`.
template <ball Ball>
lazy<int> cheap_sign(const expression_handle<Ball>& x, precision_limit limit) {
  return then(test_for_zero(x), [=](const zero_test& test) {
    constexpr std::int64_t cheap = std::int64_t{1} << 25;
    if (test.sign) return value(*test.sign);
    const std::int64_t most_bits = std::min(limit.extra_bits / 2, cheap / (test.nodes + 1));
    const bool is_cheap =
        static_cast<double>(test.bound) * test.loss <= static_cast<double>(most_bits);
    return is_cheap ? sign_within(x, test.bound, 0, limit) : value(unknown_sign);
  });
}

}  // namespace angelic::detail
