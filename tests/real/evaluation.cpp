#include <atomic>
#include <stop_token>
#include <thread>

#include "../../examples/support/real_algorithms.hpp"
#include "support.hpp"

namespace real_evaluation {

using namespace real_support;

constexpr const char* after_1000 = "0.79174674092244363768698535805864";

TEST_CASE_TEMPLATE("the logistic map", Real, BACK_ENDS) {
  CHECK(text(example::logistic<Real>(1000), 32) == after_1000);
  if (support::slowdown == 1 || !std::same_as<Real, real>) {
    CHECK(text(example::logistic<Real>(10'000), 32) == "0.82420480075653418140281889816170");
  }
}

TEST_CASE_TEMPLATE("a failed attempt predicts the precision that is needed", Real, BACK_ENDS) {
  std::vector<std::int64_t> asked;
  Real x = opaque<Real>(rational(1, 2), &asked);
  for (int i = 0; i < 2500; ++i) x = 3.75 * x * (1 - x);
  text(x, 30);
  // Each step costs a ball log2(3.75) bits, so about 4,870 are needed. Doubling would take 8,192.
  CHECK(asked.size() <= 4);
  CHECK(asked.back() < 6000);
  CHECK(asked[asked.size() - 2] < 1500);
}

TEST_CASE("an error that scales with the precision is cured in one leap") {
  std::vector<std::int64_t> asked;
  real x = opaque(rational(1, 3), &asked);
  for (int i = 0; i < 2500; ++i) x = 4 * x - 1;
  CHECK(is_about(x, rational(1, 3), 50));
  CHECK(asked.size() == 3);
  CHECK(asked.back() < 6000);
}

TEST_CASE("one early cancellation does not make a long expression overshoot") {
  std::vector<std::int64_t> asked;
  real x = 1 / (opaque(1 + power_of_two(-300), &asked) - 1);
  for (int i = 0; i < 5000; ++i) x += 1;
  CHECK(is_about(x, power_of_two(300) + 5000, 10));
  CHECK(asked.back() < 2000);
}

TEST_CASE("R8: depth never reaches the stack") {
  support::on_small_stack([] {
    const int terms = support::scaled(1'000'000);
    const real third = opaque(rational(1, 3));
    real sum;
    for (int i = 0; i < terms; ++i) sum += third;
    CHECK(is_about(sum, rational(terms, 3), 20));

    real deferred = third;
    real nested = third;
    for (int i = 0; i < terms / 20; ++i) {
      deferred = real(delay([deferred] { return deferred + 1; }));
      nested = limit([nested](std::int64_t) { return nested; });
    }
    CHECK(is_about(deferred, rational(1, 3) + terms / 20, 20));
    CHECK(is_about(nested, rational(1, 3), 20));
  });
}

TEST_CASE("R8: a shared operand is computed once, within a question and across questions") {
  std::vector<std::int64_t> asked;
  real x = opaque(rational(1, 3), &asked);
  for (int i = 0; i < 1000; ++i) x = (x + x) / 2;
  const real y = x * 3;
  x += 1;
  CHECK(is_about(x, rational(4, 3), 70));
  CHECK(is_about(y, 1, 70));
  CHECK(is_about(y, 1, 10));
  CHECK(asked.size() == 1);
}

/// Boost's ball, counted.
struct counted_ball : detail::boost_ball {
  static inline std::atomic<int> alive = 0;
  static inline int most = 0;

  counted_ball(const boost_ball& b) : boost_ball(b) { most = std::max(most, ++alive); }
  explicit counted_ball(std::int64_t n) : counted_ball(boost_ball(n)) {}
  explicit counted_ball(const integer& n) : counted_ball(boost_ball(n)) {}
  counted_ball(const counted_ball& b) : counted_ball(static_cast<const boost_ball&>(b)) {}
  counted_ball& operator=(const counted_ball&) = default;
  ~counted_ball() { --alive; }

  using self = counted_ball;
  using bits = std::int64_t;
  [[nodiscard]] self plus(const self& b, bits p) const { return boost_ball::plus(b, p); }
  [[nodiscard]] self minus(const self& b, bits p) const { return boost_ball::minus(b, p); }
  [[nodiscard]] self times(const self& b, bits p) const { return boost_ball::times(b, p); }
  [[nodiscard]] self over(const self& b, bits p) const { return boost_ball::over(b, p); }
  [[nodiscard]] self root(bits p) const { return boost_ball::root(p); }
  [[nodiscard]] self negated() const { return boost_ball::negated(); }
  [[nodiscard]] self absolute() const { return boost_ball::absolute(); }
  [[nodiscard]] self scaled(bits k) const { return boost_ball::scaled(k); }
  [[nodiscard]] self widened(bits k) const { return boost_ball::widened(k); }
};

TEST_CASE("only enclosures that can be asked for are kept") {
  using counted = basic_real<counted_ball>;
  const auto ask = [](const counted& x) { answer(to_ball(x, 100)); };
  {
    counted x = example::logistic<counted>(300);
    counted sum;
    for (int i = 2; i < 300; ++i) sum = sqrt(counted(i)) + sum;
    x += sum;
    sum = 0;
    ask(x);
    CHECK(counted_ball::alive == 1);
    CHECK(counted_ball::most < 12);

    // Each value has a handle while its successor is computed, and passes through a lazy value.
    for (int i = 0; i < 100; ++i) {
      const counted next(value(x + 1));
      ask(next);
      x = next;
    }
    CHECK(counted_ball::alive <= 2);
  }
  CHECK(counted_ball::alive == 0);

  counted shared = sqrt(counted(2));
  const counted first = -shared;
  counted second = abs(shared);
  shared = 0;
  ask(first);
  CHECK(counted_ball::alive == 2);
  second = 0;
  CHECK(counted_ball::alive == 1);
}

TEST_CASE("a question stops between short steps, and resumes where it was") {
  const support::leak_check no_leaks;
  std::vector<std::int64_t> straight;
  std::vector<std::int64_t> interrupted;
  const auto question = [](std::vector<std::int64_t>& asked) {
    real x = opaque(rational(1, 2), &asked);
    for (int i = 0; i < 1000; ++i) x = 3.75 * x * (1 - x);
    return to_decimal(x, 32);
  };
  CHECK(answer(question(straight)) == after_1000);
  const lazy<std::string> digits = question(interrupted);
  int stops = 0;
  for (; !peek(digits); ++stops) evaluate_partial(digits, {.max_steps = 1});
  CHECK(stops > 20);
  CHECK(answer(digits) == after_1000);
  CHECK(interrupted == straight);
}

TEST_CASE("a cancelled question leaves its operands usable") {
  static std::stop_source source;  // g++ 12 warns wrongly about a local one
  const real x = from_approximations([](std::int64_t) {
    source.request_stop();
    return 0;
  });
  const real y = x + example::logistic<real>(1000);
  CHECK_THROWS_AS(evaluate(x < 0, {.stop = source.get_token()}), cancelled);
  CHECK(text(y, 32) == after_1000);
}

TEST_CASE_TEMPLATE("threads refine one expression at different precisions", Real, BACK_ENDS) {
  for (int round = 0; round <= support::scaled(4); ++round) {
    std::vector<Real> parts;
    for (Real x = 0.5; parts.size() < 4;) {
      for (int i = 0; i < 250; ++i) x = Real(value(3.75 * x * (1 - x)));
      parts.push_back(x + 0);
    }
    std::atomic<int> right = 0;
    std::vector<std::jthread> threads;
    for (std::size_t t = 0; t < 4; ++t) {
      threads.emplace_back([&, t] {
        text(parts[t] * 2, 200 * t);
        if (text(parts[3] * 1, 32) == after_1000) ++right;
      });
    }
    threads.clear();
    CHECK(right == 4);
  }
}

TEST_CASE("a real that contains itself is undefined") {
  static real x;  // like a cycle of shared pointers it is never freed, so keep it reachable
  x = real(delay([] { return x + 1; }));
  CHECK(mentions(failure_of(to_double(x)), "depends on itself"));
}

}  // namespace real_evaluation
