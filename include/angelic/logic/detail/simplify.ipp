#pragma once

#include <angelic/logic/simplify.hpp>
#include <angelic/program/detail/simplifier.hpp>

namespace angelic::logic {

ANGELIC_DECL program::term simplify(const program::term& m) {
  return program::detail::simplification::simplifier(m).run();
}

}  // namespace angelic::logic
