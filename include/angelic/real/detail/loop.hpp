#pragma once

// A loop over reals that keeps only its state.
//
// At each precision the body runs again, a batch of rounds at a time. The batch's expression is
// enclosed and then replaced by *stand-ins*: reals that have those enclosures, and that mean "the
// loop up to here" if anyone asks for more.
//
// A batch that has made a choice must not run again. Its expression is kept, and becomes the start
// of the rest of the loop. The first attempt to get that far decides for all.

#include <angelic/graph/coroutine.hpp>
#include <angelic/real/detail/attempt.hpp>
#include <angelic/real/detail/expression.hpp>
#include <angelic/real/detail/nodes.hpp>
#include <angelic/real/detail/setting.hpp>
#include <angelic/real/detail/walk.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

namespace angelic::detail {

/// The state before a round.
template <ball Ball>
struct checkpoint {
  std::uint64_t round = 0;
  handles<Ball> state;
};

/// How many nodes end a batch.
inline constexpr std::uint64_t batch_nodes = 192;

/// Runs rounds up to the given one, or until `batch_nodes` have been made.
template <ball Ball>
using loop_body = std::function<void(checkpoint<Ball>&, std::uint64_t end)>;

template <ball Ball>
class loop {
 public:
  using start_ptr = std::shared_ptr<const checkpoint<Ball>>;

  loop(std::shared_ptr<const loop_body<Ball>> rounds, start_ptr from, std::uint64_t until)
      : body(std::move(rounds)), end(until), start_(std::move(from)) {
    if (current_setting.choices != nullptr) outer_choices_ = *current_setting.choices;
  }

  start_ptr start() {
    const std::lock_guard lock(mutex_);
    return start_;
  }

  /// Moves the start past a choice, unless another attempt has moved it.
  void fix_choices(const start_ptr& from, checkpoint<Ball> to) {
    start_ptr next = std::make_shared<const checkpoint<Ball>>(std::move(to));
    if (outer_choices_) outer_choices_->store(true, std::memory_order_relaxed);
    const std::lock_guard lock(mutex_);
    if (start_ == from) start_.swap(next);
  }

  const std::shared_ptr<const loop_body<Ball>> body;
  const std::uint64_t end;

 private:
  choice_flag outer_choices_;  // of the loop in whose body this one was made
  std::mutex mutex_;
  start_ptr start_;
};

template <ball Ball>
std::shared_ptr<source<Ball>> source_of(std::shared_ptr<loop<Ball>> rounds);

/// Replaces each node of the state `at`, which `found` encloses, with a stand-in. Constants stay,
/// and copies of one real stay copies.
template <ball Ball>
void stand_in(checkpoint<Ball>& at, const attempt<Ball>& found,
              const std::shared_ptr<source<Ball>>& origin) {
  const handles<Ball> old = at.state;
  std::map<const expression<Ball>*, std::size_t> first_place;
  for (std::size_t i = 0; i < old.size(); ++i) {
    const expression<Ball>* n = old[i]->node();
    if (n == nullptr || n->op() == operation::constant) continue;
    if (const std::size_t first = first_place.try_emplace(n, i).first->second; first != i) {
      at.state[i] = at.state[first];
      continue;
    }
    // Roots would be hidden from whoever counts them.
    const measure size = n->size().kind == number_class::rational ? n->size() : measure();
    at.state[i] =
        expression_handle<Ball>::template make<source_node<Ball>>(origin, i, n->rough(), size);
    at.state[i]->node()->raise(found.level, found.values[i]);
  }
}

template <ball Ball>
std::int64_t highest_level(const handles<Ball>& state) noexcept {
  std::int64_t level = 0;
  for (const expression_handle<Ball>& x : state) {
    if (const expression<Ball>* n = x->node()) level = std::max(level, n->level());
  }
  return level;
}

/// Returns the number of nodes that it made.
template <ball Ball>
std::int64_t run_batch(const loop<Ball>& rounds, checkpoint<Ball>& at, std::uint64_t length,
                       const choice_flag& choices) {
  const setting_scope inside({.choices = &choices});
  const std::uint64_t serial = last_serial;
  (*rounds.body)(at, at.round + std::min(length, rounds.end - at.round));
  return static_cast<std::int64_t>(std::min(last_serial - serial, 16 * batch_nodes));
}

template <ball Ball>
lazy<attempt<Ball>> run_loop(std::shared_ptr<loop<Ball>> rounds, demand wanted) {
  constexpr std::uint64_t longest_batch = 512;
  const choice_flag choices = std::make_shared<std::atomic<bool>>(false);
  auto start = rounds->start();
  checkpoint<Ball> at = *start;
  // A test in the body would work the start out on its own stack, and a chain of loops nest there.
  if (attempt<Ball> found = co_await enclose(at.state, wanted); found.lost) co_return found;
  const std::uint64_t first_round = at.round;
  std::int64_t done = 0;
  std::int64_t last_level = max_word;  // of the state, when its batch ended
  for (std::uint64_t length = 1;; length = std::min(2 * length, +longest_batch)) {
    const handles<Ball> before = at.state;
    const std::int64_t made = run_batch(*rounds, at, length, choices);
    // If a test in the body has had to run the loop again, it should not have to in each batch.
    if (const std::int64_t level = highest_level(before); level > last_level) {
      wanted.accuracy = level;
    }
    attempt<Ball> found = co_await enclose(at.state, wanted);
    if (found.lost) {
      const double per_round =
          static_cast<double>(done + made) / static_cast<double>(at.round - first_round + 1);
      const double left = per_round * static_cast<double>(rounds->end - at.round);
      found.lost->done += done;
      found.lost->left += static_cast<std::int64_t>(std::min(left, 1e15));
      co_return found;
    }
    done += made;
    last_level = std::max(highest_level(at.state), wanted.accuracy);

    if (choices->exchange(false, std::memory_order_relaxed)) {
      rounds->fix_choices(start, std::move(at));
      start = rounds->start();
      at = *start;
      length = 1;
    } else if (at.round == rounds->end) {
      co_return found;
    } else {
      auto so_far = std::make_shared<loop<Ball>>(rounds->body, start, at.round);
      stand_in(at, found, source_of(std::move(so_far)));
    }
  }
}

template <ball Ball>
std::shared_ptr<source<Ball>> source_of(std::shared_ptr<loop<Ball>> rounds) {
  return std::make_shared<source<Ball>>(
      [rounds = std::move(rounds)](demand wanted) { return run_loop(rounds, wanted); });
}

/// The state after so many rounds.
template <ball Ball>
handles<Ball> make_loop(loop_body<Ball> body, handles<Ball> state, std::uint64_t rounds) {
  const auto origin = source_of(std::make_shared<loop<Ball>>(
      std::make_shared<const loop_body<Ball>>(std::move(body)),
      std::make_shared<const checkpoint<Ball>>(checkpoint<Ball>{0, state}), rounds));
  for (std::size_t i = 0; i < state.size(); ++i) {
    state[i] = expression_handle<Ball>::template make<source_node<Ball>>(origin, i);
  }
  return state;
}

}  // namespace angelic::detail
