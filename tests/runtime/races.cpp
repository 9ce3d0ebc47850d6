#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <array>
#include <chrono>
#include <future>
#include <set>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "runtime/pools.hpp"

namespace race_tests {

using namespace angelic;
using namespace support;

TEST_CASE("a value beats an endless loop, which then stops") {
  counter steps = 0;
  on_every_pool([&](const auto& on, const options& opts) {
    for (const std::uint64_t length : {0, 1, 100, 20'000}) {
      CHECK(ed(on, amb(spin(steps), slow(2, length)), opts).get() == 2);
      CHECK(ed(on, amb(slow(2, length), spin(steps)), opts).get() == 2);
    }
  });
  CHECK(steps > 0);
}

TEST_CASE("races run on an io_context, a user's strand and the built-in pool") {
  const auto race = [] { return amb(diverge<int>(), slow(2, 20'000)); };
  asio::io_context context;
  auto result = ed(context.get_executor(), race());
  context.run();
  CHECK(result.get() == 2);

  asio::thread_pool pool(4);
  const auto strand = asio::make_strand(pool);
  const auto inside = [&](int) { return strand.running_in_this_thread(); };
  CHECK(ed(strand, mapamb(inside, race()), {.race = racing::strands}).get());
  pool.join();

  CHECK(ed(race()).get() == 2);
}

TEST_CASE("one finite branch among 999 endless ones, on one thread") {
  const leak_check leaks;
  asio::thread_pool pool(1);
  for (const std::size_t place : {0, 500, 999}) {
    const auto branches = [place] {
      std::vector<lazy<int>> all(1000);
      for (auto& b : all) b = diverge<int>();
      all[place] = slow(7, 100);
      return all;
    };
    lazy<int> nested;
    for (const auto& b : branches()) nested = choose(amb(b, nested));
    CHECK(ed(pool.get_executor(), nested, {.deadline = soon()}).get() == 7);
    CHECK(ed(pool.get_executor(), choose_among(branches()), {.deadline = soon()}).get() == 7);
  }
  pool.join();
}

TEST_CASE("a shared thunk that a loser left halfway resumes") {
  on_every_pool([](const auto& on, const options& opts) {
    counter steps = 0;
    const auto shared = slow(1, 50'000, &steps);
    const auto rival = markov_search([&](std::uint64_t) { return steps > 10; });
    const auto first = ed(on, amb(seq(shared, bottom<int>()), seq(rival, value(2))), opts).get();
    CHECK(first == 2);
    CHECK(ed(on, shared, opts).get() == 1);
    CHECK(steps == 50'000);
  });
}

TEST_CASE("10,000 nested races are cancelled together, and still answer later") {
  const leak_check leaks;
  gate at_bottom;
  gate released;
  lazy<int> nest = seq(
      markov_search([&](std::uint64_t) { return at_bottom.open(), released.is_open(); }), value(1));
  for (int level = 0; level < 10'000; ++level) {
    nest = choose(amb(level % 100 == 0 ? diverge<int>() : bottom<int>(), nest));
  }
  const auto other =
      seq(markov_search([&](std::uint64_t) { return at_bottom.is_open(); }), value(2));
  on_small_stack([&] {
    asio::io_context context;
    auto outer = ed(context.get_executor(), amb(nest, other));
    context.run();
    CHECK(outer.get() == 2);
    released.open();
    auto inner = ed(context.get_executor(), std::move(nest));
    context.restart();
    context.run();
    CHECK(inner.get() == 1);
  });
}

TEST_CASE("a failure loses, and a lost race carries every reason") {
  on_every_pool([](const auto& on, options opts) {
    CHECK(ed(on, amb(throwing("no"), slow(5, 5000)), opts).get() == 5);
    CHECK_THROWS_WITH_AS(ed(on, amb(bottom<int>(), bottom<int>()), opts).get(),
                         doctest::Contains("undefined"), undefined);
    try {
      ed(on, amb(throwing("first"), seq(slow(0, 500), throwing("second"))), opts).get();
      FAIL("a lost race gave a value");
    } catch (const undefined& lost) {
      CHECK(std::string(lost.what()) == "undefined: every branch failed: first; second");
      REQUIRE(lost.reasons().size() == 2);
      CHECK_THROWS_WITH_AS(std::rethrow_exception(lost.reasons()[1]), "second", std::range_error);
    }

    const auto steps = std::make_shared<counter>(0);
    const auto loop =
        seq(markov_search([steps](std::uint64_t) { return ++*steps == 0; }), value(0));
    std::stop_source source;
    opts.stop = source.get_token();
    auto pending = ed(on, amb(throwing("no"), loop), opts);
    REQUIRE(eventually([&] { return *steps > 10'000; }));
    CHECK(pending.wait_for(std::chrono::seconds(0)) == std::future_status::timeout);
    source.request_stop();
    CHECK_THROWS_AS(pending.get(), cancelled);
  });
}

TEST_CASE("eight threads force one thunk, which runs once") {
  asio::thread_pool pool(8);
  for (const bool throws : {false, true}) {
    counter runs = 0;
    gate all_asked;
    const auto x = delay([&] {
      ++runs;
      all_asked.wait();
      return throws ? throw std::range_error("once") : 3;
    });
    std::array<std::future<int>, 8> results;
    for (auto& result : results) result = ed(pool.get_executor(), x);
    all_asked.open();
    for (auto& result : results) {
      if (throws) {
        CHECK_THROWS_WITH_AS(result.get(), "once", std::range_error);
      } else {
        CHECK(result.get() == 3);
      }
    }
    CHECK(runs == 1);
  }
  pool.join();
}

TEST_CASE("a branch that is stuck inside one call does not hold up the other") {
  for (const bool stuck_first : {true, false}) {
    for (const std::uint64_t before : {0, 1, 300}) {
      for (const bool nested : {false, true}) {
        gate answered;
        asio::thread_pool pool(2);
        const auto stuck = seq(slow(0, before), delay([&] { return answered.wait() ? 1 : 0; }));
        const auto other = slow(2, 2 * before + 9);
        const auto c = stuck_first ? amb(stuck, other) : amb(other, stuck);
        const auto result = nested
                                ? ed(pool.get_executor(), then(choose(c), std::negate<int>())).get()
                                : -ed(pool.get_executor(), c).get();
        CHECK(result == -2);
        answered.open();
        pool.join();
      }
    }
  }
}

TEST_CASE("a stuck branch does not hold up the other under a budget") {
  gate answered;
  counter steps = 0;
  asio::thread_pool pool(2);
  const recorder record;
  const auto stuck = delay([&] { return answered.wait() ? 1 : 0; });
  CHECK(ed(pool.get_executor(), amb(stuck, slow(2, 50'000, &steps)),
           {.max_steps = 1'000'000, .record = record})
            .get() == 2);
  CHECK(record.totals().moves_to_strands < 4);
  answered.open();
  pool.join();
}

/// Forces each thunk in turn, and lets go of it as soon as it has.
lazy<int> consume(std::vector<lazy<int>>& thunks, std::size_t from) {
  if (from == thunks.size()) return value(1);
  return then(std::move(thunks[from]), [&thunks, from] { return consume(thunks, from + 1); });
}

TEST_CASE("two threads take turns at many short shared thunks, and each runs once") {
  for (int round = 0; round < 10; ++round) {
    std::vector<lazy<int>> mine(50'000);
    std::vector<char> runs(mine.size());
    for (std::size_t i = 0; i < mine.size(); ++i)
      mine[i] = delay([n = &runs[i]] { return int{++*n}; });
    std::vector<lazy<int>> theirs = mine;
    std::thread other([&] { evaluate(consume(theirs, 0)); });
    evaluate(consume(mine, 0));
    other.join();
    CHECK(runs == std::vector<char>(runs.size(), 1));
  }
}

TEST_CASE("a deadline and an approximation do not wait for a stuck call either") {
  gate answered;
  gate other_ran;
  std::stop_source source;
  asio::thread_pool pool(2);
  const auto stuck = delay([&] { return answered.wait(); });
  const auto in = [](int ms) {
    return std::chrono::steady_clock::now() + std::chrono::milliseconds(ms);
  };
  auto partial = ed_partial(pool.get_executor(), pair(stuck, delay([&] { other_ran.open(); })),
                            {.stop = source.get_token()});
  CHECK(other_ran.wait());
  CHECK_THROWS_AS(ed(pool.get_executor(), stuck, {.deadline = in(5)}).get(), out_of_time);
  CHECK(ed_partial(pool.get_executor(), stuck, {.deadline = in(5)}).get().is_bottom());
  source.request_stop();
  CHECK_THROWS_AS(partial.get(), cancelled);
  answered.open();
  pool.join();
}

TEST_CASE("each part of a Pair starts while a thread is free, whatever the others do") {
  for (const bool through_reader : {false, true}) {
    constexpr std::uint64_t parts = 3;
    counter started = 0;
    const auto meeting = [&] {
      return delay([&] { return ++started, eventually([&] { return started == parts; }); });
    };
    const auto all_met = markov_search([&](std::uint64_t) { return started == parts; });
    const auto x = pair(amb(diverge<unit>(), seq(all_met, nil())),
                        pair(meeting(), pair(meeting(), meeting())));
    asio::thread_pool pool(parts + 1);
    const auto on = pool.get_executor();
    const auto stream_of_x = cast<stream<D>>(pair(x, bottom()));
    const auto text = through_reader ? to_string(reader(on, stream_of_x, {.read_ahead = 0}).next())
                                     : to_string(ed(on, x).get());
    CHECK(text == "Pair(Nil, Pair(true, Pair(true, true)))");
    pool.join();
  }
}

TEST_CASE("under a seed no timer changes the schedule") {
  asio::thread_pool pool(2);
  std::set<std::string> logs;
  for (int run = 0; run < 4; ++run) {
    std::string log;
    const auto logging = [&](char name) {
      return markov_search([&log, name, run](std::uint64_t n) {
        log += name;
        if (n % 16 == 0) std::this_thread::sleep_for(std::chrono::microseconds(200 * run));
        return n == 400;
      });
    };
    const auto x = rec<std::uint64_t>(
        [&](const auto& itself) { return choose_among(itself, logging('a'), logging('b')); });
    ed(pool.get_executor(), x, {.deadline = soon(), .seed = 1}).get();
    logs.insert(log);
  }
  pool.join();
  CHECK(logs.size() == 1);
}

TEST_CASE("the furthest deadline does not disturb a wait") {
  const options opts{.deadline = std::chrono::steady_clock::time_point::max() -
                                 std::chrono::nanoseconds(1)};
  const auto pause = [] {
    return blocking([] { return std::this_thread::sleep_for(std::chrono::milliseconds(5)), 1; });
  };
  CHECK(ed(pause(), opts).get() == 1);
  CHECK(evaluate(pause(), opts) == 1);
}

TEST_CASE("two CPU-bound branches run at once") {
  struct sighting {
    std::thread::id thread;
    gate inside;
    bool saw_rival = false;
  };
  for (const auto race : {racing::staged, racing::strands}) {
    asio::thread_pool pool(2);
    std::array<sighting, 2> seen;
    const auto branch = [&](int side) {
      return seq(slow(0, 200), delay([&, side] {
                   seen[side].thread = std::this_thread::get_id();
                   seen[side].inside.open();
                   seen[side].saw_rival = seen[1 - side].inside.wait();
                 }));
    };
    const recorder record;
    ed(pool.get_executor(), amb(branch(0), branch(1)), {.race = race, .record = record}).get();
    pool.join();
    CHECK((seen[0].saw_rival && seen[1].saw_rival));
    CHECK(seen[0].thread != seen[1].thread);
    CHECK(record.totals().moves_to_strands > 0);
  }
}

TEST_CASE("only racing::strands moves a short race") {
  for (const auto race : {racing::staged, racing::strands}) {
    asio::io_context context;
    const recorder record;
    auto result =
        ed(context.get_executor(), amb(slow(1, 1), slow(1, 1)), {.race = race, .record = record});
    context.run();
    CHECK(result.get() == 1);
    CHECK((record.totals().moves_to_strands > 0) == (race == racing::strands));
  }
}

TEST_CASE("a spare thread ends a head start only for a rival that is stuck") {
  asio::thread_pool pool(2);
  const auto against = [&](const lazy<int>& rival) {
    const auto late = after_rivals(4'000'000'000, value(0));
    return ed(pool.get_executor(), unamb(rival, late), {.deadline = soon()}).get();
  };
  // A rival whose thread is descheduled looks stuck, so it need not win every time.
  int wins = 0;
  for (int i = 0; i < 200 && wins < 10; ++i) wins += against(after_steps(scaled(20'000), value(1)));
  CHECK(wins == 10);

  gate released;
  CHECK(against(delay([&] { return released.wait() ? 1 : 2; })) == 0);
  released.open();
  pool.join();
}

}  // namespace race_tests
