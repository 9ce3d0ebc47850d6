// The races, and how Angelic runs them. peers.cpp has the other contenders.

#include <angelic/angelic.hpp>

#include <boost/asio/thread_pool.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <future>
#include <memory>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "support/race.hpp"

namespace bench {
namespace {

using angelic::lazy;
using namespace std::chrono_literals;

/// A slice is a step.
lazy<answer> compute(const branch& start) {
  return angelic::delay(
      [b = start]() mutable { return b.advance() ? angelic::value(b.state) : compute(b); });
}

lazy<answer> graph_of(const branch& b) {
  return b.is_ready() ? angelic::value(b.state) : compute(b);
}

lazy<answer> graph_of(const race& r) {
  const std::vector<branch>& all = r.branches;
  if (all.size() == 2) return choose(amb(graph_of(all[0]), graph_of(all[1])));
  if (r.nested) {
    lazy<answer> inner = graph_of(all.back());
    for (auto b = all.rbegin() + 1; b != all.rend(); ++b) {
      inner = choose(amb(graph_of(*b), std::move(inner)));
    }
    return inner;
  }
  std::vector<lazy<answer>> graphs;
  graphs.reserve(all.size());
  for (const branch& b : all) graphs.push_back(graph_of(b));
  return angelic::choose_among(std::move(graphs));
}

/// `count` races, each built afresh once the one before has been decided.
lazy<answer> in_turn(const race& r, std::uint64_t count) {
  return then(graph_of(r), [&r, count](answer result) {
    r.verify(result);
    return count == 1 ? angelic::value(result) : in_turn(r, count - 1);
  });
}

template <angelic::racing How>
void run(const race& r, const trial& t) {
  boost::asio::thread_pool pool(t.threads);
  const angelic::options opts{.race = How};
  const auto start = [&](lazy<answer> x) { return ed(pool.get_executor(), std::move(x), opts); };
  if (r.at_once == 0) {
    r.verify(start(in_turn(r, t.count)).get());
  } else {
    run_from_outside(r, t, [&] { return start(graph_of(r)); });
  }
  pool.join();
}

/// One race, whose first branch is a loop on a thread of its own that polls its stop token.
void run_blocking(const race& r, const trial& t) {
  boost::asio::thread_pool pool(t.threads);
  const auto stopped = std::make_shared<std::promise<void>>();
  auto loser = angelic::blocking([b = r.branches[0], stopped](const std::stop_token& stop) mutable {
    while (!stop.stop_requested()) b.advance();
    stopped->set_value();
    return b.state;
  });
  const auto has_stopped = stopped->get_future();
  r.verify(ed(pool.get_executor(), amb(std::move(loser), graph_of(r.branches[1]))).get());
  check(has_stopped.wait_for(60s) == std::future_status::ready, "the loser has not stopped");
  pool.join();
}

std::vector<contender> contenders() {
  std::vector<contender> all{
      {"angelic", run<angelic::racing::staged>, [](const race&) { return true; }},
      {"angelic_strands", run<angelic::racing::strands>,
       [](const race& r) { return r.branches.size() == 2 && r.at_once == 0; }, 2}};
  for (contender& peer : peers()) all.push_back(std::move(peer));
  return all;
}

/// A row for each contender that suits the race.
void add_race(const std::string& name, race r) {
  r.prepare();
  for (const contender& c : contenders()) {
    if (!c.suits(r)) continue;
    const std::uint64_t count = r.at_once > 1 ? 3 * r.at_once : 0;
    add({name + "/" + c.name, [r, run = c.run](trial& t) { run(r, t); }, c.threads, count});
  }
}

/// Loops, and last of all a branch that takes a microsecond.
std::vector<branch> crowd(std::size_t size) {
  std::vector<branch> branches(size - 1, loop());
  branches.push_back(lasting(1us));
  return branches;
}

const bool races = [] {
  add_race("ready", {{ready(), ready()}});
  add_race("loop_or_value", {{loop(), lasting(10ns)}});
  add_race("even/10ns", {{lasting(10ns), lasting(10ns)}});
  add_race("even/1us", {{lasting(1us), lasting(1us)}});
  add_race("even/100us", {{lasting(100us), lasting(100us)}});
  add_race("even/10ms", {{lasting(10ms), lasting(10ms)}});
  add_race("lopsided/10ns", {{lasting(10ms), lasting(10ns)}});
  add_race("lopsided/1us", {{lasting(10ms), lasting(1us)}});
  add_race("lopsided/100us", {{lasting(10ms), lasting(100us)}});
  add_race("10ms_or_loop", {{loop(), lasting(10ms)}});
  add_race("10ms_or_busy_loop", {{loop(slice_time), lasting(10ms)}});
  for (const std::size_t size : {10, 100, 1000}) {
    add_race("n_ary/" + std::to_string(size), {crowd(size)});
  }
  for (const std::size_t size : {10, 100, 1000}) {
    add_race("nested/" + std::to_string(size), {.branches = crowd(size), .nested = true});
  }
  add_race("round_trip", {.branches = {ready(), ready()}, .at_once = 1});
  add_race("1000_at_once", {.branches = {lasting(1us), lasting(1us)}, .at_once = 1000});
  return true;
}();

/// What the long races are held against: their finite branch, in a plain loop.
void computation_alone(trial& t) {
  const branch start = lasting(10ms);
  for (std::uint64_t i = 0; i < t.count; ++i) {
    branch b = start;
    while (!b.advance()) {
    }
    check(b.state == churned(start.state, start.left), "the computation went wrong");
  }
}
const bool alone = add({"10ms_alone/plain_loop", computation_alone, 1});

/// `ready` by `unamb`, which makes no Amb for a choice that it can make at once.
lazy<answer> in_turn_by_unamb(const race& r, std::uint64_t count) {
  return then(unamb(graph_of(r.branches[0]), graph_of(r.branches[1])), [&r, count](answer result) {
    r.verify(result);
    return count == 1 ? angelic::value(result) : in_turn_by_unamb(r, count - 1);
  });
}

void by_unamb(trial& t) {
  race r{{ready(), ready()}};
  r.prepare();
  boost::asio::thread_pool pool(t.threads);
  r.verify(ed(pool.get_executor(), in_turn_by_unamb(r, t.count)).get());
}
const bool without_amb = add({"ready/angelic_unamb", by_unamb});

/// What it costs to ask for a value on the calling thread.
void one_thunk(trial& t) {
  for (std::uint64_t i = 0; i < t.count; ++i) {
    check(angelic::evaluate(angelic::delay([i] { return i + 1; })) == i + 1, "the value is wrong");
  }
}
const bool asking = add({"one_thunk/angelic", one_thunk, 1});

/// Extractions that share a pool and nothing else. Each makes `count` short choices.
void independent(int extractions, const trial& t) {
  race r{{lasting(10ns), lasting(10ns)}};
  r.prepare();
  boost::asio::thread_pool pool(t.threads);
  std::vector<std::future<answer>> results(extractions);
  for (auto& result : results) result = ed(pool.get_executor(), in_turn(r, t.count));
  for (auto& result : results) r.verify(result.get());
  pool.join();
}
const bool one = add({"independent/one/angelic", [](trial& t) { independent(1, t); }, 2});
const bool two = add({"independent/two/angelic", [](trial& t) { independent(2, t); }, 2});

/// The time from the end of the winner's last slice to the end of the loser's.
void time_to_stop(const contender& c, trial& t) {
  std::vector<double> all(t.quick ? 3 : 200);
  std::vector<double> parallel;
  for (double& sample : all) {
    finish_line line;
    race r{{loop(1us), lasting(200us)}};
    for (branch& b : r.branches) b.line = &line;
    r.prepare();
    c.run(r, t);
    sample = std::max(line.loser_seen - line.won, 0.0);
    if (line.was_parallel()) parallel.push_back(sample);
  }
  std::vector<double>& samples = parallel.empty() ? all : parallel;
  std::sort(samples.begin(), samples.end());
  t.seconds = samples[samples.size() / 2];
  t.counters["p99_us"] = 1e6 * samples[(samples.size() - 1) * 99 / 100];
  t.counters["parallel_samples"] = static_cast<double>(parallel.size());
}

const bool stops = [] {
  std::vector<contender> all = contenders();
  all.insert(all.begin() + 1, {"angelic_blocking", run_blocking, nullptr});
  for (const contender& c : all) {
    if (c.threads == 1) continue;  // its loser never runs during a win
    add({"loser_stops/" + c.name, [c](trial& t) { time_to_stop(c, t); }, 2, 1, true});
  }
  return true;
}();

}  // namespace
}  // namespace bench
