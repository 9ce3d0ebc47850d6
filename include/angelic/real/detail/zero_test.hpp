#pragma once

// What the expression of a real says about whether it is zero.
//
// Its rational parts are worked out exactly, as long as they stay short. Above them, the measures
// and the degrees of the distinct roots give a bound.

#include <angelic/digits/rational.hpp>
#include <angelic/graph/coroutine.hpp>
#include <angelic/real/detail/build.hpp>
#include <angelic/real/detail/compute.hpp>
#include <angelic/real/detail/measure.hpp>
#include <angelic/real/detail/nodes.hpp>
#include <angelic/real/detail/schedule.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

namespace angelic::detail {

struct zero_test {
  std::optional<int> sign{};       // if the whole was worked out
  std::int64_t bound = unbounded;  // otherwise, it is zero or at least 2^-bound in size
  std::int64_t nodes = 0;
  double loss = 1;  // by how many times roots of numbers near zero may multiply the bits needed
};

/// The real is defined.
template <ball Ball>
class zero_analysis {
 public:
  using node = expression<Ball>;

  explicit zero_analysis(const operand<Ball>& root) : root_(root) { reach(root); }

  /// Works for one step, and says whether there is more to do. It looks through the whole
  /// expression first, since one part that is not algebraic would make all arithmetic a waste.
  bool advance() {
    for (effort_ = 0; effort_ < step_effort && is_algebraic_; effort_ += 8) {
      if (!path_.empty()) {
        descend();
      } else if (worked_out_ < order_.size()) {
        const node* n = order_[worked_out_++];
        parts_[n] = work_out(*n);
      } else {
        return false;
      }
    }
    return is_algebraic_;
  }

  [[nodiscard]] zero_test result() {
    if (!is_algebraic_) return {};
    const part whole = part_of(root_);
    if (whole.exact) return {.sign = whole.exact->sign()};
    const double bound = whole.size.bottom + (degree_ - 1) * whole.size.top;
    if (whole.size.kind == number_class::other || !(bound <= max_accuracy)) return {};
    return {.bound = static_cast<std::int64_t>(bound), .nodes = std::ssize(order_), .loss = loss_};
  }

 private:
  /// Longer fractions take longer to reduce than balls do to prove the same.
  static constexpr std::uint32_t longest_exact = 16'384;

  struct part {
    measure size{};
    std::optional<rational> exact{};
  };

  static part exactly(rational x) {
    const measure size = measure_of(numerator(x), denominator(x));
    return {size, std::move(x)};
  }

  void reach(const operand<Ball>& x) {
    const node* n = x.node();
    if (n == nullptr || !parts_.try_emplace(n).second) return;
    if (n->op() == operation::deferred) {
      is_algebraic_ &= !static_cast<const deferred_node<Ball>*>(n)->awaited();
    } else if (n->op() == operation::source) {
      is_algebraic_ &= n->size().kind == number_class::rational;
    } else if (n->op() == operation::function) {
      is_algebraic_ &= static_cast<const function_node<Ball>*>(n)->is_root;
    }
    path_.emplace_back(n, 0);
  }

  void descend() {
    auto& [n, operands_seen] = path_.back();
    if (operands_seen < 2) return reach(n->operands()[operands_seen++]);
    order_.push_back(n);
    path_.pop_back();
  }

  part part_of(const operand<Ball>& x) {
    return x.node() != nullptr ? parts_[x.node()] : part{x.size(), to_rational(x)};
  }

  part work_out(const node& n) {
    if (n.op() == operation::source) return {n.size()};
    if (n.op() == operation::constant)
      return exactly(static_cast<const constant_node<Ball>&>(n).value);
    part a = part_of(n.operands()[0]);
    switch (n.op()) {
      case operation::deferred: return a;
      case operation::absolute: return a.exact ? exactly(abs(*a.exact)) : a;
      case operation::square_root: return root_of(n, a, 2);
      case operation::function: return root_of(n, a, n.operands()[1].as_fraction()->top);
      case operation::run:
        for (const fraction& f : static_cast<const run_node<Ball>&>(n).terms()) {
          a = combined(operation::sum, a, part_of(operand<Ball>(f)));
        }
        return a;
      default: return combined(n.op(), a, part_of(n.operands()[1]));
    }
  }

  part combined(operation op, const part& a, const part& b) {
    const std::uint32_t length = a.size.top + a.size.bottom + b.size.top + b.size.bottom;
    const bool is_short =
        std::max(a.size.kind, b.size.kind) == number_class::rational && length <= longest_exact;
    if (!a.exact || !b.exact || !is_short) return {combine_measures(op, a.size, b.size)};
    effort_ += 32 + length * length / 4096;
    return exactly(combine_rationals(op, *a.exact, *b.exact));
  }

  /// The same root of the same fraction counts once, even if it was made twice.
  part root_of(const node& n, const part& a, std::int64_t degree) {
    if (a.exact && a.exact->is_zero()) return a;
    if (const estimate x = n.operands()[0].rough(); !a.exact && (!x.is_known() || x.sign() == 0)) {
      loss_ = std::min(loss_ * static_cast<double>(degree), 1e18);
    }
    if (!a.exact || roots_.emplace(degree, *a.exact).second) degree_ *= static_cast<double>(degree);
    degree_ = std::min(degree_, 1e18);
    return {a.size.root(degree)};
  }

  operand<Ball> root_;
  std::unordered_map<const node*, part> parts_;
  std::vector<std::pair<const node*, std::size_t>> path_;
  std::vector<const node*> order_;  // each after its operands
  std::size_t worked_out_ = 0;
  std::set<std::pair<std::int64_t, rational>> roots_;
  double degree_ = 1;
  double loss_ = 1;
  bool is_algebraic_ = true;
  std::int64_t effort_ = 0;
};

/// `x` is defined.
template <ball Ball>
lazy<zero_test> test_for_zero(expression_handle<Ball> x) {
  zero_analysis<Ball> analysis(*x);
  for (;;) {
    if (!analysis.advance()) co_return analysis.result();
    co_await yield();
  }
}

}  // namespace angelic::detail
