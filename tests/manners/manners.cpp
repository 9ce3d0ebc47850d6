// The headers after the macros of Qt and windows.h, which must still be there afterwards.
// check.sh compiles it with the strictest warnings.

// libstdc++ removes min and max once, on its first inclusion.
#include <version>

#define emit
#define slots
#define signals public
#define foreach(variable, range) for (variable : range)
#define forever for (;;)
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define near
#define far
#define small char
#define interface struct

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>
#include <angelic/logic.hpp>
#include <angelic/program.hpp>
#include <angelic/real.hpp>
#include <angelic/runtime/from_awaitable.hpp>
#include <angelic/streams.hpp>
#if __has_include(<arb.h>) || __has_include(<flint/arb.h>)
#include <angelic/real/arb.hpp>
#endif

#include <iostream>

#if !defined(emit) || !defined(slots) || !defined(signals) || !defined(min) || !defined(max)
#error "a macro has been lost"
#endif

static_assert(ANGELIC_VERSION >= 200);

namespace {

using namespace angelic;

lazy<int> one_more(lazy<int> x) { co_return 1 + co_await x; }

}  // namespace

template <class Real>
bool uses_reals() {
  const ordered<Real> x = sum_of(1, 9, [](std::int64_t i) { return sinh(Real(i)); });
  const exact_complex<Real> z =
      iterated([](const auto& w) { return sqrt(w); }, exact_complex<Real>(1.5L), 2);
  const auto y = evaluate(solve<Real>({{asin(z.re)}}, {pow(z.im, atanh(z.re))}))[0];
  const auto same = [](std::int64_t, const Real& t) { return t; };
  std::cout << lipschitz_limit(same, y, 1) << evaluate(to_significant(y, 3)) << z;
  return static_cast<int>(round(x)) < evaluate(ceil(y));
}

int main() {
  uses_reals<real>();
  const auto on = default_executor();
  const auto operation =
      from_async<int>(on, [on](auto handler) { async_ed(on, value(1), std::move(handler)); });
  const auto race = amb(one_more(operation), blocking([] { return 2; }));
  async_reader later(on, to_signed_digits(real(1) / 3));
  later.async_next([](const std::exception_ptr&, const data<signed_digit>&) {});
  reader digits(gtos(to_gray_code(sqrt(real(0.5)))));
  streams::source<int> in;
  const auto numbers =
      streams::merge(in.elements(), streams::map(std::negate<>(), streams::from_range({1})));
  ed(first_of(streams::take(1, numbers),
              within(on, std::chrono::seconds(1), keep_running(on, value(1)))));
  return ed(race).get() - to_int(digits.next()) - static_cast<int>(outcomes(race).values.size());
}
