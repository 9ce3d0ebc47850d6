// Exact reals beside hand-written Arb, to 30 places. Our time includes building the expression and
// freeing it. Each answer is checked against Arb's, outside the timing.

#if __has_include(<flint/arb.h>) || __has_include(<arb.h>)

#include <malloc.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <optional>
#include <random>
#include <string>
#include <utility>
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
  bool slow = false;

  [[nodiscard]] slong size_in(const trial& t) const {
    return t.quick ? std::min<slong>(size / 10, 1000) : size;
  }

  void add_plain_arb() const {
    add({"real/" + name + "/plain_arb", [*this](trial& t) { by_doubling(with_arb, size_in(t)); }, 1,
         1, slow});
  }

  template <std::constructible_from<int> Real>
  void add_angelic(const std::string& who, std::vector<Real> (*build)(slong)) const {
    const auto body = [*this, build](trial& t) {
      const bool knows_peak = reset_peak();
      const std::optional<double> before = peak_mebibytes();
      const double start = seconds_now();
      std::vector<std::string> texts;
      for (const Real& x : build(size_in(t))) texts.push_back(evaluate(to_decimal(x, 30)));
      t.seconds = seconds_now() - start;
      if (const auto peak = peak_mebibytes(); before && peak && knows_peak) {
        t.counters["added_MiB"] = *peak - *before;
      }

      const balls expected = by_doubling(with_arb, size_in(t));
      for (std::size_t i = 0; i < expected.size(); ++i) {
        const arb_ball found =
            arb_ball::of(arb_set_str, (texts.at(i) + " +/- 1e-30").c_str(), 1000);
        check(arb_overlaps(found.get(), expected[i].get()) != 0, "the result differs from Arb's");
      }
    };
    add({"real/" + name + "/" + who, body, 1, 1, slow});
  }
};

template <std::constructible_from<double> Real>
std::vector<Real> logistic(slong steps) {
  const Real rate = 3.75;
  Real x = 0.5;
  for (slong i = 0; i < steps; ++i) x = rate * x * (1 - x);
  return {x};
}

template <std::constructible_from<double> Real>
std::vector<Real> logistic_iterated(slong steps) {
  return {angelic::iterated([](const Real& x) { return 3.75 * x * (1 - x); }, Real(0.5), steps)};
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

template <std::constructible_from<int> Real>
std::vector<Real> harmonic(slong terms) {
  Real sum;
  for (slong i = 1; i <= terms; ++i) sum += Real(1) / i;
  return {sum};
}

template <std::constructible_from<int> Real>
std::vector<Real> harmonic_sum_of(slong terms) {
  return {angelic::sum_of(1, terms, [](std::int64_t i) { return Real(1) / i; })};
}

balls harmonic_with_arb(slong terms, slong bits) {
  const arb_ball one(1);
  arb_ball sum;
  arb_ball term;
  for (slong i = 1; i <= terms; ++i) {
    arb_div_si(term.get(), one.get(), i, bits);
    arb_add(sum.get(), sum.get(), term.get(), bits);
  }
  return {sum};
}

/// The entries of a matrix, one after another, as numerators and denominators.
struct hilbert_entries {
  std::pair<slong, slong> operator()(slong i, slong j) const { return {1, i + j + 1}; }
};

struct random_entries {
  std::pair<slong, slong> operator()(slong /*i*/, slong /*j*/) {
    return {static_cast<slong>(random() % 201) - 100, 1};
  }
  std::mt19937 random{1};
};

/// The x with A·x = (1, …, 1).
template <std::invocable<slong, slong> Entries, std::constructible_from<int> Real>
std::vector<Real> solution(slong n) {
  angelic::matrix<Real> a(n);
  Entries entry;
  for (slong i = 0; i < n * n; ++i) {
    const auto [top, bottom] = entry(i / n, i % n);
    a[i / n].push_back(Real(top) / bottom);
  }
  return evaluate(angelic::solve(a, std::vector<Real>(n, 1)));
}

template <std::invocable<slong, slong> Entries>
balls solution_with_arb(slong n, slong bits) {
  balls xs(n, arb_ball::of(arb_indeterminate));
  arb_mat_t a;
  arb_mat_t b;
  arb_mat_init(a, n, n);
  arb_mat_init(b, n, 1);
  Entries entry;
  for (slong i = 0; i < n * n; ++i) {
    const auto [top, bottom] = entry(i / n, i % n);
    arb_div_si(arb_mat_entry(a, i / n, i % n), arb_ball(top).get(), bottom, bits);
  }
  arb_mat_ones(b);
  if (arb_mat_solve(b, a, b, bits) != 0) {
    for (slong i = 0; i < n; ++i) arb_set(xs[i].get(), arb_mat_entry(b, i, 0));
  }
  arb_mat_clear(a);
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

template <std::invocable<slong, slong> Entries>
void add_systems(const std::string& name, slong size) {
  for (const slong n : {size / 10, size}) {
    const problem system{name + std::to_string(n), n, solution_with_arb<Entries>, n == size};
    system.add_plain_arb();
    system.add_angelic("angelic_arb", solution<Entries, arb_real>);
    system.add_angelic("angelic_boost", solution<Entries, real>);
  }
}

const bool reals = [] {
  for (const problem& map : {problem{"logistic_1e3", 1000, logistic_with_arb},
                             problem{"logistic_1e4", 10'000, logistic_with_arb}}) {
    map.add_plain_arb();
    map.add_angelic("angelic_arb", logistic<arb_real>);
    map.add_angelic("iterated_arb", logistic_iterated<arb_real>);
    map.add_angelic("angelic_boost", logistic<real>);
    map.add_angelic("iterated_boost", logistic_iterated<real>);
  }
  for (const problem& sum : {problem{"harmonic_3e5", 300'000, harmonic_with_arb},
                             problem{"harmonic_3e6", 3'000'000, harmonic_with_arb},
                             problem{"harmonic_1e7", 10'000'000, harmonic_with_arb, true}}) {
    sum.add_plain_arb();
    sum.add_angelic("angelic_arb", harmonic<arb_real>);
    sum.add_angelic("sum_of_arb", harmonic_sum_of<arb_real>);
    sum.add_angelic("angelic_boost", harmonic<real>);
    sum.add_angelic("sum_of_boost", harmonic_sum_of<real>);
  }
  add_systems<hilbert_entries>("hilbert_", 100);
  add_systems<random_entries>("random_system_", 150);

  const problem sum{"sines_1e5", 100'000, sines_with_arb};
  sum.add_plain_arb();
  sum.add_angelic("angelic_arb", sines);
  return true;
}();

/// The greater of `x` and `y`, as a limit with a test inside.
arb_real max_by_limit(const arb_real& x, const arb_real& y) {
  return angelic::limit([x, y](std::int64_t n) {
    const arb_real slack = pow(arb_real(2), -n);
    return angelic::piecewise<arb_real>({{x > y - slack, x}, {y > x - slack, y}});
  });
}

arb_real tanh_by_bridge(const arb_real& x, const arb_real& /*unused*/) {
  return angelic::from_enclosures<arb_real>([x](std::int64_t bits) {
    return then(to_ball(x, bits),
                [bits](const arb_ball& a) { return arb_ball::of(arb_tanh, a.get(), bits); });
  });
}

void add_nest(const std::string& name, arb_real (*level)(const arb_real&, const arb_real&),
              const char* expected) {
  const auto body = [=](trial&) {
    const arb_real root = sqrt(arb_real(2));
    arb_real x = root;
    for (int i = 0; i < 200; ++i) x = level(x, root);
    check(evaluate(to_decimal(x, 20)) == expected, "the nest has the wrong value");
  };
  add({"real/" + name + "/angelic_arb", body, 1, 1});
}

const bool nests = [] {
  add_nest("nested_limits_200", max_by_limit, "1.41421356237309504880");
  add_nest("nested_bridges_200", tanh_by_bridge, "0.08625632184606451197");
  return true;
}();

}  // namespace
}  // namespace bench

#endif
