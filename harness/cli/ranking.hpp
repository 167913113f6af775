#pragma once

#include <string>

#include "harness/results/results.hpp"

namespace drumbench {

/// "20.1 [19.8, 20.6]", to three significant digits or more.
std::string format_estimate(const Estimate& estimate);

/// "1.023 [1.011, 1.040]".
std::string format_ratio(const Estimate& ratio);

/// A table for the terminal of one run's kernels, fastest first, with what was skipped.
std::string format_ranking(const Results& results, const Run& run);

/// A sentence on the placement floor, or nothing if it was not measured.
std::string format_placement_floor(const Results& results);

}  // namespace drumbench
