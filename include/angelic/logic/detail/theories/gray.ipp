#pragma once

#include <angelic/logic/theories/gray.hpp>

namespace angelic::logic::detail::gray {

using reals::fact;

/// The three parts of G(x): |x| ≤ 1, D(x) and G(t(x)).
inline theorem bound(const theorem& g) { return and_left(unfold(g)); }
inline theorem head(const theorem& g) { return and_left(and_right(unfold(g))); }
inline theorem tail(const theorem& g) { return and_right(and_right(unfold(g))); }

/// G(y), from its three parts.
inline theorem code(std::string_view goal, const theorem& bound, const theorem& head,
                    const theorem& tail) {
  return fold(real_formula(goal), and_intro(bound, and_intro(head, tail)));
}

/// 0 ≤ y ⟹ D(y)
inline theorem positive_digit(const theorem& nonnegative) {
  const formula d = reals::vocabulary().predicate("D")(nonnegative.conclusion().arguments()[1]);
  return implies_intro(d.left(), or_right(d.right().left(), nonnegative));
}

/// -0 = 0
inline theorem minus_zero() {
  return rewrite(fact("subtract_zero"),
                 use(fact("negate_difference"), real_term("0"), real_term("0")));
}

/// x ≤ 0 ⟹ 0 ≤ -x, and 0 ≤ x ⟹ -x ≤ 0
inline theorem negated(const theorem& le) {
  return rewrite(minus_zero(), use(fact("le_negate"), le));
}

/// x ≠ 0, from `image` ≠ 0, where the equations take the image of 0 to 0.
inline theorem nonzero(const theorem& image, const std::vector<theorem>& equations) {
  return suppose(real_formula("x = 0"), [&](const theorem& zero) {
    std::vector<theorem> all = equations;
    all.push_back(zero);
    return use(image, rewrite_to(image.conclusion().left(), reflexivity(real_term("0")), all));
  });
}

}  // namespace angelic::logic::detail::gray

namespace angelic::logic::reals {

ANGELIC_DECL theorem d_in_d_prime() {
  const auto f = detail::real_formula;
  return prove(f("D ⊆ D′"), [&](term, theorem d) {
    return rest_intro(d, suppose(f("not x != 0"), [&](theorem stable) {
                        const theorem le = use(fact("le_reflexive"), detail::real_term("0"));
                        return rewrite_to(f("x <= 0 and x >= 0"), and_intro(le, le),
                                          {use(fact("equality_stable"), stable)});
                      }));
  });
}

ANGELIC_DECL theorem e_in_consd() {
  const auto f = detail::real_formula;
  const formula away = f("x != 0");
  const formula central = f("t(x) != 0 and not t(x) <= 0");
  const theorem covered = suppose(negation(disjunction(away, central)), [&](theorem neither) {
    const theorem zero =
        use(fact("equality_stable"),
            suppose(away, [&](theorem h) { return use(neither, or_left(h, central)); }));
    const theorem above = rewrite_to(central.right(), fact("tent_at_zero"), {zero});
    const theorem apart = suppose(f("t(x) = 0"), [&](theorem h) {
      const theorem le = use(fact("le_reflexive"), detail::real_term("0"));
      return use(above, rewrite_to(f("t(x) <= 0"), le, {h}));
    });
    return use(neither, or_right(away, and_intro(apart, above)));
  });
  return prove(f("E ⊆ ConSD"), [&](term x, theorem e) {
    const theorem sign = use(d_in_d_prime(), and_left(e));
    const theorem middle = rest_narrow(use(d_in_d_prime(), and_right(e)));
    const theorem is_small = rest_mon(and_left(use(fact("tent_nonnegative"), x)), middle);
    return class_either(sign, is_small, covered);
  });
}

ANGELIC_DECL theorem g_in_consd() {
  using namespace detail::gray;
  return prove(detail::real_formula("G ⊆ ConSD"), [](term, theorem g) {
    return use(e_in_consd(), and_intro(head(g), head(tail(g))));
  });
}

ANGELIC_DECL theorem g_tent() {
  return prove(detail::real_formula("forall x in G. G(t(x))"),
               [](term, theorem g) { return detail::gray::tail(g); });
}

ANGELIC_DECL theorem g_abs() {
  using namespace detail::gray;
  const auto f = detail::real_formula;
  return prove(f("forall x in G. G(|x|)"), [&](term x, theorem g) {
    const theorem nonnegative = use(fact("abs_nonnegative"), x);
    const theorem twice = use(fact("abs_of_nonnegative"), nonnegative);
    return code("G(|x|)", rewrite_to(f("|(|x|)| <= 1"), bound(g), {twice}),
                positive_digit(nonnegative), rewrite_to(f("G(t(|x|))"), tail(g), {twice}));
  });
}

ANGELIC_DECL theorem g_negate() {
  using namespace detail::gray;
  const auto f = detail::real_formula;
  return prove(f("forall x in G. G(-x)"), [&](term, theorem g) {
    const theorem digit = prove(f("D(-x)"), [&](theorem apart) {
      return cases(
          use(head(g), nonzero(apart, {minus_zero()})),
          [&](theorem below) { return or_right(f("-x <= 0"), negated(below)); },
          [&](theorem above) { return or_left(negated(above), f("-x >= 0")); });
    });
    return code("G(-x)", rewrite_to(f("|-x| <= 1"), bound(g), {fact("abs_negate")}), digit,
                rewrite_to(f("G(t(-x))"), tail(g), {fact("abs_negate")}));
  });
}

ANGELIC_DECL theorem g_left_half() {
  using namespace detail::gray;
  const auto f = detail::real_formula;
  return prove(f("forall x in G. x <= 0 -> G(2*x - (-1))"), [&](term, theorem g, theorem below) {
    const theorem size =
        rewrite(fact("abs_negate"), use(fact("abs_of_nonnegative"), negated(below)));
    return rewrite(fact("double_negated"), rewrite(size, tail(g)));
  });
}

ANGELIC_DECL theorem g_right_half() {
  using namespace detail::gray;
  const auto f = detail::real_formula;
  return prove(f("forall x in G. x >= 0 -> G(2*x - 1)"), [&](term, theorem g, theorem above) {
    return rewrite_to(f("G(2*x - 1)"), use(g_negate(), tail(g)),
                      {use(fact("abs_of_nonnegative"), above), fact("negate_difference")});
  });
}

ANGELIC_DECL theorem g_reflect() {
  using namespace detail::gray;
  const auto f = detail::real_formula;
  return prove(f("forall x in G. x >= 0 -> G(1 - x)"), [&](term, theorem g, theorem above) {
    const theorem at_most_one = rewrite(use(fact("abs_of_nonnegative"), above), bound(g));
    const theorem inside = use(fact("unit_reflect"), above, at_most_one);
    const theorem size = use(fact("abs_of_nonnegative"), and_left(inside));
    return code("G(1 - x)", rewrite_to(f("|1 - x| <= 1"), and_right(inside), {size}),
                positive_digit(and_left(inside)),
                rewrite_to(f("G(t(1 - x))"), use(g_right_half(), g, above),
                           {size, fact("double_reflected")}));
  });
}

ANGELIC_DECL theorem g_double() {
  using namespace detail::gray;
  const auto f = detail::real_formula;
  return prove(f("forall x in G. |x| <= 1/2 -> G(2*x)"), [&](term x, theorem g, theorem is_small) {
    const theorem above = use(and_right(use(fact("tent_nonnegative"), x)), is_small);
    const theorem size = rewrite_to(f("G(|2*x|)"), use(g_reflect(), tail(g), above),
                                    {fact("subtract_twice"), fact("abs_double")});
    const theorem twice =
        use(fact("abs_of_nonnegative"), use(fact("abs_nonnegative"), detail::real_term("2*x")));
    const auto doubled = [](const theorem& le) {
      return rewrite(fact("double_zero"), use(fact("le_double"), le));
    };
    const theorem digit = prove(f("D(2*x)"), [&](theorem apart) {
      return cases(
          use(head(g), nonzero(apart, {fact("double_zero")})),
          [&](theorem le) { return or_left(doubled(le), f("2*x >= 0")); },
          [&](theorem le) { return or_right(f("2*x <= 0"), doubled(le)); });
    });
    return code("G(2*x)", rewrite(twice, bound(size)), digit, rewrite(twice, tail(size)));
  });
}

ANGELIC_DECL theorem one_digit() {
  const auto f = detail::real_formula;
  // The digit d, given a proof of SD(d) and one of G(2x - d).
  const auto emit = [&](std::string_view d, const theorem& is_digit, const theorem& rest) {
    return exists_intro(f("exists d in SD. G(2*x - d)"), detail::real_term(d),
                        and_intro(is_digit, rest));
  };
  const auto itself = [](std::string_view d) { return reflexivity(detail::real_term(d)); };
  const theorem minus = or_left(or_left(itself("-1"), f("-1 = 1")), f("-1 = 0"));
  const theorem plus = or_left(or_right(f("1 = -1"), itself("1")), f("1 = 0"));
  const theorem zero = or_right(f("0 = -1 or 0 = 1"), itself("0"));

  const formula goal =
      f("forall x in G. (x <= 0 or x >= 0) or |x| <= 1/2 -> exists d in SD. G(2*x - d)");
  return prove(goal, [&](term, theorem g, theorem where) {
    const auto by_sign = [&](theorem sign) {
      return cases(
          sign, [&](theorem below) { return emit("-1", minus, use(g_left_half(), g, below)); },
          [&](theorem above) { return emit("1", plus, use(g_right_half(), g, above)); });
    };
    return cases(where, by_sign, [&](theorem is_small) {
      const theorem rest = use(g_double(), g, is_small);
      return emit("0", zero, rewrite_to(f("G(2*x - 0)"), rest, {fact("subtract_zero")}));
    });
  });
}

ANGELIC_DECL theorem g_in_s2() {
  const formula goal =
      detail::real_formula("forall x in G. |x| <= 1 and conc(exists d in SD. G(2*x - d))");
  const theorem step = prove(goal, [](term, theorem g) {
    return and_intro(detail::gray::bound(g), conc_mp(use(one_digit(), g), use(g_in_consd(), g)));
  });
  return coinduction(operator_of(vocabulary().predicate("S₂")), vocabulary().predicate("G"), step);
}

}  // namespace angelic::logic::reals
