// Prepares a script for running: writes small functions out where they are used, and simplifies.
#pragma once

#include <angelic/program/detail/simplifier.hpp>
#include <angelic/program/script.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <utility>

namespace angelic::program::detail {

/// Simplifies a term that names definitions of `program`. Emitted C++ computes a definition again
/// for each use, so a `let` of one that is no function must stay.
inline term simplified_in(const script& program, const term& body) {
  std::set<std::string> computations;
  for (const std::string& name : body.free_variables()) {
    const term& meaning = program.at(name).body;
    if (meaning.kind() != term_kind::lambda && !simplification::is_loop(meaning)) {
      computations.insert(name);
    }
  }
  return simplification::simplifier(body, std::move(computations)).run();
}

/// The same definitions, with the same denotations. Large ones stay as they are, and so do the last
/// of very many, which bounds the time that this takes.
inline script optimized(const script& program) {
  constexpr std::size_t largest_copy = 100;
  constexpr std::size_t largest_body = 1'000;
  constexpr std::size_t deepest_body = 60;
  std::size_t allowance = 20'000;  // in nodes
  script result;
  for (definition next : program.definitions()) {
    const term given = next.body;
    term body = given;
    const auto is_small = [&] {
      return body.size() <= std::min(largest_body, allowance) && body.depth() <= deepest_body;
    };
    for (const std::string& name : given.free_variables()) {
      const term& meaning = result.at(name).body;
      if (is_small() && meaning.kind() == term_kind::lambda && meaning.size() <= largest_copy &&
          meaning.depth() <= deepest_body) {
        body = substitute(body, name, meaning);
      }
    }
    if (is_small()) {
      next.body = simplified_in(result, body);
      allowance -= std::min(allowance, body.size() + next.body.size());
    }
    result.add(std::move(next));
  }
  return result;
}

}  // namespace angelic::program::detail
