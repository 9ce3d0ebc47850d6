#pragma once

// The shared expression behind a real, and the rule for which enclosures it keeps.
//
// A node's `level` is the highest precision at which it has been computed, and is never above that
// of an operand. Its enclosure stays while a handle points to it, or some parent has a lower level,
// and goes at once otherwise. So a node is computed once per level, and a long chain holds only its
// moving front.

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/operand.hpp>
#include <angelic/real/detail/setting.hpp>

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <concepts>
#include <cstdint>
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
  [[nodiscard]] bool is_free() const noexcept { return !held_.load(std::memory_order_acquire); }
  void unlock() noexcept { held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> held_{false};
};

template <ball Ball>
struct shared_ball : boost::intrusive_ref_counter<shared_ball<Ball>> {
  explicit shared_ball(Ball&& x) : value(std::move(x)) {}
  Ball value;
};

template <ball Ball>
using enclosure = boost::intrusive_ptr<const shared_ball<Ball>>;

template <ball Ball>
enclosure<Ball> make_enclosure(Ball x) {
  return new shared_ball<Ball>(std::move(x));
}

/// From `function` on, each has a class of its own in nodes.hpp.
enum class operation : std::uint8_t {
  sum,
  difference,
  product,
  quotient,
  minimum,
  maximum,
  absolute,
  square_root,
  function,
  constant,
  run,
  source,
  deferred,
};

/// The `serial` of the last node that this thread has made.
ANGELIC_VISIBLE inline constinit thread_local std::uint64_t last_serial = 0;

template <ball Ball>
class extended_expression;

/// A long sum has one of these for each term, so it is kept to 88 bytes.
template <ball Ball>
class expression {
 public:
  /// Starts with one handle, and takes over a handle to each operand.
  ANGELIC_INLINE expression(operation op, operand<Ball> a, operand<Ball> b, estimate rough,
                            measure size) noexcept
      : operands_{a, b}, serial_(last_serial), op_(static_cast<std::uint8_t>(op)) {
    std::int64_t hint = std::min<std::int64_t>(current_setting.hint, measure::longest);
    for (const expression* n : {a.node(), b.node()}) {
      if (n == nullptr) continue;
      serial_ = std::max(serial_, n->serial_);
      hint = std::max(hint, n->hint());
    }
    last_serial = ++serial_;
    hint_ = hint & measure::longest;
    describe(rough, size);
  }
  expression(const expression&) = delete;
  expression& operator=(const expression&) = delete;

  [[nodiscard]] operation op() const noexcept { return static_cast<operation>(op_); }

  /// Those that it lacks are zero. A deferred node's may be read only once it has arrived.
  [[nodiscard]] const std::array<operand<Ball>, 2>& operands() const noexcept { return operands_; }

  [[nodiscard]] estimate rough() const noexcept { return rough_; }
  [[nodiscard]] measure size() const noexcept {
    return {top_, bottom_, static_cast<number_class>(kind_)};
  }
  [[nodiscard]] std::int64_t hint() const noexcept { return hint_; }

  /// Higher than that of each operand that it was made with, and of what its thread made before.
  [[nodiscard]] std::uint64_t serial() const noexcept { return serial_; }

  /// Acquire: pairs with `raise`, so that the operands are seen to have that level too.
  [[nodiscard]] std::int64_t level() const noexcept {
    return level_.load(std::memory_order_acquire);
  }

  struct reading {
    enclosure<Ball> value;  // null if it was never computed, or if nobody can want it
    std::int64_t level;
  };

  [[nodiscard]] reading known() const noexcept {
    const std::lock_guard lock(lock_);
    return {known_, level()};
  }

  /// Records an enclosure, computed from operands whose levels are at least `level`.
  void raise(std::int64_t level, enclosure<Ball> found) noexcept {
    std::unique_lock lock(lock_);
    const std::int64_t before = this->level();
    if (level <= before) return;
    known_.swap(found);
    wanting_ = holders_.load(std::memory_order_relaxed);
    level_.store(static_cast<std::int32_t>(level), std::memory_order_release);
    lock.unlock();
    for (const operand<Ball>& x : operands_) {
      if (expression* n = x.node()) n->parent_moved(before, level);
    }
  }

  /// Only a holder of a handle may make another, so an enclosure that has gone is never missed.
  void add_handle() noexcept {
    const std::lock_guard lock(lock_);
    count_holder(1);
    ++wanting_;
  }

  /// A handle counts as a parent of level 0.
  void drop_holder(std::int64_t its_level) noexcept {
    if (has_one_holder()) return destroy(this);
    std::unique_lock lock(lock_);
    const enclosure<Ball> unwanted = wants(its_level) ? one_fewer_wants() : nullptr;
    const bool is_dead = count_holder(-1) == 0;
    lock.unlock();
    if (is_dead) destroy(this);
  }

  /// For the holder of a handle. If so, no other thread can see the node, and it may be changed.
  [[nodiscard]] bool is_new_and_unshared() const noexcept {
    return has_one_holder() && level() == 0;
  }

 protected:
  ~expression() {
    for (const operand<Ball>& x : operands_) {
      if (expression* n = x.node()) n->drop_holder(level());
    }
  }

  /// Takes over a handle. Under the lock, once, for a node that was made without operands.
  void adopt(operand<Ball> x) noexcept { operands_[0] = x; }

  spin_lock& mutex() const noexcept { return lock_; }

  /// Only while `is_new_and_unshared`.
  ANGELIC_INLINE void describe(estimate rough, measure size) noexcept {
    rough_ = rough;
    top_ = size.top & measure::longest;
    bottom_ = size.bottom & measure::longest;
    kind_ = static_cast<std::uint8_t>(size.kind);
  }

 private:
  /// Under the lock. Returns the new count. Release: whoever sees it sees that the lock was taken.
  std::uint32_t count_holder(int change) noexcept {
    const auto count =
        holders_.load(std::memory_order_relaxed) + static_cast<std::uint32_t>(change);
    holders_.store(count, std::memory_order_release);
    return count;
  }

  /// For a holder. Acquire, twice: the last other holder has not only counted itself out, but has
  /// left the lock, and with that all that it did comes before what we do next.
  [[nodiscard]] bool has_one_holder() const noexcept {
    return holders_.load(std::memory_order_acquire) == 1 && lock_.is_free();
  }

  [[nodiscard]] bool wants(std::int64_t holder_level) const noexcept {
    return holder_level == 0 || holder_level < level();
  }

  /// Returns what is to be freed once the lock is released.
  enclosure<Ball> one_fewer_wants() noexcept {
    return --wanting_ == 0 ? std::move(known_) : nullptr;
  }

  void parent_moved(std::int64_t from, std::int64_t to) noexcept {
    enclosure<Ball> unwanted;
    const std::lock_guard lock(lock_);
    if (wants(from) && !wants(to)) unwanted = one_fewer_wants();
  }

  /// Destructors reach further nodes, through operands and through users' closures. They queue up.
  static void destroy(expression* dead) noexcept {
    static constinit thread_local expression* queue = nullptr;
    static constinit thread_local bool is_draining = false;
    dead->next_dead_ = std::exchange(queue, dead);
    if (std::exchange(is_draining, true)) return;
    while (queue != nullptr) {
      expression* const n = std::exchange(queue, queue->next_dead_);
      if (n->op() < operation::function) {
        delete n;
      } else {
        delete static_cast<extended_expression<Ball>*>(n);
      }
    }
    is_draining = false;
  }

  std::array<operand<Ball>, 2> operands_;
  estimate rough_;
  union {
    std::uint64_t serial_;
    expression* next_dead_;
  };

  // Written under the lock.
  enclosure<Ball> known_;
  std::atomic<std::int32_t> level_{0};
  std::atomic<std::uint32_t> holders_{1};  // handles and parents
  std::uint32_t wanting_ = 1;              // those that may ask for the enclosure

  std::uint32_t top_ : 24 = 0;
  std::uint32_t op_ : 8;
  std::uint32_t bottom_ : 24 = 0;
  std::uint32_t kind_ : 8 = 0;
  std::uint32_t hint_ : 24 = 0;
  mutable spin_lock lock_;
};

/// A node with more in it.
template <ball Ball>
class extended_expression : public expression<Ball> {
 public:
  using expression<Ball>::expression;
  virtual ~extended_expression() = default;
};

/// An operand that counts, and through which an enclosure can be asked for. A move leaves zero.
template <ball Ball>
class expression_handle {
 public:
  expression_handle() noexcept = default;

  /// Takes over a handle, if `x` is a node.
  explicit expression_handle(operand<Ball> x) noexcept : held_(x) {}

  template <std::derived_from<expression<Ball>> Node, class... Args>
  static expression_handle make(Args&&... args) {
    return expression_handle(operand<Ball>(new Node(std::forward<Args>(args)...)));
  }

  ANGELIC_INLINE expression_handle(const expression_handle& other) noexcept : held_(other.held_) {
    if (expression<Ball>* n = held_.node()) n->add_handle();
  }
  ANGELIC_INLINE expression_handle(expression_handle&& other) noexcept : held_(other.take()) {}
  ANGELIC_INLINE expression_handle& operator=(expression_handle other) noexcept {
    std::swap(held_, other.held_);
    return *this;
  }
  ANGELIC_INLINE ~expression_handle() {
    if (expression<Ball>* n = held_.node()) n->drop_holder(0);
  }

  const operand<Ball>& operator*() const noexcept { return held_; }
  const operand<Ball>* operator->() const noexcept { return &held_; }

  /// The caller takes over the handle.
  [[nodiscard]] ANGELIC_INLINE operand<Ball> take() noexcept { return std::exchange(held_, {}); }

 private:
  operand<Ball> held_;
};

}  // namespace angelic::detail
