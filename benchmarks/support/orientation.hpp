#pragma once

// Which way three random points turn, from doubles to the answer, on some number type.

#include <array>
#include <concepts>
#include <cstdint>
#include <random>
#include <vector>

#include "harness.hpp"

namespace bench {

template <std::constructible_from<double> Number>
bool turns_left(const std::array<double, 6>& p) {
  const Number ax = p[0];
  const Number ay = p[1];
  const Number area =
      (Number(p[2]) - ax) * (Number(p[5]) - ay) - (Number(p[3]) - ay) * (Number(p[4]) - ax);
  return area > 0;
}

/// None of the triples is so flat that `double` gets it wrong.
template <std::constructible_from<double> Number>
void orient(trial& t) {
  static const auto triples = [] {
    std::mt19937_64 random(1);
    std::vector<std::array<double, 6>> all(1024);
    for (auto& triple : all) {
      for (double& x : triple) x = std::uniform_real_distribution<>(-1, 1)(random);
    }
    return all;
  }();
  for (std::uint64_t i = 0; i < t.count; ++i) {
    const auto& p = triples[i % 1024];
    check(turns_left<Number>(p) == turns_left<double>(p), "the orientation is wrong");
  }
}

}  // namespace bench
