// From programs to the graph.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/lazy.hpp>
#include <angelic/program/errors.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/typing.hpp>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::program {

/// The values of a term's free variables.
using environment = std::map<std::string, lazy<D>>;

/// The value of `m`, of which nothing is evaluated yet. It need not have a type: a `case` or a call
/// that meets the wrong constructor is ⊥. `cast` gives the result a static type.
/// Throws `syntax_error` if a free variable of `m` is not in `values`.
ANGELIC_DECL lazy<D> load(const term& m, const environment& values = {});

struct load_options {
  /// Whether the program runs as it is written, so that the reason of each ⊥ can give its line and
  /// column. That is several times slower.
  bool locate_bottoms = false;
};

/// The value of one definition. All uses of another definition share one evaluation of it.
/// Throws `type_error` if any annotation in the script does not hold.
ANGELIC_DECL lazy<D> load(const script& program, std::string_view name = "main",
                          load_options options = {});

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/load.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
