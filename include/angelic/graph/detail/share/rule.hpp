#pragma once

// The rule of fairness.
//
// The two sides of a race share its time in proportion to their running leaves, but at depth k each
// gets at least 1/(k+2)². What a side has had beyond its share is its lead, and comes out of what
// it is allowed next. Leads are kept in work done, so they are made up at the shares of the day.

#include <angelic/graph/detail/share/tree.hpp>

#include <algorithm>
#include <array>
#include <cstddef>

namespace angelic::detail {

/// The least share of a side. One minus each of these, over all depths, multiplies to 1/2.
constexpr double least_share(std::size_t depth) noexcept {
  const auto k = static_cast<double>(depth);
  return 1 / ((k + 2) * (k + 2));
}

/// The share of the first of two sides.
inline double share_of(const tally& first, const tally& second, std::size_t depth) noexcept {
  if ((first.leaves == 0) != (second.leaves == 0)) return first.leaves == 0 ? 0 : 1;
  if (first.leaves == 0) return 0.5;
  const double least = least_share(depth);
  return std::clamp(first.leaves / (first.leaves + second.leaves), least, 1 - least);
}

/// Books what two sides have spent in the first one's `lead`, and divides `allowance` between them.
inline std::array<double, 2> divide(double allowance, double& lead, const tally& first,
                                    const tally& second, std::size_t depth) noexcept {
  const double share = share_of(first, second, depth);
  lead += (1 - share) * first.spent - share * second.spent;
  // A side with nothing to run saves up no credit.
  if (first.leaves == 0) lead = std::max(lead, 0.0);
  if (second.leaves == 0) lead = std::min(lead, 0.0);

  // But it may wake before the next review, so it keeps a claim to its least share.
  const auto in_reserve = [&](double ahead) {
    return std::max(least_share(depth) * allowance - ahead, 0.0);
  };
  if (share == 0) return {in_reserve(lead), allowance};
  if (share == 1) return {allowance, in_reserve(-lead)};

  const double part =
      std::clamp(share * allowance - lead - first.rest + second.rest, 0.0, allowance);
  return {part, allowance - part};
}

/// The tally of two sides together.
inline tally operator+(const tally& first, const tally& second) noexcept {
  const double rest = first.leaves == 0    ? second.rest
                      : second.leaves == 0 ? first.rest
                                           : std::min(first.rest, second.rest);
  return {first.leaves + second.leaves, first.spent + second.spent, rest};
}

}  // namespace angelic::detail
