#include <angelic/angelic.hpp>

angelic::lazy<angelic::choice<int>> race();

int main() { return angelic::ed(race()).get() == 42 ? 0 : 1; }
