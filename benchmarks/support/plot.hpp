#pragma once

// The plot, as SVG: a line for each workload, and on it a mark for each contender.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "results.hpp"

namespace bench {

class plot {
 public:
  plot(std::ostream& out, const std::vector<row>& rows) : out_(out), rows_(rows) {}

  void draw() {
    const int bottom_of_races = draw_panel(nullptr, 0, false);
    const int height = draw_panel(nullptr, bottom_of_races, true) + 30;
    out_ << "<svg xmlns='http://www.w3.org/2000/svg' width='" << width << "' height='" << height
         << "' font-family='sans-serif' font-size='12'>\n"
         << "<rect width='100%' height='100%' fill='white'/>\n";
    draw_panel("Time for one choice", 0, false);
    draw_panel("Time for one signed digit", bottom_of_races, true);
    text(left, height - 14, "start",
         "Further left is faster. Hollow marks are on one thread, solid ones on more. "
         "The dashed line is the yardstick.");
    out_ << "</svg>\n";
  }

 private:
  struct series {
    const char* contender;
    const char* colour;
    bool is_converter;
    bool is_ours;
  };

  static constexpr std::array<series, 9> all_series{{{"angelic", "#d55e00", false, true},
                                                     {"awaitable_or", "#0072b2", false, false},
                                                     {"parallel_group", "#56b4e9", false, false},
                                                     {"strands", "#009e73", false, false},
                                                     {"jthreads", "#555555", false, false},
                                                     {"extracted", "#cc79a7", true, true},
                                                     {"fused", "#d55e00", true, true},
                                                     {"packed", "#000000", true, true},
                                                     {"packed_plain", "#e69f00", true, true}}};
  static constexpr int width = 900;
  static constexpr int left = 150;
  static constexpr int right = width - 30;
  static constexpr int line_height = 28;

  [[nodiscard]] double x_of(double seconds) const {
    const double share = (std::log10(seconds) - least_power_) / (greatest_power_ - least_power_);
    return left + (right - left) * share;
  }

  /// Whole powers of ten around the panel's times and the yardstick.
  void fit_axis(bool converters) {
    std::vector<double> times;
    for (const row& r : rows_) {
      if (series_of(r, converters) != nullptr) times.push_back(r.seconds);
    }
    if (const auto seconds = yardstick_seconds(rows_)) times.push_back(*seconds);
    least_power_ = static_cast<int>(std::floor(std::log10(std::ranges::min(times))));
    greatest_power_ = static_cast<int>(std::floor(std::log10(std::ranges::max(times)))) + 1;
  }

  /// The series in which a row is drawn, or null.
  static const series* series_of(const row& r, bool converters) {
    const bool is_choice =
        r.cpu_seconds && !r.name.starts_with("independent/") && !r.name.starts_with("stog/");
    const bool belongs = converters ? r.name.starts_with("gtos/") : is_choice;
    if (!belongs || r.threads.empty() || !r.error.empty()) return nullptr;
    for (const series& s : all_series) {
      if (s.is_converter == converters && s.contender == r.contender()) return &s;
    }
    return nullptr;
  }

  /// Returns where the panel ends. Without a title it only measures.
  int draw_panel(const char* title, int start, bool converters) {
    std::vector<std::string> lines;
    for (const row& r : rows_) {
      if (series_of(r, converters) != nullptr && std::ranges::count(lines, r.workload()) == 0) {
        lines.push_back(r.workload());
      }
    }
    if (lines.empty()) return start;
    const int top = start + 58;
    const int bottom = top + line_height * static_cast<int>(lines.size());
    if (title == nullptr) return bottom + 26;

    out_ << "<g font-size='15' font-weight='bold'>";
    text(left, start + 26, "start", title);
    out_ << "</g>\n";
    draw_legend(start + 44, converters);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const int y = top + line_height * static_cast<int>(i);
      if (i % 2 == 0) {
        out_ << "<rect x='10' y='" << y << "' width='" << right - 10 << "' height='" << line_height
             << "' fill='#f3f3f3'/>\n";
      }
      text(left - 10, y + 18, "end", lines[i]);
    }
    fit_axis(converters);
    draw_axis(top, bottom);
    for (const row& r : rows_) {
      const series* s = series_of(r, converters);
      if (s == nullptr) continue;
      const auto line = static_cast<int>(std::ranges::find(lines, r.workload()) - lines.begin());
      const auto level = static_cast<int>(s - all_series.data()) % 5;  // keeps equal times apart
      mark(x_of(r.seconds), top + line_height * line + 6 + 4 * level, *s, r.threads == "1");
    }
    return bottom + 26;
  }

  void draw_legend(int y, bool converters) {
    int x = left + 5;
    for (const series& s : all_series) {
      if (s.is_converter != converters) continue;
      mark(x, y, s, false);
      text(x + 10, y + 4, "start", s.contender);
      x += 130;
    }
  }

  void draw_axis(int top, int bottom) {
    const auto vertical = [&](double seconds, const char* style) {
      out_ << "<path d='M" << x_of(seconds) << ' ' << top << 'V' << bottom << "' " << style
           << "/>\n";
    };
    for (int power = least_power_; power <= greatest_power_; ++power) {
      const double seconds = std::pow(10.0, power);
      vertical(seconds, "stroke='#d8d8d8'");
      text(x_of(seconds), bottom + 16, "middle", duration(seconds));
    }
    if (const auto seconds = yardstick_seconds(rows_)) {
      vertical(*seconds, "stroke='#0072b2' stroke-dasharray='4 3'");
    }
  }

  /// Angelic's marks are circles, and the peers' are squares.
  void mark(double x, int y, const series& s, bool hollow) {
    out_ << "<rect x='" << x - 4 << "' y='" << y - 4 << "' width='8' height='8' rx='"
         << (s.is_ours ? 4 : 0) << "' stroke-width='1.6' stroke='" << s.colour << "' fill='"
         << (hollow ? "none" : s.colour) << "'/>\n";
  }

  void text(double x, int y, const char* anchor, const std::string& words) {
    out_ << "<text x='" << x << "' y='" << y << "' text-anchor='" << anchor << "'>";
    for (const char c : words) out_ << (c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c));
    out_ << "</text>\n";
  }

  std::ostream& out_;
  const std::vector<row>& rows_;
  int least_power_ = 0;
  int greatest_power_ = 0;
};

}  // namespace bench
