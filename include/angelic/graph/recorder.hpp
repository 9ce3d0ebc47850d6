#pragma once

#include <angelic/detail/prologue.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <ostream>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace angelic {

/// What the extractions that share a recorder have done so far.
struct counters {
  std::uint64_t races = 0;  ///< won by a side, or lost by both
  std::uint64_t left_wins = 0;
  std::uint64_t right_wins = 0;
  std::uint64_t moves_to_strands = 0;  ///< times a waiting branch was offered a further strand
  std::uint64_t steps = 0;
  std::uint64_t loser_steps = 0;  ///< the part of `steps` taken for branches that then lost

  friend bool operator==(const counters&, const counters&) = default;
};

namespace detail {

/// One uninterrupted turn of one branch.
struct turn_event {
  std::thread::id thread;
  std::int64_t start;  // nanoseconds
  std::int64_t end;
  std::uint64_t branch;
  std::uint64_t parent;
  const char* role;
  const char* ending;
  counters counts;
};

class scheduler;

}  // namespace detail

/// Collects counters and a timeline: pass it as `options::record`.
/// Copies share one record, and any thread may use them at any time.
class recorder {
 public:
  /// The timeline keeps the first `max_turns` turns. The counters cover all of them.
  explicit recorder(std::size_t max_turns = 100'000) : record_(std::make_shared<record>()) {
    record_->max_turns = max_turns;
  }

  /// A recorder that keeps nothing, and costs nothing.
  static recorder none() noexcept { return recorder(std::shared_ptr<record>()); }

  [[nodiscard]] counters totals() const {
    if (!record_) return {};
    const std::lock_guard lock(record_->mutex);
    return record_->totals;
  }

  /// Writes Chrome's trace format: a row for each thread, and a bar for each turn of a branch.
  void write_timeline(std::ostream& out) const {
    std::vector<detail::turn_event> turns;
    if (record_) {
      const std::lock_guard lock(record_->mutex);
      turns = record_->turns;
    }

    std::int64_t origin = turns.empty() ? 0 : turns.front().start;
    for (const auto& turn : turns) origin = turn.start < origin ? turn.start : origin;
    std::vector<std::thread::id> rows;
    out << R"({"displayTimeUnit":"ns","traceEvents":[)";
    for (const auto& turn : turns) {
      std::size_t row = 0;
      while (row < rows.size() && rows[row] != turn.thread) ++row;
      if (row == rows.size()) rows.push_back(turn.thread);
      out << (&turn == turns.data() ? "\n" : ",\n") << to_json(turn, origin, row + 1);
    }
    out << "\n]}\n";
  }

 private:
  friend class detail::scheduler;

  struct record {
    std::mutex mutex;
    counters totals;
    std::vector<detail::turn_event> turns;
    std::size_t max_turns = 0;
  };

  explicit recorder(std::shared_ptr<record> shared) noexcept : record_(std::move(shared)) {}

  [[nodiscard]] bool is_on() const noexcept { return record_ != nullptr; }

  // Numbers go through to_string, so that the stream's locale cannot put separators in them.
  static std::string to_json(const detail::turn_event& turn, std::int64_t origin, std::size_t row) {
    using std::to_string;
    const auto microseconds = [](std::int64_t ns) {
      return to_string(ns / 1000) + "." + to_string(1000 + ns % 1000).substr(1);
    };
    return R"({"ph":"X","pid":1,"tid":)" + to_string(row) + R"(,"name":")" + turn.role + " " +
           to_string(turn.branch) + R"(","ts":)" + microseconds(turn.start - origin) +
           R"(,"dur":)" + microseconds(turn.end - turn.start) + R"(,"args":{"parent":)" +
           to_string(turn.parent) + R"(,"steps":)" + to_string(turn.counts.steps) +
           R"(,"left_wins":)" + to_string(turn.counts.left_wins) + R"(,"right_wins":)" +
           to_string(turn.counts.right_wins) + R"(,"ending":")" + turn.ending + R"("}})";
  }

  void add(const counters& more) const {
    const std::lock_guard lock(record_->mutex);
    counters& totals = record_->totals;
    totals.races += more.races;
    totals.left_wins += more.left_wins;
    totals.right_wins += more.right_wins;
    totals.moves_to_strands += more.moves_to_strands;
    totals.steps += more.steps;
    totals.loser_steps += more.loser_steps;
  }

  void add(const detail::turn_event& turn) const {
    add(turn.counts);
    const std::lock_guard lock(record_->mutex);
    if (record_->turns.size() < record_->max_turns) record_->turns.push_back(turn);
  }

  std::shared_ptr<record> record_;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
