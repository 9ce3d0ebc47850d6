#pragma once

#include <angelic/graph/detail/step/failure.hpp>

#include <set>

namespace angelic::detail {

ANGELIC_DECL undefined mismatch(const std::string& expected, const node* found) {
  return undefined("undefined: expected " + expected + ", found " + name_of(state_of(found)));
}

ANGELIC_DECL ref mismatch_failure(const char* expected, const node* found) {
  return make_failure(std::make_exception_ptr(mismatch(expected, found)));
}

ANGELIC_DECL void throw_mismatch(const char* expected, const node* found) {
  throw mismatch(expected, found);
}

ANGELIC_DECL std::string describe(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::exception& e) {
    return e.what();
  } catch (...) {
    return "an exception that is not a std::exception";
  }
}

ANGELIC_DECL std::exception_ptr single_reason(const node* failed) {
  if (failed->size_class != 0) return failure_node::of(failed).thrown;
  if (failed->aux == end_index) return std::make_exception_ptr(end_of_stream());
  return std::make_exception_ptr(undefined(
      failed->aux == bottom_index ? "undefined: bottom" : "undefined: a value depends on itself"));
}

ANGELIC_DECL std::exception_ptr error_of(const node* failed) {
  if (auto reason = single_reason(failed)) return reason;
  std::vector<std::exception_ptr> reasons;
  std::set<const node*> seen;
  std::size_t ends = 0;
  std::size_t silences = 0;  // failures that carry no exception
  for (std::vector<const node*> pending{failed}; !pending.empty();) {
    const node* n = pending.back();
    pending.pop_back();
    if (!seen.insert(n).second) continue;
    if (auto reason = single_reason(n)) {
      reasons.push_back(std::move(reason));
      ends += is_constant(n, end_index) ? 1U : 0U;
      silences += n->size_class == 0 ? 1U : 0U;
    } else {
      pending.push_back(failure_node::of(n).right.get());
      pending.push_back(failure_node::of(n).left.get());
    }
  }
  // A side that gives up, or waits for itself, adds nothing to another's having run out of input.
  if (ends > 0 && silences == reasons.size()) return single_reason(end_node());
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
