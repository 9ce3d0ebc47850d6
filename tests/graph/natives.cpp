// Any type can be a value.

#include <angelic/graph.hpp>

#include <doctest/doctest.h>
#include <boost/optional.hpp>
#include <boost/property_tree/ptree.hpp>
#include <boost/variant.hpp>

#include <concepts>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "support/graph.hpp"

namespace native_tests {

using namespace angelic;

struct plain {};

struct owning {
  std::string name;
  std::optional<int> size;
  std::vector<std::unique_ptr<int>> parts;
};

struct nested {
  int first[3];
  std::map<int, owning> inner;
};

struct family {
  std::string name;
  std::vector<family> children;
};

/// Its operators are declared, and do not compile.
template <class T>
struct trap {
  friend bool operator==(const trap& a, const trap& b) { return a.inside == b.inside; }
  friend std::ostream& operator<<(std::ostream& out, const trap& x) { return out << x.inside; }
  T inside;
};

template <int Unique>
struct point {
  friend bool operator==(const point&, const point&) = default;
  friend std::ostream& operator<<(std::ostream& out, const point& p) { return out << '@' << p.x; }
  int x;
};

static_assert(std::same_as<extracted<owning>, data<owning>>);
static_assert(std::same_as<extracted<nested>, data<nested>>);
static_assert(std::same_as<extracted<family>, family>);
static_assert(std::same_as<extracted<boost::property_tree::ptree>, boost::property_tree::ptree>);

TEST_CASE("a value needs no << or == until it is printed or compared") {
  const auto race = [](auto x) { return amb(diverge<decltype(x)>(), value(std::move(x))); };
  CHECK(*evaluate(race(boost::optional<int>(3))) == 3);
  CHECK(evaluate(race(boost::variant<int, plain>(plain()))).which() == 1);
  CHECK(evaluate(race(boost::property_tree::ptree("root"))).data() == "root");
  CHECK(evaluate(race(owning{"mine", 2, {}})).value().name == "mine");
  CHECK(evaluate(then(choose(race(trap<plain>())), [](const auto&) { return 1; })) == 1);
  CHECK(!evaluate(left(unamb(race(trap<plain>()), race(trap<plain>())))).left().is_bottom());
}

TEST_CASE("data prints and compares with the operators that its values have") {
  const auto both = [](int n) {
    return evaluate(pair(value(point<0>{n}), value(boost::optional<int>(n))));
  };
  CHECK(to_string(both(1)) == "Pair(@1,  1)");
  CHECK((both(1) == both(1) && both(1) != both(2)));
  CHECK(to_string(evaluate(left(value(boost::variant<int, plain>(1))))) == "Left(<value>)");
  CHECK(outcomes(amb(value(point<1>{1}), unamb(value(point<1>{1}), diverge<point<1>>())))
            .values.size() == 1);
}

TEST_CASE("it does so after their types have been forgotten") {
  const auto text = [](const lazy<D>& x) { return to_string(evaluate(x)); };
  CHECK(text(left(value(point<2>{2}))) == "Left(@2)");
  CHECK(text(amb(bottom(), value(point<3>{3}))) == "@3");
  CHECK(text(case_sum(
            left(), [] { return point<4>{4}; }, [] { return bottom(); })) == "@4");
  CHECK(text(lazy<D>(fun([](const auto&) { return point<5>{5}; }))(nil())) == "@5");
  CHECK(text(rec(fun([](const auto&) { return point<6>{6}; }))) == "@6");
  CHECK(text(pair(value(boost::optional<int>()), value(boost::property_tree::ptree()))) ==
        "Pair(--, <value>)");
  CHECK(evaluate(lazy<D>(value(point<7>{7}))) == evaluate(lazy<D>(value(point<7>{7}))));
}

TEST_CASE("a move-only result can be taken, once") {
  const auto x = delay([] { return std::make_unique<int>(5); });
  const std::unique_ptr<int> taken = evaluate(x).take_value();
  CHECK(*taken == 5);
  CHECK_THROWS_WITH_AS(static_cast<void>(evaluate(x).take_value()), doctest::Contains("moved out"),
                       undefined);
  CHECK_THROWS_AS(evaluate(then(x, [](const auto& p) { return *p; })), undefined);
  CHECK(to_string(evaluate(x)) == "<value>");
}

}  // namespace native_tests
