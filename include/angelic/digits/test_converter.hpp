#pragma once

// The test that a converter from Gray code to signed digits should pass, in one call.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/fractions.hpp>
#include <angelic/digits/rational.hpp>
#include <angelic/digits/streams.hpp>
#include <angelic/digits/types.hpp>
#include <angelic/graph/evaluate.hpp>
#include <angelic/graph/outcomes.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <ostream>
#include <random>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace angelic {

struct converter_tests {
  std::size_t inputs = 60;  ///< the first nine are the quarters; three in four are dyadic
  std::size_t digits = 32;
  std::uint64_t seeds = 6;  ///< for each input: each gives other delays, and another schedule
  std::size_t outcome_digits = 6;  ///< how far every outcome is followed, for the first 20 inputs
  std::uint64_t steps_per_digit = 20'000;  ///< a converter that needs more is taken to hang
};

/// Converts to true if the converter has passed. Otherwise it describes the first failure.
struct converter_report {
  explicit operator bool() const noexcept { return message.empty(); }

  rational input;
  std::optional<std::uint64_t> seed;  ///< empty if the failure is among the `outcomes`
  std::size_t digit = 0;              ///< the first that is wrong or missing, counting from 1
  std::string message;

  friend std::ostream& operator<<(std::ostream& out, const converter_report& report) {
    return out << (report ? "the converter has passed" : report.message);
  }
};

namespace detail {

inline lazy<gray_code> with_delays(lazy<gray_code> code, std::minstd_rand random) {
  return case_pair(std::move(code), [random](const auto& d, const lazy<gray_code>& rest) {
    std::minstd_rand next = random;
    const auto steps = [&next]() -> std::uint64_t {
      const std::uint64_t range = next() % 4 == 0 ? std::uint64_t{1} << next() % 10 : 1;
      return next() % range;
    };
    auto digit = after_steps(steps(), d);
    const std::uint64_t wait = steps();
    return pair(std::move(digit), after_steps(wait, with_delays(rest, next)));
  });
}

inline rational test_fraction(std::size_t index, std::mt19937_64& random) {
  if (index < 9) return {static_cast<int>(index) - 4, 4};
  const integer q = index % 4 != 0 ? integer(integer(1) << random() % 20)
                                   : integer(1 + (random() >> random() % 60));
  return {integer(integer(random()) % (2 * q + 1) - q), q};
}

template <class Digit>
concept digit_type = std::same_as<Digit, signed_digit> || std::same_as<Digit, int>;

/// Signed digits are right exactly if x stays in [-1, 1] as each digit d turns it into 2x - d.
/// Returns the first of `count` digits that is wrong or missing, with what is the matter.
template <digit_type Digit>
std::optional<std::pair<std::size_t, std::optional<int>>> first_fault(data<stream<Digit>> s,
                                                                      const rational& x,
                                                                      std::size_t count) {
  integer p = numerator(x);
  const integer q = denominator(x);
  for (std::size_t place = 1; place <= count; ++place, s = s.second()) {
    int d = 0;
    try {
      if constexpr (std::same_as<Digit, int>) {
        d = s.first().value();
      } else {
        d = to_int(s.first());
      }
    } catch (const undefined&) {
      return std::pair(place, std::nullopt);
    }
    p = 2 * p - d * q;
    if (d < -1 || d > 1 || abs(p) > q) return std::pair(place, d);
  }
  return std::nullopt;
}

inline converter_report failure_at(const rational& x, std::optional<std::uint64_t> seed,
                                   std::size_t place, const std::string& what) {
  const std::string run = seed ? "under seed " + std::to_string(*seed) : "in one of the outcomes";
  return {x, seed, place,
          "on the input " + x.str() + ", " + run + ", digit " + std::to_string(place) + " " + what};
}

inline std::string wrong_digit(int d) { return "is " + std::to_string(d) + ", which is wrong"; }

template <class S>
std::string why_missing(lazy<S> output, const options& limits) {
  try {
    evaluate(std::move(output), limits);
  } catch (...) {
    return "does not arrive: " + describe(std::current_exception());
  }
  return "does not arrive";
}

}  // namespace detail

/// The Gray code of `x` as `test_converter` gives it under a seed, to repeat a failure with. Under
/// the seed 0 nothing is delayed. The digit at zero diverges, or under one seed in three is 1 or
/// -1.
inline lazy<gray_code> test_input(const rational& x, std::uint64_t seed) {
  auto code = to_gray_code(
      x, seed % 3 == 2 ? to_gray_digit(seed % 2 == 0 ? 1 : -1) : diverge<gray_digit>());
  if (seed == 0) return code;
  return detail::with_delays(std::move(code),
                             std::minstd_rand(static_cast<std::uint32_t>(seed * 2654435761U)));
}

/// Checks `convert`, which takes a `lazy<gray_code>`, against exact fractions. Its result is a
/// stream, with or without choices, of `signed_digit` or of `int`. It runs on the calling thread.
template <std::invocable<lazy<gray_code>> Convert,
          class Output = detail::chosen_t<detail::result_t<Convert&, lazy<gray_code>>>,
          detail::digit_type Digit = detail::part_t<Output, 0>>
converter_report test_converter(Convert convert, const converter_tests& tests = {}) {
  using namespace detail;
  const auto fault_in = [](data<Output> digits, const rational& x, std::size_t count) {
    return first_fault(access::wrap<data<stream<Digit>>>(unwrap(std::move(digits))), x, count);
  };
  std::mt19937_64 random;  // the same inputs every time
  for (std::size_t index = 0; index < tests.inputs; ++index) {
    const rational x = test_fraction(index, random);
    for (std::uint64_t seed = 0; seed < tests.seeds; ++seed) {
      const options limits{.max_steps = tests.steps_per_digit * (tests.digits + 3),
                           .max_depth = tests.digits + 3,
                           .seed = seed};
      const auto fault =
          fault_in(evaluate_partial(convert(test_input(x, seed)), limits), x, tests.digits);
      if (!fault) continue;
      const auto [place, d] = *fault;
      return failure_at(x, seed, place,
                        d ? wrong_digit(*d) : why_missing(convert(test_input(x, seed)), limits));
    }
    if (index >= 20 || tests.outcome_digits == 0) continue;
    const auto all = outcomes(
        [&] { return convert(test_input(x, 0)); },
        {.max_depth = tests.outcome_digits + 3, .branch_steps = 500, .total_steps = 500'000});
    for (const auto& digits : all.values) {
      const auto fault = fault_in(digits, x, tests.outcome_digits);
      if (fault && (fault->second || !all.cut_short)) {
        return failure_at(x, std::nullopt, fault->first,
                          fault->second ? wrong_digit(*fault->second) : "is undefined");
      }
    }
  }
  return {};
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
