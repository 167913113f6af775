#pragma once

#include <string>

#include "harness/results/results.hpp"

namespace drumbench {

/// A table for the terminal of one run's kernels, fastest first, with what was skipped.
std::string format_ranking(const Results& results, const Run& run);

/// A sentence on the placement floor, or nothing if it was not measured.
std::string format_placement_floor(const Results& results);

}  // namespace drumbench
