#include <angelic/graph.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "support/graph.hpp"

namespace lazy_tests {

using namespace angelic;
using namespace support;

using two_cells = fix<product<int, product<int, self>>>;
using tree = fix<product<int, fix<sum<unit, product<var<1>, self>>>>>;
static_assert(std::convertible_to<lazy<stream<int>>, lazy<product<int, stream<int>>>>);
static_assert(std::convertible_to<lazy<two_cells>, lazy<stream<int>>>);
static_assert(
    std::convertible_to<lazy<tree>, lazy<product<int, fix<sum<unit, product<tree, self>>>>>>);
static_assert(std::convertible_to<lazy<tree>, lazy<D>>);
static_assert(!std::convertible_to<lazy<D>, lazy<int>>);
static_assert(!std::convertible_to<lazy<stream<int>>, lazy<stream<long>>>);
static_assert(!std::convertible_to<lazy<choice<int>>, lazy<int>>);
static_assert(std::same_as<extracted<choice<int>>, int>);
static_assert(std::same_as<extracted<fix<choice<product<int, self>>>>, data<stream<int>>>);
static_assert(
    std::same_as<extracted<function<int, choice<int>>>, data<function<int, choice<int>>>>);
using moves = fix<choice<function<int, self>>>;
static_assert(std::same_as<extracted<moves>, data<fix<function<int, moves>>>>);

TEST_CASE("nothing runs until it is needed, and then only once") {
  int runs = 0;
  const auto x = delay([&] { return ++runs; });
  const auto twice = pair(then(x, [](int n) { return n + 1; }), x);
  CHECK(!peek(x));
  CHECK(runs == 0);
  CHECK(to_string(evaluate(twice)) == "Pair(2, 1)");
  CHECK(peek(x)->value() == 1);
  CHECK(runs == 1);
}

TEST_CASE("an untyped view shares the node") {
  int runs = 0;
  const lazy<int> x = delay([&] { return ++runs; });
  const std::ptrdiff_t before = live_nodes();
  const lazy<D> untyped = x;
  CHECK(live_nodes() == before);
  CHECK(evaluate(untyped).value<int>() == 1);
  CHECK(evaluate(cast<int>(untyped)) == 1);
}

TEST_CASE("cases see their constructors, and force nothing inside them") {
  const auto never = diverge<int>();
  const auto payload = [](const lazy<int>& x) { return x; };
  CHECK(evaluate(case_sum(left<int>(value(1)), payload, [] { return 2; })) == 1);
  CHECK(evaluate(case_sum(right<int>(never), payload, [] { return 2; })) == 2);
  CHECK(evaluate(case_pair(pair(never, value(3)), [](auto, auto b) { return b; })) == 3);
  CHECK(evaluate(case_amb(amb(value(4), never), [](auto a, auto) { return a; })) == 4);
  CHECK(evaluate(seq(pair(never, never), value(5))) == 5);
  CHECK(to_string(evaluate(leftright(right(never)))) == "Right(Nil)");
  CHECK_THROWS_AS(evaluate(seq(bottom(), value(5))), undefined);
}

TEST_CASE("lazy application ignores an unused argument, and strict application does not") {
  const auto constant = fun<int>([](const lazy<int>&) { return 1; });
  CHECK(evaluate(constant(bottom<int>())) == 1);
  CHECK(evaluate(call_strict(delay([=] { return constant; }), slow(0, 3))) == 1);
  CHECK_THROWS_AS(evaluate(call_strict(constant, bottom<int>())), undefined);
}

TEST_CASE("in D, the wrong constructor is bottom with its reason") {
  const lazy<D> none = nil();
  const auto first = [](const lazy<D>& a, const lazy<D>&) { return a; };
  const auto fails = [](const lazy<D>& x, const std::string& reason) {
    CHECK_THROWS_WITH_AS(evaluate(x), ("undefined: expected " + reason).c_str(), undefined);
    CHECK(evaluate(amb(x, slow(1, 50))).value<int>() == 1);
  };
  fails(case_pair(none, first), "Pair, found Nil");
  fails(case_pair(lazy<D>(amb(none, none)), first), "Pair, found Amb");
  fails(case_amb(lazy<D>(pair(none, none)), first), "Amb, found Pair");
  fails(case_sum(
            none, [] {}, [] {}),
        "Left or Right, found Nil");
  fails(none(none), "Fun, found Nil");
  fails(choose(none), "Amb, found Nil");
  fails(rec(none), "Fun, found Nil");
  fails(then(cast<int>(value(1.5)), [](int n) { return n; }),
        "a native value of another type, found a native value");
}

TEST_CASE("leaves may be move-only, large or over-aligned") {
  const leak_check leaks;
  const auto box = delay([held = std::make_unique<int>(4)]() mutable { return std::move(held); });
  CHECK(evaluate(then(box, [](const std::unique_ptr<int>& p) { return *p + 1; })) == 5);
  CHECK(*evaluate(box).value() == 4);
  CHECK(evaluate(value(std::vector<std::unique_ptr<int>>(2))).value().size() == 2);
  CHECK(evaluate(mapamb([k = std::make_unique<int>(2)](int n) { return n * *k; },
                        amb(value(3), bottom<int>()))) == 6);

  struct alignas(256) wide {
    std::array<int, 300> cells;
  };
  const auto offset = [](const wide& w) { return reinterpret_cast<std::uintptr_t>(&w) % 256; };
  CHECK(evaluate(then(delay([w = wide{}] { return w; }), offset)) == 0);
}

TEST_CASE("data is compared, printed and taken apart") {
  const auto build = [](int n) {
    return evaluate(pair(right(left()), amb(value(n), bottom<int>())));
  };
  CHECK(build(1) == build(1));
  CHECK(build(1) != build(2));
  CHECK(to_string(build(1)) == "Pair(Right(Left(Nil)), 1)");
  const auto [shape, number] = build(7);
  CHECK(shape.right().is_left());
  CHECK(number.value() == 7);
  CHECK_THROWS_AS(static_cast<void>(shape.left()), undefined);
  CHECK(to_string(evaluate(pair(fun([](auto x) { return x; }), value(true)))) ==
        "Pair(<fun>, true)");
}

TEST_CASE("a leaf without == equals only itself, even inside a container") {
  struct opaque {};
  using nested = std::map<int, std::variant<int, std::vector<opaque>>>;
  const auto x = left(value(nested{}));
  CHECK(evaluate(x) == evaluate(x));
  CHECK(evaluate(x) != evaluate(left(value(nested{}))));
  CHECK(to_string(evaluate(x)) == "Left(<value>)");
}

TEST_CASE("an empty handle is bottom") {
  CHECK_THROWS_AS(evaluate(pair(nil(), lazy<int>())), undefined);
  CHECK(evaluate(amb(lazy<int>(), value(1))) == 1);
}

}  // namespace lazy_tests
