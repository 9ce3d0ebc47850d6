#pragma once

// The four kinds of node in an expression.

#include <angelic/graph/lazy.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/expression.hpp>
#include <angelic/real/detail/fraction.hpp>
#include <angelic/real/precision.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

namespace angelic::detail {

template <ball Ball>
struct fraction_node final : expression<Ball> {
  explicit fraction_node(fraction x) noexcept
      : expression<Ball>(expression_kind::fraction), value(x) {}

  [[nodiscard]] const fraction* exact() const noexcept override { return &value; }

  [[nodiscard]] Ball compute(std::int64_t bits) const {
    return value.bottom == 1 ? Ball(value.top) : Ball(value.top).over(Ball(value.bottom), bits);
  }

  fraction value;
};

/// Roughly how an operation's time compares with a multiplication's.
enum class expense : std::uint8_t { linear = 0, product = 1, quotient = 3, elementary = 24 };

/// A function of up to two operands, which is computed at once when they have been.
template <ball Ball>
struct operation_node : expression<Ball> {
  operation_node(expense price, expression<Ball>* a, expression<Ball>* b) noexcept
      : expression<Ball>(expression_kind::operation, a, b), cost(price) {}

  /// Empty if the operands are too wide to show that the result exists. Throws if it does not.
  [[nodiscard]] virtual std::optional<Ball> compute(const Ball* a, const Ball* b,
                                                    std::int64_t bits) const = 0;

  expense cost;
};

/// `F` takes the operands' enclosures and then the precision.
template <ball Ball, std::move_constructible F>
struct operation_node_for final : operation_node<Ball> {
  operation_node_for(F function, expense price, expression<Ball>* a = nullptr,
                     expression<Ball>* b = nullptr)
      : operation_node<Ball>(price, a, b), f(std::move(function)) {}

  [[nodiscard]] std::optional<Ball> compute(const Ball* a, const Ball* b,
                                            std::int64_t bits) const override {
    if constexpr (std::invocable<const F&, const Ball&, const Ball&, std::int64_t>) {
      return f(*a, *b, bits);
    } else if constexpr (std::invocable<const F&, const Ball&, std::int64_t>) {
      return f(*a, bits);
    } else {
      return f(bits);
    }
  }

  ANGELIC_NO_UNIQUE_ADDRESS F f;
};

/// A leaf whose enclosures come from the graph.
template <ball Ball>
class source_node final : public expression<Ball> {
 public:
  /// It must only build the lazy value.
  using supplier = std::function<lazy<Ball>(std::int64_t bits, precision_limit)>;

  explicit source_node(supplier supply)
      : expression<Ball>(expression_kind::source), supply_(std::move(supply)) {}

  /// Rival questions share a request. Otherwise nested races would double the work at each level.
  lazy<Ball> request(std::int64_t bits, precision_limit limit) {
    const std::pair key(bits, limit.extra_bits);
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = open_.find(key); found != open_.end()) return found->second;
    }
    const lazy<Ball> made = supply_(bits, limit);  // users' code, so not under the lock
    const std::lock_guard lock(mutex_);
    return open_.try_emplace(key, made).first->second;
  }

  /// Forgets the requests that the node's enclosure has overtaken.
  void close_requests() noexcept {
    requests overtaken;  // destroyed after the lock is released
    const std::lock_guard lock(mutex_);
    while (!open_.empty() && open_.begin()->first.first <= this->level()) {
      overtaken.insert(open_.extract(open_.begin()));
    }
  }

 private:
  using requests = std::map<std::pair<std::int64_t, std::int64_t>, lazy<Ball>>;

  supplier supply_;
  std::mutex mutex_;
  requests open_;
};

/// Stands for a real that has yet to arrive, and then has it as its operand for good.
template <ball Ball>
class deferred_node final : public expression<Ball> {
 public:
  using arrival = lazy<expression_handle<Ball>>;

  explicit deferred_node(arrival awaited) noexcept
      : expression<Ball>(expression_kind::deferred), awaited_(std::move(awaited)) {}

  /// Empty once the node has its operand.
  [[nodiscard]] std::optional<arrival> awaited() const noexcept {
    const std::lock_guard lock(this->mutex());
    return awaited_;
  }

  /// Lets go of the lazy value, whose handle would keep the operand's enclosure alive.
  void receive(const expression_handle<Ball>& arrived) noexcept {
    this->adopt(arrived.get());
    std::optional<arrival> spent;
    const std::lock_guard lock(this->mutex());
    awaited_.swap(spent);
  }

 private:
  std::optional<arrival> awaited_;
};

}  // namespace angelic::detail
