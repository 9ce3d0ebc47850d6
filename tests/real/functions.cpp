#include <cmath>
#include <functional>
#include <stdexcept>

#include "support.hpp"

namespace real_functions {

using namespace real_support;

TEST_CASE("the functions on Boost alone agree with double, and with known digits") {
  const auto agrees = [](const real& x, double expected) {
    return std::abs(answer(to_double(x)) - expected) <= 1e-14 * std::abs(expected);
  };
  for (const double d : {-0.9, -1e-9, 0.3}) {
    const real x = d;
    CHECK((agrees(exp(x), std::exp(d)) && agrees(log(x + 2), std::log(d + 2))));
    CHECK((agrees(log2(x + 2), std::log2(d + 2)) && agrees(log10(x + 2), std::log10(d + 2))));
    CHECK((agrees(sin(x), std::sin(d)) && agrees(cos(x), std::cos(d)) &&
           agrees(tan(x), std::tan(d))));
    CHECK((agrees(asin(x), std::asin(d)) && agrees(acos(x), std::acos(d)) &&
           agrees(atan(x), std::atan(d))));
    CHECK((agrees(sinh(x), std::sinh(d)) && agrees(cosh(x), std::cosh(d)) &&
           agrees(tanh(x), std::tanh(d))));
    CHECK((agrees(asinh(x), std::asinh(d)) && agrees(acosh(x + 2), std::acosh(d + 2)) &&
           agrees(atanh(x), std::atanh(d))));
    CHECK((agrees(cbrt(x), std::cbrt(d)) && agrees(pow(2, x), std::pow(2, d)) &&
           agrees(hypot(1, x), std::hypot(1, d))));
    for (const double y : {-2.0, 0.0, 0.1}) CHECK(agrees(atan2(y, x), std::atan2(y, d)));
  }
  CHECK(text(pi<real>(), 770).ends_with("1134999999837"));
  CHECK(text(e<real>(), 1000).ends_with("9570350354"));
  CHECK(is_about(e<real>() - exp(real(1)), 0, 3000));
  CHECK(is_about(4 * atan(real(1)) - pi<real>(), 0, 3000));
  CHECK(text(exp(pi<real>() * sqrt(real(163))), 15) == "262537412640768743.999999999999250");
}

TEST_CASE_TEMPLATE("the functions hold at the edges of their domains, and say what is outside",
                   Real, BACK_ENDS) {
  const Real zero = hidden_zero<Real>();
  const Real half_turn = pi<Real>();
  for (const Real& x :
       {acosh(1 + zero), acos(1 + zero), acos(zero - 1) - half_turn, 2 * asin(zero - 1) + half_turn,
        cbrt(zero), nth_root(zero, 4), pow(zero, half_turn), hypot(zero, zero), atan2(zero, 1),
        2 * atan2(1, zero) - half_turn, tanh(half_turn * 1e300) - 1, exp(-half_turn * 1e300),
        sinh(zero), asinh(zero), atanh(zero), pow(Real(-2), Real("1e-30") * Real("3e30")) + 8}) {
    CHECK(is_about(x, 0, 300));
  }
  const Real one = 1;
  for (const Real& x : {log(-one), acosh(one / 2), atanh(one), atanh(-2 * one), atan2(0, 0 * one),
                        nth_root(-one, 4), pow(-one, 0.5), pow(-one, half_turn), log2(0 * one)}) {
    CHECK_THROWS_AS(answer(to_double(x)), std::domain_error);
  }
  CHECK(mentions(failure_of(to_double(atan2(zero, -1), {300})), "negative axis"));
  CHECK(mentions(failure_of(to_double(atanh(1 + zero), {300})), "atanh"));
  CHECK_THROWS_AS(answer(to_double(cosh(one * 1e300))), std::overflow_error);
  CHECK_THROWS_AS(nth_root(one, 0), std::invalid_argument);
  CHECK(answer(floor(log10(Real(1000)))) == 3);
  CHECK(answer(ceil(log2(Real(0x1p-500)))) == -500);
}

#ifdef ANGELIC_TEST_ARB
/// Arb's own function, of the argument that `domain` makes.
struct judged {
  const char* name;
  real (*ours)(const real&);
  void (*arbs)(arb_ptr, arb_srcptr, slong);
  rational (*domain)(const rational&);
};

rational anywhere(const rational& x) { return x; }
rational moderate(const rational& x) { return abs(x) < 5000 ? x : rational(1 / x + 700); }
rational positive(const rational& x) { return x > 0 ? x : rational(1 + x / (1 - 2 * x)); }
rational inside_one(const rational& x) { return x / (1 + abs(x)); }
rational above_one(const rational& x) { return 1 + abs(x); }

void arb_cbrt(arb_ptr y, arb_srcptr x, slong bits) { arb_root_ui(y, x, 3, bits); }
void arb_log10(arb_ptr y, arb_srcptr x, slong bits) { arb_log_base_ui(y, x, 10, bits); }
void arb_log2(arb_ptr y, arb_srcptr x, slong bits) { arb_log_base_ui(y, x, 2, bits); }
void arb_self_power(arb_ptr y, arb_srcptr x, slong bits) { arb_pow(y, x, x, bits); }
void arb_angle(arb_ptr y, arb_srcptr x, slong bits) { arb_atan2(y, arb_ball(-3).get(), x, bits); }
void arb_length(arb_ptr y, arb_srcptr x, slong bits) { arb_hypot(y, arb_ball(-3).get(), x, bits); }

TEST_CASE("each function agrees with Arb's, on tiny, huge and hidden arguments") {
  const std::vector<judged> functions{
      {"exp", exp, arb_exp, moderate},
      {"log", log, arb_log, positive},
      {"log2", log2, arb_log2, positive},
      {"log10", log10, arb_log10, positive},
      {"cbrt", cbrt, arb_cbrt, positive},
      {"sin", sin, arb_sin, anywhere},
      {"cos", cos, arb_cos, anywhere},
      {"tan", tan, arb_tan, anywhere},
      {"asin", asin, arb_asin, inside_one},
      {"acos", acos, arb_acos, inside_one},
      {"atan", atan, arb_atan, anywhere},
      {"sinh", sinh, arb_sinh, moderate},
      {"cosh", cosh, arb_cosh, moderate},
      {"tanh", tanh, arb_tanh, anywhere},
      {"asinh", asinh, arb_asinh, anywhere},
      {"acosh", acosh, arb_acosh, above_one},
      {"atanh", atanh, arb_atanh, inside_one},
      {"pow", [](const real& x) { return pow(x, x); }, arb_self_power,
       [](const rational& x) { return positive(moderate(x)); }},
      {"atan2", [](const real& x) { return atan2(-3, x); }, arb_angle, anywhere},
      {"hypot", [](const real& x) { return hypot(-3, x); }, arb_length, anywhere}};
  std::mt19937_64 random(13);
  for (const judged& f : functions) {
    for (int round = 0; round < 2 + support::scaled(22); ++round) {
      INFO(std::string(f.name), " ", round);
      const std::int64_t scale =
          round % 3 == 0 ? static_cast<std::int64_t>(random() % 1200) - 600 : -58;
      const rational x =
          f.domain(round == 1 ? 0 : static_cast<std::int64_t>(random()) * power_of_two(scale) / 3);
      const auto bits = static_cast<std::int64_t>(20 + random() % (round % 4 == 0 ? 1500 : 200));
      arb_ball expected;
      f.arbs(expected.get(), detail::enclose_rational<arb_ball>(x, 20'000).get(), 20'000);
      // The ball itself is judged, and not only the digits that are taken from it.
      const auto found =
          answer(to_ball(f.ours(round % 2 == 0 ? real(x) : x + hidden_zero()), bits));
      const arb_ball copy = detail::convert_ball<arb_ball>(found, 20'000);
      CHECK(arb_overlaps(copy.get(), expected.get()) != 0);
      CHECK(expected.error() < -bits);
    }
  }
}

TEST_CASE("the kernels enclose the ends of wide balls") {
  using kernel = detail::kernels<detail::boost_ball>;
  std::mt19937_64 random(14);
  for (int round = 0; round < 20 + support::scaled(400); ++round) {
    const auto mid = static_cast<std::int64_t>(random() >> 1 | 1);
    const std::int64_t scale = -50 - static_cast<std::int64_t>(random() % 30);
    const std::int64_t error = detail::word_length(mid) - 2 -
                               static_cast<std::int64_t>(random() % (round % 2 == 0 ? 9 : 300));
    const auto bits = static_cast<std::int64_t>(8 + random() % 400);
    const auto a = detail::boost_ball(mid).widened(error).scaled(scale);
    const arb_ball end =
        arb_ball(mid).plus(arb_ball(round % 4 < 2 ? 1 : -1).scaled(error), 999).scaled(scale);
    const auto holds = [&](const detail::boost_ball& found, void (*f)(arb_ptr, arb_srcptr, slong)) {
      return arb_overlaps(detail::convert_ball<arb_ball>(found, 2000).get(),
                          arb_ball::of(f, end.get(), 2000).get()) != 0;
    };
    CAPTURE(round);
    CHECK((holds(kernel::exp(a, bits), arb_exp) && holds(kernel::log(a, bits), arb_log)));
    CHECK((holds(kernel::sin(a, bits), arb_sin) && holds(kernel::cos(a, bits), arb_cos)));
    CHECK((holds(kernel::atan(a, bits), arb_atan) && holds(kernel::root(a, 3, bits), arb_cbrt)));
  }
}
#endif

}  // namespace real_functions
