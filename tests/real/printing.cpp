#include <iomanip>
#include <sstream>
#include <stdexcept>

#include "support.hpp"

namespace real_printing {

using namespace real_support;

template <class... Items>
std::string printed(const Items&... items) {
  std::ostringstream out;
  (out << ... << items);
  return out.str();
}

TEST_CASE_TEMPLATE("<< writes what it would for the same double", Real, BACK_ENDS) {
  std::mt19937_64 random(15);
  using std::ios_base;
  for (int round = 0; round < 30 + support::scaled(400); ++round) {
    const std::array<double, 8> simple{0, 0.5, -2.5, 0.125, 999'999.5, 1e-4, 9.9999995e-5, 1e22};
    const double x = round % 2 == 0 ? simple[random() % 8]
                                    : std::ldexp(static_cast<std::int32_t>(random()),
                                                 static_cast<int>(random() % 120) - 80);
    ios_base::fmtflags flags =
        std::array{ios_base::fmtflags(), ios_base::fixed, ios_base::scientific}[random() % 3];
    // The C library pads a carry wrongly under %#g.
    const ios_base::fmtflags point =
        flags == ios_base::fmtflags() && round % 2 == 0 ? flags : ios_base::showpoint;
    for (const auto flag : {point, ios_base::showpos, ios_base::uppercase, ios_base::internal}) {
      if (random() % 3 == 0) flags |= flag;
    }
    const auto digits = std::setprecision(static_cast<int>(random() % 17));
    const auto written = [&](const auto& number) {
      return printed(std::setiosflags(flags), digits, std::setfill('*'), std::setw(12), number,
                     '|');
    };
    const bool rounds_to_zero = written(x).find_first_of("123456789") == std::string::npos;
    CHECK(written(Real(x)) == written(rounds_to_zero ? 0.0 : x));
  }
}

TEST_CASE_TEMPLATE("significant digits reach beyond double", Real, BACK_ENDS) {
  CHECK(printed(exp(Real(-1000))) == "5.07596e-435");
  CHECK(printed(std::scientific, std::setprecision(25), -pi<Real>()) ==
        "-3.1415926535897932384626434e+00");
  CHECK(answer(to_significant(pow(Real(10), -100'000'000) / 3, 3)) == "3.33e-100000001");
  CHECK(answer(to_significant(Real("9.995e500"), 3)) == "1.00e+501");
  CHECK(answer(to_significant(Real("9.985e-500"), 3)) == "9.98e-500");
  CHECK(answer(to_significant(1000 + hidden_zero<Real>(), 1)) == "1e+03");
  CHECK(answer(to_significant(sqrt(Real(2)) * sqrt(Real(2)) - 2, 3)) == "0.00e+00");
  CHECK_THROWS_AS(answer(to_significant(hidden_zero<Real>(), 3, {300})), out_of_precision);
  CHECK_THROWS_AS(to_significant(Real(1), 0), std::length_error);
}

TEST_CASE("a zero that cannot be proved is printed to a stated place, and a fault throws") {
  CHECK(printed(hidden_zero()) == "0e-5000");
  CHECK(printed(std::fixed, hidden_zero()) == "0.000000");
  CHECK(printed(std::hexfloat, real(1) / 4) == printed(std::hexfloat, 0.25));
  CHECK_THROWS_AS(printed(1 / real(0)), std::domain_error);
  CHECK_THROWS_AS(printed(std::setprecision(99'999'999), real(1)), std::length_error);
}

#ifdef __cpp_lib_format
TEST_CASE("std::format writes what it would for the same double") {
  for (const char* spec : {"{:g}", "{:.3f}", "{:+012.2E}", "{:*^15.4g}", "{:\u00b7<14e}",
                           "{: #.0f}", "{:{}.{}f}", "{0:{2}.{1}e}"}) {
    for (const double x : {-2.0 / 3, 1234.5}) {
      const ordered<> exact = x;
      const int width = 20;
      const int places = 4;
      CHECK(std::vformat(spec, std::make_format_args(exact, width, places)) ==
            std::vformat(spec, std::make_format_args(x, width, places)));
    }
  }
  const real third = real(1) / 3;
  CHECK(std::format("{} {:.20f}", third, third) == "0.333333 0.33333333333333333333");
  CHECK(std::format("{:.0f}", -third) == "0");  // Unlike a double's, this zero has no sign.
  CHECK_THROWS_AS(static_cast<void>(std::vformat("{:d}", std::make_format_args(third))),
                  std::format_error);
}
#endif

}  // namespace real_printing
