// The code that README.md and docs/semantics.md show.

#include <angelic/angelic.hpp>

#include <doctest/doctest.h>
#include <boost/asio/thread_pool.hpp>

#include <future>
#include <stop_token>

namespace readme {

using angelic::lazy;

lazy<int> spin() {
  return angelic::delay([] { return spin(); });  // diverges, in constant space
}

TEST_CASE("README") {
  lazy<int> two = angelic::then(angelic::value(1), [](int n) { return n + 1; });
  lazy<angelic::choice<int>> either = angelic::amb(spin(), two);
  std::future<int> twenty = angelic::ed(angelic::mapamb([](int n) { return n * 10; }, either));
  CHECK(twenty.get() == 20);

  boost::asio::thread_pool pool(2);
  std::stop_source source;
  auto never = angelic::ed(pool.get_executor(), spin(), {.stop = source.get_token()});
  source.request_stop();
  CHECK_THROWS_AS(never.get(), angelic::cancelled);
}

TEST_CASE("semantics: global and local choice") {
  using namespace angelic;
  const auto f = [](int n) { return n == 0 ? value(0) : diverge<int>(); };
  const auto c = amb(value(0), value(1));
  const auto global = [=] { return mapamb(f, c); };       // always 0
  const auto local = [=] { return then(choose(c), f); };  // 0, or ⊥
  CHECK(outcomes(global).values.size() == 1);
  CHECK(outcomes(local).values.size() == 2);
}

}  // namespace readme
