// What becomes of an Asio operation that loses.

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>

#include <system_error>

#include "runtime/pools.hpp"

#if BOOST_VERSION >= 108000

#include <angelic/runtime/from_awaitable.hpp>

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>

#include <array>
#include <chrono>
#include <cstddef>
#include <exception>
#include <stdexcept>
#include <tuple>

#endif

namespace operation_tests {

using namespace angelic;
using namespace support;

TEST_CASE("whatever converts to an error code counts as one") {
  const auto completing = [](auto error) {
    return ed(from_async<int>(default_executor(), [=](auto handler) { handler(error, 5); })).get();
  };
  CHECK(completing(std::error_code()) == 5);
  CHECK_THROWS_AS(completing(std::make_error_code(std::errc::timed_out)), std::system_error);
  CHECK_THROWS_AS(completing(std::io_errc::stream), std::system_error);
  CHECK_THROWS_AS(completing(asio::error::eof), boost::system::system_error);
  const auto code = std::make_error_code(std::errc::timed_out);
  CHECK(ed(from_async<std::error_code>(default_executor(), [=](auto h) { h(code); })).get() ==
        code);
}

#if BOOST_VERSION >= 108000

using namespace std::chrono_literals;
using asio::ip::tcp;

/// One context, and the two ends of a connection on loopback.
struct connection {
  connection() {
    tcp::acceptor door(context, {asio::ip::address_v4::loopback(), 0});
    theirs.connect(door.local_endpoint());
    door.accept(mine);
  }

  template <class T>
  auto get(const lazy<T>& x) {
    auto result = ed(on, x);
    context.restart();
    while (result.wait_for(0s) != std::future_status::ready) context.run_one();
    return result.get();
  }

  /// Lets `x` start, and then lose.
  template <class T>
  void lose(const lazy<T>& x) {
    CHECK(!get(within(on, 5ms, x)));
    context.restart();
    context.poll();
  }

  asio::io_context context;
  asio::any_io_executor on = context.get_executor();
  tcp::socket mine{context};
  tcp::socket theirs{context};
  std::array<char, 8> bytes{};
};

asio::awaitable<int> request(counter& sent, std::chrono::milliseconds wait,
                             std::exception_ptr error) {
  ++sent;
  asio::steady_timer timer(co_await asio::this_coro::executor, wait);
  co_await timer.async_wait(asio::use_awaitable);
  if (error) std::rethrow_exception(error);
  co_return 7;
}

TEST_CASE_FIXTURE(connection, "an operation that nobody can need is cancelled for good") {
  counter sent = 0;
  lose(from_awaitable(on, request(sent, 1h, nullptr)));
  lose(from_async<int>(
      on, [&](auto h) { asio::co_spawn(on, request(sent, 1h, nullptr), std::move(h)); }));
  lose(from_async(on, [&](auto h) { asio::async_read(mine, asio::buffer(bytes), std::move(h)); }));
  context.restart();
  context.run_for(100s);
  CHECK(context.stopped());
  CHECK(sent == 2);
}

TEST_CASE_FIXTURE(connection, "our own cancellation never becomes a value") {
  using result = std::tuple<boost::system::error_code, std::size_t>;
  const auto tupled = from_async<result>(
      on, [&](auto h) { mine.async_read_some(asio::buffer(bytes), asio::as_tuple(std::move(h))); });
  const auto tried = try_async<std::size_t>(
      on, [&](auto h) { mine.async_read_some(asio::buffer(bytes), std::move(h)); });
  for (const auto& read : {tupled, tried}) {
    lose(read);
    lose(read);
    asio::write(theirs, asio::buffer("hi", 2));
    CHECK(get(read) == result(boost::system::error_code(), 2));
  }
}

TEST_CASE_FIXTURE(connection, "an error can be had as a value, with its byte count") {
  const auto read = try_async<std::size_t>(
      on, [&](auto h) { asio::async_read(mine, asio::buffer(bytes), std::move(h)); });
  asio::write(theirs, asio::buffer("hi", 2));
  lose(read);
  theirs.close();
  const auto [error, count] = get(read);
  CHECK((error == asio::error::eof && count == 2));
}

TEST_CASE_FIXTURE(connection, "a request is sent once, and its own error is kept") {
  const boost::system::system_error aborted(asio::error::operation_aborted);
  for (const auto& error :
       {std::make_exception_ptr(std::range_error("no")), std::make_exception_ptr(aborted)}) {
    counter sent = 0;
    const auto spawned = from_async<int>(
        on, [&](auto h) { asio::co_spawn(on, request(sent, 600ms, error), std::move(h)); });
    lose(spawned);
    CHECK_THROWS_AS(get(spawned), std::runtime_error);
    CHECK(sent == 1);
  }
  counter sent = 0;
  const auto direct = from_awaitable(on, request(sent, 300ms, nullptr));
  lose(direct);
  CHECK(get(direct) == 7);
  CHECK(sent == 1);
}

TEST_CASE_FIXTURE(connection, "an accepted socket can be taken out") {
  tcp::acceptor door(context, {asio::ip::address_v4::loopback(), 0});
  const auto accepted =
      from_async<tcp::socket>(on, [&](auto h) { door.async_accept(std::move(h)); });
  tcp::socket caller(context);
  caller.connect(door.local_endpoint());
  CHECK(get(accepted).take_value().remote_endpoint() == caller.local_endpoint());
}

#endif

}  // namespace operation_tests
