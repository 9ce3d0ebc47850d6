#pragma once

// The steps of a block.

#include <angelic/logic/detail/proof_reader.hpp>

namespace angelic::logic::detail {

inline theorem proof_reader::justification(const formula& goal) {
  const std::size_t offset = in_.peek().offset;
  if (in_.accept(";")) return nested([&] { return by_linear(offset, goal); });
  if (!in_.accept_word("by") && !in_.at("{")) in_.expected("'by', '{' or ';'");
  theorem proof = read_proof(goal);
  if (!in_.accept(";") && !in_.at("}") && !in_.follows("}")) in_.expected("';'");
  return proof;
}

inline theorem proof_reader::read_block(const formula& goal) {
  const std::size_t hypotheses = context_.hypotheses.size();
  const std::size_t variables = phrases_.scope();
  const auto definitions = std::ssize(names_.entries);
  block b{goal};
  in_.expect("{");
  while (!b.proof) {
    if (in_.at("}"))
      show_goal(in_.peek().offset, "the block ends before its goal is proved", b.goal);
    nested([&] { return read_step(b), true; });
  }
  if (!in_.accept("}")) in_.expected("'}', since the goal is proved,");
  theorem proof = b.closed(*b.proof);
  context_.forget_after(hypotheses);
  phrases_.leave(variables);
  names_.entries.erase(names_.entries.begin() + definitions, names_.entries.end());
  return proof;
}

inline void proof_reader::read_step(block& b) {
  if (in_.at("?")) show_goal(in_.peek().offset, "the goal is open", b.goal);
  if (in_.at_word("by")) return void(b.proof = justification(b.goal));
  if (in_.accept_word("have")) return have(b);
  if (in_.accept_word("thus")) return thus(b);
  if (in_.accept_word("fix")) {
    fix(b);
  } else if (in_.accept_word("assume")) {
    assume_premises(b);
  } else if (in_.accept_word("obtain")) {
    obtain_parts(b);
  } else if (in_.accept_word("define")) {
    names_.entries.push_back(phrases_.read_definition());
  } else if (in_.accept_word("take")) {
    take(b);
  } else {
    recur(b);
  }
  in_.expect(";");
}

/// Unfolds the goal, if that is what it takes to get one of that kind.
inline void proof_reader::expose(block& b, formula_kind kind, const char* step, const char* shape) {
  const formula asked = b.goal;
  for (int i = 0; i < 8 && b.goal.kind() != kind && is_unfoldable(b.goal); ++i) {
    b.reduce_to({unfolded(rule::fold, b.goal), std::bind_front(fold, b.goal)});
  }
  conditions{step}.require(b.goal.kind() == kind, std::string("the goal must be ") + shape, asked);
}

inline void proof_reader::fix(block& b) {
  do {
    expose(b, formula_kind::universal, "fix", "∀x. A");
    const term x = phrases_.declare(in_.expect_name(), b.goal.fresh_variable().sort());
    b.reduce_to({b.goal.at(x), std::bind_front(forall_intro, x)});
  } while (in_.accept(","));
}

inline void proof_reader::assume_premises(block& b) {
  do {
    expose(b, formula_kind::implication, "assume", "A → B");
    const formula a = b.goal.left();
    b.reduce_to({b.goal.right(), std::bind_front(implies_intro, a)});
    add_hypothesis(read_label(), shared(b, assume(a)));
  } while (in_.accept(","));
}

/// `fact` as an assumption, so that the program computes it once however often it is used. The
/// kernel knows an assumption by its formula, so each gets a conjunct n = n of its own.
inline theorem proof_reader::shared(block& b, const theorem& fact) {
  if (is_harrop(fact.conclusion())) return fact;
  const theorem marked =
      and_intro(fact, reflexivity(term::function(std::to_string(++marks_), {}, "real")));
  const formula& a = marked.conclusion();
  b.closers.emplace_back(
      [=](const theorem& rest) { return implies_elim(implies_intro(a, rest), marked); });
  return and_left(assume(a));
}

inline void proof_reader::have(block& b) {
  const label l = read_label();
  if (!l.statement) in_.expect_word("by");
  const theorem fact = l.statement ? justification(*l.statement) : read_fact();
  if (!l.statement) in_.expect(";");
  add_hypothesis(l, shared(b, fact));
}

inline void proof_reader::obtain_parts(block& b) {
  lexer ahead = in_;
  while (ahead.peek().kind == token::type::name || ahead.at(",") || ahead.at(":")) {
    if (ahead.at_word("with") || ahead.at_word("from")) break;
    ahead.take();
  }
  std::vector<term> witnesses;
  while (ahead.at_word("with") && !in_.accept_word("with")) {
    if (!witnesses.empty()) in_.expect(",");
    const token name = in_.expect_name();
    witnesses.push_back(
        phrases_.declare(name, in_.accept(":") ? phrases_.read_sort() : names_.sorts[0]));
  }
  std::vector<label> labels{read_label()};
  while (in_.accept(",")) labels.push_back(read_label());
  in_.expect_word("from");

  const conditions must{"obtain"};
  theorem fact = read_fact();
  const auto open = [&](formula_kind kind, const char* condition) {
    const formula given = fact.conclusion();
    for (int i = 0; i < 8 && fact.conclusion().kind() != kind; ++i) {
      const formula a = fact.conclusion();
      if (is_unfoldable(a)) {
        fact = unfold(fact);
      } else if (a.kind() == formula_kind::conjunction && is_harrop(a.left())) {
        context_.add("_", and_left(fact));
        fact = and_right(fact);
      }
    }
    must.require(fact.conclusion().kind() == kind, condition, given);
  };
  for (const term& y : witnesses) {
    open(formula_kind::existential, "a witness needs a fact ∃x. A");
    const sort needed = fact.conclusion().fresh_variable().sort();
    must.require(y.sort() == needed, "write this witness as " + y.name() + ": " + needed,
                 fact.conclusion());
    b.closers.emplace_back(std::bind_front(exists_elim, fact, y));
    fact = assume(instance(rule::exists_elim, fact.conclusion(), y));
  }
  for (std::size_t i = 0; i + 1 < labels.size(); ++i) {
    open(formula_kind::conjunction, "two names need a fact A ∧ B");
    fact = shared(b, fact);
    add_hypothesis(labels[i], and_left(fact));
    fact = and_right(fact);
  }
  add_hypothesis(labels.back(), shared(b, fact));
}

inline void proof_reader::take(block& b) {
  do {
    expose(b, formula_kind::existential, "take", "∃x. A");
    const term t = phrases_.read_term();
    b.reduce_to(
        {instance(rule::exists_intro, b.goal, t), std::bind_front(exists_intro, b.goal, t)});
  } while (in_.accept(","));
}

/// The statement is the whole goal, or else the first of its conjuncts.
inline void proof_reader::thus(block& b) {
  const std::size_t offset = in_.peek().offset;
  const formula stated = phrases_.read_formula();
  if (!are_alike(stated, b.goal) && is_unfoldable(b.goal) &&
      unfolded(rule::fold, b.goal).kind() == formula_kind::conjunction) {
    expose(b, formula_kind::conjunction, "thus", "A ∧ B");
  }
  const bool is_part = !are_alike(stated, b.goal) && b.goal.kind() == formula_kind::conjunction;
  // First, so that a wrong statement is reported before its proof.
  const theorem link = converted(offset, assume(stated), is_part ? b.goal.left() : b.goal);
  const theorem fact = justification(stated);
  const theorem proof =
      link.conclusion() == stated ? fact : implies_elim(implies_intro(stated, link), fact);
  if (!is_part) return void(b.proof = proof);
  b.reduce_to({b.goal.right(), std::bind_front(and_intro, proof)});
}

inline void proof_reader::recur(block& b) {
  strength how = in_.accept_word("half") ? strength::half_strong : strength::plain;
  if (how == strength::half_strong) in_.expect_word("strong");
  if (how == strength::plain && in_.accept_word("strong")) how = strength::strong;
  if (in_.accept_word("induction")) return b.reduce_to(by_induction(b.goal, how));
  if (!in_.accept_word("coinduction")) {
    in_.expected(how != strength::plain ? "'induction' or 'coinduction'"
                                        : "a step (fix, assume, have, obtain, take, thus, by, "
                                          "define, induction, coinduction or ?)");
  }
  const coinduction_goal shape(b.goal);
  const token name = in_.expect_name();
  if (names_.find(name.text) != nullptr) in_.fail(name.offset, name.text + " is already in use");
  const predicate invariant = shape.invariant();
  const std::vector<term> zs = invariant.fresh_variables();
  names_.entries.push_back({name.text, std::string(name.spelling), zs, tree(invariant(zs)), true});
  in_.expect_word("with");
  add_hypothesis(read_label(), shape.entry());
  b.reduce_to(shape.step(how));
}

inline proof_reader::label proof_reader::read_label() {
  label l{in_.expect_name(), {}};
  if (is_reserved(l.name.text)) in_.fail(l.name.offset, "'" + l.name.text + "' cannot be a name");
  if (in_.accept(":")) l.statement = phrases_.read_formula();
  return l;
}

inline void proof_reader::add_hypothesis(const label& l, const theorem& proof) {
  context_.add(l.name.text, l.statement ? converted(l.name.offset, proof, *l.statement) : proof);
}

inline void proof_reader::show_goal(std::size_t offset, const std::string& message,
                                    const formula& goal) const {
  std::string text = message;
  for (const hypothesis& h : context_.hypotheses) {
    text += "\n  " + h.name + ": " + shown(tree(h.proof.conclusion()));
  }
  in_.fail(offset, text + "\n  ⊢ " + shown(tree(goal)));
}

}  // namespace angelic::logic::detail
