#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/measure/verified_workload.hpp"
#include "harness/results/measurement.hpp"
#include "harness/results/results.hpp"
#include "harness/system/topology.hpp"

namespace drumbench {

/// Reasons to doubt the times of one run that show in the times themselves.
std::vector<std::string> timing_warnings(std::span<const Measurement> rivals);

/// Races the kernels, of which there is at least one. The result has one Run, and their measurements in
/// their order, without counters. One that fails in a child process is taken out of `kernels` and becomes a
/// skip; if all do, there is no Run.
Results time_run(const VerifiedWorkload& workload, const RunSpec& spec, std::vector<VerifiedKernel>& kernels,
                 CoreKind cores);

}  // namespace drumbench
