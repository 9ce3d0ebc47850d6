#pragma once

// The nodes that hold more than their operands.

#include <angelic/graph/lazy.hpp>
#include <angelic/real/detail/attempt.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/expression.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace angelic::detail {

/// A function on balls, of up to two operands.
template <ball Ball>
class function_node : public extended_expression<Ball> {
 public:
  using handle = expression_handle<Ball>;

  /// Only a root has a measure.
  function_node(const char* why, std::optional<measure> size, handle& a, handle& b) noexcept
      : extended_expression<Ball>(operation::function, a.take(), b.take(), {},
                                  size.value_or(measure())),
        cause(why),
        is_root(size.has_value()) {}

  /// Empty if the operands are too wide to show that the result exists. Throws if it does not.
  [[nodiscard]] virtual std::optional<Ball> compute(const Ball& a, const Ball& b,
                                                    std::int64_t bits) const = 0;

  /// What it means if the result is empty at every precision.
  const char* const cause;

  /// If so, the second operand is the degree.
  const bool is_root;
};

/// `F` takes `Arity` enclosures, and then the precision.
template <ball Ball, std::size_t Arity, std::move_constructible F>
class function_node_for final : public function_node<Ball> {
 public:
  using handle = expression_handle<Ball>;

  function_node_for(F f, const char* why, std::optional<measure> size, handle a = {}, handle b = {})
      : function_node<Ball>(why, size, a, b), f_(std::move(f)) {}

  [[nodiscard]] std::optional<Ball> compute([[maybe_unused]] const Ball& a,
                                            [[maybe_unused]] const Ball& b,
                                            std::int64_t bits) const override {
    if constexpr (Arity == 2) {
      return f_(a, b, bits);
    } else if constexpr (Arity == 1) {
      return f_(a, bits);
    } else {
      return f_(bits);
    }
  }

 private:
  ANGELIC_NO_UNIQUE_ADDRESS F f_;
};

/// A fraction that does not fit machine words.
template <ball Ball>
struct constant_node final : extended_expression<Ball> {
  constant_node(rational x, estimate rough, measure size) noexcept
      : extended_expression<Ball>(operation::constant, {}, {}, rough, size), value(std::move(x)) {}

  const rational value;
};

/// Its operand plus a run of fractions. A long sum then takes two words for each term.
template <ball Ball>
class run_node final : public extended_expression<Ball> {
 public:
  /// Takes over a handle to `before`, unless it throws.
  run_node(operand<Ball> before, fraction first) : run_node(before, first, {first}) {}

  [[nodiscard]] std::span<const fraction> terms() const noexcept { return terms_; }

  /// For the holder of a handle. Says whether there was room, and nobody else could notice.
  ANGELIC_INLINE bool try_add(fraction f) {
    if (terms_.size() == longest || !this->is_new_and_unshared()) return false;
    terms_.push_back(f);
    allow_for(f);
    return true;
  }

 private:
  static constexpr std::size_t longest = 256;

  run_node(operand<Ball> before, fraction first, std::vector<fraction> terms) noexcept
      : extended_expression<Ball>(operation::run, before, {}, before.rough(), before.size()),
        terms_(std::move(terms)) {
    allow_for(first);
  }

  ANGELIC_INLINE void allow_for(fraction f) noexcept {
    const estimate before = this->rough();
    this->describe(before.is_known() ? before.plus(estimate::of(f)) : before,
                   this->size().plus(measure::of(f)));
  }

  std::vector<fraction> terms_;
};

/// Enclosures of one or more reals, which take steps of the graph.
template <ball Ball>
class source {
 public:
  /// It must only build the lazy value.
  using supplier = std::function<lazy<attempt<Ball>>(demand)>;

  explicit source(supplier supply) noexcept : supply_(std::move(supply)) {}

  /// Rival questions share a request. Otherwise nested races would double the work at each level.
  lazy<attempt<Ball>> request(std::int64_t accuracy, precision_limit limit) {
    const std::pair key(accuracy, limit.extra_bits);
    const std::lock_guard lock(mutex_);
    if (best_ && best_->first >= accuracy) return best_->second;
    const auto found = open_.find(key);
    if (found != open_.end()) return found->second;
    return open_.emplace(key, supply_({.accuracy = accuracy, .limit = limit})).first->second;
  }

  /// Forgets the requests that this answer has overtaken. It is kept if it serves other nodes too.
  void close_requests(const lazy<attempt<Ball>>& answer, const attempt<Ball>& found) noexcept {
    decltype(open_) overtaken;  // destroyed after the lock is released
    const std::lock_guard lock(mutex_);
    while (!open_.empty() && open_.begin()->first.first <= found.level) {
      overtaken.insert(open_.extract(open_.begin()));
    }
    if (found.values.size() > 1 && (!best_ || best_->first < found.level)) {
      best_.emplace(found.level, answer);
    }
  }

 private:
  supplier supply_;
  std::mutex mutex_;
  std::map<std::pair<std::int64_t, std::int64_t>, lazy<attempt<Ball>>> open_;
  std::optional<std::pair<std::int64_t, lazy<attempt<Ball>>>> best_;
};

/// One of the reals of a source.
template <ball Ball>
struct source_node final : extended_expression<Ball> {
  explicit source_node(std::shared_ptr<source<Ball>> from, std::size_t position = 0,
                       estimate rough = {}, measure size = {}) noexcept
      : extended_expression<Ball>(operation::source, {}, {}, rough, size),
        origin(std::move(from)),
        index(position) {}

  const std::shared_ptr<source<Ball>> origin;
  const std::size_t index;
};

/// Stands for a real that has yet to arrive, and then has it as its operand for good.
template <ball Ball>
class deferred_node final : public extended_expression<Ball> {
 public:
  using arrival = lazy<expression_handle<Ball>>;

  explicit deferred_node(arrival awaited) noexcept
      : extended_expression<Ball>(operation::deferred, {}, {}, {}, {}),
        awaited_(std::move(awaited)) {}

  /// Empty once the node has its operand.
  [[nodiscard]] std::optional<arrival> awaited() const noexcept {
    const std::lock_guard lock(this->mutex());
    return awaited_;
  }

  /// Lets go of the lazy value, whose handle would keep the operand's enclosure alive.
  void receive(expression_handle<Ball> arrived) noexcept {
    std::optional<arrival> spent;
    const std::lock_guard lock(this->mutex());
    if (awaited_) this->adopt(arrived.take());
    awaited_.swap(spent);
  }

 private:
  std::optional<arrival> awaited_;
};

}  // namespace angelic::detail
