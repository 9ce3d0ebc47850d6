// Reals as a number type: a geometric test, and the elementary functions on Boost alone.

#include <angelic/real.hpp>

#include <cstddef>
#include <cstdint>
#include <string>

#include "support/harness.hpp"
#include "support/orientation.hpp"

#if __has_include(<flint/arb.h>) || __has_include(<arb.h>)
#define BENCH_HAS_ARB
#include <angelic/real/arb.hpp>
#endif

namespace bench {
namespace {

const bool orientation = add({"orientation/angelic", orient<angelic::ordered<>>, 1});

#ifdef BENCH_HAS_ARB

/// Both sides start from an enclosure of √2 that they have already, and end with decimal digits.
/// Both keep π from one call to the next.
void add_function(const std::string& name, angelic::real (*ours)(const angelic::real&),
                  void (*arbs)(arb_ptr, arb_srcptr, slong)) {
  using angelic::arb_ball;
  for (const slong places : {1000, 10'000}) {
    const slong bits = places * 3322 / 1000 + 16;
    const std::string row = "functions/" + name + "_" + std::to_string(places);
    const auto with_arb = [=](trial& t) {
      const arb_ball x = arb_ball::of(arb_sqrt_ui, 2U, bits);
      const double start = seconds_now();
      for (std::uint64_t i = 0; i < t.count; ++i) {
        flint_free(arb_get_str(arb_ball::of(arbs, x.get(), bits).get(), places, ARB_STR_NO_RADIUS));
      }
      t.seconds = seconds_now() - start;
    };
    const auto with_boost = [=](trial& t) {
      const angelic::real x = sqrt(angelic::real(2));
      evaluate(to_ball(x, bits));
      std::string digits;
      const double start = seconds_now();
      for (std::uint64_t i = 0; i < t.count; ++i) digits = evaluate(to_decimal(ours(x), places));
      t.seconds = seconds_now() - start;
      digits += " +/- 1e-" + std::to_string(places);
      const arb_ball expected = arb_ball::of(arbs, arb_ball::of(arb_sqrt_ui, 2U, bits).get(), bits);
      check(
          arb_overlaps(arb_ball::of(arb_set_str, digits.c_str(), bits).get(), expected.get()) != 0,
          "the digits differ from Arb's");
    };
    add({row + "/plain_arb", with_arb, 1});
    add({row + "/angelic_boost", with_boost, 1});
  }
}

const bool functions = [] {
  add_function("exp", angelic::exp, arb_exp);
  add_function("log", angelic::log, arb_log);
  add_function("sin", angelic::sin, arb_sin);
  add_function(
      "pi", [](const angelic::real&) { return angelic::pi<angelic::real>(); },
      [](arb_ptr y, arb_srcptr, slong bits) { arb_const_pi(y, bits); });
  return true;
}();

#endif

}  // namespace
}  // namespace bench
