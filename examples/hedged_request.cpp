// A hedged request: ask one server, and if it is slow, ask the next as well.

#include <angelic/angelic.hpp>
#include <angelic/runtime/from_awaitable.hpp>

#include <boost/asio/detached.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>

#include <chrono>
#include <exception>
#include <iostream>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "support/command_line.hpp"

namespace {

namespace asio = boost::asio;
using angelic::lazy;
using asio::use_awaitable;
using asio::ip::tcp;
using std::chrono::milliseconds;

constexpr const char* help =
    R"(usage: hedged_request [--first MS] [--second MS] [--hedge MS] [--patience MS]

Starts two servers on loopback, which take --first (2000) and --second (10) milliseconds to answer.
Asks the first, and after --hedge (50) the second as well. Prints the answer that comes first, or
gives up after --patience (10000). The losing request's connection is closed, so the program ends
without waiting for it.
)";

asio::awaitable<void> answer_late(tcp::acceptor& door, std::string name, milliseconds wait) {
  const auto client = std::make_shared<tcp::socket>(co_await door.async_accept(use_awaitable));
  std::string request;
  co_await asio::async_read_until(*client, asio::dynamic_buffer(request), '\n', use_awaitable);

  // The server has a race of its own: its work against the client's hanging up.
  const auto on = door.get_executor();
  const auto hung_up = angelic::from_async(on, [client](auto handler) {
    client->async_wait(tcp::socket::wait_read, std::move(handler));
  });
  const auto either = first_of(angelic::after(on, wait), hung_up);
  const auto first = co_await angelic::async_ed(on, either, use_awaitable);
  const std::string reply = "the " + name + " server answers\n";
  if (first.index() == 0) co_await asio::async_write(*client, asio::buffer(reply), use_awaitable);
}

asio::awaitable<std::string> ask(tcp::endpoint server) {
  tcp::socket socket(co_await asio::this_coro::executor);
  co_await socket.async_connect(server, use_awaitable);
  co_await asio::async_write(socket, asio::buffer("hello\n", 6), use_awaitable);
  std::string reply;
  co_await asio::async_read_until(socket, asio::dynamic_buffer(reply), '\n', use_awaitable);
  co_return reply;
}

lazy<std::string> hedged(const asio::any_io_executor& on, const tcp::endpoint& first,
                         const tcp::endpoint& second, milliseconds hedge) {
  return unamb(angelic::from_awaitable(on, ask(first)),
               seq(angelic::after(on, hedge), angelic::from_awaitable(on, ask(second))));
}

void demonstrate(const example::command_line& args) {
  args.allow_operands(0);
  const auto time = [&](const char* flag, unsigned otherwise) {
    return milliseconds(args.count(flag, otherwise, 0, 3'600'000));
  };
  asio::io_context context;
  const auto on = context.get_executor();
  tcp::acceptor first(context, {asio::ip::address_v4::loopback(), 0});
  tcp::acceptor second(context, {asio::ip::address_v4::loopback(), 0});
  asio::co_spawn(on, answer_late(first, "first", time("--first", 2000)), asio::detached);
  asio::co_spawn(on, answer_late(second, "second", time("--second", 10)), asio::detached);

  std::optional<std::string> answer;
  auto request = hedged(on, first.local_endpoint(), second.local_endpoint(), time("--hedge", 50));
  async_ed(on, within(on, time("--patience", 10'000), std::move(request)),
           [&](const std::exception_ptr& /*unused*/, std::optional<std::string> reply) {
             answer = std::move(reply);
             first.close();
             second.close();
           });
  context.run();
  std::cout << (answer ? *answer : throw std::runtime_error("no server has answered in time"));
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv,
                      {"hedged_request", help, {"--first", "--second", "--hedge", "--patience"}},
                      demonstrate);
}
