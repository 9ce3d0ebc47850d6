#pragma once

#include <angelic/graph/detail/heap/make.hpp>
#include <angelic/graph/errors.hpp>

#include <array>
#include <cstddef>
#include <exception>
#include <string>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Why a node is ⊥: an exception, or else the failures of both sides of a race.
struct failure {
  std::exception_ptr thrown;
  ref left;
  ref right;
};
using failure_node = with_payload<node, failure>;

inline ref make_failure(failure why) {
  static constexpr code table{nullptr, &failure_node::drop};
  return failure_node::make(tag::failed, &table, nullptr, std::move(why));
}

inline ref make_failure(std::exception_ptr thrown) {
  return make_failure(failure{std::move(thrown), {}, {}});
}

inline const char* name_of(tag t) noexcept {
  constexpr std::array names{"Nil", "Left", "Right", "Pair", "Fun", "Amb", "a native value", "bot"};
  const auto index = static_cast<std::size_t>(t);
  return index < names.size() ? names[index] : "a thunk";
}

ANGELIC_COLD ANGELIC_DECL undefined mismatch(const std::string& expected, const node* found);

ANGELIC_COLD ANGELIC_DECL ref mismatch_failure(const char* expected, const node* found);

[[noreturn]] ANGELIC_COLD ANGELIC_DECL void throw_mismatch(const char* expected, const node* found);

/// Returns `n`, having checked that it is the constructor `t`.
inline node* expect(tag t, node* n) {
  if (tag_of(n) != t) [[unlikely]]
    throw_mismatch(name_of(t), n);
  return n;
}

ANGELIC_COLD ANGELIC_DECL std::string describe(const std::exception_ptr& error);

/// The exception of a failure that is not a lost race; null for one that is.
ANGELIC_COLD ANGELIC_DECL std::exception_ptr single_reason(const node* failed);

/// What the caller sees of a failure: its own exception, or one that lists each distinct reason.
ANGELIC_COLD ANGELIC_DECL std::exception_ptr error_of(const node* failed);

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_GRAPH
#include <angelic/graph/detail/step/failure.ipp>
#endif
