#pragma once

#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/share/tree.hpp>
#include <angelic/graph/detail/step/keeper.hpp>
#include <angelic/graph/detail/step/work_list.hpp>

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <vector>

namespace angelic::detail {

class worker;

/// A race that has been won, but whose node does not say so yet.
struct verdict {
  ref race;
  ref winner;
  std::size_t side;
};

/// One goal of the job, or one side of a race. It holds neither its race nor its rival.
struct task : branch {
  task() = default;
  task(const task&) = delete;
  task& operator=(const task&) = delete;
  ANGELIC_NOINLINE ~task() = default;

  enum class sleep : std::uint8_t {
    none,
    polling,  // needs a node that another evaluator holds
    knotted,  // needs a `rec` variable that has no value yet
    foreign,  // waits for `demand`
  };

  // Used by the worker that runs the task, without the scheduler's lock.
  work_list work;
  place where;
  std::vector<verdict> verdicts;  // innermost first
  ref sprint_race;  // what it is sprinting on, kept here so that it goes with the task
  ref sprint_amb;
  bool was_chosen = false;  // whether the goal is a side of an Amb that the job was to be given
  bool gives_head_start = false;  // whether it rests because of `after_rivals`
  std::uint64_t stride = 1;       // steps between looks at the clock
  std::optional<foreign_demand> demand;
  std::weak_ptr<demand_keeper> keeper;  // its sides inherit it

  // Under the scheduler's lock.
  sleep asleep = sleep::none;
  bool cancelled = false;
  worker* runner = nullptr;
  std::list<task>::iterator self;
  std::int64_t rested = 0;  // when its rivals will have had as much as its turns took
  std::size_t side = 0;
  std::uint64_t id = 0;
  std::uint64_t parent_id = 0;
  std::uint64_t steps = 0;
};

/// A race that outlasted its sprint. An extraction has one for each such node, however many tasks
/// need it.
struct open_race : race {
  ref node;
  bool has_collapsed = false;  // a side has failed
  std::list<open_race>::iterator self;
};

}  // namespace angelic::detail
