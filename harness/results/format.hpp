// How numbers and their intervals are printed, everywhere.
#pragma once

#include <string>

#include "harness/results/statistics.hpp"

namespace drumbench {

/// The decimals that leave this many significant digits. Negative if the whole part has more.
int decimals_for(double value, int digits);

/// "12,651.0".
std::string format_fixed(double value, int decimals, bool commas = true);

struct Notation {
  /// Takes the median, the bounds and a dash.
  const char* pattern = "{0} ({1}{3}{2})";
  int digits = 3;
  /// For a terminal's narrow columns: no commas, and at most three decimals.
  bool narrow = false;
};

inline constexpr Notation kBoundsOnly{"{1}{3}{2}"};
inline constexpr Notation kTimeColumn{"{0} [{1}, {2}]", 3, true};
inline constexpr Notation kRatioColumn{"{0} [{1}, {2}]", 4, true};

/// "20.0 (19.5–20.5)", or "20.0" where there is no interval.
std::string format_estimate(const Estimate& estimate, const Notation& notation = {});

}  // namespace drumbench
