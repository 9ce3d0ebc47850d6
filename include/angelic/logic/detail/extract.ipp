#pragma once

#include <angelic/logic/detail/extractor.hpp>
#include <angelic/logic/extract.hpp>
#include <angelic/logic/simplify.hpp>
#include <angelic/logic/translations.hpp>
#include <angelic/program/detail/optimizer.hpp>
#include <angelic/program/typing.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace angelic::logic {
namespace detail {

/// Only a function is shared under a name. A name for a stream would keep every cell that is read.
inline bool is_function(const formula& a) {
  return type_of(a).kind() == program::type_kind::function;
}

inline bool needs_no_input(const inference& step) {
  return std::ranges::all_of(step.assumptions, [](const formula& a) { return is_harrop(a); });
}

/// The program of `proof`, in which a lemma that is used several times stands once, in a let.
inline program::term with_shared_lemmas(extractor& programs, const theorem& proof) {
  using code = program::term;
  constexpr std::size_t most_lets = 200;
  constexpr std::size_t least_size = 24;
  for (const formula& a : proof.assumptions()) {
    conditions{"extract"}.require(is_harrop(a),
                                  "an assumption that is not Harrop must be discharged first", a);
  }
  const std::vector<const inference*> steps = programs.steps_to_do(proof);
  std::unordered_map<const inference*, std::size_t> uses;
  for (const inference* step : steps) {
    for (const auto& premise : step->premises) ++uses[premise.get()];
  }

  std::vector<std::pair<std::string, code>> lets;
  for (const inference* step : steps) {
    const code m = programs.work_out(*step);
    if (uses[step] > 1 && m.size() >= least_size && lets.size() < most_lets &&
        needs_no_input(*step) && is_function(step->conclusion)) {
      lets.emplace_back("h_shared" + std::to_string(lets.size()), m);
      programs.know(*step, code::variable(lets.back().first));
    }
  }
  code whole = programs.program_of(proof);
  for (; !lets.empty(); lets.pop_back()) {
    whole = code::apply(code::lambda(lets.back().first, whole), lets.back().second);
  }
  return whole;
}

}  // namespace detail

ANGELIC_DECL program::term extract(const theorem& proof, extract_options options) {
  detail::extractor programs(true);
  program::term realizer = detail::with_shared_lemmas(programs, proof);
  if (options.simplify) realizer = simplify(realizer);
  program::check(realizer, type_of(proof.conclusion()));
  return realizer;
}

ANGELIC_DECL program::script extract(const std::vector<named_theorem>& theorems,
                                     extract_options options) {
  using code = program::term;
  constexpr std::size_t largest_copy = 200;
  program::script definitions;
  // Until a body is whole, a lemma in it is a variable that no binder can capture.
  std::map<std::string, code> meanings;
  detail::extractor with_lemmas(true);
  for (const auto& [name, proof] : theorems) {
    if (is_harrop(proof.conclusion())) continue;
    code body;
    try {
      detail::extractor programs = with_lemmas;
      const code marked = body = detail::with_shared_lemmas(programs, proof);
      for (const std::string& used : marked.free_variables()) {
        body = substitute(body, used, meanings.at(used));
      }
    } catch (const program::limit_error& excess) {
      throw program::limit_error("in the program of " + name + ": " + excess.what());
    }
    if (options.simplify) body = program::detail::simplified_in(definitions, body);
    definitions.add({name, body, type_of(proof.conclusion())});

    std::string mark = "h_lemma_of_a_script" + std::to_string(meanings.size());
    while (std::ranges::count(theorems, mark, &named_theorem::name) != 0) mark += '\'';
    const bool is_named = detail::is_function(proof.conclusion()) || body.size() > largest_copy;
    meanings.emplace(mark, is_named ? code::variable(name) : body);
    with_lemmas.know(detail::extractor::last_step(proof), code::variable(mark));
  }
  program::check(definitions);
  return definitions;
}

}  // namespace angelic::logic
