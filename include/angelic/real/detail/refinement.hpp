#pragma once

// Answers one question about a real, by one attempt after another.

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/real/detail/attempt.hpp>
#include <angelic/real/detail/expression.hpp>
#include <angelic/real/detail/schedule.hpp>
#include <angelic/real/detail/walk.hpp>

#include <concepts>
#include <cstdint>
#include <utility>

namespace angelic::detail {

/// `x` is known.
template <ball Ball>
Ball to_ball(estimate x) {
  const Ball mid = operand<Ball>(x.mid).to_ball(64);
  if (x.radius == 0) return mid;
  const dyadic radius = *split(x.radius);
  return mid.widened(word_length(radius.mantissa) + radius.exponent);
}

template <ball Ball>
lazy<enclosure<Ball>> go_on(const expression_handle<Ball>& x, const precision_schedule& so_far) {
  return then(enclose<Ball>({x}, so_far.next()), [x, so_far](const attempt<Ball>& found) {
    precision_schedule schedule = so_far;
    if (found.lost) {
      schedule.after_loss(*found.lost, found.level);
    } else if (const enclosure<Ball>& only = found.values.front();
               schedule.goal().is_met_by(only->value, found.level)) {
      return value(only);
    } else {
      schedule.after_wide(only->value, found.level);
    }
    return go_on(x, schedule);
  });
}

/// An enclosure of `x` that meets `goal`: the one that it has, or its estimate, or else a new one.
template <ball Ball>
lazy<enclosure<Ball>> approach(const expression_handle<Ball>& x, accuracy_goal goal,
                               precision_limit limit) {
  return delay([x, goal, limit] {
    if (const expression<Ball>* n = x->node()) {
      const auto [known, level] = n->known();
      if (known && goal.is_met_by(known->value, level)) return value(known);
      if (n->rough().is_known() && goal.bits() < 64) {
        Ball rough = to_ball<Ball>(n->rough());
        if (goal.is_met_by(rough, 0)) return value(make_enclosure(std::move(rough)));
      }
    }
    return go_on(x, precision_schedule(goal, limit, x->hint()));
  });
}

/// `f` of such an enclosure.
template <ball Ball, std::invocable<const Ball&> F>
auto refine(const expression_handle<Ball>& x, accuracy_goal goal, precision_limit limit, F f) {
  note_choice();
  return then(approach(x, goal, limit),
              [f = std::move(f)](const enclosure<Ball>& found) { return f(found->value); });
}

}  // namespace angelic::detail
