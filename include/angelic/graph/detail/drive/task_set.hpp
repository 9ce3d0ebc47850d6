#pragma once

// The tasks and races of one extraction: which node each stands for, and what each sleeps on.
// Not thread-safe. It drops no reference: what is finished goes to a `graveyard`.

#include <angelic/graph/detail/drive/pacing.hpp>
#include <angelic/graph/detail/drive/task.hpp>
#include <angelic/graph/detail/drive/worker.hpp>
#include <angelic/graph/detail/share/fair_share.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <list>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

namespace angelic::detail {

/// What has to be destroyed once the scheduler's lock is released, since that runs users' code.
class graveyard {
 public:
  explicit graveyard(bool keeps_debts) noexcept : keeps_debts_(keeps_debts) {}

  /// A loser's debt stays with the nodes that it was working on, for the next race that needs them.
  void clear() noexcept {
    for (const task& t : tasks) {
      if (t.cancelled && keeps_debts_ && t.rested > 0) t.work.rest_until(t.rested);
    }
    tasks.clear();
    races.clear();
    goals.reset();
  }

  std::list<task> tasks;
  std::list<open_race> races;
  std::shared_ptr<job> goals;

 private:
  bool keeps_debts_;
};

/// If a member throws, the set is fit only for `cancel_all`.
class task_set {
 public:
  explicit task_set(pacing& pace) noexcept : pace_(pace), shares_(pace, pace.scale.review_grain) {}

  [[nodiscard]] bool has_queued() const noexcept { return shares_.has_queued(); }
  [[nodiscard]] bool has_rivals() const noexcept { return shares_.has_rivals(); }
  [[nodiscard]] bool has_pollers() const noexcept { return !polling_.empty(); }

  /// True if, running tasks aside, all that is left is waiting for itself.
  [[nodiscard]] bool is_stuck() const noexcept {
    return !has_queued() && foreign_.empty() && polling_.empty();
  }

  task& next() { return static_cast<task&>(shares_.next()); }
  void begin_turn(task& t, open_turn& turn) noexcept { shares_.begin_turn(t, turn); }
  std::int64_t end_turn(open_turn& turn) noexcept { return shares_.end_turn(turn); }

  /// Adds a task for a goal of the job, if it has one to hand out.
  ANGELIC_NOINLINE void add_root(job& goals) {
    if (spare_.empty()) spare_.emplace_back();  // first, so that a goal is never dropped here
    if (!goals.next_goal(spare_.front().work.goal, spare_.front().where)) return;
    active_.splice(active_.end(), spare_);
    shares_.add_root(enlist(std::prev(active_.end())));
  }

  void finish_root(task& t, graveyard& dead) noexcept {
    shares_.remove_root(t);
    retire(t, dead);
  }

  ANGELIC_NOINLINE void wake(task& t) {
    set_sleep(t, task::sleep::none);
    shares_.wake(t);
  }

  race* leave(task& waiter) noexcept { return shares_.leave(waiter); }

  void rest(task& t, std::int64_t until) { shares_.rest(t, until); }

  ANGELIC_COLD void put_to_sleep(task& t, task::sleep reason) {
    if (reason == task::sleep::foreign) foreign_.emplace(t.id, &t);
    set_sleep(t, reason);
    shares_.block(t);
  }

  ANGELIC_COLD void wake_foreign(std::uint64_t id) {
    if (const auto found = foreign_.find(id); found != foreign_.end()) wake(*found->second);
  }

  /// Call at each beat, for the nodes that other extractions hold. A crowd is tried less often.
  void retry_pollers() {
    if (++beats_ * polls_per_beat >= polling_.size()) wake_pollers();
  }

  /// Call after each turn. Tasks that wait for a node are tried again when another has moved: at
  /// once if nothing else can run, and otherwise seldom enough to cost a turn only one more.
  void retry_sleepers(bool has_moved) {
    moves_ += has_moved ? 1 : 0;
    if (moves_ == 0 || (has_queued() && moves_ < polling_.size() + knotted_.size())) return;
    moves_ = 0;
    wake_pollers();
    while (!knotted_.empty()) wake(knotted_.front());
  }

  /// Makes `t` wait for a race, and starts its sides if it is new; `steps` are those that they have
  /// taken already. With `whole_nest`, the races that were built with it are opened at once, or
  /// else each level of a nest would wait for a round of all the levels above it.
  void await(task& t, node* race_node, const node* amb, side_counts steps, bool whole_nest) {
    open_race* const outermost = open_or_join(t, race_node, t);
    if (outermost == nullptr) return;
    for (const std::size_t side : {0U, 1U}) {
      side_task(*outermost, side).work.goal = ref::share(side_of(amb, side));
      side_task(*outermost, side).steps = steps[side];
      t.steps -= steps[side];
    }
    unstarted_.clear();
    for (branch* side : outermost->sides) unstarted_.push_back(side);
    for (std::size_t i = 0; i < unstarted_.size(); ++i) {
      auto& side = static_cast<task&>(*unstarted_[i]);
      if (whole_nest && unstarted_.size() < largest_nest && open_inner(side, t)) continue;
      pace_.seeded ? shares_.rest(side, pace_.handicap()) : shares_.wake(side);
    }
  }

  /// Ends the race that `winner` has won, and wakes its waiters. A waiter whose goal is that race
  /// has thereby won its own, so a nest unwinds at once.
  ANGELIC_COLD void win(task& winner, graveyard& dead) {
    for (task* side = &winner; side != nullptr;) {
      auto& won = static_cast<open_race&>(*side->parent);
      task& heir = withdraw(*side, dead);
      heir.steps += side->steps;
      if (won.has_collapsed) return;
      side->verdicts.push_back({won.node, side->work.goal, side->side});
      const bool passes_on = won.waiters.size() == 1 && heir.work.goal.get() == won.node.get() &&
                             heir.parent != nullptr && heir.parent->waiters.size() == 1 &&
                             !static_cast<open_race*>(heir.parent)->has_collapsed;
      while (!won.waiters.empty()) {
        auto& waiter = static_cast<task&>(*won.waiters.back());
        shares_.leave(waiter);
        if (won.waiters.empty()) {
          waiter.verdicts.swap(side->verdicts);
        } else {
          for (const verdict& v : side->verdicts) waiter.verdicts.push_back(verdict(v));
        }
        if (!passes_on) shares_.wake(waiter);
      }
      close(won, heir, dead);
      side = passes_on ? &heir : nullptr;
    }
  }

  /// Takes out a side that has failed. The waiters of its race then find only the other side in the
  /// graph, and take over from its task. They hold on to the race until they have, so that nothing
  /// that the other side waits for is cancelled in between.
  ANGELIC_COLD void lose(task& loser, graveyard& dead) {
    auto& lost = static_cast<open_race&>(*loser.parent);
    withdraw(loser, dead);
    loser_steps += loser.steps;
    if (std::exchange(lost.has_collapsed, true)) return;
    races_by_node_.erase(lost.node.get());
    loser.sprint_race =
        std::move(lost.node);  // to be dropped with it, since it holds the other side
    for (branch* waiter : lost.waiters) shares_.wake(*waiter);
  }

  /// `waiter` has taken over from a collapsed race, and no longer waits for it.
  ANGELIC_COLD void let_go(race& collapsed, task& waiter, graveyard& dead) {
    for (branch* side : collapsed.sides) {
      if (side != nullptr) waiter.steps += std::exchange(static_cast<task*>(side)->steps, 0);
    }
    if (!shares_.is_needed(collapsed)) close(collapsed, waiter, dead);
  }

  ANGELIC_NOINLINE void retire(task& t, graveyard& dead) noexcept {
    set_sleep(t, task::sleep::none);
    dead.tasks.splice(dead.tasks.end(), active_, t.self);
  }

  /// Cancels every task. Those that are running may stay until their workers retire them.
  ANGELIC_COLD void cancel_all(graveyard& dead) noexcept {
    for (std::list<task>* tasks : {&active_, &polling_, &knotted_}) {
      for (auto next = tasks->begin(); next != tasks->end();) cancel(*next++, dead);
    }
    dead.races.splice(dead.races.end(), races_);
  }

  /// Interrupts a worker. If that strips it, its task is returned, and is nobody's.
  ANGELIC_NOINLINE static task* interrupt(worker& w, bool only_in_sprint,
                                          graveyard& dead) noexcept {
    if (!w.interrupt.request(only_in_sprint)) return nullptr;
    dead.goals = std::move(w.goals);  // all are the same job, so this is not its last handle
    w.current->runner = nullptr;
    return std::exchange(w.current, nullptr);
  }

  std::uint64_t loser_steps = 0;

 private:
  /// In tasks. It bounds the time under the lock; the rest of a nest is opened in later turns.
  static constexpr std::size_t largest_nest = 2048;

  static constexpr std::size_t polls_per_beat = 100;

  ANGELIC_NOINLINE void wake_pollers() {
    beats_ = 0;
    while (!polling_.empty()) wake(polling_.front());
  }

  static task& side_task(const race& r, std::size_t side) noexcept {
    return static_cast<task&>(*r.sides[side]);
  }

  /// Returns the race if it is new. Its sides then have no goals yet.
  open_race* open_or_join(task& t, node* race_node, task& payer) {
    const auto [entry, is_new] = races_by_node_.try_emplace(race_node);
    if (!is_new) {
      shares_.join(t, *entry->second);
      return nullptr;
    }
    open_race& opened = races_.emplace_back();
    entry->second = &opened;
    opened.self = std::prev(races_.end());
    opened.node = ref::share(race_node);
    const auto add_side = [&](std::size_t side) -> task& {
      task& child = enlist(active_.emplace(active_.end()));
      child.side = side;
      child.keeper = t.keeper;
      child.parent_id = t.id;
      return child;
    };
    task& first = add_side(0);
    shares_.fork(t, opened, first, add_side(1), payer);
    return &opened;
  }

  /// If the goal of `t` is a race that needs no step to begin, makes `t` wait for it.
  bool open_inner(task& t, task& payer) {
    node* const goal = t.work.goal.get();
    return tag_of(goal) == tag::race && rests_until(goal) <= pace_.wall() &&
           with_unfinished_amb(goal, [&](const node* amb) {
             const open_race* inner = open_or_join(t, goal, payer);
             if (inner == nullptr) return;
             side_task(*inner, 0).work.goal = ref::share(amb->first);
             side_task(*inner, 1).work.goal = ref::share(amb->second);
             for (branch* side : inner->sides) unstarted_.push_back(side);
           });
  }

  ANGELIC_NOINLINE task& enlist(std::list<task>::iterator t) noexcept {
    t->self = t;
    t->id = ++last_id_;
    t->pace = pace_.next_pace(0, 0);
    return *t;
  }

  /// Retires a side that has finished, and returns the waiter that inherits from it.
  ANGELIC_NOINLINE task& withdraw(task& side, graveyard& dead) {
    auto& heir = static_cast<task&>(shares_.heir_of(*side.parent));
    heir.rested = std::max(heir.rested, side.rested);
    shares_.withdraw(side, heir);
    retire(side, dead);
    return heir;
  }

  ANGELIC_NOINLINE void close(race& over, task& heir, graveyard& dead) {
    const auto on_branch = [&](branch& b) {
      loser_steps += std::exchange(static_cast<task&>(b).steps, 0);
      cancel(static_cast<task&>(b), dead);
    };
    const auto on_race = [&](race& r) {
      auto& closed = static_cast<open_race&>(r);
      if (!closed.has_collapsed) races_by_node_.erase(closed.node.get());
      dead.races.splice(dead.races.end(), races_, closed.self);
    };
    shares_.close(over, heir, on_branch, on_race);
  }

  ANGELIC_NOINLINE void cancel(task& t, graveyard& dead) noexcept {
    t.cancelled = true;
    if (t.runner == nullptr || interrupt(*t.runner, false, dead) != nullptr) retire(t, dead);
  }

  ANGELIC_NOINLINE void set_sleep(task& t, task::sleep next) noexcept {
    if (t.asleep == task::sleep::foreign) foreign_.erase(t.id);
    std::list<task>& from = list_of(std::exchange(t.asleep, next));
    std::list<task>& to = list_of(next);
    if (&from != &to) to.splice(to.end(), from, t.self);
  }

  std::list<task>& list_of(task::sleep reason) noexcept {
    if (reason == task::sleep::polling) return polling_;
    return reason == task::sleep::knotted ? knotted_ : active_;
  }

  pacing& pace_;
  fair_share<pacing> shares_;
  std::list<task> active_;
  std::list<task> polling_;
  std::list<task> knotted_;
  std::list<task> spare_;
  std::unordered_map<std::uint64_t, task*> foreign_;
  std::list<open_race> races_;
  std::unordered_map<const node*, open_race*> races_by_node_;
  std::vector<branch*> unstarted_;
  std::size_t moves_ = 0;  // turns that have moved something since the sleepers were last tried
  std::size_t beats_ = 0;  // since the pollers were
  std::uint64_t last_id_ = 0;
};

}  // namespace angelic::detail
