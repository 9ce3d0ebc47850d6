#pragma once

// Functions on balls as functions on reals.

#include <angelic/detail/prologue.hpp>

#include <angelic/real/real.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

inline constexpr const char* undefined_there = "a function may be undefined at its argument";

template <class F, class Ball, class... Balls>
concept takes_balls =
    std::is_invocable_r_v<std::optional<Ball>, const F&, const Balls&..., std::int64_t>;

/// In Arb's style: it writes to its first argument.
template <class F, class Ball, class... Balls>
concept takes_pointers = requires(const F& f, Ball result, const Balls&... xs, std::int64_t bits) {
  f(result.get(), xs.get()..., bits);
};

/// `f` in the first of these styles. The second is tried last, since it would be a hard error for
/// a generic lambda.
template <ball Ball, std::move_constructible F>
struct ball_function {
  template <std::same_as<Ball>... Balls>
  std::optional<Ball> apply(std::int64_t bits, const Balls&... xs) const {
    if constexpr (takes_balls<F, Ball, Balls...>) {
      return f(xs..., bits);
    } else {
      return Ball::of(std::cref(f), xs.get()..., bits);
    }
  }
  auto operator()(std::int64_t bits) const { return apply(bits); }
  auto operator()(const Ball& a, std::int64_t bits) const { return apply(bits, a); }
  auto operator()(const Ball& a, const Ball& b, std::int64_t bits) const {
    return apply(bits, a, b);
  }

  F f;
};

template <class F, class Ball, class... Reals>
concept ball_callable = std::move_constructible<F> &&
                        (takes_balls<F, Ball, std::conditional_t<true, Ball, Reals>...> ||
                         takes_pointers<F, Ball, std::conditional_t<true, Ball, Reals>...>);

/// A node has room for two operands, so a function of more is a source.
template <ball Ball, std::move_constructible F, std::size_t... I>
basic_real<Ball> on_many_balls(ball_function<Ball, F> f, handles<Ball> operands,
                               std::index_sequence<I...> /*unused*/) {
  const auto shared = std::make_shared<const ball_function<Ball, F>>(std::move(f));
  const auto supply = [shared, operands = std::move(operands)](demand wanted) {
    return then(enclose(operands, wanted), [shared, bits = wanted.bits()](const attempt<Ball>& in) {
      if (in.lost) return in;
      const std::int64_t level = std::min(in.level, bits);
      std::optional<Ball> found = shared->apply(bits, in.values[I]->value...);
      if (found && found->is_finite()) return attempt<Ball>{level, {make_enclosure(*found)}};
      return attempt<Ball>{.level = level, .lost = setback{.cause = undefined_there}};
    });
  };
  return make_real<basic_real<Ball>, source_node<Ball>>(std::make_shared<source<Ball>>(supply));
}

}  // namespace detail

/// The real whose enclosure is `f(balls..., bits)`, of enclosures of the arguments. `f` must
/// enclose its values on all their points, ever more tightly; where it cannot, it gives an empty
/// optional or an infinite ball. A function of Arb will do as it is: `on_balls(arb_tanh, x)`.
template <detail::ball Ball, std::convertible_to<basic_real<Ball>>... More,
          detail::ball_callable<Ball, Ball, More...> F>
basic_real<Ball> on_balls(F f, const basic_real<Ball>& x, const More&... more) {
  detail::ball_function<Ball, F> g{std::move(f)};
  if constexpr (sizeof...(More) < 2) {
    return detail::operate<Ball>(detail::undefined_there, std::move(g), x,
                                 basic_real<Ball>(more)...);
  } else {
    using detail::real_access;
    return detail::on_many_balls(std::move(g),
                                 {real_access::of(x), real_access::of(basic_real<Ball>(more))...},
                                 std::index_sequence_for<Ball, More...>());
  }
}

/// A constant: `on_balls<arb_real>(arb_const_euler)`.
template <detail::real_type Real, detail::ball_callable<typename Real::ball_type> F>
Real on_balls(F f) {
  using Ball = typename Real::ball_type;
  return detail::operate<Ball>(detail::undefined_there,
                               detail::ball_function<Ball, F>{std::move(f)});
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
