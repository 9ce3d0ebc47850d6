#include <array>
#include <set>
#include <stdexcept>
#include <thread>
#include <tuple>

#include "support.hpp"

namespace real_loops {

using namespace real_support;

constexpr auto logistic = [](const auto& x) { return 3.75 * x * (1 - x); };
constexpr const char* after_1000 = "0.79174674092244363768698535805864";

TEST_CASE_TEMPLATE("sum_of agrees with exact fractions, and includes both ends", Real, BACK_ENDS) {
  rational exact;
  for (int i = -3; i <= 700; ++i) exact += rational(i, i + 4);
  CHECK(is_about(sum_of(-3, 700, [](std::int64_t i) { return Real(i) / (i + 4); }), exact));
  const auto root = [](std::int64_t i) { return sqrt(Real(i) * i); };
  CHECK(is_about(sum_of(1, 300, root), 45'150));
  CHECK(is_about(sum_of(5, 5, root), 5));
  CHECK(is_about(sum_of(5, 4, root), 0));
  CHECK(is_about(sum_of(INT64_MAX - 1, INT64_MAX, root), 2 * rational(INT64_MAX) - 1));
  CHECK(is_about(sum_of(1, 9, [](std::int64_t i) { return after_steps(9, value(Real(i))); }), 45));
  CHECK(is_about(sum_of(1, 20, [&](std::int64_t i) { return sum_of(1, i, root); }), 1540));
}

TEST_CASE_TEMPLATE("iterated finds the precision in a few runs", Real, BACK_ENDS) {
  int calls = 0;
  const Real x = iterated([&](const Real& y) { return ++calls, logistic(y); }, Real(0.5), 1000);
  CHECK(text(x, 32) == after_1000);
  CHECK(calls < 2600);
  CHECK(text(iterated(logistic, iterated(logistic, Real(0.5), 400), 600), 32) == after_1000);
  const auto ten_times = [](const Real& y) { return iterated(logistic, y, 10); };
  CHECK(text(iterated(ten_times, Real(0.5), 100), 32) == after_1000);
}

TEST_CASE("a state may be several reals") {
  const auto fibonacci = [](const std::array<real, 2>& f) { return std::array{f[1], f[0] + f[1]}; };
  const auto last = iterated(fibonacci, std::array{hidden_zero(), real(1)}, 200);
  CHECK(text(last[0], 0) == "280571172992510140037611932413038677189525");
  CHECK(is_about(last[1] * last[1] - last[0] * last[1] - last[0] * last[0], 1));

  using state = std::tuple<real, std::vector<real>>;
  const auto count = [](state s, std::int64_t i) {
    std::get<1>(s)[i % 2] += std::get<0>(s) * i;
    return s;
  };
  const auto [one, sums] = iterated(count, state(1 + hidden_zero(), {0, 0}), 1000);
  CHECK(is_about(sums[0], 249'500));
  CHECK(is_about(sums[1], 250'000));
}

TEST_CASE("a loop's memory does not grow with its length") {
  const support::leak_check no_leaks;
  const auto token = std::make_shared<int>();
  long most_nodes = 0;
  const auto round = [&](const counted& x) {
    most_nodes = std::max(most_nodes, token.use_count());
    return on_balls([token](const counted_ball& a, std::int64_t) { return a; }, x) + 1;
  };
  counted_ball::most = 0;
  CHECK(is_about(iterated(round, sqrt(counted(4)), 5000), 5002));
  CHECK(most_nodes < 300);
  CHECK(counted_ball::most < 20);
  CHECK(token.use_count() == 1);
}

/// Doubles the state, and now and then adds a bit that is freely chosen.
real with_free_bit(const real& x, std::int64_t round) {
  if (round % 7 != 3) return 2 * x;
  return 2 * x + piecewise({{x > -1, 0}, {x > -2, 1}});
}

TEST_CASE("a choice inside the body holds at every precision") {
  std::set<std::string> seen;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const auto in_a_loop = [](const real& x) { return iterated(with_free_bit, x, 7); };
    const auto asking_at_once = [seed](std::int64_t i) {
      static std::uint64_t calls = 0;
      const lazy<std::size_t> bit = choose_true({hidden_zero() < 1, hidden_zero() > -1});
      return hidden_zero() + (evaluate(bit, {.seed = seed + ++calls}) << i);
    };
    for (const real& x : {iterated(with_free_bit, hidden_zero(), 100),
                          iterated(in_a_loop, hidden_zero(), 14), sum_of(0, 20, asking_at_once)}) {
      const std::string first = evaluate(to_decimal(x, 0), {.seed = seed});
      seen.insert(first);
      CHECK(evaluate(to_decimal(x, 200), {.seed = seed + 9}) ==
            first + '.' + std::string(200, '0'));
    }
  }
  CHECK(seen.size() > 8);
}

TEST_CASE("a test in the body may need more bits than the loop is running with") {
  const auto tent = [](const real& x) {
    return piecewise({{x < 0.5, 2 * x}, {x > 0.5, 2 - 2 * x}});
  };
  // 2/7, 4/7, 6/7, 2/7, …
  CHECK(is_about(iterated(tent, opaque(rational(2, 7)), 301), rational(4, 7), 20));
  const auto late_test = [](const real& x, std::int64_t i) {
    return i < 400
               ? x + 1
               : piecewise({{x > 400 + power_of_two(-999), 1}, {x < 400 + power_of_two(-999), 2}});
  };
  CHECK(is_about(iterated(late_test, hidden_zero(), 401), 2, 20));
}

TEST_CASE("threads that run one loop agree on its choices") {
  for (int round = 0; round <= support::scaled(4); ++round) {
    const real x = iterated(with_free_bit, hidden_zero(), 100);
    std::array<std::string, 3> found;
    std::vector<std::jthread> threads;
    for (std::size_t t = 0; t < found.size(); ++t) {
      threads.emplace_back([&, t] {
        const std::string digits = evaluate(to_decimal(x, 40 * t + 1), {.seed = t});
        found[t] = digits.substr(0, digits.find('.'));
      });
    }
    threads.clear();
    CHECK((found[0] == found[1] && found[1] == found[2]));
  }
}

TEST_CASE("a loop loses a race, and is resumed where it was") {
  const support::leak_check no_leaks;
  int calls = 0;
  const real x = sum_of(1, 20'000, [&](std::int64_t i) { return ++calls, real(i); });
  const lazy<std::string> digits = to_decimal(x, 0);
  CHECK(evaluate(amb(digits, after_steps(30, value(std::string("rival")))), {.max_steps = 999}) ==
        "rival");
  CHECK((calls > 0 && calls < 20'000));
  CHECK(text(x, 0) == "200010000");
  CHECK(calls == 20'000);

  const real endless = sum_of(1, INT64_MAX, [](std::int64_t i) { return real(i); });
  CHECK_THROWS_AS(evaluate(to_double(endless), {.max_steps = 50}), out_of_budget);
}

TEST_CASE("whatever the body extracts is a choice, even a race that was made outside it") {
  const lazy<int> late = after_steps(50, value(0));
  const lazy<int> early = after_steps(5, value(1));
  const real x =
      iterated([=](const real& y) { return y / 3 + evaluate(amb(late, early)); }, sqrt(real(2)), 1);
  CHECK(text(x, 5) == "1.47140");
  CHECK(evaluate(late) == 0);
  CHECK(text(x, 300).starts_with("1.47140"));
}

TEST_CASE("a conversion to double near a tie is a choice") {
  const auto step = [](const ordered<>& y, std::int64_t i) {
    return i == 0 ? y + 0x1p-53 - exp(ordered<>(-300))
                  : (ordered<>(static_cast<double>(y)) - 1) * 0x1p52 + y / 3;
  };
  const real x = iterated(step, ordered<>(1), 2).exact();
  const std::string first = text(x, 5);
  CHECK(text(x, 300).starts_with(first));
}

TEST_CASE("a faulty loop says why") {
  CHECK_THROWS_WITH_AS(iterated(logistic, real(), -1), doctest::Contains("-1 times"),
                       std::invalid_argument);
  const auto inverse_of = [](std::int64_t i) { return real(1) / i; };
  CHECK(mentions(failure_of(to_double(sum_of(-900, 5, inverse_of))), "division by zero"));
  CHECK_THROWS_AS(sum_of(INT64_MIN, INT64_MAX, inverse_of), std::length_error);
  const auto grow = [](std::vector<real> xs) { return xs.emplace_back(), xs; };
  CHECK(
      mentions(failure_of(to_double(iterated(grow, std::vector<real>(1), 3)[0])), "began with 1"));
  CHECK(mentions(failure_of(to_double(iterated(logistic, real(0.5), 1000), {300})), "loses more"));
}

}  // namespace real_loops
