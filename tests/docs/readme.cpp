// The code that README.md and docs/semantics.md show.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>
#include <angelic/real.hpp>

#include <doctest/doctest.h>

#include <string>

namespace readme {

TEST_CASE("README: exact reals") {
  using namespace angelic;
  real x = 0.5;
  for (int i = 0; i < 1000; ++i) x = 3.75 * x * (1 - x);
  const std::string digits = evaluate(to_decimal(x, 20));  // 0.79174674092244363769
  CHECK(digits == "0.79174674092244363769");
}

TEST_CASE("README: a converter") {
  using namespace angelic;
  reader digits(gtos(parse_gray_code("_,1,(-1)")));  // the first digit, _, never arrives
  const int first = to_int(digits.next());           // 0
  CHECK(first == 0);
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
