#pragma once

// What every Gray-to-signed-digit converter must pass. The judge is exact fractions.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <doctest/doctest.h>
#include <boost/asio/thread_pool.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "support/graph.hpp"

namespace conversion {

using namespace angelic;
using converter = std::function<lazy<concurrent_stream<signed_digit>>(lazy<gray_code>)>;
using digit_list = std::vector<int>;

inline digit_list read_digits(const boost::asio::any_io_executor& executor,
                              lazy<concurrent_stream<signed_digit>> s, std::size_t count,
                              options opts = {}) {
  opts.deadline = support::soon();
  reader digits(executor, std::move(s), opts);
  digit_list list;
  while (list.size() < count) list.push_back(to_int(digits.next()));
  return list;
}

/// Whether n digits are within 2^-n of `x`, worked out without the library's intervals.
inline bool approximates(const digit_list& digits, const rational& x) {
  integer error = numerator(x);
  const integer q = denominator(x);
  for (const int d : digits) error = 2 * error - d * q;
  return -q <= error && error <= q;
}

/// A fraction in [-1, 1]; three in four are dyadic, and some have huge denominators.
inline rational random_fraction(std::mt19937_64& random) {
  const integer q = random() % 4 != 0   ? integer(integer(1) << (random() % 20))
                    : random() % 2 == 0 ? integer(1 + random() % 1000)
                                        : integer(integer(random()) * random() + 1);
  return {integer(integer(random()) * random() % (2 * q + 1) - q), q};
}

/// The same code, with some digits and some cells held back.
inline lazy<gray_code> with_delays(lazy<gray_code> code, std::uint32_t seed) {
  return case_pair(std::move(code), [seed](const lazy<gray_digit>& d, const lazy<gray_code>& rest) {
    std::mt19937 random(seed);
    const auto steps = [&] { return random() % 4 == 0 ? random() % (1U << (random() % 11)) : 0; };
    const auto digit = after_steps(steps(), d);
    const std::uint64_t wait = steps();
    return pair(digit, after_steps(wait, with_delays(rest, random())));
  });
}

inline void check_random_fractions(const converter& convert, int cases = 16 + support::scaled(24)) {
  std::mt19937_64 random(20240229);
  for (const std::size_t threads : {1, 2, 8}) {
    boost::asio::thread_pool pool(threads);
    for (int i = 0; i < cases; ++i) {
      const rational x = i < 5 ? rational(i - 2, 2) : random_fraction(random);
      const lazy<gray_digit> at_zero =
          i % 3 != 2 ? diverge<gray_digit>() : to_gray_digit(i % 2 * 2 - 1);
      options opts;
      if (i % 4 == 1) opts.race = racing::strands;
      if (i % 4 == 2) opts.seed = random();
      const auto code = with_delays(to_gray_code(x, at_zero), random());
      INFO("x = ", x.str(), " on ", threads, " threads, case ", i);
      CHECK(approximates(read_digits(pool.get_executor(), convert(code), 40, opts), x));
    }
    pool.join();
  }
}

/// The prefixes of A = {0 0 …}, with B = {0…0 1 -1 -1 …} if `sign` is 1, or C = -B if it is -1.
inline std::set<digit_list> zero_prefixes(int sign, std::size_t length) {
  std::set<digit_list> prefixes{digit_list(length, 0)};
  for (std::size_t zeros = 0; zeros < length; ++zeros) {
    digit_list digits(zeros, 0);
    digits.push_back(sign);
    digits.resize(length, -sign);
    prefixes.insert(digits);
  }
  return prefixes;
}

inline void check_codes_of_zero(const converter& convert) {
  boost::asio::thread_pool pool(2);
  for (const auto& [code, sign] : {std::pair{"_,1,(-1)", 0},
                                   {"1,1,(-1)", 1},
                                   {"-1,1,(-1)", -1},
                                   {"1@300,1,(-1)", 1},
                                   {"-1@30,1@20,(-1@5)", -1}}) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      options opts;
      if (seed > 0) opts.seed = seed;
      const digit_list digits =
          read_digits(pool.get_executor(), convert(parse_gray_code(code)), 30, opts);
      CHECK(zero_prefixes(sign, 30).contains(digits));
    }
  }
  pool.join();
}

/// On a code with an undefined digit, ten times the size costs the same for each digit.
inline void check_flat_cost(const converter& convert, int size, std::ptrdiff_t max_nodes) {
  const auto steps_per_digit = [&](int count) {
    const recorder record(0);
    const std::ptrdiff_t before = support::live_nodes();
    std::ptrdiff_t most = 0;
    int zeros = 0;
    boost::asio::thread_pool pool(2);
    {
      auto output = convert(parse_gray_code("_,1,(-1)"));
      reader digits(pool.get_executor(), std::move(output), {.read_ahead = 100, .record = record});
      for (int i = 0; i < count; ++i) {
        zeros += to_int(digits.next()) == 0 ? 1 : 0;
        most = std::max(most, support::live_nodes() - before);
      }
    }
    pool.join();
    CHECK(zeros == count);
    CHECK(most < max_nodes);
    const counters totals = record.totals();
    return static_cast<double>(totals.steps - totals.loser_steps) / count;
  };
  const double small = steps_per_digit(size);
  CHECK(steps_per_digit(10 * size) == doctest::Approx(small).epsilon(0.1));
}

}  // namespace conversion
