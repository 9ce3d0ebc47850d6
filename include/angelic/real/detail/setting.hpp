#pragma once

// What a real is told about the users' function in which it is made.

#include <angelic/detail/config.hpp>
#include <angelic/graph/detail/drive/this_thread.hpp>

#include <atomic>
#include <cstdint>
#include <memory>
#include <utility>

namespace angelic::detail {

/// Set when the body of a loop does something that might turn out otherwise the next time.
/// Relaxed: it is set before the result of that is handed on, and read after the result is in.
using choice_flag = std::shared_ptr<std::atomic<bool>>;

struct setting {
  /// The accuracy that a bridge's function was called for, or 0. A test in there will need the
  /// bridge's inputs to about that accuracy, and cannot find it out by doubling: that would
  /// compound in a nest. So it is handed on from each real to those that are made from it.
  std::int64_t hint = 0;

  /// Null outside the body of a loop.
  const choice_flag* choices = nullptr;
};

ANGELIC_VISIBLE inline constinit thread_local setting current_setting;

/// For every question, and every real that comes from the graph.
inline void note_choice() noexcept {
  const choice_flag* flag = current_setting.choices;
  if (flag != nullptr) (*flag)->store(true, std::memory_order_relaxed);
}

/// An extraction within the scope is a choice for its setting, and for no outer one.
class setting_scope {
 public:
  explicit setting_scope(setting inner) noexcept : outer_(std::exchange(current_setting, inner)) {}
  setting_scope(const setting_scope&) = delete;
  setting_scope& operator=(const setting_scope&) = delete;
  ~setting_scope() {
    if (std::exchange(extractions_begun, begun_before_) != begun_before_) note_choice();
    current_setting = outer_;
  }

 private:
  setting outer_;
  std::uint64_t begun_before_ = extractions_begun;
};

}  // namespace angelic::detail
