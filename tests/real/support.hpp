#pragma once

#include <angelic/real.hpp>

#include <doctest/doctest.h>
#include <support/graph.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <random>
#include <string>
#include <vector>

#ifdef ANGELIC_TEST_ARB
#include <angelic/real/arb.hpp>
#define BACK_ENDS angelic::real, angelic::arb_real
#else
#define BACK_ENDS angelic::real
#endif

namespace real_support {

using namespace angelic;

template <class T>
extracted<T> answer(lazy<T> x) {
  return evaluate(std::move(x), {.deadline = support::soon()});
}

template <detail::real_type Real>
std::string text(const Real& x, std::size_t places) {
  return answer(to_decimal(x, places));
}

/// The message with which `x` fails.
inline std::string failure_of(lazy<D> x) {
  try {
    answer(std::move(x));
  } catch (const std::exception& error) {
    return error.what();
  }
  return "no failure";
}

inline bool mentions(const std::string& message, const char* words) {
  return message.find(words) != std::string::npos;
}

inline rational power_of_two(std::int64_t k) {
  return k < 0 ? rational(1, integer(1) << -k) : rational(integer(1) << k);
}

inline integer random_integer(std::mt19937_64& random, std::uint64_t bits) {
  integer n;
  // Runs of ones and zeros find the faults in carries.
  for (std::uint64_t i = 0; i < bits; i += 64) {
    const std::uint64_t kind = random() % 4;
    n = (n << 64) + (kind == 0 ? 0 : kind == 1 ? ~std::uint64_t{0} : random());
  }
  return n >> ((64 - bits % 64) % 64);
}

/// Zero, which neither an enclosure nor its expression shows.
template <detail::real_type Real = real>
Real hidden_zero() {
  const auto same = [](const typename Real::ball_type& a, std::int64_t) { return a; };
  return on_balls(same, sqrt(Real(2)) * sqrt(Real(2)) - 2);
}

/// `x`, known only through enclosures. Each precision that is asked for is added to `asked`.
template <detail::real_type Real = real>
Real opaque(const rational& x, std::vector<std::int64_t>* asked = nullptr) {
  return from_enclosures<Real>([x, asked](std::int64_t bits) {
    if (asked != nullptr) asked->push_back(bits);
    return interval{x - power_of_two(-bits), x + power_of_two(-bits - 3)};
  });
}

/// Whether `x` is `truth`, as far as an enclosure of so many bits tells.
template <detail::real_type Real>
bool is_about(const Real& x, const rational& truth, std::int64_t bits = 200) {
  const interval found = answer(to_interval(x, bits));
  return found.contains(truth) && found.upper - found.lower <= power_of_two(-bits);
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
  [[nodiscard]] self midpoint() const { return boost_ball::midpoint(); }
  [[nodiscard]] self radius() const { return boost_ball::radius(); }
  [[nodiscard]] self around_zero() const { return boost_ball::around_zero(); }
  [[nodiscard]] self scaled(bits k) const { return boost_ball::scaled(k); }
  [[nodiscard]] self widened(bits k) const { return boost_ball::widened(k); }
};

using counted = basic_real<counted_ball>;

template <class Digit>
std::vector<int> first_digits(lazy<stream<Digit>> s, std::size_t count) {
  // A signed digit is three constructors deep.
  std::vector<int> digits =
      known_digits(evaluate(std::move(s), {.deadline = support::soon(), .max_depth = count + 3}));
  REQUIRE(digits.size() >= count);
  digits.resize(count);
  return digits;
}

}  // namespace real_support
