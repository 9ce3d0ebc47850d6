#include <angelic/angelic.hpp>

#include <iostream>

// How many Collatz steps lead from n to 1. From 0 that never ends.
angelic::lazy<int> collatz(long n, int steps = 0) {
  return angelic::delay([=] {
    return n == 1 ? angelic::value(steps) : collatz(n % 2 == 0 ? n / 2 : 3 * n + 1, steps + 1);
  });
}

int main() {
  const auto either = angelic::amb(collatz(0), collatz(27));
  std::cout << angelic::ed(either).get() << '\n';  // 111
}
