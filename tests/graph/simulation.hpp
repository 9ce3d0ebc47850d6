#pragma once

// Nests of races on a simulated clock, run by the rule of fairness and nothing else of the library.

#include <angelic/graph/detail/share/fair_share.hpp>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <list>

namespace simulation {

using angelic::detail::branch;
using angelic::detail::race;

/// What a branch does.
struct script {
  enum class kind : std::uint8_t {
    target,   // arrives after `work`
    loop,     // never ends
    failure,  // fails after `work`
    sleeper,  // a loop that blocks after each step, and is woken a little later
    doubler,  // a loop whose steps double, each followed by a small race
    brief,    // wins that small race
    forker,   // races two more of itself
    spawner,  // races a loop of slow steps against itself
    race,     // between `first` and `second`; scripts that are used twice make a shared race
  };
  kind does;
  std::int64_t step = 1;
  std::int64_t work = 0;
  const script* first = nullptr;
  const script* second = nullptr;
};

class machine {
 public:
  static constexpr std::int64_t longest_turn = 64;
  static constexpr std::int64_t grain = 2;

  /// Unless `is_honest`, the clock hides from the rule each turn that ends in a fork.
  explicit machine(bool is_honest = true) : is_honest_(is_honest) {}

  void add_root(const script& s) { shares_.add_root(spawn(s)); }

  /// The work in all until the target has arrived, or -1 if it has not within `limit`.
  std::int64_t run(std::int64_t limit) {
    while (work_ <= limit) {
      while (!asleep_.empty() && (asleep_.front()->wakes_at <= work_ || !shares_.has_queued())) {
        if (!asleep_.front()->is_gone) shares_.wake(*asleep_.front());
        asleep_.pop_front();
      }
      if (take_turn(static_cast<actor&>(shares_.next()))) return work_ <= limit ? work_ : -1;
    }
    return -1;
  }

 private:
  using kind = script::kind;

  struct clock {
    std::int64_t shown = 0;
    [[nodiscard]] std::int64_t now() const noexcept { return shown; }
  };
  struct actor : branch {
    script plan{kind::loop};
    std::int64_t wakes_at = 0;
    bool is_gone = false;
  };
  struct contest : race {
    const script* origin = nullptr;
  };

  actor& spawn(const script& s) {
    actors_.emplace_back().plan = s;
    return actors_.back();
  }

  /// Says whether the target has arrived.
  bool take_turn(actor& a) {
    script& plan = a.plan;
    const bool forks = plan.does >= kind::doubler && plan.does != kind::brief;
    const bool ends = plan.work > 0;
    angelic::detail::open_turn turn;
    shares_.begin_turn(a, turn);
    std::int64_t cost = 0;
    do {
      cost += plan.step;
    } while (!forks && plan.does != kind::sleeper && cost < a.pace && (!ends || cost < plan.work));
    work_ += cost;
    if (is_honest_ || !forks) clock_.shown += cost;
    shares_.end_turn(turn);
    a.pace = std::min(2 * a.pace, longest_turn);

    if (ends && !forks) plan.work -= cost;
    if (forks) {
      fork(a);
    } else if (ends && plan.work <= 0) {
      if (plan.does == kind::target) return true;
      plan.does == kind::brief ? win(a) : fail(a);
    } else if (plan.does == kind::sleeper) {
      shares_.block(a);
      a.wakes_at = work_ + 10;
      asleep_.push_back(&a);
    } else {
      shares_.wake(a);
    }
    return false;
  }

  void fork(actor& a) {
    const script plan = a.plan;
    script first = plan;
    script second = plan;
    if (plan.does == kind::race) {
      const auto open = std::ranges::find(named_, plan.first, &contest::origin);
      if (open != named_.end()) return shares_.join(a, **open);
      first = *plan.first;
      second = *plan.second;
    } else if (plan.does == kind::doubler) {
      first = {kind::loop};
      second = {kind::brief, 1, 3};
      a.plan.step *= 2;
    } else if (plan.does == kind::spawner) {
      first = {kind::loop, longest_turn};
    }
    contest& opened = contests_.emplace_back();
    if (plan.does == kind::race) {
      opened.origin = plan.first;
      named_.push_back(&opened);
    }
    actor& left = spawn(first);
    shares_.fork(a, opened, left, spawn(second), a);
    for (branch* side : opened.sides) shares_.wake(*side);
  }

  void win(actor& a) {
    race& won = *a.parent;
    branch& heir = shares_.heir_of(won);
    shares_.withdraw(a, heir);
    shares_.leave(heir);
    shares_.wake(heir);
    shares_.close(
        won, heir, [](branch& b) { static_cast<actor&>(b).is_gone = true; }, [](race&) {});
  }

  void fail(actor& a) {
    a.parent != nullptr ? shares_.withdraw(a, shares_.heir_of(*a.parent)) : shares_.remove_root(a);
  }

  bool is_honest_;
  std::int64_t work_ = 0;
  clock clock_;
  angelic::detail::fair_share<clock> shares_{clock_, grain};
  std::deque<actor> actors_;
  std::deque<contest> contests_;
  std::list<contest*> named_;
  std::deque<actor*> asleep_;
};

}  // namespace simulation
