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

TEST_CASE("depth never reaches the stack") {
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

TEST_CASE("a shared operand is computed once, within a question and across questions") {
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

TEST_CASE("only enclosures that can be asked for are kept") {
  counted_ball::most = 0;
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

TEST_CASE("series that share their terms keep a few enclosures") {
  counted term = sqrt(counted(2));
  counted sum;
  counted squares;
  for (int k = 1; k < 1500; ++k) {
    term = term * counted(k + 1) / k;
    sum += term;
    squares = term * term + squares;
  }
  const counted ratio = sum * sum / squares;
  counted_ball::most = 0;
  // Term k is √2·(k + 1).
  CHECK(is_about(ratio, rational(integer(1'125'749) * 1'125'749, 1'126'125'249), 100));
  CHECK(counted_ball::most < 20);
}

TEST_CASE_TEMPLATE("a long chain of min and max loses no bits", Real, BACK_ENDS) {
  std::vector<std::int64_t> asked;
  const Real zero = opaque<Real>(0, &asked);
  Real worst;
  for (int i = 1; i <= 1000; ++i) worst = -min(-max(worst, zero * (i % 3)), zero);
  CHECK(is_about(worst, 0, 90));
  CHECK(asked.size() == 1);
}

TEST_CASE_TEMPLATE("fractions that are added one by one agree with their exact sum", Real,
                   BACK_ENDS) {
  std::mt19937_64 random(7);
  for (unsigned round = 0; round < 12; ++round) {
    Real sum = opaque<Real>(0);
    rational exact;
    std::vector<std::pair<Real, rational>> kept;
    for (auto n = random() % (round == 0 ? 900 : 40); n > 0; --n) {
      const auto top = static_cast<std::int64_t>(random()) >> random() % 64;
      const auto bottom =
          static_cast<std::int64_t>(random() >> (round == 0 ? 58 : 1 + random() % 63));
      sum -= rational(top, bottom | round % 2 | (bottom == 0 ? 1 : 0));
      exact -= rational(top, bottom | round % 2 | (bottom == 0 ? 1 : 0));
      if (random() % 300 / 3 < round) kept.emplace_back(sum, exact);
      if (random() % 300 < round) CHECK(is_about(sum, exact, 70));
    }
    kept.emplace_back(sum, exact);
    for (const auto& [x, p] : kept) CHECK(is_about(x, p, 64 * round + 30));
  }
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
