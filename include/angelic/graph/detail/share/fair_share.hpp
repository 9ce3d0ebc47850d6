#pragma once

// Whose turn is next.
//
// Applying the rule takes a walk over the whole tree, so it is done in a *review*, once as much has
// been spent as makes the walk's cost negligible. A review gives each leaf an allowance, and turns
// are handed out from a flat queue. In between, a fork halves an allowance and the end of a race
// pools them again. That need not be exact, because the next review books what was really spent.

#include <angelic/graph/detail/share/review.hpp>
#include <angelic/graph/detail/share/tree.hpp>
#include <angelic/graph/detail/share/turn_queue.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Measures work, in any unit.
template <class C>
concept work_clock = requires(C& clock) {
  { clock.now() } -> std::same_as<std::int64_t>;
};

/// A turn that has begun and has not been charged yet.
struct open_turn {
  branch* payer = nullptr;  // the leaf, or whoever inherits from it
  std::int64_t start = 0;
  open_turn* next = nullptr;
};

/// The caller owns the branches and races. If a member throws, none may be called again.
template <work_clock Clock>
class fair_share {
 public:
  /// `grain` is the least work between two reviews, for each branch and race in the tree.
  fair_share(Clock& clock, std::int64_t grain) noexcept
      : clock_(clock), least_grain_(static_cast<double>(grain)), grain_(least_grain_) {}

  [[nodiscard]] bool has_queued() const noexcept { return !queue_.is_empty(); }
  [[nodiscard]] bool has_rivals() const noexcept { return size_ > 1; }

  /// The branch that `begin_turn` is to be given. One must be queued.
  branch& next() {
    // Without an allowance the queue cannot tell who is in debt, so a small tree is reviewed early.
    const bool is_blind = queue_.first().allowance == 0 && spent_ + grain_ * small_tree >= period();
    if (spent_ >= std::min(period(), planned_) || is_blind) review();
    return queue_.first();
  }

  void begin_turn(branch& leaf, open_turn& turn) noexcept {
    block(leaf);
    leaf.doing = branch::activity::running;
    turn = {&leaf, now_ = clock_.now(), std::exchange(turns_, &turn)};
  }

  /// Charges a turn, and returns its cost. Its leaf counts as running until the caller says more.
  std::int64_t end_turn(open_turn& turn) noexcept {
    open_turn** link = &turns_;
    while (*link != &turn) link = &(*link)->next;
    *link = turn.next;
    now_ = clock_.now();
    const std::int64_t cost = std::max<std::int64_t>(now_ - turn.start, 1);
    if (turn.payer != nullptr) charge(*turn.payer, static_cast<double>(cost));
    return cost;
  }

  /// Queues a branch. If it waits for a race, that is held as it is, but gets no share.
  ANGELIC_NOINLINE void wake(branch& b) {
    if (b.doing == branch::activity::ready) return;
    queue_.push(b);
    b.doing = branch::activity::ready;
  }

  void block(branch& b) noexcept {
    if (b.doing == branch::activity::ready) queue_.erase(b);
    b.doing = branch::activity::waiting;
  }

  /// Queues a branch whose rivals are to go first until the given time.
  ANGELIC_NOINLINE void rest(branch& b, std::int64_t until) {
    block(b);
    b.rests_until = until;
    b.allowance = 0;
    wake(b);
  }

  /// Adds and queues a root. Until the next review it has half the allowance of the one before.
  void add_root(branch& root) {
    root.root_index = roots_.size();
    root.allowance = roots_.empty() ? 0 : youngest_allowance_ /= 2;
    roots_.push_back({&root});
    grow(root, 1);
    wake(root);
  }

  /// The root must not be waiting for a race.
  void remove_root(branch& root) noexcept {
    roots_[root.root_index] = {.root = nullptr, .total = {.spent = root.spent}};
    remove(root, nullptr);
  }

  /// Makes `waiter` wait for a new race between two new branches, which the caller then wakes.
  /// `payer` is the branch whose turn has led to this.
  void fork(branch& waiter, race& r, branch& first, branch& second, branch& payer) {
    join(waiter, r);
    r.sides = {&first, &second};
    for (branch* side : r.sides) {
      side->parent = &r;
      side->allowance = waiter.allowance / 2;
      side->used = waiter.used / 2;
    }
    waiter.allowance = waiter.used = 0;
    grow(payer, 3);
  }

  /// Makes `waiter`, which must have left any other, wait for a race.
  void join(branch& waiter, race& r) {
    block(waiter);
    links_.link(waiter, r);
  }

  /// Returns the race that the branch waited for, or null.
  race* leave(branch& waiter) noexcept { return links_.unlink(waiter); }

  /// The waiter that inherits from a race: one that is not itself inside it.
  branch& heir_of(race& r) {
    return r.waiters.size() == 1 ? *r.waiters.front() : *links_.needed_waiter(r);
  }

  /// Takes out a side that has finished, and that waits for no race.
  void withdraw(branch& side, branch& heir) noexcept {
    side.parent->sides[side.parent->sides[0] == &side ? 0 : 1] = nullptr;
    remove(side, &heir);
  }

  /// Takes out a race, and all that only it needed, and tells the caller of each.
  template <std::invocable<branch&> OnBranch, std::invocable<race&> OnRace>
  void close(race& r, branch& heir, OnBranch on_branch, OnRace on_race) {
    const auto remove_branch = [&](branch& b) {
      remove(b, &heir);
      on_branch(b);
    };
    const auto remove_race = [&](race& over) {
      --size_;
      on_race(over);
    };
    links_.prune(r, heir.awaited, remove_branch, remove_race);
  }

  /// Whether some root still needs a race.
  bool is_needed(race& r) { return links_.needed_waiter(r) != nullptr; }

 private:
  static constexpr double small_tree = 64;

  [[nodiscard]] double period() const noexcept { return grain_ * static_cast<double>(size_); }

  void review() {
    const bool is_measured = static_cast<double>(size_) > small_tree;
    const std::int64_t start = is_measured ? clock_.now() : 0;
    planned_ = period();
    spent_ = 0;
    reviewer_.review(roots_, planned_, now_);
    youngest_allowance_ = least_share(roots_.size()) * planned_;
    queue_.update_all([this](branch& leaf) {
      if (!reviewer_.has_reached(leaf)) leaf.allowance = 0;
    });
    if (is_measured)
      fit_grain(static_cast<double>(clock_.now() - start) / static_cast<double>(size_));
  }

  /// Keeps reviews to a third of the time in a slow build. One slow review may only have been
  /// descheduled, so it takes two in a row.
  void fit_grain(double cost_per_node) noexcept {
    const double before = std::exchange(last_cost_per_node_, cost_per_node);
    grain_ = std::max(least_grain_, 2 * std::min(before, cost_per_node));
  }

  void charge(branch& payer, double cost) noexcept {
    spent_ += cost;
    payer.spent += cost;
    payer.used += cost;
    if (payer.doing == branch::activity::ready) queue_.update(payer);
  }

  /// Growth is paid for, so a tree that has doubled is due for a review.
  void grow(branch& payer, std::size_t nodes) noexcept {
    size_ += nodes;
    spent_ += grain_ * static_cast<double>(nodes);
    payer.spent += grain_ * static_cast<double>(nodes);
  }

  /// The heir takes over what the branch has spent, is spending and was allowed.
  ANGELIC_NOINLINE void remove(branch& b, branch* heir) noexcept {
    block(b);
    --size_;
    for (open_turn* turn = turns_; turn != nullptr; turn = turn->next) {
      if (turn->payer == &b) turn->payer = heir;
    }
    if (heir == nullptr) return;
    heir->spent += b.spent;
    heir->allowance += b.allowance;
    heir->used += b.used;
    if (heir->doing == branch::activity::ready) queue_.update(*heir);
  }

  Clock& clock_;
  const double least_grain_;
  double grain_;
  double last_cost_per_node_ = 0;  // of a review
  std::vector<root_entry> roots_;
  turn_queue queue_;
  reviewer reviewer_;
  race_links links_;
  open_turn* turns_ = nullptr;
  std::size_t size_ = 0;  // branches and races
  std::int64_t now_ = 0;  // as last read
  double spent_ = 0;      // since the last review
  double planned_ = 0;    // what that review divided
  double youngest_allowance_ = 0;
};

}  // namespace angelic::detail
