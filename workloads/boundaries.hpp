// What --periodic, --cell and --margin do to a trajectory.
#pragma once

#include <memory>
#include <string>

#include "workloads/workload.hpp"

namespace drumbench {

/// Gives each frame the cell that `options` ask for, and the info their margin. Throws InputError for bad
/// options, and from next() for a frame that cannot be searched so. `generator` is empty for a file.
std::unique_ptr<Trajectory> with_boundaries(std::unique_ptr<Trajectory> source, const std::string& generator,
                                            const WorkloadOptions& options);

/// Grows every box by half of the info's margin on each side, as a replay needs them.
void grow_boxes(Frame& frame, const TrajectoryInfo& info);
std::unique_ptr<Trajectory> with_grown_boxes(std::unique_ptr<Trajectory> source);

}  // namespace drumbench
