// The code that docs/reference/ shows.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <doctest/doctest.h>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>

#include <chrono>
#include <cstdint>
#include <exception>
#include <sstream>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

namespace reference {

using namespace angelic;
using namespace std::chrono_literals;
namespace asio = boost::asio;

TEST_CASE("reference: the graph") {
  lazy<product<int, int>> p = pair(delay([] { return 6 * 7; }), diverge<int>());
  lazy<int> first = case_pair(p, [](const lazy<int>& a, const lazy<int>&) { return a; });
  CHECK(evaluate(first) == 42);

  lazy<stream<int>> ones = rec<stream<int>>([](const auto& rest) { return pair(value(1), rest); });
  CHECK(reader(ones).next() == 1);
}

TEST_CASE("reference: choose and mapamb") {
  lazy<int> winner = choose(amb(diverge<int>(), value(2)));
  CHECK(evaluate(winner) == 2);

  const auto invert = [](int n) { return n == 0 ? bottom<double>() : value(1.0 / n); };
  lazy<choice<double>> quarter = mapamb(invert, amb(value(0), value(4)));
  CHECK(evaluate(quarter) == 0.25);

  lazy<bool> yes = parallel_or(diverge<bool>(), value(true));
  lazy<int> any = choose_among(diverge<int>(), bottom<int>(), value(3));
  CHECK(evaluate(assuming(yes, any)) == 3);
}

TEST_CASE("reference: ed") {
  asio::thread_pool pool(2);
  const auto x = pair(amb(diverge<int>(), value(1)), value(true));
  const auto [number, truth] = ed(pool.get_executor(), x, {.max_steps = 1000}).get();
  CHECK((number.value() == 1 && truth.value()));

  const auto half = ed_partial(pair(diverge<int>(), value(2)), {.max_steps = 1000}).get();
  CHECK(to_string(half) == "Pair(bot, 2)");

  const auto inner = amb(diverge<int>(), value(1));
  lazy<int> outer = then(choose(inner), [](int n) { return n + 1; });
  CHECK(ed(outer).get() == 2);
}

TEST_CASE("reference: async_ed and the readers") {
  asio::io_context context;
  int result = 0;
  async_ed(context.get_executor(), amb(diverge<int>(), value(7)),
           [&](const std::exception_ptr& error, int n) { result = error ? -1 : n; });
  context.run();
  CHECK(result == 7);

  std::vector<int> prefix;
  for (const data<signed_digit>& d : reader(gtos(to_gray_code(rational(1, 3))))) {
    prefix.push_back(to_int(d));
    if (prefix.size() == 100) break;
  }
  CHECK(signed_interval(prefix).contains(rational(1, 3)));

  async_reader digits(context.get_executor(), to_signed_digits(1));
  digits.async_next([&](const std::exception_ptr& error, const data<signed_digit>& d) {
    if (!error) result = to_int(d);
  });
  context.restart();
  context.run();
  CHECK(result == 1);
}

TEST_CASE("reference: foreign work") {
  lazy<int> patient = blocking([](const std::stop_token& stop) {
    while (!stop.stop_requested()) std::this_thread::sleep_for(1ms);
    return 0;
  });
  CHECK(ed(amb(patient, after_steps(1000, value(1)))).get() == 1);

  asio::thread_pool pool(1);
  asio::steady_timer timer(pool, 1ms);
  lazy<unit> tick =
      from_async(timer.get_executor(), [&](auto handler) { timer.async_wait(std::move(handler)); });
  CHECK(ed(amb(diverge<int>(), seq(tick, value(1)))).get() == 1);
  pool.join();
}

lazy<long> total(lazy<long> count) {
  const long n = co_await count;
  long sum = 0;
  for (long i = 1; i <= n; ++i) {
    sum += i;
    if (i % 1000 == 0) co_await yield();
  }
  co_return sum;
}

TEST_CASE("reference: coroutines, outcomes and recorders") {
  CHECK(evaluate(total(value(10'000L))) == 50'005'000);

  const auto coin = amb(value(0), value(1));
  const auto all = outcomes(pair(coin, coin));
  CHECK((all.values.size() == 4 && !all.cut_short));
  CHECK(all.contains(evaluate(pair(coin, coin), {.seed = 42})));

  std::ostringstream timeline;
  std::ostringstream picture;
  const auto digits = gtos(parse_gray_code("_,1,(-1)"));
  const recorder record;
  ed(digits, {.max_depth = 3, .record = record}).get();
  CHECK(record.totals().right_wins == 3);
  record.write_timeline(timeline);
  write_dot(picture, digits);
  CHECK((timeline.str().starts_with("{") && picture.str().starts_with("digraph")));
}

}  // namespace reference
