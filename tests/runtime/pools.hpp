#pragma once

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>
#include <boost/asio/thread_pool.hpp>

#include <concepts>
#include <cstddef>

#include "support/graph.hpp"

namespace support {

namespace asio = boost::asio;

/// Runs `test` on 1, 2 and 8 threads, in both modes of racing. Each pool must then run out of work
/// and leave no node behind.
template <std::invocable<const asio::any_io_executor&, const angelic::options&> F>
void on_every_pool(F test) {
  for (const std::size_t threads : {1, 2, 8}) {
    for (const auto race : {angelic::racing::staged, angelic::racing::strands}) {
      INFO(threads, race == angelic::racing::staged ? " threads, staged" : " threads, strands");
      const leak_check leaks;
      asio::thread_pool pool(threads);
      test(pool.get_executor(), angelic::options{.deadline = soon(), .race = race});
      pool.join();
    }
  }
}

/// A flag that one thread raises and others wait for.
class gate {
 public:
  void open() { is_open_ = true; }
  [[nodiscard]] bool is_open() const { return is_open_; }
  bool wait() const {
    return eventually([this] { return is_open(); });
  }

 private:
  std::atomic<bool> is_open_{false};
};

}  // namespace support
