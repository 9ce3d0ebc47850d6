#pragma once

// The tasks of one extraction: who waits for whom, and who is next. Not thread-safe.

#include <angelic/graph/detail/drive/task.hpp>
#include <angelic/graph/detail/drive/worker.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <list>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

namespace angelic::detail {

/// If a member throws, the set is fit only for `cancel_all`.
class task_set {
 public:
  using list = std::list<task>;

  [[nodiscard]] std::size_t queued() const noexcept { return queue_.size(); }
  [[nodiscard]] bool has_rivals() const noexcept { return !races_.empty() || roots_.size() > 1; }
  [[nodiscard]] bool has_pollers() const noexcept { return !polling_.empty(); }

  task& add_root() {
    task& t = add();
    t.root_index = roots_.size();
    roots_.push_back(&t);
    return t;
  }

  void enqueue(task& t, std::int64_t due) {
    t.queue_entry = queue_.emplace(due, &t);
    t.due = due;
    move(t, task::state::queued);
  }

  /// The task that is due first, which shares cost evenly among all of them. A branch that keeps
  /// forking would swamp that, so in a crowd a quarter of the time goes down the tree of races
  /// instead.
  task& dequeue(std::int64_t now) noexcept {
    task* t = queue_.begin()->second;
    if (std::exchange(descended_, false)) next_descent_ = now + 3 * (now - next_descent_);
    if (queue_.size() > crowd && now >= next_descent_ && !roots_.empty()) {
      task* leaf = roots_[++descents_ % roots_.size()];
      for (int depth = 0; leaf != nullptr && leaf->awaited != nullptr && depth < 32; ++depth) {
        open_race& race = *leaf->awaited;
        race.turn ^= 1;
        leaf = race.sides[race.sides[race.turn] != nullptr ? race.turn : race.turn ^ 1];
      }
      if (leaf != nullptr && leaf->now == task::state::queued && leaf->rested <= now) {
        t = leaf;
        descended_ = true;
        next_descent_ = now;
      }
    }
    queue_.erase(t->queue_entry);
    t->now = task::state::running;
    return *t;
  }

  void move(task& t, task::state next) noexcept {
    list& from = list_of(t.now);
    t.now = next;
    list& to = list_of(next);
    if (&from != &to) to.splice(to.end(), from, t.self);
  }

  /// Makes `t` wait for a race. If it is new, returns it with two tasks for the caller to enqueue.
  open_race* await(task& t, const ref& race_node, const node* amb) {
    const auto [entry, is_new] = races_.try_emplace(race_node.get());
    open_race& race = entry->second;
    race.key = race_node.get();
    race.waiters.push_back(&t);
    t.awaited = &race;
    t.now = task::state::racing;
    if (!is_new) return nullptr;
    for (int side = 0; side < 2; ++side) {
      task& child = add();
      child.work.goal = ref::share(side_of(amb, side));
      child.race_node = race_node;
      child.side = side;
      child.parent = &race;
      child.parent_id = t.id;
      race.sides[side] = &child;
    }
    return &race;
  }

  /// Retires a side that has won or failed. If that ends its race, the waiters take over its
  /// place in the queue, so that a deep nest unwinds at once.
  void finish_side(task& t, bool won, std::int64_t now, list& retired) {
    open_race& race = *t.parent;
    task* rival = race.sides[1 - t.side];
    race.sides[t.side] = nullptr;
    (won ? race.waiters.front()->steps : loser_steps) += t.steps;
    retired.splice(retired.end(), active_, t.self);
    if (!won && rival != nullptr) {
      race.failure = ref::share(head_of(t.work.goal.get()));
      return;
    }
    for (task* waiter : race.waiters) {
      waiter->awaited = nullptr;
      enqueue(*waiter, std::min(t.due, now));
    }
    races_.erase(race.key);
    if (rival != nullptr) cancel(*rival, retired);
  }

  void finish_root(task& t, list& retired) noexcept {
    roots_[t.root_index] = roots_.back();
    roots_[t.root_index]->root_index = t.root_index;
    roots_.pop_back();
    retire(t, retired);
  }

  void retire(task& t, list& retired) noexcept {
    retired.splice(retired.end(), list_of(t.now), t.self);
  }

  /// Cancels every task. Those that are running stay until their workers retire them.
  void cancel_all(list& retired) noexcept {
    queue_.clear();
    races_.clear();
    roots_.clear();
    for (list* tasks : {&active_, &polling_, &foreign_}) {
      for (auto next = tasks->begin(); next != tasks->end();) stop(*next++, retired);
    }
  }

  void wake_pollers(std::int64_t now) {
    while (!polling_.empty()) enqueue(polling_.front(), std::max(now, polling_.front().due));
  }

  void wake_foreign(std::int64_t now) {
    for (auto next = foreign_.begin(); next != foreign_.end();) {
      task& t = *next++;
      if (t.demand->has_ended()) enqueue(t, now);
    }
  }

  /// True if, running tasks aside, all that is left is waiting for itself.
  [[nodiscard]] bool is_stuck() const noexcept {
    return queue_.empty() && foreign_.empty() &&
           std::all_of(polling_.begin(), polling_.end(),
                       [](const task& t) { return t.now == task::state::knotted; });
  }

  /// Why a stuck set has no answer.
  [[nodiscard]] ref failure() const {
    ref all = ref::adopt(self_dependence_node());
    for (const auto& [key, race] : races_) {
      if (race.failure) all = make_failure({{}, race.failure, std::move(all)});
    }
    return all;
  }

  std::uint64_t loser_steps = 0;

 private:
  static constexpr std::size_t crowd = 8;

  task& add() {
    task& t = active_.emplace_back();
    t.self = std::prev(active_.end());
    t.id = ++last_id_;
    return t;
  }

  list& list_of(task::state state) noexcept {
    if (state == task::state::polling || state == task::state::knotted) return polling_;
    return state == task::state::foreign ? foreign_ : active_;
  }

  void stop(task& t, list& retired) noexcept {
    t.cancelled = true;
    if (t.runner != nullptr) {
      t.runner->gauge.interrupted.store(true, std::memory_order_relaxed);
    } else {
      retire(t, retired);
    }
  }

  /// Whether a goal of the job waits for `race`. Sides that wait for their own race do not count.
  bool is_needed(open_race& race) {
    if (race.waiters.empty()) return false;
    race.visited = ++searches_;
    for (std::vector<const open_race*> pending{&race}; !pending.empty();) {
      const open_race* next = pending.back();
      pending.pop_back();
      for (const task* waiter : next->waiters) {
        if (waiter->cancelled) continue;
        if (waiter->parent == nullptr) return true;
        if (std::exchange(waiter->parent->visited, searches_) != searches_)
          pending.push_back(waiter->parent);
      }
    }
    return false;
  }

  /// Cancels a loser and every race that only it needed. `retired`, which must not be empty, serves
  /// as the work list.
  void cancel(task& loser, list& retired) {
    const auto doom = [&](task& t) {
      if (t.now == task::state::queued) queue_.erase(t.queue_entry);
      loser_steps += std::exchange(t.steps, 0);
      stop(t, retired);
    };
    auto t = std::prev(retired.end());
    for (doom(loser); ++t != retired.end();) {
      if (t->awaited == nullptr) continue;
      open_race& race = *t->awaited;
      std::erase(race.waiters, &*t);
      if (is_needed(race)) continue;
      for (task* waiter : race.waiters) waiter->awaited = nullptr;
      for (task* side : race.sides) {
        if (side != nullptr) doom(*side);
      }
      races_.erase(race.key);
    }
  }

  list active_;  // queued, running or racing
  list polling_;
  list foreign_;
  std::multimap<std::int64_t, task*> queue_;
  std::unordered_map<node*, open_race> races_;
  std::vector<task*> roots_;
  std::uint64_t descents_ = 0;
  std::int64_t next_descent_ = 0;
  bool descended_ = false;
  std::uint64_t searches_ = 0;
  std::uint64_t last_id_ = 0;
};

}  // namespace angelic::detail
