#include <angelic/digits.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

#include "digits/conversion_checks.hpp"

namespace packed_tests {

using namespace conversion;

constexpr std::size_t capacity = digit_run::capacity;

const converter by_way_of_runs = [](lazy<gray_code> code) {
  return unpack(packed_gtos(pack(std::move(code))));
};

digit_run run_of(const digit_list& digits) {
  digit_run run;
  for (const int d : digits) run.push_back(d);
  return run;
}

lazy<gray_piece> piece_of(const digit_list& digits) {
  return left<gray_digit>(value(run_of(digits)));
}

digit_list read_runs(lazy<packed_gray_code> code, std::size_t count, options opts = {}) {
  opts.deadline = support::soon();
  reader runs(packed_gtos(std::move(code)), opts);
  digit_list digits;
  while (digits.size() < count) {
    const signed_run run = runs.next();
    REQUIRE(run.size() > 0);
    for (std::size_t i = 0; i < run.size(); ++i) digits.push_back(run[i]);
  }
  digits.resize(count);
  return digits;
}

/// The Gray digits of `x` by the tent map, with 0 for the sign of zero.
digit_list gray_digits_of(const rational& x, std::size_t count) {
  digit_list digits;
  const integer q = denominator(x);
  for (integer p = numerator(x); digits.size() < count; p = q - 2 * abs(p)) {
    digits.push_back(p.sign());
  }
  return digits;
}

/// The first digits of a code, with 0 for each that is ⊥ or does not arrive within 100 steps.
digit_list arriving(lazy<gray_code> code, std::size_t count) {
  digit_list digits;
  while (digits.size() < count) {
    evaluate(seq(code, nil()));
    const auto cell = *peek(code);
    const auto digit = evaluate_partial(cell.first(), {.max_steps = 100});
    digits.push_back(digit.is_bottom() ? 0 : to_int(digit));
    code = cell.second();
  }
  return digits;
}

/// Fractions whose undefined digit lies around the edges of words and runs, and some others.
std::vector<rational> edge_fractions(std::mt19937_64& random) {
  std::vector<rational> all{-1,
                            0,
                            1,
                            rational(1, 3),
                            rational(-2, 3),
                            rational(2147483645, 2147483647),
                            rational(4294967289, 4294967291)};
  for (const std::size_t edge : {std::size_t{2}, std::size_t{31}, std::size_t{64}, capacity}) {
    for (std::size_t bits = edge - 1; bits <= edge + 1; ++bits) {
      const integer q = integer(1) << bits;
      all.emplace_back(integer(q / 7 * (random() % 7)) | 1, q);
      all.emplace_back(-1, q);
    }
  }
  for (int i = 0; i < 6; ++i) all.push_back(random_fraction(random));
  return all;
}

TEST_CASE("packed: the manual's example") {
  angelic::reader runs(angelic::packed_gtos(angelic::to_packed_gray_code({1, 3})));
  const angelic::signed_run first = runs.next();  // 1 -1 1 -1 …
  CHECK(first.size() == angelic::digit_run::capacity);
  CHECK(first[1] == -1);

  const auto code = angelic::parse_gray_code("_,1,(-1)");
  angelic::reader digits(unpack(packed_gtos(pack(code))));  // plain streams in and out
  CHECK(to_int(digits.next()) == 0);
}

TEST_CASE("packed: n digits are within 2^-n, whatever the delays and the threads") {
  const support::leak_check leaks;
  check_random_fractions(by_way_of_runs);
}

TEST_CASE("packed: the codes of 0 give members of A, A u B and A u C") {
  check_codes_of_zero(by_way_of_runs);
}

TEST_CASE("packed: a digit at zero may have a head and nothing inside it") {
  const auto at_zero = left(diverge<unit>());
  CHECK(approximates(read_runs(pack(to_gray_code(0, at_zero)), 100), 0));
  CHECK(approximates(read_runs(to_packed_gray_code(0, at_zero), 100), 0));
}

TEST_CASE("packed: a fraction's runs hold its Gray code, and convert to its signed digits") {
  std::mt19937_64 random(11);
  for (const rational& x : edge_fractions(random)) {
    INFO("x = ", x.str());
    CHECK(arriving(unpack(to_packed_gray_code(x)), capacity + 70) ==
          gray_digits_of(x, capacity + 70));
    for (const auto& at_zero :
         {diverge<gray_digit>(), bottom<gray_digit>(), left(), after_steps(9, right())}) {
      CHECK(approximates(read_runs(to_packed_gray_code(x, at_zero), 2 * capacity + 70), x));
    }
  }
}

TEST_CASE("packed: any cutting into pieces, with any delays, gives right digits") {
  std::mt19937_64 random(12);
  constexpr std::size_t length = 700;
  for (int i = 0; i < 60; ++i) {
    // Near a dyadic number, a late digit is followed by a long run of -1 that ends inside a piece.
    const rational nudge(static_cast<int>(random() % 3) - 1, integer(1) << (random() % 400 + 2));
    const rational x = random_fraction(random) / 2 + nudge;
    const digit_list gray = gray_digits_of(x, length + 1);
    std::vector<lazy<gray_piece>> pieces;
    for (auto d = gray.begin(); d != gray.end();) {
      if (*d == 0 || random() % 2 == 0) {
        const auto digit = *d == 0 ? diverge<gray_digit>() : to_gray_digit(*d);
        pieces.push_back(right<digit_run>(after_steps(random() % 3 * 20, digit)));
        ++d;
      } else {
        const auto most = static_cast<std::ptrdiff_t>(random() % (d - gray.begin() < 20 ? 3 : 200));
        const auto end = std::find(d, d + std::min(most, gray.end() - d), 0);
        pieces.push_back(after_steps(random() % 3, piece_of({d, end})));
        d = end;
      }
    }
    const auto code = repeating(pieces, {diverge<gray_piece>()});
    options opts;
    if (i % 2 == 0) opts.seed = random();
    INFO("case ", i, ": x = ", x.str());
    CHECK(approximates(read_runs(code, length, opts), x));
    CHECK(approximates(read_digits(default_executor(), unpack(packed_gtos(code)), length), x));
  }
}

TEST_CASE("packed: zeros stop where the run of -1 does, at each place in a word") {
  for (std::size_t minus_ones = 0; minus_ones < 200; ++minus_ones) {
    digit_list after(minus_ones + 1, -1);
    after.front() = 1;
    for (int i = 0; i < 150; ++i) after.push_back(i % 3 == 0 || i % 7 == 0 ? 1 : -1);
    const auto late = after_steps(1000, right());
    const auto code = repeating<gray_piece>({right<digit_run>(late), piece_of(after)}, {{}});

    // The first race is decided by hand, for the side that does not look at the late digit.
    const auto second = [](const auto&, const auto& by_size) { return by_size; };
    const auto cell = case_amb(packed_gtos(code), second);
    const auto zeros = evaluate(case_pair(cell, [](const auto& run, const auto&) { return run; }));
    CHECK(zeros == signed_run{minus_ones + 1});

    digit_list digits(minus_ones + 1, 0);
    const auto rest = read_digits(default_executor(), unpack(case_pair(cell, second)), 151);
    digits.insert(digits.end(), rest.begin(), rest.end());
    after.insert(after.begin(), 1);
    CHECK(signed_interval(digits) == gray_interval(after));
  }
}

TEST_CASE("packed: nothing waits to fill a word") {
  const lazy<gray_code> stalls = pair(right(), pair(left(), pair(right(), diverge<gray_code>())));
  const auto digits = evaluate_partial(by_way_of_runs(stalls), {.max_steps = 2000});
  CHECK(known_digits(digits) == digit_list{1, 1, -1});

  const lazy<gray_code> late_and_stalls = pair(after_steps(5, left()), diverge<gray_code>());
  CHECK(known_digits(evaluate_partial(by_way_of_runs(late_and_stalls), {.max_steps = 2000})) ==
        digit_list{-1});
}

TEST_CASE("packed: two undefined digits give no digit, and known failures say so") {
  const auto two =
      evaluate_partial(packed_gtos(parse_packed_gray_code("_,_,(1)")), {.max_steps = 2000});
  CHECK(two.is_bottom());
  const auto code = repeating<gray_digit>({{}, left()}, {right()});
  CHECK_THROWS_AS(reader(packed_gtos(pack(code))).next(), undefined);
}

TEST_CASE("packed: a parsed code has the digits and the errors of the plain one") {
  std::string long_cycle = "(1";
  for (std::size_t i = 0; i < capacity; ++i) long_cycle += i % 5 == 0 ? ",1" : ",-1";
  for (const std::string& text :
       {std::string("(1)"), std::string(" _ , 1 , ( -1 ) "), std::string("1,-1@3,(1,-1@7,-1)"),
        std::string("-1,(1,_,-1)"), long_cycle + ")"}) {
    const std::size_t count = text.find("_,-1") == std::string::npos ? capacity + 50 : 50;
    CHECK(arriving(unpack(parse_packed_gray_code(text)), count) ==
          arriving(parse_gray_code(text), count));
  }
  for (const char* text : {"", "1,1", "(0)", "(1", "(1),1", "((1))"}) {
    CHECK_THROWS_AS(parse_packed_gray_code(text), parse_error);
  }
  CHECK_THROWS_AS(to_packed_gray_code(rational(-4, 3)), std::domain_error);
}

TEST_CASE(
    "packed: a step converts many known digits, in flat memory, beside an undefined one too") {
  const support::leak_check leaks;
  for (const char* text : {"(1,-1,-1)", "_,1,(-1)", "(1@40,-1,1)", "1/3", "1/4"}) {
    const recorder record(0);
    const std::ptrdiff_t before = support::live_nodes();
    std::ptrdiff_t most = 0;
    std::uint64_t digits = 0;
    boost::asio::thread_pool pool(2);
    {
      reader runs(pool.get_executor(),
                  packed_gtos(text[1] == '/' ? to_packed_gray_code(parse_number(text))
                                             : parse_packed_gray_code(text)),
                  {.deadline = support::soon(), .read_ahead = 16, .record = record});
      for (int i = 0; i < 3000; ++i) {
        digits += runs.next().size();
        most = std::max(most, support::live_nodes() - before);
      }
    }
    pool.join();
    INFO(std::string(text));
    CHECK(most < 2000);
    CHECK(digits > 2900 * (capacity - 3));
    CHECK(record.totals().steps - record.totals().loser_steps < digits / 64);
  }
}

TEST_CASE("packed: pack takes what has arrived, up to a full run") {
  const std::vector<lazy<gray_digit>> ones(capacity + 2, right());
  reader pieces(pack(repeating(ones, {after_steps(1, left())})));
  CHECK(pieces.next().left().value() == run_of(digit_list(capacity, 1)));
  CHECK(pieces.next().left().value() == run_of({1, 1}));
  CHECK(to_int(pieces.next().right()) == -1);
}

TEST_CASE("packed: unpack passes over empty runs, and spreads a long one lazily") {
  using cell = lazy<product<signed_run, packed_signed_digits>>;
  lazy<packed_signed_digits> runs;
  for (const signed_run& run : {signed_run{SIZE_MAX / 2}, {}, {2, run_of({1, -1})}, {}}) {
    runs = amb(cell(), pair(value(run), runs));
  }
  CHECK(read_digits(default_executor(), unpack(runs), 6) == digit_list{0, 0, 1, -1, 0, 0});
}

TEST_CASE("packed: a run checks its digits and its size") {
  const std::array<std::uint64_t, 1> word{0xBFFF'FFFF'FFFF'FFFF};
  const digit_run run(word, 3);
  CHECK(run == run_of({1, -1, 1}));
  CHECK(run.words()[0] == 0xA000'0000'0000'0000);
  CHECK(to_string(evaluate_partial(value(signed_run{2, run}), {})) == "00+-+");

  const std::vector<std::uint64_t> plenty(capacity);
  CHECK_THROWS_WITH_AS(digit_run(word, 65), "a run of 65 digits, with room for only 64",
                       std::length_error);
  CHECK_THROWS_AS(digit_run(plenty, capacity + 1), std::length_error);
  CHECK_THROWS_AS(digit_run(plenty, capacity).push_back(1), std::length_error);
  CHECK_THROWS_AS(digit_run().push_back(0), std::invalid_argument);
}

}  // namespace packed_tests
