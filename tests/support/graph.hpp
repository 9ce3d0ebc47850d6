#pragma once

// Small graphs and probes for the tests of every layer.

#include <angelic/graph.hpp>

#include <doctest/doctest.h>
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <thread>

namespace support {

using angelic::lazy;
using counter = std::atomic<std::uint64_t>;

inline std::ptrdiff_t live_nodes() { return angelic::detail::live_nodes.load(); }

/// A generous guard against a hang.
inline std::chrono::steady_clock::time_point soon() {
  return std::chrono::steady_clock::now() + std::chrono::seconds(120);
}

/// Whether `condition` comes true before the guard runs out.
template <std::predicate F>
bool eventually(F condition) {
  for (const auto limit = soon(); !condition(); std::this_thread::yield()) {
    if (std::chrono::steady_clock::now() > limit) return false;
  }
  return true;
}

/// Checks that its scope leaves no node behind.
class leak_check {
 public:
  leak_check() = default;
  leak_check(const leak_check&) = delete;
  leak_check& operator=(const leak_check&) = delete;
  ~leak_check() {
    eventually([this] { return live_nodes() <= before_; });
    CHECK(live_nodes() <= before_);
  }

 private:
  std::ptrdiff_t before_ = live_nodes();
};

/// Diverges, counting its steps.
inline lazy<int> spin(counter& steps) {
  return angelic::delay([&steps] {
    ++steps;
    return spin(steps);
  });
}

/// `result`, after exactly `length` steps.
inline lazy<int> slow(int result, std::uint64_t length, counter* steps = nullptr) {
  if (length == 0) return angelic::value(result);
  return angelic::delay([=] {
    if (steps != nullptr) ++*steps;
    return slow(result, length - 1, steps);
  });
}

inline lazy<int> throwing(const std::string& message) {
  return angelic::delay([message]() -> int { throw std::range_error(message); });
}

inline lazy<angelic::stream<int>> naturals_from(int n) {
  return angelic::delay(
      [n] { return lazy<angelic::stream<int>>(pair(angelic::value(n), naturals_from(n + 1))); });
}

template <std::invocable F>
void on_small_stack(F f) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{256} * 1024);
  pthread_t thread{};
  const auto body = [](void* callable) -> void* {
    (*static_cast<F*>(callable))();
    return nullptr;
  };
  REQUIRE(pthread_create(&thread, &attributes, body, &f) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

#if defined(__SANITIZE_THREAD__) || defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__) || \
    defined(ANGELIC_NO_POOL)
inline constexpr int slowdown = 20;
#else
inline constexpr int slowdown = 1;
#endif

/// A size for a long-running test: as given in an optimised build, and smaller in the others.
constexpr int scaled(int size) { return size / slowdown; }

}  // namespace support
