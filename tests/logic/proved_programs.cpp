// The programs of examples/proofs, loaded and as C++. The judge is exact fractions.

#include <angelic/logic/proof_file.hpp>
#include <angelic/program/emit.hpp>
#include <angelic/program/load.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "digits/conversion_checks.hpp"
#include "emitted/arithmetic.inc"
#include "emitted/gray.inc"
#include "support.hpp"

namespace proved_program_tests {

using namespace conversion;
using any = lazy<D>;
using racing_digits = concurrent_stream<signed_digit>;

#ifdef ANGELIC_NO_POOL
constexpr int short_run = 300;  // The sanitizers are slow.
#else
constexpr int short_run = 10'000;
#endif

program::script programs_of(const std::string& name) {
  return extract(logic::check_proof_file(logic_tests::proofs_folder() / (name + ".cfp")));
}

struct programs {
  any gtos, stog, negate, average, racing_average;
};

std::vector<programs> loaded_and_emitted() {
  static const program::script gray = programs_of("gray");
  static const program::script arithmetic = programs_of("arithmetic");
  return {{load(gray, "gtos"), load(gray, "stog"), load(arithmetic, "negate"),
           load(arithmetic, "average"), load(arithmetic, "racing_average")},
          {proved::gtos(), proved::stog(), proved::negate(), proved::average(),
           proved::racing_average()}};
}

/// Random signed digits of p/q.
lazy<signed_digits> digits_of(long p, long q, std::minstd_rand random) {
  return delay([=]() mutable -> lazy<signed_digits> {
    int d = 2;
    while (d == 2 || std::abs(2 * p - d * q) > q) d = static_cast<int>(random() % 3) - 1;
    return pair(to_signed_digit(d), digits_of(2 * p - d * q, q, random));
  });
}

/// The same digits, each in a race with a branch that never ends. The sides take turns.
any raced(const any& digits, bool is_first = true) {
  return case_pair(digits, [=](const any& d, const any& rest) -> any {
    const any cell = pair(d, raced(rest, !is_first));
    return is_first ? amb(cell, diverge<D>()) : amb(diverge<D>(), cell);
  });
}

/// The digits of a realizer of Races.
any decided(const any& races) {
  return case_sum(
      choose(races),
      [](const any& cell) {
        return case_pair(
            cell, [](const any& d, const any& rest) -> any { return pair(d, decided(rest)); });
      },
      [](const any& next) { return decided(next); });
}

digit_list first_digits(const any& digits) {
  reader in(cast<signed_digits>(digits), {.deadline = support::soon()});
  digit_list list;
  while (list.size() < 30) list.push_back(to_int(in.next()));
  return list;
}

/// Ten times the digits cost the same steps for each, and no more nodes are alive.
template <class Stream>
void check_flat(const std::function<any()>& make) {
  const auto steps_per_digit = [&](int count) {
    const recorder record(0);
    const std::ptrdiff_t before = support::live_nodes();
    std::ptrdiff_t most = 0;
    auto output = cast<Stream>(make());
    reader digits(std::move(output), {.read_ahead = 100, .record = record});
    for (int i = 0; i < count; ++i) {
      digits.next();
      most = std::max(most, support::live_nodes() - before);
    }
    CHECK(most < 5'000);
    return static_cast<double>(record.totals().steps - record.totals().loser_steps) / count;
  };
  const double few = steps_per_digit(short_run);
  CHECK(steps_per_digit(10 * short_run) ==
        doctest::Approx(few).epsilon(short_run < 1'000 ? 0.4 : 0.1));
}

TEST_CASE("the headers compiled here are those of the proof files") {
  logic_tests::check_emitted("gray.inc", emit_cpp(programs_of("gray"), "proved"));
  logic_tests::check_emitted("arithmetic.inc", emit_cpp(programs_of("arithmetic"), "proved"));
}

TEST_CASE("gtos from its proof file passes the conversion checks") {
  for (const programs& p : loaded_and_emitted()) {
    const converter convert = cast<function<gray_code, racing_digits>>(p.gtos);
    check_random_fractions(convert, 20);
    check_codes_of_zero(convert);
    check_flat_cost(convert, std::max(short_run, 2'000), 5'000);
  }
}

TEST_CASE("stog, negate and both averages from their proof files give the right digits") {
  std::minstd_rand random(7);
  for (const programs& p : loaded_and_emitted()) {
    for (int i = 0; i < 40; ++i) {
      const long q = i % 2 == 0 ? 1L << (random() % 5) : 1 + static_cast<long>(random() % 100);
      const long a = static_cast<long>(random()) % (2 * q + 1) - q;
      const long b = static_cast<long>(random()) % (2 * q + 1) - q;
      INFO(a, "/", q, " and ", b, "/", q);
      const any x = digits_of(a, q, random);
      const any y = digits_of(b, q, random);
      const rational mean(a + b, 2 * q);
      CHECK(approximates(first_digits(call(p.negate, x)), rational(-a, q)));
      CHECK(approximates(first_digits(call(call(p.average, x), y)), mean));
      CHECK(approximates(
          first_digits(decided(call(call(p.racing_average, raced(x)), raced(y, i % 3 == 0)))),
          mean));
      const auto back = gtos(cast<gray_code>(call(p.stog, x)));
      CHECK(approximates(read_digits(default_executor(), back, 30), rational(a, q)));
    }
  }
}

TEST_CASE("the programs of the proof files have flat cost and memory") {
  const auto x = [] { return any(digits_of(1, 3, std::minstd_rand(1))); };
  const auto y = [] { return any(digits_of(-2, 7, std::minstd_rand(2))); };
  for (const programs& p : loaded_and_emitted()) {
    check_flat<gray_code>([&] { return call(p.stog, x()); });
    check_flat<signed_digits>([&] { return call(p.negate, x()); });
    check_flat<signed_digits>([&] { return call(call(p.average, x()), y()); });
    check_flat<signed_digits>(
        [&] { return decided(call(call(p.racing_average, raced(x())), raced(y()))); });
  }
}

TEST_CASE("going past the digits of an extracted stream, without reading them, keeps none") {
  for (const programs& p : loaded_and_emitted()) {
    const auto x = [] { return any(digits_of(1, 3, std::minstd_rand(1))); };
    for (any& rest : std::vector<any>{call(p.stog, x()), call(p.negate, x()),
                                      call(call(p.average, x()), x())}) {
      const std::ptrdiff_t before = support::live_nodes();
      for (int i = 0; i < 3'000; ++i) {
        evaluate(
            case_pair(any(rest), [&](const any&, const any& tail) { return rest = tail, nil(); }));
      }
      CHECK(support::live_nodes() - before < 100);
    }
  }
}

}  // namespace proved_program_tests
