// One program for a convex hull, run on `double` and on exact reals.

#include <angelic/real.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <iostream>
#include <utility>
#include <vector>

#include "support/command_line.hpp"

namespace {

constexpr const char* help = R"(usage: convex_hull [--points N]

Puts points on the sides of a square that is turned by 30 degrees, and finds their convex hull, once
with exact reals and once with double. The hull has four corners. Rounding moves the points off the
sides, so double finds more.

  --points N    how many points to put on each side (25)

Exit status: 0; 2 for input that cannot be accepted.
)";

template <std::totally_ordered Number>
using point = std::pair<Number, Number>;

template <std::totally_ordered Number>
bool turns_left(const point<Number>& a, const point<Number>& b, const point<Number>& c) {
  return (b.first - a.first) * (c.second - a.second) > (b.second - a.second) * (c.first - a.first);
}

/// The corners, anticlockwise, by Andrew's monotone chain.
template <std::totally_ordered Number>
std::vector<point<Number>> hull_of(std::vector<point<Number>> points) {
  std::ranges::sort(points);
  std::vector<point<Number>> hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const point<Number>& p : points) {
      while (hull.size() >= start + 2 && !turns_left(hull[hull.size() - 2], hull.back(), p)) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

template <std::totally_ordered Number>
void show_hull(const char* name, int per_side) {
  using std::sqrt;
  Number cosine = sqrt(Number(3)) / 2;
  Number sine = 0.5;
  std::vector<point<Number>> points;
  for (int side = 0; side < 4; ++side) {
    for (int i = 0; i < per_side; ++i) {
      const Number along = Number(2 * i) / per_side - 1;
      points.emplace_back(cosine - along * sine, sine + along * cosine);
    }
    cosine = -std::exchange(sine, cosine);
  }
  const std::vector<point<Number>> hull = hull_of(points);
  std::cout << name << hull.size() << " corners\n";
  for (const auto& [x, y] : hull) std::cout << "  " << x << ", " << y << '\n';
}

void compare(const example::command_line& args) {
  args.allow_operands(0);
  const auto per_side = static_cast<int>(args.count("--points", 25, 2, 100'000));
  show_hull<angelic::ordered<>>("exact: ", per_side);
  show_hull<double>("double: ", per_side);
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, {"convex_hull", help, {"--points"}}, compare);
}
