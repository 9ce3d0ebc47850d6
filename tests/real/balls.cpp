#include "support.hpp"

namespace real_balls {

using namespace real_support;

TEST_CASE("long division, roots and decimals agree with schoolbook arithmetic") {
  std::mt19937_64 random(1);
  for (int i = 0; i < 20 + support::scaled(130); ++i) {
    const std::uint64_t most = i % 3 == 0 ? 30'000 : 300;
    const integer a = random_integer(random, random() % most);
    const integer b = random_integer(random, random() % most) + 1;
    for (const integer& n : {a, integer(a * b), integer(a * b + b - 1)}) {
      integer rest = n;
      const integer q = detail::take_quotient(rest, b);
      CHECK((q * b + rest == n && rest >= 0 && rest < b));
    }
    for (const integer& n : {b, integer(b * b), integer(b * b + 2 * b)}) {
      const integer s = detail::near_root(n);
      CHECK(((s - 1) * (s - 1) <= n && n < (s + 1) * (s + 1)));
    }
    CHECK(detail::decimal_text(a) == a.str());
  }
  CHECK(detail::decimal_text(pow(integer(10), 5000)) == '1' + std::string(5000, '0'));
}

/// Whether `b` contains `x`: then the difference, computed without rounding, contains zero.
template <detail::ball Ball>
bool holds(const Ball& b, const rational& x) {
  const Ball scaled = b.times(Ball(integer(denominator(x))), 100'000);
  return scaled.minus(Ball(integer(numerator(x))), 100'000).sign() == 0;
}

TEST_CASE_TEMPLATE("ball operations enclose the corners of their operands", Real, BACK_ENDS) {
  using Ball = typename Real::ball_type;
  std::mt19937_64 random(2);
  const auto draw = [&](rational& corner) {
    const integer mid = random_integer(random, random() % (random() % 8 == 0 ? 600 : 90)) *
                        (random() % 2 == 0 ? 1 : -1);
    const auto shift = static_cast<std::int64_t>(random() % 200) - 150;
    const auto error = shift + static_cast<std::int64_t>(random() % 100) - 20;
    const auto side = static_cast<int>(random() % 3) - 1;
    corner = mid * power_of_two(shift) + side * power_of_two(error);
    const Ball exact = Ball(mid).scaled(shift);
    return side == 0 ? exact : exact.widened(error);
  };
  for (int i = 0; i < support::scaled(3000); ++i) {
    rational x;
    rational y;
    const Ball a = draw(x);
    const Ball b = draw(y);
    const auto bits = static_cast<std::int64_t>(2 + random() % 100);
    CHECK(abs(x) <= (detail::is_zero(a) ? 0 : power_of_two(a.magnitude())));
    CHECK((a.sign() == 0 || a.sign() == x.sign()));
    CHECK(holds(a.plus(b, bits), x + y));
    CHECK(holds(a.minus(b, bits), x - y));
    CHECK(holds(a.times(b, bits), x * y));
    CHECK(holds(a.absolute(), abs(x)));
    CHECK(holds(detail::extreme(1, a, b, bits), std::max(x, y)));
    CHECK(holds(detail::extreme(-1, a, b, bits), std::min(x, y)));
    if (b.sign() != 0) CHECK(holds(a.over(b, bits), x / y));
    CHECK(holds(a.times(a, 2000).root(bits), abs(x)));
    CHECK((a.sign() == 0 || !holds(a, -x)));
  }
}

}  // namespace real_balls
