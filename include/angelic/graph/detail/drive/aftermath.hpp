#pragma once

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/drive/task_set.hpp>
#include <angelic/graph/detail/step/choice.hpp>

#include <exception>
#include <memory>
#include <set>
#include <utility>

namespace angelic::detail {

/// What a host is told, without the lock, when its extraction is over.
class closing_hooks {
 public:
  /// First: no worker or beat will be asked for again.
  virtual void dismiss() noexcept {}
  /// Last: the graph has been let go of, and the job has been told.
  virtual void closed() noexcept = 0;

 protected:
  ~closing_hooks() = default;
};

/// What must wait until the scheduler's lock is released, because it runs users' code.
struct aftermath : graveyard {
  aftermath(closing_hooks& of, bool timed) noexcept : graveyard(timed), host(of) {}
  aftermath(const aftermath&) = delete;
  aftermath& operator=(const aftermath&) = delete;
  ANGELIC_NOINLINE ~aftermath() {
    if (finished) host.dismiss();
    bury();
    if (!finished) return;
    std::exchange(finished, nullptr)->finish(std::move(error));
    host.closed();
  }

  ANGELIC_NOINLINE void bury() noexcept {
    if (std::exchange(is_stuck, false)) error = why_stuck();
    clear();
  }

  /// Self-dependence, and the failures of any sides that might have broken it.
  [[nodiscard]] ANGELIC_NOINLINE ANGELIC_COLD std::exception_ptr why_stuck() const noexcept try {
    ref failed = ref::adopt(self_dependence_node());
    std::set<const node*> visited;
    for (const task& t : tasks) failed = with_forfeits_behind(t.work.goal, failed, visited);
    return error_of(failed.get());
  } catch (...) {
    return std::current_exception();
  }

  closing_hooks& host;
  std::shared_ptr<job> finished;
  std::exception_ptr error;
  bool is_stuck = false;
};

}  // namespace angelic::detail
