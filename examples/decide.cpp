// Decides a predicate by racing the search for a proof against the search for a refutation.
// One of the two never ends, and nothing says which.

#include <angelic/graph.hpp>

#include <cstdint>
#include <iostream>
#include <string>

#include "support/command_line.hpp"

namespace {

using namespace angelic;

constexpr const char* help = R"(usage: decide [--number N]

Decides whether N (1000000) is a triangular number, by racing two unbounded searches: for a k with
T(k) = N, and for a k with T(k) < N < T(k + 1).
)";

std::uint64_t triangle(std::uint64_t k) { return k * (k + 1) / 2; }

lazy<choice<sum<std::uint64_t, std::uint64_t>>> is_triangular(std::uint64_t n) {
  constexpr std::uint64_t no_overflow = std::uint64_t{1} << 31;
  const auto proof =
      markov_search([n](std::uint64_t k) { return k < no_overflow && triangle(k) == n; });
  const auto refutation = markov_search(
      [n](std::uint64_t k) { return k < no_overflow && triangle(k) < n && n < triangle(k + 1); });
  return amb(seq(proof, left<std::uint64_t>(proof)),
             seq(refutation, right<std::uint64_t>(refutation)));
}

void decide(const example::command_line& args) {
  args.allow_operands(0);
  const std::uint64_t n = args.count("--number", 1'000'000, 0, 1'000'000'000'000'000);
  const auto verdict = evaluate(is_triangular(n));
  if (verdict.is_left()) {
    std::cout << "yes: " << n << " = T(" << verdict.left() << ")\n";
  } else {
    const std::uint64_t k = verdict.right().value();
    std::cout << "no: T(" << k << ") < " << n << " < T(" << k + 1 << ")\n";
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, {"decide", help, {"--number"}}, decide);
}
