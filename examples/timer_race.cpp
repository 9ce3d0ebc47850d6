// Angelic inside an ordinary one-thread io_context program: a computation against a timer.

#include <angelic/angelic.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>

#include <chrono>
#include <cstdint>
#include <exception>
#include <iostream>
#include <utility>

#include "support/command_line.hpp"

namespace {

namespace asio = boost::asio;
using angelic::lazy;

constexpr const char* help = R"(usage: timer_race [--below N] [--milliseconds MS]

Counts the primes below N (2000000) on the thread that also runs a timer of MS milliseconds (20).
Each time the timer wins, the race is run again, and the count goes on from where it stopped.
)";

lazy<long> count_primes(std::uint64_t below) {
  long count = 0;
  for (std::uint64_t n = 2; n < below; ++n) {
    std::uint64_t d = 2;
    while (d * d <= n && n % d != 0) ++d;
    if (d * d > n) ++count;
    co_await angelic::yield();
  }
  co_return count;
}

constexpr long timer_won = -1;

lazy<long> alarm(asio::steady_timer& timer) {
  const auto wait = [&timer](auto handler) { timer.async_wait(std::move(handler)); };
  return seq(angelic::from_async(timer.get_executor(), wait), angelic::value(timer_won));
}

asio::awaitable<void> race(asio::steady_timer& timer, lazy<long> primes,
                           std::chrono::milliseconds patience) {
  long result = timer_won;
  while (result == timer_won) {
    timer.expires_after(patience);
    const auto both = amb(alarm(timer), primes);
    result = co_await angelic::async_ed(timer.get_executor(), both, asio::use_awaitable);
    if (result == timer_won) std::cout << "still counting\n";
  }
  timer.cancel();  // Boost 1.77 and later have cancelled it already
  std::cout << result << " primes\n";
}

}  // namespace

int main(int argc, char** argv) {
  const example::interface program {
    "timer_race", help, { "--below", "--milliseconds" }
  };
  return example::run(argc, argv, program, [](const example::command_line& args) {
    args.allow_operands(0);
    const auto primes = count_primes(args.count("--below", 2'000'000, 0, 1'000'000'000));
    const std::chrono::milliseconds patience(args.count("--milliseconds", 20, 1, 3'600'000));
    asio::io_context context;
    asio::steady_timer timer(context);
    asio::co_spawn(context, race(timer, primes, patience), [](const std::exception_ptr& error) {
      if (error) std::rethrow_exception(error);
    });
    context.run();
  });
}
