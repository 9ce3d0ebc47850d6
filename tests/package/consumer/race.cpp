#include <angelic/angelic.hpp>

angelic::lazy<angelic::choice<int>> race() {
  return amb(angelic::diverge<int>(), angelic::delay([] { return 42; }));
}
