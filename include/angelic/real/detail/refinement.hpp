#pragma once

// Answers one question about an expression, in short steps of the graph.

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/real/detail/expression.hpp>
#include <angelic/real/detail/nodes.hpp>
#include <angelic/real/detail/schedule.hpp>

#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Walks the expression at one working precision after another. Its steps form a chain of tail
/// calls, so only one runs at a time, and one that runs out of memory can be repeated.
template <ball Ball>
class refinement : public std::enable_shared_from_this<refinement<Ball>> {
 public:
  using node = expression<Ball>;
  using enclosure = typename node::enclosure;

  refinement(const expression_handle<Ball>& root, accuracy_goal goal, precision_limit limit,
             std::int64_t first_bits)
      : root_(root), goal_(goal), limit_(limit), schedule_(goal, limit, first_bits) {}

  static lazy<enclosure> start(const expression_handle<Ball>& root, accuracy_goal goal,
                               precision_limit limit, std::int64_t first_bits);

 private:
  /// In units of about 20 ns. One operation is never split, so a step may take longer.
  static constexpr std::int64_t step_effort = 2048;

  lazy<enclosure> next_step() {
    return delay([self = this->shared_from_this()] { return self->step(); });
  }

  lazy<enclosure> step() {
    if (path_.empty()) {
      const std::int64_t level = root_->level();
      const enclosure found = root_->known();
      if (found && goal_.is_met_by(*found)) return value(found);
      if (level >= schedule_.bits()) schedule_.after_wide(*found, level);
      path_.push_back(root_.get());
    }
    const std::int64_t bits = schedule_.bits();
    for (std::int64_t effort = 0; effort < step_effort && !path_.empty(); ++effort) {
      node* n = path_.back();
      if (n->level() >= bits) {
        path_.pop_back();
      } else if (node* operand = lagging_operand(n, bits)) {
        descend(operand);
      } else if (n->kind() == expression_kind::source) {
        return ask(static_cast<source_node<Ball>*>(n), bits);
      } else if (n->kind() != expression_kind::deferred) {
        effort += compute(n, bits);
      } else if (auto awaited = static_cast<deferred_node<Ball>*>(n)->awaited()) {
        return then(std::move(*awaited), [self = this->shared_from_this(), n](const auto& arrived) {
          static_cast<deferred_node<Ball>*>(n)->receive(arrived);
          return self->next_step();
        });
      } else if (n->operand(0)->level() >= bits) {
        if (enclosure same = n->operand(0)->known()) n->raise(bits, std::move(same));
      }
    }
    return next_step();
  }

  /// The deeper one first, so that few enclosures wait for their partners.
  static node* lagging_operand(const node* n, std::int64_t bits) noexcept {
    node* deepest = nullptr;
    for (int i = 0; i < 2; ++i) {
      node* operand = n->operand(i);
      if (operand == nullptr || operand->level() >= bits) continue;
      if (deepest == nullptr || operand->depth() > deepest->depth()) deepest = operand;
    }
    return deepest;
  }

  /// Brent's cycle test. A deferred real can be made to contain itself.
  void descend(node* operand) {
    if (path_[std::bit_floor(path_.size()) - 1] == operand) {
      throw undefined("undefined: a value depends on itself");
    }
    path_.push_back(operand);
  }

  lazy<enclosure> ask(source_node<Ball>* n, std::int64_t bits) {
    return then(n->request(bits, limit_), [self = this->shared_from_this(), n](const Ball& found) {
      lazy<enclosure> rest = self->next_step();
      self->record(n, found);
      n->close_requests();
      return rest;
    });
  }

  /// Returns the effort.
  std::int64_t compute(node* n, std::int64_t bits) {
    const std::int64_t words = bits / 64;
    expense cost = expense::linear;
    if (n->kind() == expression_kind::fraction) {
      record(n, static_cast<fraction_node<Ball>*>(n)->compute(bits));
    } else {
      const auto* operation = static_cast<operation_node<Ball>*>(n);
      const enclosure a = n->operand(0) != nullptr ? n->operand(0)->known() : nullptr;
      const enclosure b = n->operand(1) != nullptr ? n->operand(1)->known() : nullptr;
      // If an operand has let its enclosure go, another walk has computed this node meanwhile.
      if (n->level() >= bits) return 0;
      record(n, operation->compute(a.get(), b.get(), bits));
      cost = operation->cost;
    }
    return 6 + words / 4 + static_cast<std::int64_t>(cost) * (2 + words * words / 32);
  }

  /// Gives `n` its enclosure, or abandons the attempt if that says nothing.
  void record(node* n, std::optional<Ball> found) {
    const std::int64_t magnitude = found ? found->magnitude() : unbounded;
    if (magnitude > max_exponent) {
      if (found && found->sign() != 0 && accuracy(*found) > 2) throw_overflow();
      const std::int64_t below = n->operand(0) != nullptr ? n->operand(0)->depth() : 0;
      schedule_.after_loss(std::max<std::int64_t>(n->depth(), below), std::ssize(path_));
      path_.clear();
      return;
    }
    if (magnitude < -max_exponent && magnitude != no_exponent) {
      found = Ball(std::int64_t{0}).widened(-max_exponent);
    }
    n->raise(schedule_.bits(), std::make_shared<const Ball>(std::move(*found)));
  }

  expression_handle<Ball> root_;
  accuracy_goal goal_;
  precision_limit limit_;
  precision_schedule schedule_;
  std::vector<node*> path_;  // from the root, which keeps them alive; empty between attempts
};

// Outside the class, so that an `extern template` keeps all the rest from being instantiated.
template <ball Ball>
auto refinement<Ball>::start(const expression_handle<Ball>& root, accuracy_goal goal,
                             precision_limit limit, std::int64_t first_bits) -> lazy<enclosure> {
  return std::make_shared<refinement>(root, goal, limit, first_bits)->next_step();
}

/// `f` of an enclosure of `x` that meets `goal`.
template <ball Ball, std::invocable<const Ball&> F>
auto refine(const expression_handle<Ball>& x, accuracy_goal goal, precision_limit limit, F f,
            std::int64_t first_bits = 0) {
  return then(refinement<Ball>::start(x, goal, limit, first_bits),
              [f = std::move(f)](const std::shared_ptr<const Ball>& found) { return f(*found); });
}

}  // namespace angelic::detail
