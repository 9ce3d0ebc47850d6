// The types of polymorphic programs.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/type.hpp>
#include <set>
#include <string>

namespace angelic::program {

/// A family of types: `body` with any regular types for its free variables, provided that those
/// named in `determined` get determined ones.
struct scheme {
  type body;
  std::set<std::string> determined{};
};

}  // namespace angelic::program

#include <angelic/detail/epilogue.hpp>
