#pragma once

// Reals from functions of a precision. Each function is called as one step, at rising precisions,
// perhaps from several threads at once. It may return its result or a `lazy` of it.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/rational.hpp>
#include <angelic/graph/cases.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>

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

/// The real whose enclosure at a precision is `convert(f(bits), bits, limit)`.
template <real_type Real, precision_function F, std::copy_constructible Convert>
Real supplied_by(F f, Convert convert) {
  using Ball = typename Real::ball_type;
  return real_access::make<Real, source_node<Ball>>(
      [f = std::make_shared<const F>(std::move(f)), convert](std::int64_t bits,
                                                             precision_limit limit) -> lazy<Ball> {
        return then(delay([f, bits] { return (*f)(bits); }),
                    [=](const supplied_t<F>& found) { return convert(found, bits, limit); });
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
      std::move(f), [](const detail::supplied_t<F>& found, std::int64_t bits, precision_limit) {
        if constexpr (std::same_as<detail::supplied_t<F>, interval>) {
          return detail::enclose_interval<typename Real::ball_type>(found, bits);
        } else {
          return found;
        }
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
  return detail::supplied_by<Real>(std::move(f), [](const detail::supplied_t<F>& found,
                                                    std::int64_t bits, precision_limit) {
    return detail::enclose_rational<typename Real::ball_type>(static_cast<rational>(found), bits)
        .widened(-bits);
  });
}

/// The limit of a sequence of reals in which `term(n)` is at most 2^-n from it.
template <detail::precision_function F>
  requires detail::real_type<detail::supplied_t<F>>
detail::supplied_t<F> limit(F term) {
  using Real = detail::supplied_t<F>;
  return detail::supplied_by<Real>(
      std::move(term), [](const Real& x, std::int64_t bits, precision_limit most) {
        // Insisting on all the bits would raise the precision at each level of nested limits.
        return detail::refine(
            detail::real_access::of(x), {.absolute = bits / 2}, most,
            [bits](const typename Real::ball_type& found) { return found.widened(-bits); }, bits);
      });
}

/// The same number on another back end.
template <detail::real_type Real = real, detail::ball Ball>
Real to_real(const basic_real<Ball>& x) {
  if constexpr (std::same_as<Real, basic_real<Ball>>) {
    return x;
  } else {
    return detail::real_access::make<Real, detail::source_node<typename Real::ball_type>>(
        [x](std::int64_t bits, precision_limit most) {
          return then(to_interval(x, bits, most), [bits](const interval& found) {
            return detail::enclose_interval<typename Real::ball_type>(found, bits);
          });
        });
  }
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
