#pragma once

// One attempt to enclose some reals, in short steps of the graph.

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/real/detail/agenda.hpp>
#include <angelic/real/detail/attempt.hpp>
#include <angelic/real/detail/compute.hpp>
#include <angelic/real/detail/nodes.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Its steps form a chain of tail calls, so only one runs at a time. Other walks may pass through
/// the same nodes meanwhile.
template <ball Ball>
class walk : public std::enable_shared_from_this<walk<Ball>> {
 public:
  using node = expression<Ball>;
  using result = lazy<attempt<Ball>>;

  walk(handles<Ball> roots, demand wanted)
      : roots_(std::move(roots)), wanted_(wanted), bits_(wanted.bits()), level_(bits_) {}

  result next_step() {
    return delay([self = this->shared_from_this()] { return self->step(); });
  }

 private:
  /// An operand's enclosure.
  struct input {
    const Ball& operator*() const noexcept { return shared ? shared->value : *own; }
    enclosure<Ball> shared{};
    std::optional<Ball> own{};
  };

  /// A step that runs out of memory is repeated. All progress is in the nodes, so it starts afresh.
  result step() {
    try {
      return advance();
    } catch (...) {
      agenda_.reset();
      throw;
    }
  }

  result advance() {
    if (!agenda_) {
      agenda_.emplace(wanted_.accuracy);
      inside_.clear();
      asked_.reset();
      for (const expression_handle<Ball>& root : roots_) agenda_->add(root->node());
    }
    for (effort_ = 0; effort_ < step_effort; ++effort_) {
      if (lost_) return value(attempt<Ball>{.level = level_, .lost = lost_});
      if (agenda_->must_search()) {
        effort_ += agenda_->search();
      } else if (node* n = agenda_->next(); n == nullptr) {
        return finish();
      } else if (n->level() >= wanted_.accuracy) {
        if (!inside_.empty() && inside_.back() == n) inside_.pop_back();
        asked_.reset();
        agenda_->remove_next();
        ++done_;
      } else if (std::optional<result> wait = visit(*n)) {
        return *std::move(wait);
      }
    }
    return next_step();
  }

  /// Returns the rest of the walk if that has to wait.
  std::optional<result> visit(node& n) {
    if (n.op() == operation::source) return ask(static_cast<source_node<Ball>&>(n));
    if (n.op() == operation::deferred) return follow(static_cast<deferred_node<Ball>&>(n));
    work_out(n);
    return std::nullopt;
  }

  template <class T>
  result after(lazy<T> awaited) {
    return then(std::move(awaited), [self = this->shared_from_this()] { return self->step(); });
  }

  std::optional<result> ask(source_node<Ball>& n) {
    if (!asked_) {
      asked_ =
          n.origin->request(std::max(wanted_.accuracy, wanted_.bridge_accuracy), wanted_.limit);
    }
    const auto answer = peek(*asked_);
    if (!answer) return after(*asked_);
    const attempt<Ball>& found = answer->value();
    level_ = std::min(level_, found.level);
    if (found.lost) {
      lose(*found.lost);
    } else if (const enclosure<Ball>& x = found.values[n.index]; is_in_range(x->value)) {
      n.raise(found.level, x);
      n.origin->close_requests(*asked_, found);
    }
    return std::nullopt;
  }

  std::optional<result> follow(deferred_node<Ball>& n) {
    if (const auto awaited = n.awaited()) {
      const auto arrived = peek(*awaited);
      if (!arrived) return after(*awaited);
      n.receive(arrived->value());
    }
    node* const inner = n.operands()[0].node();
    if (inner == nullptr || inner->level() >= wanted_.accuracy) {
      work_out(n);
      return std::nullopt;
    }
    // Brent's cycle test. A deferred real can be made to contain itself.
    if (!inside_.empty() && inside_[std::bit_floor(inside_.size()) - 1] == &n) {
      throw undefined("undefined: a value depends on itself");
    }
    inside_.push_back(&n);
    agenda_->add(inner);
    return std::nullopt;
  }

  input read(const operand<Ball>& x) {
    if (x.node() == nullptr) return {.own = x.to_ball(bits_)};
    auto [found, level] = x.node()->known();
    level_ = std::min(level_, level);
    return {.shared = std::move(found)};
  }

  void work_out(node& n) {
    const std::optional<fraction> factor = factor_of(n);
    const input a = read(n.operands()[0]);
    const input b = read(factor ? operand<Ball>() : n.operands()[1]);
    // If an operand has let its enclosure go, another walk has computed this node meanwhile.
    if (n.level() >= wanted_.accuracy) return;
    effort_ += effort_of(n.op(), bits_);
    std::optional<Ball> found =
        factor ? times_fraction(*a, *factor, bits_) : compute(n, *a, *b, bits_);
    if (!found || !found->is_finite()) return lose({.cause = obstacle_of(n)});
    if (!is_in_range(*found)) return;

    const std::int64_t magnitude = found->magnitude();
    if (n.size().proves_zero(magnitude)) {
      found = Ball(std::int64_t{0});
    } else if (magnitude < -max_exponent && magnitude != no_exponent) {
      found = Ball(std::int64_t{0}).widened(-max_exponent);
    }
    n.raise(level_, make_enclosure(*std::move(found)));
  }

  /// If not, the attempt is lost.
  bool is_in_range(const Ball& x) {
    if (x.magnitude() <= max_exponent) return true;
    if (x.sign() != 0 && accuracy(x) > 2) throw_overflow();
    lose({.cause = x.is_finite() ? loses_too_much : "a function gives no finite enclosure"});
    return false;
  }

  void lose(setback within) noexcept {
    lost_ = {done_ + within.done, agenda_->size() + within.left, within.cause};
  }

  /// The level is that of the roots, which earlier walks may have taken further.
  result finish() {
    attempt<Ball> found{.level = roots_.empty() ? bits_ : max_word};
    for (const expression_handle<Ball>& root : roots_) {
      auto [x, level] = root->node() != nullptr
                            ? root->node()->known()
                            : typename node::reading{make_enclosure(root->to_ball(bits_)), bits_};
      found.values.push_back(std::move(x));
      found.level = std::min(found.level, level);
    }
    return value(std::move(found));
  }

  const handles<Ball> roots_;
  const demand wanted_;
  const std::int64_t bits_;
  std::int64_t level_;  // the least of `bits_` and of the levels that have been read
  std::optional<agenda<Ball>> agenda_;
  std::vector<node*> inside_;    // deferred nodes whose operands are being computed
  std::optional<result> asked_;  // of the source that is next
  std::optional<setback> lost_;
  std::int64_t done_ = 0;
  std::int64_t effort_ = 0;  // of this step
};

template <ball Ball>
lazy<attempt<Ball>> enclose(handles<Ball> roots, demand wanted) {
  return std::make_shared<walk<Ball>>(std::move(roots), wanted)->next_step();
}

}  // namespace angelic::detail
