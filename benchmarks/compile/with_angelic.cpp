// A small program that races two branches. Its compile time is measured.

#include <angelic/angelic.hpp>

int main() {
  const auto race = angelic::amb(angelic::diverge<int>(), angelic::delay([] { return 0; }));
  return angelic::ed(race).get();
}
