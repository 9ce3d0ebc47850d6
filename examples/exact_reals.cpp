// Short demonstrations of exact reals, on the back end that needs only Boost.

#include <angelic/real.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iomanip>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "support/command_line.hpp"
#include "support/real_algorithms.hpp"

namespace {

using angelic::rational;
using angelic::real;

constexpr const char* help =
    R"(usage: exact_reals [--places N] [--steps N] [--timeout S] [DEMONSTRATION]

With no DEMONSTRATION, shows them all. Numbers are fractions or decimals.

  root [A]        the cube root of A (2), by trisection
  sqrt [RE IM]    a square root of a complex number (0, -4 and 3+4i)
  muller          Muller's recurrence, beside what double gives (30 steps)
  logistic        the logistic map, beside what double gives (1000 steps)
  streams [X Y]   the average and the product of signed-digit streams in [-1, 1] (1/3 and -3/4)
  pivot           a linear system whose first candidate for a pivot is a hidden zero

  --places N      how many places to print after the point (20)
  --steps N       how far to run muller and logistic
  --timeout S     give up after S seconds (never)

Exit status: 0; 1 if there is no answer; 2 for input that cannot be accepted.
)";

class demonstrations {
 public:
  explicit demonstrations(const example::command_line& args)
      : args_(args),
        places_(args.count("--places", 20, 0, 100'000)),
        limits_{.deadline = args.deadline()} {}

  void root() const {
    const rational a = numbers({2})[0];
    const rational bound = abs(a) + 1;
    const real x =
        example::find_root([a](const real& t) { return t * t * t - a; }, {-bound, bound});
    std::cout << "x^3 = " + a.str() + " at x = " + text(x) + '\n';
  }

  void complex_root() const {
    const std::vector<rational> parts = numbers({0, 0});
    show_square_root(parts[0], parts[1]);
    if (args_.operands.size() > 1) return;
    show_square_root(-4, 0);
    show_square_root(3, 4);
  }

  void muller() const { compare(30, example::muller<double>, example::muller<real>); }
  void logistic() const { compare(1000, example::logistic<double>, example::logistic<real>); }

  void streams() const {
    const std::vector<rational> xy = numbers({rational(1, 3), rational(-3, 4)});
    const auto x = angelic::to_signed_digits(xy[0]);
    const auto y = angelic::to_signed_digits(xy[1]);
    std::cout << "x = " << xy[0] << ", y = " << xy[1] << '\n';
    show_stream("average", example::average(x, y));
    show_stream("product", example::product(x, y));
  }

  void pivot() const {
    args_.allow_operands(1);
    const real zero = angelic::sqrt(real(2)) * angelic::sqrt(real(2)) - 2;
    const std::vector<real> x =
        evaluate(angelic::paper::solve({{zero, 1}, {3, 1}}, {2, 3}), limits_);
    std::cout << "(sqrt(2)*sqrt(2) - 2) x + y = 2 and 3 x + y = 3\n"
              << "x = " + text(x[0]) + "\ny = " + text(x[1]) + '\n';
  }

 private:
  [[nodiscard]] std::string text(const real& x) const {
    return evaluate(to_decimal(x, places_), limits_);
  }

  /// The operands after the demonstration's name: as many as `defaults`, or none.
  [[nodiscard]] std::vector<rational> numbers(std::vector<rational> defaults) const {
    args_.allow_operands(1 + defaults.size());
    if (args_.operands.size() <= 1) return defaults;
    if (args_.operands.size() <= defaults.size()) throw example::usage_error("give both numbers");
    std::transform(args_.operands.begin() + 1, args_.operands.end(), defaults.begin(),
                   angelic::parse_number);
    return defaults;
  }

  void show_square_root(const rational& re, const rational& im) const {
    const auto w = sqrt(angelic::exact_complex<real>(re, im));
    std::cout << "sqrt(" + re.str() + ", " + im.str() + ") = (" + text(w.re) + ", " + text(w.im) +
                     ")\n";
  }

  void compare(std::uint64_t default_steps, double (*rounded)(std::uint64_t),
               real (*exact)(std::uint64_t)) const {
    args_.allow_operands(1);
    const std::uint64_t steps = args_.count("--steps", default_steps, 0, 1'000'000);
    std::cout << "   step               double  exact\n" << std::fixed << std::setprecision(15);
    for (std::uint64_t row = std::min<std::uint64_t>(steps, 9) + 1; row-- > 0;) {
      const std::uint64_t n = steps - row * std::max<std::uint64_t>(steps / 10, 1);
      const std::string truth = text(exact(n));
      std::cout << std::setw(7) << n << std::setw(21) << rounded(n) << "  " << truth << '\n';
    }
  }

  void show_stream(const char* name, const angelic::lazy<angelic::signed_digits>& s) const {
    std::cout << name + (' ' + text(angelic::to_real(s))) + " =";
    const auto front = evaluate_partial(s, {.deadline = limits_.deadline, .max_depth = 20});
    for (const int digit : angelic::known_digits(front)) std::cout << ' ' << digit;
    std::cout << " ...\n";
  }

  const example::command_line& args_;
  std::size_t places_;
  angelic::options limits_;
};

void demonstrate(const example::command_line& args) {
  const std::map<std::string, void (demonstrations::*)() const> all{
      {"root", &demonstrations::root},       {"sqrt", &demonstrations::complex_root},
      {"muller", &demonstrations::muller},   {"logistic", &demonstrations::logistic},
      {"streams", &demonstrations::streams}, {"pivot", &demonstrations::pivot}};
  const demonstrations show(args);
  if (args.operands.empty()) {
    for (const auto& [name, run] : all) {
      std::cout << "-- " << name << '\n';
      (show.*run)();
    }
  } else if (all.contains(args.operands[0])) {
    (show.*all.at(args.operands[0]))();
  } else {
    throw example::usage_error("there is no demonstration '" + args.operands[0] + "' (try --help)");
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, {"exact_reals", help, {"--places", "--steps", "--timeout"}},
                      demonstrate);
}
