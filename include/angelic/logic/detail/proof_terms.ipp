#pragma once

// Proofs and facts: what may follow `by`.

#include <angelic/logic/derived.hpp>
#include <angelic/logic/detail/proof_reader.hpp>
#include <angelic/logic/markov.hpp>
#include <angelic/logic/rewrite.hpp>

#include <algorithm>
#include <array>

namespace angelic::logic::detail {

/// The rules that need no goal, and the other words that begin a proof.
inline constexpr std::array<std::string_view, 6> fact_rules{"rest_mp", "rest_stab", "rest_markov",
                                                            "unfold",  "symmetric", "rewrite"};
inline constexpr std::array<std::string_view, 10> goal_rules{
    "absurd",       "rest_intro", "rest_return", "rest_bind", "rest_mon",
    "rest_antimon", "conc_lem",   "conc_return", "conc_mp",   "class_orelim"};
inline constexpr std::array<std::string_view, 11> proof_words{
    "linear",   "search", "left", "right", "cases", "reflexivity",
    "rest_efq", "by",     "then", "from",  "with"};

inline bool proof_reader::is_reserved(std::string_view word) {
  return std::ranges::count(fact_rules, word) + std::ranges::count(goal_rules, word) +
             std::ranges::count(proof_words, word) !=
         0;
}

inline bool proof_reader::at_fact() const {
  const token& next = in_.peek();
  return next.kind == token::type::name &&
         (!is_reserved(next.text) || std::ranges::count(fact_rules, next.text) != 0);
}

inline theorem proof_reader::by_linear(std::size_t offset, const formula& goal) {
  if (!is_harrop(goal)) {
    show_goal(offset,
              "linear arithmetic proves nothing that has content: give a proof, or try search",
              goal);
  }
  if (const auto proof = context_.by_linear(goal)) return *proof;
  in_.fail(offset,
           "this does not follow by linear arithmetic: " + shown(tree(goal)) + context_.obstacle());
}

inline theorem proof_reader::converted(std::size_t offset, const theorem& fact,
                                       const formula& goal) {
  if (const auto proof = context_.convert(fact, goal)) return *proof;
  in_.fail(offset, "this is not what is needed here" + evidence(fact.conclusion(), goal) +
                       context_.obstacle());
}

inline theorem proof_reader::read_proof(const formula& goal) {
  return nested([&]() -> theorem {
    const std::size_t offset = in_.peek().offset;
    if (in_.at("?")) show_goal(offset, "the goal is open", goal);
    if (in_.at("{")) return read_block(goal);
    if (at_fact()) return converted(offset, read_fact(goal), goal);
    if (in_.accept_word("linear")) return by_linear(offset, goal);
    if (in_.accept_word("cases")) return read_cases(goal);
    if (in_.accept_word("search")) {
      if (const auto proof = context_.search(goal)) return *proof;
      show_goal(offset, "the search finds no proof", goal);
    }
    if (in_.accept_word("reflexivity")) {
      conditions{"Reflexivity"}.require(goal.kind() == formula_kind::equality,
                                        "the goal must be t = t", goal);
      return converted(offset, reflexivity(goal.arguments()[0]), goal);
    }
    if (!in_.at_word("absurd") && is_unfoldable(goal) && in_.peek().kind == token::type::name) {
      return fold(goal, read_proof(unfolded(rule::fold, goal)));
    }
    if (const auto proof = read_goal_rule(goal)) return converted(offset, *proof, goal);
    in_.expected("a proof");
  });
}

/// The first premise of a rule is a fact, where the goal does not show it. A restriction that is
/// found is then brought to the goal's condition.
inline std::optional<theorem> proof_reader::read_goal_rule(const formula& goal) {
  const token word = in_.peek();
  const std::string& name = word.text;
  const auto need = [&](const formula& a, formula_kind kind,
                        const char* condition) -> const formula& {
    conditions{name}.require(a.kind() == kind, condition, a);
    return a;
  };
  if (in_.accept_word("left") || in_.accept_word("right")) {
    need(goal, formula_kind::disjunction, "the goal must be A ∨ B");
    return name == "left" ? or_left(read_proof(goal.left()), goal.right())
                          : or_right(goal.left(), read_proof(goal.right()));
  }
  if (name.starts_with("rest_")) need(goal, formula_kind::restriction, "the goal must be B ↾ A");
  if (in_.accept_word("rest_efq")) return rest_efq(goal.right());
  if (word.kind != token::type::name || std::ranges::count(goal_rules, name) == 0)
    return std::nullopt;
  if (name.starts_with('c')) need(goal, formula_kind::concurrency, "the goal must be ⇊(B)");

  in_.take();
  in_.expect("(");
  const auto then = [&](theorem premise) { return in_.expect(","), premise; };
  const auto last = [&](const formula& a) {
    theorem premise = read_proof(a);
    in_.expect(")");
    return premise;
  };
  if (name == "absurd") return ex_falso(last(falsity()), goal);
  if (name == "rest_return") return rest_return(goal.left(), last(goal.right()));
  if (name == "conc_return") return conc_return(last(goal.body()));
  if (name == "rest_intro") {
    const formula b =
        need(goal.right(), formula_kind::disjunction, "the goal must restrict a disjunction");
    const theorem either = then(read_proof(implication(goal.left(), b)));
    return rest_intro(either,
                      last(implication(negation(goal.left()), conjunction(b.left(), b.right()))));
  }

  const theorem first = then(read_fact());
  if (name == "conc_mp") {
    const formula a =
        need(first.conclusion(), formula_kind::concurrency, "the fact must be ⇊(A)").body();
    return conc_mp(last(implication(a, goal.body())), first);
  }
  const formula& r = need(first.conclusion(), formula_kind::restriction, "the fact must be B ↾ A");
  if (name == "rest_antimon") return rest_antimon(last(implication(goal.left(), r.left())), first);
  if (name == "rest_mon") return rest_mon(last(implication(r.right(), goal.right())), first);
  if (name == "rest_bind") {
    const theorem narrowed = converted(word.offset, first, restriction(goal.left(), r.right()));
    return rest_bind(narrowed, last(implication(r.right(), goal)));
  }
  if (name == "conc_lem") return conc_lem(first, last(restriction(negation(r.left()), r.right())));
  const theorem second = then(read_fact());
  const formula other =
      need(second.conclusion(), formula_kind::restriction, "the fact must be B ↾ A").left();
  return class_orelim(first, second, last(negation(negation(disjunction(r.left(), other)))));
}

inline theorem proof_reader::read_fact(const std::optional<formula>& goal) {
  return nested([&] {
    if (!at_fact()) in_.expected("the name of a hypothesis, a theorem or an axiom");
    const std::optional<theorem> by_rule = read_fact_rule();
    return by_rule ? *by_rule : read_application(goal);
  });
}

inline std::optional<theorem> proof_reader::read_fact_rule() {
  if (!is_reserved(in_.peek().text)) return std::nullopt;
  const std::string name = in_.take().text;
  in_.expect("(");
  theorem fact = read_fact();
  if (name == "rest_mp" || name == "rest_markov" || name == "rewrite") in_.expect(",");
  if (name == "rest_mp") {
    const formula& r =
        shaped(rule::rest_mp, fact, formula_kind::restriction, "the fact must be B ↾ A");
    fact = rest_mp(fact, read_proof(r.left()));
  } else if (name == "rest_markov" || name == "rewrite") {
    fact = (name == "rewrite" ? rewrite : rest_markov)(fact, read_fact());
  } else {
    fact = (name == "unfold" ? unfold : name == "symmetric" ? symmetric : rest_stab)(fact);
  }
  in_.expect(")");
  return fact;
}

inline theorem proof_reader::read_application(const std::optional<formula>& goal) {
  const token name = in_.take();
  const auto& local = context_.hypotheses;
  const auto found =
      std::find_if(local.rbegin(), local.rend(), [&](auto& h) { return h.name == name.text; });
  const bool is_local = found != local.rend() && name.text != "_";
  if (!is_local && !known_.contains(name.text)) {
    in_.fail(name.offset, "there is no hypothesis, theorem or axiom named " + name.text);
  }
  const theorem lemma = is_local ? found->proof : known_.at(name.text);
  std::vector<term> terms;
  if (in_.accept("[")) {
    do {
      terms.push_back(phrases_.read_term());
    } while (in_.accept(","));
    in_.expect("]");
  }

  lemma_application call(lemma, std::move(terms));
  if (!in_.accept("(")) return call.finish(goal);
  do {
    const std::size_t offset = in_.peek().offset;
    if (!call.has_premise()) {
      in_.fail(offset, name.text + " has no premise left for this" + evidence(lemma.conclusion()));
    }
    std::optional<theorem> fact;
    if (!call.unknown_in(call.premise()).empty() && at_fact()) {
      fact = read_fact();
      call.learn(tree(call.premise()), tree(fact->conclusion()));
    }
    if (goal && !call.unknown_in(call.premise()).empty()) call.learn_from(*goal);
    if (const std::string x = call.unknown_in(call.premise()); !x.empty()) {
      in_.fail(offset, "nothing shows the value of " + x + " in " + name.text + ": give it in [ ]" +
                           (fact ? evidence(fact->conclusion(), call.premise()) : ""));
    }
    call.give(fact ? converted(offset, *fact, call.premise()) : read_proof(call.premise()));
  } while (in_.accept(","));
  in_.expect(")");
  return call.finish(goal);
}

inline std::size_t count_cases(const formula& a) {
  return a.kind() == formula_kind::disjunction ? count_cases(a.left()) + count_cases(a.right()) : 1;
}

inline theorem proof_reader::read_cases(const formula& goal) {
  std::vector<theorem> facts;
  std::size_t combinations = 1;
  do {
    const theorem fact = read_fact();
    facts.push_back(is_unfoldable(fact.conclusion()) ? unfold(fact) : fact);
    shaped(rule::or_elim, facts.back(), formula_kind::disjunction, "cases need a fact A ∨ B");
    context_.spend(combinations *= count_cases(facts.back().conclusion()));
  } while (in_.accept(","));

  std::vector<std::size_t> split;
  for (std::size_t i = 0; i < context_.hypotheses.size(); ++i) {
    hypothesis& h = context_.hypotheses[i];
    if (h.is_split || std::ranges::count(facts, h.proof.conclusion(), &theorem::conclusion) == 0)
      continue;
    h.is_split = true;
    split.push_back(i);
  }
  const bool is_listed = facts.size() == 1 && in_.accept("{");
  if (!is_listed && !in_.accept_word("then"))
    in_.expected(facts.size() == 1 ? "'{' or 'then'" : "'then'");
  std::optional<label> next;
  theorem proof =
      is_listed ? listed_cases(facts[0], goal, next) : all_cases(facts, goal, lexer(in_));
  if (is_listed && !in_.accept("}")) in_.expected("'}', since there is no other case,");
  for (const std::size_t i : split) context_.hypotheses[i].is_split = false;
  return proof;
}

/// A nested disjunction is split all the way, unless a case states a larger part of it.
inline theorem proof_reader::listed_cases(const theorem& fact, const formula& goal,
                                          std::optional<label>& next) {
  return nested([&] {
    const formula& a = fact.conclusion();
    if (!next && !in_.accept_word("case")) in_.expected("a case for " + shown(tree(a)));
    if (!next) next = read_label();
    if (a.kind() == formula_kind::disjunction && next->statement != a) {
      const theorem left = listed_cases(assume(a.left()), goal, next);
      return or_elim(fact, left, listed_cases(assume(a.right()), goal, next));
    }
    block b{goal};
    add_hypothesis(*std::exchange(next, std::nullopt), shared(b, fact));
    theorem proof = b.closed(justification(goal));
    context_.hypotheses.pop_back();
    return proof;
  });
}

/// Reads the proof at `start` once for each combination of cases.
inline theorem proof_reader::all_cases(std::vector<theorem> facts, const formula& goal,
                                       const lexer& start) {
  return nested([&] {
    if (facts.empty()) {
      in_ = start;
      return read_proof(goal);
    }
    const theorem fact = facts.front();
    const formula& a = fact.conclusion();
    if (a.kind() == formula_kind::disjunction) {
      facts.front() = assume(a.left());
      const theorem left = all_cases(facts, goal, start);
      facts.front() = assume(a.right());
      return or_elim(fact, left, all_cases(facts, goal, start));
    }
    block b{goal};
    context_.add("_", shared(b, fact));
    theorem proof = b.closed(all_cases({facts.begin() + 1, facts.end()}, goal, start));
    context_.hypotheses.pop_back();
    return proof;
  });
}

}  // namespace angelic::logic::detail
