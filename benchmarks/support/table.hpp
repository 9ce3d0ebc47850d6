#pragma once

// The table, in Markdown so that it can be pasted into a page.

#include <algorithm>
#include <array>
#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "results.hpp"
#include "targets.hpp"

namespace bench {

using table_line = std::array<std::string, 8>;

/// A row's time over that of the fastest row of its workload, if there is another contender.
inline std::string against_best(const row& r, const std::vector<row>& rows) {
  double best = r.seconds;
  bool has_rival = false;
  for (const row& other : rows) {
    if (other.threads.empty() || !other.error.empty() || other.workload() != r.workload()) continue;
    best = std::min(best, other.seconds);
    has_rival = has_rival || other.name != r.name;
  }
  if (!has_rival || r.threads.empty()) return "";
  return best == r.seconds ? "best" : best > 0 ? figure(r.seconds / best) : "";
}

inline table_line line_of(const row& r, const std::vector<row>& rows) {
  if (!r.error.empty()) return {r.name, r.threads, "", "", "", "", "", r.error};
  std::string notes = r.label;
  for (const auto& [name, value] : r.counters) {
    notes += (notes.empty() ? "" : " ") + name + "=" + figure(value);
  }
  const double unit = yardstick_seconds(rows).value_or(0);
  return {r.name,
          r.threads,
          duration(r.seconds),
          r.spread ? std::to_string(std::lround(100 * *r.spread)) + "%" : "",
          r.cpu_seconds ? duration(*r.cpu_seconds) : "",
          unit > 0 && r.seconds < 1e5 * unit ? ratio(r.seconds / unit) : "",
          against_best(r, rows),
          notes};
}

inline table_line line_of(const finding& found) {
  const target& t = found.goal;
  const double value = found.value.middle;
  const bool is_ratio = !t.baseline.empty();
  const auto show = is_ratio ? ratio : t.counter.empty() ? duration : figure;
  const std::string unit =
      is_ratio ? (t.baseline == yardstick ? "yardsticks" : "x " + t.baseline) : t.counter;
  table_line line{"target: " + t.what};
  line[2] = show(value);
  line[7] = (value <= t.limit ? "met: at most " : "MISSED: at most ") + show(t.limit) + " " + unit;
  if (is_ratio) line[3] = ratio(found.value.low) + " to " + ratio(found.value.high);
  return line;
}

inline void print_table(std::ostream& out, const std::vector<row>& rows,
                        const std::vector<finding>& findings) {
  std::vector<table_line> lines{
      {"workload/contender", "threads", "median", "+-", "CPU", "yardsticks", "x best", "notes"}};
  for (const row& r : rows) lines.push_back(line_of(r, rows));
  for (const finding& found : findings) lines.push_back(line_of(found));

  std::array<std::size_t, 7> widths{};  // the notes are not padded
  table_line rule;
  rule.back() = "---";
  for (std::size_t i = 0; i < widths.size(); ++i) {
    for (const table_line& line : lines) widths[i] = std::max(widths[i], line[i].size());
    rule[i] = std::string(widths[i] - 1, '-') + (i == 0 ? '-' : ':');
  }
  lines.insert(lines.begin() + 1, rule);

  for (const table_line& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const std::string padding(widths[i] - line[i].size(), ' ');
      out << "| " << (i == 0 ? line[i] + padding : padding + line[i]) << ' ';
    }
    out << "| " << line.back() << " |\n";
  }
}

}  // namespace bench
