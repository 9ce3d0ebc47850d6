#pragma once

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/graph/detail/step/work_list.hpp>

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <list>
#include <map>
#include <optional>
#include <vector>

namespace angelic::detail {

/// Nanoseconds on the steady clock.
inline std::int64_t nanoseconds_of(std::chrono::steady_clock::time_point time) noexcept {
  return std::chrono::duration_cast<std::chrono::nanoseconds>(time.time_since_epoch()).count();
}
inline std::int64_t wall_time() noexcept {
  return nanoseconds_of(std::chrono::steady_clock::now());
}

struct task;
class worker;

/// A race that outlasted its first turns. An extraction has one for each such node, however many
/// tasks need it.
struct open_race {
  node* key = nullptr;
  std::array<task*, 2> sides{};
  std::vector<task*> waiters;
  ref failure;  // of a side that has dropped out
  int turn = 0;
  std::uint64_t visited = 0;
};

/// A line of evaluation: one goal of the job, or one side of a race.
struct task {
  enum class state : std::uint8_t {
    queued,
    running,
    racing,   // waits for `awaited`
    polling,  // needs a node that another evaluator holds
    knotted,  // needs a `rec` variable that has no value yet
    foreign,  // waits for `demand`
  };

  // Used by the worker that runs the task, without the scheduler's lock.
  work_list work;
  place where;
  ref race_node;  // empty for a goal of the job
  int side = 0;
  int stride = 1;  // fuel between looks at the clock
  std::optional<foreign_demand> demand;

  // Under the scheduler's lock.
  state now = state::running;
  bool cancelled = false;
  open_race* parent = nullptr;
  open_race* awaited = nullptr;
  worker* runner = nullptr;
  std::list<task>::iterator self;
  std::multimap<std::int64_t, task*>::iterator queue_entry;
  std::size_t root_index = 0;
  std::int64_t due = 0;      // its place in the queue
  std::int64_t rested = 0;   // when its rivals will have had as much as its last turn took
  std::int64_t dearest = 0;  // the cost of its dearest turn
  int turns = 0;
  std::uint64_t id = 0;
  std::uint64_t parent_id = 0;
  std::uint64_t steps = 0;
};

}  // namespace angelic::detail
