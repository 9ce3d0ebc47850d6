// Exact reals beside hand-written Arb, to 30 places. Our time includes building the expression and
// freeing it. Each answer is checked against Arb's, outside the timing.

#if __has_include(<flint/arb.h>) || __has_include(<arb.h>)

#include <malloc.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "support/harness.hpp"

// FLINT's macros come last.
#include <angelic/real/arb.hpp>
#if __has_include(<flint/arb_mat.h>)
#include <flint/arb_mat.h>
#else
#include <arb_mat.h>
#endif

namespace bench {
namespace {

using angelic::arb_ball;
using angelic::arb_real;
using angelic::real;
using balls = std::vector<arb_ball>;

/// A problem of some size, at some precision.
using attempt = balls (*)(slong size, slong bits);

/// The usual loop: doubles the precision from 64 bits until every radius is below 10^-30 / 2.
balls by_doubling(attempt f, slong size) {
  for (slong bits = 64;; bits *= 2) {
    balls xs = f(size, bits);
    bool is_enough = true;
    for (const arb_ball& x : xs) is_enough &= mag_cmp_2exp_si(arb_radref(x.get()), -101) <= 0;
    if (is_enough) return xs;
  }
}

/// Where Linux allows, starts the process's peak resident size again from its present size.
bool reset_peak() {
  malloc_trim(0);  // or the heap that earlier rows have freed would count
  return static_cast<bool>(std::ofstream("/proc/self/clear_refs") << "5" << std::flush);
}

std::optional<double> peak_mebibytes() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) return kibibytes / 1024;
  }
  return std::nullopt;
}

struct problem {
  std::string name;
  slong size;
  attempt with_arb;

  [[nodiscard]] slong size_in(const trial& t) const { return t.quick ? size / 10 : size; }

  void add_plain_arb() const {
    add({"real/" + name + "/plain_arb", [*this](trial& t) { by_doubling(with_arb, size_in(t)); }, 1,
         1});
  }

  template <std::constructible_from<int> Real>
  void add_angelic(const std::string& who, std::vector<Real> (*build)(slong)) const {
    const auto body = [*this, build](trial& t) {
      const bool knows_peak = reset_peak();
      const double start = seconds_now();
      std::vector<std::string> texts;
      for (const Real& x : build(size_in(t))) texts.push_back(evaluate(to_decimal(x, 30)));
      t.seconds = seconds_now() - start;
      if (const auto peak = peak_mebibytes(); peak && knows_peak) t.counters["peak_MiB"] = *peak;

      const balls expected = by_doubling(with_arb, size_in(t));
      for (std::size_t i = 0; i < expected.size(); ++i) {
        const arb_ball found =
            arb_ball::of(arb_set_str, (texts.at(i) + " +/- 1e-30").c_str(), 1000);
        check(arb_overlaps(found.get(), expected[i].get()) != 0, "the result differs from Arb's");
      }
    };
    add({"real/" + name + "/" + who, body, 1, 1});
  }
};

template <std::constructible_from<double> Real>
std::vector<Real> logistic(slong steps) {
  const Real rate = 3.75;
  Real x = 0.5;
  for (slong i = 0; i < steps; ++i) x = rate * x * (1 - x);
  return {x};
}

balls logistic_with_arb(slong steps, slong bits) {
  const arb_ball one(1);
  const arb_ball rate = arb_ball::of(arb_set_d, 3.75);
  arb_ball x = arb_ball::of(arb_set_d, 0.5);
  arb_ball rest;
  for (slong i = 0; i < steps; ++i) {
    arb_sub(rest.get(), one.get(), x.get(), bits);
    arb_mul(x.get(), x.get(), rate.get(), bits);
    arb_mul(x.get(), x.get(), rest.get(), bits);
  }
  return {x};
}

/// The x with H·x = (1, …, 1).
template <std::constructible_from<int> Real>
std::vector<Real> hilbert(slong n) {
  angelic::matrix<Real> h(n);
  for (slong i = 0; i < n; ++i) {
    for (slong j = 0; j < n; ++j) h[i].push_back(Real(1) / (i + j + 1));
  }
  return evaluate(angelic::solve(h, std::vector<Real>(n, 1)));
}

balls hilbert_with_arb(slong n, slong bits) {
  balls xs(n, arb_ball::of(arb_indeterminate));
  arb_mat_t h;
  arb_mat_t b;
  arb_mat_init(h, n, n);
  arb_mat_init(b, n, 1);
  arb_mat_hilbert(h, bits);
  arb_mat_ones(b);
  if (arb_mat_solve(b, h, b, bits) != 0) {
    for (slong i = 0; i < n; ++i) arb_set(xs[i].get(), arb_mat_entry(b, i, 0));
  }
  arb_mat_clear(h);
  arb_mat_clear(b);
  return xs;
}

std::vector<arb_real> sines(slong count) {
  arb_real sum;
  for (slong i = 1; i <= count; ++i) sum += sin(arb_real(i));
  return {sum};
}

balls sines_with_arb(slong count, slong bits) {
  arb_ball sum;
  arb_ball term;
  for (slong i = 1; i <= count; ++i) {
    arb_set_si(term.get(), i);
    arb_sin(term.get(), term.get(), bits);
    arb_add(sum.get(), sum.get(), term.get(), bits);
  }
  return {sum};
}

const bool reals = [] {
  const problem map{"logistic_1e4", 10'000, logistic_with_arb};
  map.add_plain_arb();
  map.add_angelic("angelic_arb", logistic<arb_real>);
  map.add_angelic("angelic_boost", logistic<real>);

  // Much smaller, and the elimination would stay within word-sized fractions.
  const problem system{"hilbert_50", 50, hilbert_with_arb};
  system.add_plain_arb();
  system.add_angelic("angelic_arb", hilbert<arb_real>);
  system.add_angelic("angelic_boost", hilbert<real>);

  const problem sum{"sines_1e5", 100'000, sines_with_arb};
  sum.add_plain_arb();
  sum.add_angelic("angelic_arb", sines);
  return true;
}();

}  // namespace
}  // namespace bench

#endif
