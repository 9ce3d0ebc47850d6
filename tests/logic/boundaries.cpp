#include <cstddef>
#include <string>
#include <type_traits>

#include "support.hpp"

// What the public classes keep to themselves, and what happens at the stated limits.
namespace logic_tests::boundaries {

using code = program::term;

template <class T>
concept shows_its_tree = requires(const T& x) { tree(x); };
template <class T>
concept shows_its_steps = requires(const T& x) { last_step(x); };
template <class T>
concept can_be_null = std::is_constructible_v<T, std::nullptr_t>;
template <class To, class From>
concept takes_the_tree_of = requires(To a, const From& b) { a.handle::operator=(b); };

TEST_CASE_TEMPLATE("an expression cannot be emptied or made from another's tree", T, term, formula,
                   predicate, predicate_operator) {
  CHECK_FALSE(shows_its_tree<T>);
  CHECK_FALSE(can_be_null<T>);
  CHECK_FALSE(takes_the_tree_of<T, term>);
  CHECK(std::is_copy_assignable_v<T>);
}

TEST_CASE("a theorem does not hand out its derivation") { CHECK_FALSE(shows_its_steps<theorem>); }

TEST_CASE("monotonicity keeps the arguments of equal premises apart") {
  const code map = extract(monotonicity(op("nu X. Bit -> Bit -> X"), f("A"), f("B")));
  CHECK(run_with(map, "f (λc. c) (λa. λb. Pair(a, b)) (Left) (Right)") ==
        spelled("Pair(Left, Right)"));
}

TEST_CASE("assumptions stay a set, however many there are") {
  theorem all = given("H");
  for (int i = 0; i < 300; ++i) {
    const theorem one = assume(predicate::constant("P" + std::to_string(i % 200), {})());
    all = and_left(and_intro(all, one));
  }
  CHECK(and_intro(all, all).assumptions().size() == 201);
}

TEST_CASE("a formula of the greatest depth can be judged, printed and extracted") {
  theorem deep = given("H");
  for (std::size_t i = 2; i < formula::max_depth; ++i) deep = or_right(f("K"), deep);
  CHECK(is_strict(deep.conclusion()));
  CHECK(is_admissible(deep.conclusion()));
  CHECK(f(to_string(deep.conclusion())) == deep.conclusion());
  CHECK(extract(deep).depth() == 499);
  CHECK_THROWS_AS(or_right(f("K"), deep), syntax_error);
}

TEST_CASE("a program of the greatest depth can be simplified") {
  code lets = code::nil();
  while (lets.depth() + 1 < code::max_depth) {
    lets = code::apply(code::lambda("a", code::left(code::variable("a"))), lets);
  }
  CHECK(simplify(lets).size() == code::max_depth - 3);
}

}  // namespace logic_tests::boundaries
