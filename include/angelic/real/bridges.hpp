#pragma once

// Reals from functions of a precision. Each function is called as one step, at rising precisions,
// perhaps from several threads at once. It may return its result or a `lazy` of it.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/rational.hpp>
#include <angelic/graph/cases.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

template <class F>
concept precision_function = std::move_constructible<F> && std::invocable<const F&, std::int64_t>;

template <precision_function F>
using supplied_t = result_t<const F&, std::int64_t>;

/// `f(arguments...)`, as one step that is to give so much accuracy.
template <class F, std::copy_constructible... Arguments>
  requires std::invocable<const F&, const Arguments&...>
auto call_for(std::int64_t accuracy, std::shared_ptr<const F> f, Arguments... arguments) {
  return delay([accuracy, f = std::move(f), arguments...] {
    const setting_scope inside({.hint = accuracy});
    return (*f)(arguments...);
  });
}

/// The real whose enclosure is `supply(level, limit)`, a lazy ball. The level is the accuracy that
/// is needed, or if `is_generous`, a little more.
template <real_type Real, std::copy_constructible Supply>
Real supplied_by(bool is_generous, Supply supply) {
  using Ball = typename Real::ball_type;
  note_choice();
  return make_real<Real, source_node<Ball>>(
      std::make_shared<source<Ball>>([is_generous, supply = std::move(supply)](demand wanted) {
        const std::int64_t level =
            is_generous ? round_up(wanted.accuracy + guard_bits, 64) : wanted.accuracy;
        return then(supply(level, wanted.limit), [level](const Ball& found) {
          return attempt<Ball>{level, {make_enclosure(found)}};
        });
      }));
}

/// An enclosure of `x` at that level, even if it has lost some bits: insisting on them all would
/// raise the precision at each level of a nest.
template <ball Ball, std::invocable<const Ball&> F>
auto at_level(const basic_real<Ball>& x, std::int64_t level, std::int64_t least_accuracy,
              precision_limit limit, F f) {
  return refine(real_access::of(x),
                {.absolute = std::max(level / 2, least_accuracy), .level = level}, limit, f);
}

/// The limit's enclosure, from its term `n`.
template <ball Ball>
lazy<Ball> around_term(lazy<basic_real<Ball>> term, std::int64_t n, precision_limit limit) {
  return then(std::move(term), [n, limit](const basic_real<Ball>& x) {
    return at_level(x, n, 0, limit, [n](const Ball& found) { return found.widened(-n); });
  });
}

}  // namespace detail

/// The number that lies in every `f(bits)`, an `interval` or, for an `arb_real`, an `arb_ball`.
/// Their widths must tend to zero, at any rate; about 2^-bits is best.
template <detail::real_type Real = real, detail::precision_function F>
  requires std::same_as<detail::supplied_t<F>, interval> ||
           std::same_as<detail::supplied_t<F>, typename Real::ball_type>
Real from_enclosures(F f) {
  return detail::supplied_by<Real>(
      true, [f = std::make_shared<const F>(std::move(f))](std::int64_t bits, precision_limit) {
        return then(detail::call_for(bits, f, bits), [bits](const detail::supplied_t<F>& found) {
          if constexpr (std::same_as<detail::supplied_t<F>, interval>) {
            return detail::enclose_interval<typename Real::ball_type>(found, bits);
          } else {
            return static_cast<void>(bits), found;
          }
        });
      });
}

/// The number that is at most 2^-bits from every `f(bits)`, which is anything that converts exactly
/// to a `rational`.
template <detail::real_type Real = real, detail::precision_function F>
  requires std::constructible_from<rational, const detail::supplied_t<F>&>
Real from_approximations(F f) {
  static_assert(!boost::multiprecision::is_number_expression<detail::supplied_t<F>>::value,
                "angelic: the function returns a Boost expression template, which would dangle. "
                "Give it a return type.");
  return detail::supplied_by<Real>(
      false, [f = std::make_shared<const F>(std::move(f))](std::int64_t bits, precision_limit) {
        return then(detail::call_for(bits, f, bits), [bits](const detail::supplied_t<F>& found) {
          return detail::enclose_absolutely<typename Real::ball_type>(static_cast<rational>(found),
                                                                      bits + detail::guard_bits)
              .widened(-bits);
        });
      });
}

/// The limit of a sequence of reals in which `term(n)` is at most 2^-n from it. A question that
/// needs k bits of the limit asks for about term k.
template <detail::precision_function F>
  requires detail::real_type<detail::supplied_t<F>>
detail::supplied_t<F> limit(F term) {
  return detail::supplied_by<detail::supplied_t<F>>(
      false,
      [term = std::make_shared<const F>(std::move(term))](std::int64_t n, precision_limit most) {
        return detail::around_term(detail::call_for(n, term, n), n, most);
      });
}

/// F(x), where `term(n, y)` is at most 2^-n from F(y), and |F(y) - F(x)| ≤ slope·|y - x|, for each
/// `y` within 1/1000 of `x`. The terms get exact numbers, so however they are computed, an error in
/// `x` grows only by the slope.
template <detail::ball Ball, std::move_constructible F>
  requires std::same_as<detail::result_t<const F&, std::int64_t, const basic_real<Ball>&>,
                        basic_real<Ball>>
basic_real<Ball> lipschitz_limit(F term, const basic_real<Ball>& x,
                                 const std::type_identity_t<basic_real<Ball>>& slope) {
  const auto exact = [](const Ball& y) {
    return detail::operate<Ball>(detail::loses_too_much, [y](std::int64_t) { return y; });
  };
  const auto shared = std::make_shared<const F>(std::move(term));
  return detail::supplied_by<basic_real<Ball>>(false, [=](std::int64_t n, precision_limit most) {
    return detail::at_level(x, n, 10, most, [=](const Ball& y) {
      // A later term, so that the errors of a few hundred in a nest do not add up to much.
      const std::int64_t later = n + 8;
      const auto found = detail::around_term(
          detail::call_for(later, shared, later, exact(y.midpoint())), later, most);
      return detail::refine(detail::real_access::of(slope), {.absolute = 20}, most,
                            [found, y, later](const Ball& factor) {
                              const Ball drift = y.radius().times(factor, 64).around_zero();
                              return then(found, [drift, later](const Ball& z) {
                                return z.plus(drift, std::max<std::int64_t>(z.magnitude(), 0) +
                                                         later + detail::guard_bits);
                              });
                            });
    });
  });
}

/// The same number on another back end.
template <detail::real_type Real = real, detail::ball Ball>
Real to_real(const basic_real<Ball>& x) {
  if constexpr (std::same_as<Real, basic_real<Ball>>) {
    return x;
  } else {
    return detail::supplied_by<Real>(false, [x](std::int64_t level, precision_limit most) {
      return detail::at_level(x, level, 0, most, [level](const Ball& found) {
        return detail::convert_ball<typename Real::ball_type>(found, detail::demand{level}.bits());
      });
    });
  }
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
