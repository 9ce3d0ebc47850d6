#include "support.hpp"

#ifdef ANGELIC_TEST_ARB

#include <boost/multiprecision/gmp.hpp>

#include "../../examples/support/calculator.hpp"

namespace real_arb {

using namespace real_support;
using example::read_real;

TEST_CASE("expressions have the values that mpmath gives, to 60 places") {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"1/3", "0.333333333333333333333333333333333333333333333333333333333333"},
      {"0.1+0.2-0.3", "0.000000000000000000000000000000000000000000000000000000000000"},
      {"sqrt(2)*sqrt(2)", "2.000000000000000000000000000000000000000000000000000000000000"},
      {"sin(pi)", "0.000000000000000000000000000000000000000000000000000000000000"},
      {"sqrt(pi-pi)", "0.000000000000000000000000000000000000000000000000000000000000"},
      {"exp(pi-pi)", "1.000000000000000000000000000000000000000000000000000000000000"},
      {"(pi-pi)*pi", "0.000000000000000000000000000000000000000000000000000000000000"},
      {"abs(pi-pi)", "0.000000000000000000000000000000000000000000000000000000000000"},
      {"max(sqrt(2)^2,2)", "2.000000000000000000000000000000000000000000000000000000000000"},
      {"sqrt(7/10^44)", "0.000000000000000000000264575131106459059050161575363926042571"},
      {"sqrt(19801)", "140.716026095111142461320896667812098268408403184143151505365823"},
      {"sqrt(7000000)", "2645.751311064590590501615753639260425710259183082450180368334459"},
      {"cos(1428599129020608582548671)",
       "0.000000000000000000000000060829338499061469449050650183719610"},
      {"sin(10^22)", "-0.852200849767188801772705893753029368261762150410043656256509"},
      {"exp(pi*sqrt(163))",
       "262537412640768743.999999999999250072597198185688879353856337336990862707537410"},
      {"333.75*33096^6+77617^2*(11*77617^2*33096^2-33096^6-121*33096^4-2)+5.5*33096^8+77617/"
       "(2*33096)",
       "-0.827396059946821368141165095479816291999033115784384819917815"},
      {"-2^2", "-4.000000000000000000000000000000000000000000000000000000000000"},
      {"2^3^2", "512.000000000000000000000000000000000000000000000000000000000000"},
      {"2^-10", "0.000976562500000000000000000000000000000000000000000000000000"},
      {"2^0.5", "1.414213562373095048801688724209698078569671875376948073176680"},
      {"4*atan(1)", "3.141592653589793238462643383279502884197169399375105820974945"},
      {"log(1+1e-40)*1e40", "0.999999999999999999999999999999999999999950000000000000000000"},
  };
  for (const auto& known : cases) {
    CAPTURE(known.first);
    CHECK(text(read_real(known.first), 60) == known.second);
  }
}

TEST_CASE("identities hold, at the edges of the domains too") {
  for (const char* zero : {"ln(e)-1",
                           "tan(pi/4)-1",
                           "cbrt(-8)+2",
                           "cbrt(2)^3-2",
                           "cbrt(pi-pi)",
                           "(pi-pi)^0.5",
                           "0^pi",
                           "(pi-pi)^0-1",
                           "(-2)^sqrt(9)+8",
                           "(-2)^3.00000000000000000000+8",
                           "(-2)^(1e-30*3e30)+8",
                           "(-1)^(10^30+1)+1",
                           "6*asin(1/2)-pi",
                           "2*asin(sin(pi/2))-pi",
                           "acos(cos(pi))-pi",
                           "acos(1)",
                           "exp(-1e30)",
                           "0.5^1e30",
                           "2^(2^40)^-1*2^(1-2^-40)-2",
                           "gamma(1/2)^2-pi",
                           "zeta(2)-pi^2/6",
                           "erf(1e3)+erf(-1e3)+erf(0)",
                           "min(pi,e)-e",
                           "sin(1e300)^2+cos(1e300)^2-1",
                           " \u2212 \u03c0 \u00d7 2 \u00f7 -2 - pi",
                           "000144-144",
                           "+1.-.5-5E-1",
                           "1-2-3+4",
                           "8/4/2-1"}) {
    CAPTURE(zero);
    CHECK(is_about(read_real(zero), 0));
  }
}

TEST_CASE("the edges of the domains hold at thousands of places") {
  for (const char* zero :
       {"acos(cos(pi))-pi", "acos(cos(0*pi))", "asin(sin(-pi/2))+pi/2",
        "cos(acos(2^-9000-1))+1-2^-9000", "sin(asin(1-2^-16000))-1+2^-16000", "sqrt(sin(pi))",
        "cbrt(sin(pi))", "(1-2^-9000)^-0.5*sqrt(1-2^-9000)-1"}) {
    CAPTURE(zero);
    CHECK(text(read_real(zero), 5000) == "0." + std::string(5000, '0'));
  }
}

TEST_CASE("a function of Arb is lifted in one line") {
  const arb_real x = sqrt(arb_real(2));
  CHECK(is_about(on_balls(arb_tanh, x) - (exp(2 * x) - 1) / (exp(2 * x) + 1), 0));
  CHECK(is_about(on_balls(arb_hypot, x, 1) - sqrt(arb_real(3)), 0));
  CHECK(is_about(on_balls(arb_fma, x, x, 5), 7));
  CHECK(text(on_balls<arb_real>(arb_const_euler), 10) == "0.5772156649");
  CHECK(mentions(failure_of(to_double(on_balls(arb_gamma, x * x - 2), {300})), "may be undefined"));
  CHECK(mentions(failure_of(to_double(on_balls(arb_fma, 1 / (x - x), x, x), {300})), "a divisor"));
}

TEST_CASE("a result of Arb that is far too large is an overflow") {
  for (const char* x : {"1e14", "1e30"}) {
    CHECK_THROWS_AS(answer(to_double(gamma(arb_real(x)), {5000})), std::overflow_error);
  }
}

TEST_CASE("GMP's numbers become reals exactly") {
  using boost::multiprecision::mpf_float_100;
  using boost::multiprecision::mpq_rational;
  using boost::multiprecision::mpz_int;
  const mpz_int n = pow(mpz_int(3), 200);
  CHECK(answer(sign(real(n) - pow(real(3), 200))) == 0);
  CHECK(answer(sign(arb_real(mpq_rational(-n, n + 1)) * (n + 1) + n)) == 0);
  CHECK(answer(sign(real(ldexp(mpf_float_100(n), -1000)) * pow(real(2), 1000) - n)) == 0);
}

TEST_CASE("a domain error comes at once, and a hidden pole at the precision limit") {
  for (const char* bad : {"1/0", "gamma(1e-30*1e30-2)", "zeta(1)", "1/(1e-20-1e-20)", "sqrt(-1)",
                          "log(0)", "log(-pi)", "0^-pi", "(-8)^(1/3)", "asin(2)"}) {
    CAPTURE(bad);
    CHECK_THROWS_AS(evaluate(to_double(read_real(bad)), {.max_steps = 9}), std::domain_error);
  }
  const std::vector<std::pair<const char*, const char*>> poles{
      {"1/(pi-pi)", "a divisor"},       {"log(pi-pi)", "a logarithm"}, {"tan(pi/2)", "a pole"},
      {"atan(1/sin(pi))", "a divisor"}, {"sin(pi)^-e", "the base"},    {"(-2)^(pi/pi)", "whole"}};
  for (const auto& pole : poles) {
    CHECK_THROWS_WITH_AS(answer(to_double(read_real(pole.first), {3000})),
                         doctest::Contains(pole.second), out_of_precision);
  }
}

TEST_CASE("faulty and oversized expressions are refused, with the place or the limit") {
  for (const char* huge : {"9^9^9^9", "2^2^2^2^2^2", "exp(exp(exp(10)))", "pi^1e20"}) {
    CHECK_THROWS_AS(answer(to_double(read_real(huge))), std::overflow_error);
  }
  const auto nested = [](std::size_t n) { return std::string(n, '(') + '1' + std::string(n, ')'); };
  CHECK(is_about(read_real(nested(1000)), 1));
  const std::vector<std::pair<std::string, const char*>> faults{
      {nested(1001), "limit of 1000"}, {nested(1'000'000), "limit of 100000"},
      {"1e999999999999", "limit of"},  {"12a3.4", "character 3"},
      {"1,5", "character 2"},          {"", "found the end"},
      {"2*foo(1)", "name 'foo'"},      {"min(1)", "second argument"},
      {"sin 1", "expected '('"},       {"(1", "')'"}};
  for (const auto& fault : faults) {
    CHECK_THROWS_WITH_AS(read_real(fault.first), doctest::Contains(fault.second), parse_error);
  }
}

TEST_CASE("Arb's own balls go in and come out") {
  const arb_real zero = from_enclosures<arb_real>([](std::int64_t bits) {
    if (bits < 200) return arb_ball::of(arb_indeterminate);
    return arb_ball::of(arb_sin, arb_ball::of(arb_const_pi, bits).get(), bits);
  });
  const arb_ball found = answer(to_ball(zero, 100));
  CHECK(arb_contains_zero(found.get()) != 0);
  CHECK(mag_cmp_2exp_si(arb_radref(found.get()), -100) <= 0);

  const auto code =
      evaluate_partial(to_gray_code(zero, {1000}), {.max_steps = 1000, .max_depth = 6});
  CHECK(code.first().is_bottom());
  CHECK(known_digits(code.second()).at(0) == 1);
  CHECK(known_digits(code.second()).at(1) == -1);
}

}  // namespace real_arb

#endif
