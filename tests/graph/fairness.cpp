#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <random>
#include <thread>
#include <vector>

#include "graph/simulation.hpp"
#include "support/graph.hpp"

namespace fairness_tests {

using namespace angelic;
using namespace support;
using simulation::machine;
using simulation::script;
using kind = script::kind;

/// A target somewhere in a random nest, and the bound of docs/semantics.md for it.
class random_nest {
 public:
  explicit random_nest(std::uint32_t seed) : random_(seed * 2654435761U + 1) {
    const auto work = static_cast<std::int64_t>(1 + pick(1U << pick(11)));
    const std::size_t depth = pick(1U << pick(7));
    root = &add({kind::target, 1, work});
    double slowdown = 1;
    for (std::size_t k = depth, forkers = 0; k-- > 0;) {
      const script* other = nullptr;
      if (k < 6 && forkers < 2 && pick(6) == 0) {
        other = &add({pick(2) == 0 ? kind::forker : kind::spawner, step()});
        slowdown *= static_cast<double>((k + 2) * (k + 2));
        ++forkers;
        ++branches_;
      } else {
        other = &crowd(pick(5));
      }
      root = pick(2) == 0 ? &race_of(*other, *root) : &race_of(*root, *other);
    }
    // A step that doubles costs as much as all before it.
    if (has_doubler_) slowdown *= 2;
    const auto alone =
        static_cast<double>(work + machine::longest_turn) + static_cast<double>(depth);
    bound = static_cast<std::int64_t>(2 * static_cast<double>(branches_) * slowdown * alone);
  }

  const script* root;
  std::int64_t bound;

 private:
  std::size_t pick(std::size_t limit) { return random_() % limit; }
  std::int64_t step() { return std::int64_t{1} << pick(7); }
  const script& add(const script& s) { return scripts_.emplace_back(s); }

  /// A race is known by its first side, so that is copied.
  const script& race_of(const script& first, const script& second) {
    return add({kind::race, 1, 0, &add(first), &second});
  }

  const script& crowd(std::size_t height) {
    if (height > 0 && pick(4) != 0) {
      const script& first = crowd(height - 1);
      return *shareable_.emplace_back(&race_of(first, crowd(height - 1)));
    }
    ++branches_;
    switch (pick(12)) {
      case 0: return add({kind::failure, step(), static_cast<std::int64_t>(1 + pick(500))});
      case 1: return add({kind::sleeper, step()});
      case 2:
        has_doubler_ = true;
        ++branches_;
        return add({kind::doubler});
      case 3:
        if (!shareable_.empty()) return *shareable_[pick(shareable_.size())];
        [[fallthrough]];
      default: return add({kind::loop, step()});
    }
  }

  std::minstd_rand random_;
  std::deque<script> scripts_;
  std::vector<const script*> shareable_;
  std::int64_t branches_ = 1;
  bool has_doubler_ = false;
};

/// In how many nests the target is late. Those with a very large bound are passed over.
int count_late(std::uint32_t nests, bool is_honest) {
  int late = 0;
  for (std::uint32_t seed = 0; seed < nests; ++seed) {
    const random_nest nest(seed);
    machine m(is_honest);
    m.add_root(*nest.root);
    if (nest.bound > 300'000 || m.run(nest.bound) >= 0) continue;
    ++late;
    if (is_honest) FAIL_CHECK("seed ", seed);
  }
  return late;
}

TEST_CASE("the bound on work holds in random nests, on a simulated clock") {
  CHECK(count_late(300 + scaled(5000), true) == 0);
}

TEST_CASE("and it fails for a rule that forgets to charge the turns that fork") {
  CHECK(count_late(500, false) > 10);
}

TEST_CASE("a share grows at once when rivals leave") {
  std::deque<script> scripts{{kind::target, 1, 100'000}};
  const script* nest = &scripts.back();
  for (int i = 0; i < 200; ++i) {
    const script& rival = scripts.emplace_back(script{kind::failure, 1, 100});
    nest = &scripts.emplace_back(script{kind::race, 1, 0, &rival, nest});
  }
  const script loop{kind::loop};
  const script top{kind::race, 1, 0, &loop, nest};
  machine m;
  m.add_root(top);
  // The failures take 20,000, and the loop then as much as the target.
  CHECK(m.run(230'000) > 200'000);
}

TEST_CASE("later roots do not crowd out an earlier one") {
  const script target{kind::target, 1, 10'000};
  const script loop{kind::loop};
  machine m;
  m.add_root(target);
  for (int i = 0; i < 500; ++i) m.add_root(loop);
  CHECK(m.run(45'000) > 0);
}

lazy<int> forking() {
  return delay([] { return choose(amb(forking(), forking())); });
}

TEST_CASE("a real branch keeps its bound at any depth, beside loops and beside a forker") {
  constexpr std::uint64_t work = 500;
  for (const std::uint64_t depth : {0, 1, 5, 20, 60}) {
    for (const bool is_ready_made : {true, false}) {
      const auto nest = [=] {
        lazy<int> x = slow(1, work);
        for (std::uint64_t i = 0; i < depth; ++i) {
          x = is_ready_made ? unamb(diverge<int>(), x)
                            : delay([x] { return unamb(diverge<int>(), x); });
        }
        return x;
      };
      const std::uint64_t bound = 2 * (depth + 2) * (work + depth + 64);
      CHECK(evaluate(amb(diverge<int>(), nest()), {.max_steps = bound}) == 1);
      CHECK(evaluate(amb(forking(), nest()), {.max_steps = 4 * bound}) == 1);
    }
  }
}

TEST_CASE("a search whose candidates fail at once gives up its turn") {
  const auto search = [] { return choose_countably([](std::uint64_t) { return bottom<int>(); }); };
  CHECK(evaluate(amb(search(), slow(1, 1000)), {.max_steps = 5000}) == 1);
  CHECK(evaluate(amb(search(), slow(1, 1000)), {.deadline = soon()}) == 1);
}

TEST_CASE("a sprint notices steps that have turned slow") {
  int slow_steps = 0;
  lazy<int> x = value(0);
  for (int i = 0; i < 20; ++i) {
    x = then(x, [&](int n) {
      return ++slow_steps, std::this_thread::sleep_for(std::chrono::milliseconds(2)), n;
    });
  }
  CHECK(evaluate(seq(slow(0, 2000), unamb(seq(x, diverge<int>()), slow(1, 3)))) == 1);
  CHECK(slow_steps < 12);  // eight in the sprint, and then one for each turn
}

TEST_CASE("races that share their inner races are linked without a search") {
  // Every race is needed by both sides of the one before, the second through a further race.
  std::deque<detail::race> races(1);
  std::deque<detail::branch> branches(1);
  detail::race_links links;
  links.link(branches[0], races[0]);
  const auto side_of = [&](detail::race& r, std::size_t side) -> detail::branch& {
    branches.emplace_back().parent = &r;
    return *(r.sides[side] = &branches.back());
  };
  detail::race* outer = &races[0];
  for (int depth = 0; depth < 100; ++depth) {
    detail::race& inner = races.emplace_back();
    detail::race& detour = races.emplace_back();
    links.link(side_of(*outer, 0), inner);
    links.link(side_of(*outer, 1), detour);
    links.link(side_of(detour, 0), inner);
    outer = &inner;
  }
  CHECK(links.needed_waiter(*outer) != nullptr);
  CHECK(races[0].searched == 0);
}

/// Diverges, and each round takes twice as long as the last and ends in a small race.
lazy<int> doubling(int exponent, int& reached) {
  return delay([exponent, &reached] {
    reached = exponent;
    const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(1 << exponent);
    while (exponent < 22 && std::chrono::steady_clock::now() < end) {
    }
    return seq(unamb(diverge<int>(), slow(0, 20)), doubling(exponent + 1, reached));
  });
}

TEST_CASE("a turn that ends in a fork is charged too") {
  int reached = 0;
  CHECK(evaluate(amb(doubling(0, reached), slow(1, 20'000))) == 1);
  CHECK(reached < 22);
}

}  // namespace fairness_tests
