#pragma once

#include <angelic/graph/detail/heap/make.hpp>
#include <angelic/graph/errors.hpp>

#include <array>
#include <cstddef>
#include <exception>
#include <string>
#include <unordered_set>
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

[[gnu::cold]] inline undefined mismatch(const std::string& expected, const node* found) {
  return undefined("undefined: expected " + expected + ", found " + name_of(state_of(found)));
}

[[gnu::cold]] inline ref mismatch_failure(const char* expected, const node* found) {
  return make_failure(std::make_exception_ptr(mismatch(expected, found)));
}

[[noreturn, gnu::cold]] inline void throw_mismatch(const char* expected, const node* found) {
  throw mismatch(expected, found);
}

/// Returns `n`, having checked that it is the constructor `t`.
inline node* expect(tag t, node* n) {
  if (tag_of(n) != t) [[unlikely]]
    throw_mismatch(name_of(t), n);
  return n;
}

[[gnu::cold]] inline std::string describe(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::exception& e) {
    return e.what();
  } catch (...) {
    return "an exception that is not a std::exception";
  }
}

/// The exception of a failure that is not a lost race; null for one that is.
[[gnu::cold]] inline std::exception_ptr single_reason(const node* failed) {
  if (failed->size_class != 0) return failure_node::of(failed).thrown;
  return std::make_exception_ptr(undefined(
      failed->aux == bottom_index ? "undefined: bottom" : "undefined: a value depends on itself"));
}

/// What the caller sees of a failure: its own exception, or one that lists each distinct reason.
[[gnu::cold]] inline std::exception_ptr error_of(const node* failed) {
  if (auto reason = single_reason(failed)) return reason;
  std::vector<std::exception_ptr> reasons;
  std::unordered_set<const node*> seen;
  for (std::vector<const node*> pending{failed}; !pending.empty();) {
    const node* n = pending.back();
    pending.pop_back();
    if (!seen.insert(n).second) continue;
    if (auto reason = single_reason(n)) {
      reasons.push_back(std::move(reason));
    } else {
      pending.push_back(failure_node::of(n).right.get());
      pending.push_back(failure_node::of(n).left.get());
    }
  }
  constexpr std::size_t quoted = 8;
  std::string message = "undefined: every branch failed";
  for (std::size_t i = 0; i < reasons.size() && i < quoted; ++i) {
    message += (i == 0 ? ": " : "; ") + describe(reasons[i]);
  }
  if (reasons.size() > quoted) {
    message += "; and " + std::to_string(reasons.size() - quoted) + " more";
  }
  return std::make_exception_ptr(undefined(message, std::move(reasons)));
}

}  // namespace angelic::detail
