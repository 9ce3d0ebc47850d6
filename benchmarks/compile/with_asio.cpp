// The same race by hand, with the Asio headers that Angelic includes and nothing of Angelic's.

#include <angelic/runtime/detail/asio.hpp>

#include <future>
#include <thread>

namespace asio = boost::asio;

void spin(const asio::strand<asio::any_io_executor>& on) {
  asio::post(on, [on] { spin(on); });
}

int main() {
  asio::io_context context;
  const asio::any_io_executor executor = context.get_executor();
  std::promise<int> winner;
  spin(asio::make_strand(executor));
  asio::post(asio::make_strand(executor), [&] { winner.set_value(0); });
  const std::jthread thread([&] { context.run(); });
  const int result = winner.get_future().get();
  context.stop();
  return result;
}
