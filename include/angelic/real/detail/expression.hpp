#pragma once

// The shared expression behind a real, and the rule for which enclosures it keeps.
//
// A node's `level` is the highest working precision at which it has been computed. Its enclosure
// stays while a handle points to it, or some parent has a lower level, and goes at once otherwise.
// So a node is computed once per level, and a long chain holds only its moving front.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/fraction.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

namespace angelic::detail {

/// One byte, for sections that are a few instructions long.
class spin_lock {
 public:
  void lock() noexcept {
    while (held_.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
  }
  void unlock() noexcept { held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> held_{false};
};

/// Says which class of nodes.hpp an expression is.
enum class expression_kind : std::uint8_t { fraction, operation, source, deferred };

template <ball Ball>
class expression {
 public:
  using enclosure = std::shared_ptr<const Ball>;

  expression(const expression&) = delete;
  expression& operator=(const expression&) = delete;

  [[nodiscard]] expression_kind kind() const noexcept { return kind_; }
  [[nodiscard]] std::int64_t level() const noexcept {
    return level_.load(std::memory_order_acquire);
  }

  /// The value, if it is known to be a small fraction. Otherwise null.
  [[nodiscard]] virtual const fraction* exact() const noexcept { return nullptr; }

  /// Null past the last operand.
  [[nodiscard]] expression* operand(int i) const noexcept {
    return operands_[static_cast<std::size_t>(i)].load(std::memory_order_acquire);
  }

  /// The longest path to a leaf, as far as is known. Only a hint.
  [[nodiscard]] std::uint32_t depth() const noexcept {
    return depth_.load(std::memory_order_relaxed);
  }

  /// Null if it was never computed, or if every parent has caught up and there is no handle.
  [[nodiscard]] enclosure known() const noexcept {
    const std::lock_guard lock(lock_);
    return known_;
  }

  /// Records an enclosure, computed from operands whose levels are at least `level`.
  void raise(std::int64_t level, enclosure found) noexcept {
    {
      const std::lock_guard lock(lock_);
      if (level <= this->level()) return;
      known_.swap(found);
      lagging_parents_ = parents_;
      level_.store(static_cast<std::int32_t>(level), std::memory_order_release);
    }
    for (int i = 0; i < 2 && operand(i) != nullptr; ++i) operand(i)->parent_reached(level);
    measure_depth();
  }

  /// Only a holder of a handle may make another, so an enclosure that has gone is never missed.
  void add_handle() noexcept {
    const std::lock_guard lock(lock_);
    ++handles_;
  }

  void drop_handle() noexcept {
    std::unique_lock lock(lock_);
    --handles_;
    tidy(lock);
  }

 protected:
  /// Starts with one handle. The caller holds handles to the operands.
  explicit expression(expression_kind kind, expression* a = nullptr,
                      expression* b = nullptr) noexcept
      : operands_{a, b}, kind_(kind) {
    if (a != nullptr) a->add_parent();
    if (b != nullptr) b->add_parent();
    measure_depth();
  }

  virtual ~expression() {
    for (int i = 0; i < 2 && operand(i) != nullptr; ++i) operand(i)->drop_parent(level());
  }

  /// Gives its operand to a node that was made without one. Later calls do nothing.
  void adopt(expression* a) noexcept {
    a->add_parent();
    expression* none = nullptr;
    if (!operands_[0].compare_exchange_strong(none, a)) a->drop_parent(0);
  }

  spin_lock& mutex() const noexcept { return lock_; }

 private:
  void measure_depth() noexcept {
    std::uint32_t below = 0;
    for (int i = 0; i < 2 && operand(i) != nullptr; ++i)
      below = std::max(below, operand(i)->depth());
    depth_.store(below + 1, std::memory_order_relaxed);
  }

  void add_parent() noexcept {
    const std::lock_guard lock(lock_);
    ++parents_;
    if (level() > 0) ++lagging_parents_;
  }

  void parent_reached(std::int64_t parent_level) noexcept {
    std::unique_lock lock(lock_);
    if (parent_level == level()) --lagging_parents_;
    tidy(lock);
  }

  void drop_parent(std::int64_t parent_level) noexcept {
    std::unique_lock lock(lock_);
    --parents_;
    if (parent_level < level()) --lagging_parents_;
    tidy(lock);
  }

  /// Unlocks, and frees what nobody can ask for.
  void tidy(std::unique_lock<spin_lock>& lock) noexcept {
    if (handles_ != 0) return;
    const enclosure unwanted = lagging_parents_ == 0 ? std::move(known_) : nullptr;
    const bool is_dead = parents_ == 0;
    lock.unlock();
    if (is_dead) destroy(this);
  }

  /// Destructors reach further nodes, through operands and through users' closures. They queue up.
  static void destroy(expression* dead) noexcept {
    static constinit thread_local expression* queue = nullptr;
    static constinit thread_local bool is_draining = false;
    dead->next_dead_ = std::exchange(queue, dead);
    if (std::exchange(is_draining, true)) return;
    while (queue != nullptr) delete std::exchange(queue, queue->next_dead_);
    is_draining = false;
  }

  std::array<std::atomic<expression*>, 2> operands_;
  expression* next_dead_ = nullptr;
  std::atomic<std::uint32_t> depth_{0};

  // Written under the lock.
  std::atomic<std::int32_t> level_{0};
  enclosure known_;
  std::uint32_t handles_ = 1;
  std::uint32_t parents_ = 0;
  std::uint32_t lagging_parents_ = 0;

  mutable spin_lock lock_;
  expression_kind kind_;
};

/// A counted pointer through which an enclosure can be asked for. It is never null.
template <ball Ball>
class expression_handle {
 public:
  template <std::derived_from<expression<Ball>> Node, class... Args>
  static expression_handle make(Args&&... args) {
    return expression_handle(new Node(std::forward<Args>(args)...));
  }

  expression_handle(const expression_handle& other) noexcept : node_(other.node_) {
    node_->add_handle();
  }
  expression_handle& operator=(expression_handle other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~expression_handle() { node_->drop_handle(); }

  [[nodiscard]] expression<Ball>* get() const noexcept { return node_; }
  expression<Ball>* operator->() const noexcept { return node_; }

 private:
  explicit expression_handle(expression<Ball>* node) noexcept : node_(node) {}

  expression<Ball>* node_;
};

}  // namespace angelic::detail
