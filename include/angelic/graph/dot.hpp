#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/data.hpp>
#include <angelic/graph/detail/step/claim.hpp>
#include <angelic/graph/detail/step/leaf.hpp>
#include <angelic/graph/lazy.hpp>

#include <cstddef>
#include <ostream>
#include <sstream>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace angelic {
namespace detail {

ANGELIC_DECL void write_dot(std::ostream& out, node* root, std::size_t max_nodes);

}  // namespace detail

/// Draws `x` as far as it has been evaluated, in Graphviz's DOT. Forces nothing, and is safe while
/// other threads evaluate. A thunk shows what it waits for, but not what its callable has captured.
template <class T>
void write_dot(std::ostream& out, const lazy<T>& x, std::size_t max_nodes = 1000) {
  detail::learn_to_print<T>();
  detail::write_dot(out, detail::access::node_of(x), max_nodes);
}

}  // namespace angelic

#ifdef ANGELIC_DEFINE_GRAPH
#include <angelic/graph/detail/dot.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
