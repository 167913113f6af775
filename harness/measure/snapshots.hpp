#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "harness/replay/decoded_workload.hpp"
#include "harness/results/results.hpp"

namespace drumbench {

/// Frames spread evenly over the workload: the more boxes, the fewer frames. None of a workload that is large
/// or not two-dimensional.
std::optional<Snapshot> snapshot_of(const DecodedWorkload& workload);

/// The same from `frames` steps of a small two-dimensional generator, which are not stored. A drum needs many
/// more steps than a measurement has before the eye sees it flow.
Snapshot film(const std::string& generator, std::size_t frames);

}  // namespace drumbench
