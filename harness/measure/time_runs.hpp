#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/measure/fixtures.hpp"
#include "harness/measure/verified_workload.hpp"
#include "harness/results/results.hpp"
#include "harness/system/topology.hpp"

namespace drumbench {

/// A run that is ready to be timed.
struct VerifiedRun {
  const VerifiedWorkload* workload;
  const RunSpec* spec;
  std::vector<VerifiedKernel> kernels;
};

/// Takes what has been measured so far, in case the rest never is. It may be empty.
using KeepResults = std::function<void(Results)>;

/// Times the runs in the same rounds, so that their sizes, orders and thread counts can be compared. Every
/// repetition of a kernel has a process of its own, and so its own placement of code and data.
///
/// The result has the measurements in the order of the runs and their kernels, without counters. A kernel
/// that fails is taken out of its run and becomes a skip. A run without kernels leaves no Run.
Results time_runs(std::span<VerifiedRun> runs, const Effort& effort, CoreKind cores, const KeepResults& keep);

/// How many steps of a cold replay are timed, when each is preceded by reading `evict_bytes`.
std::size_t cold_steps(std::size_t steps, std::size_t evict_bytes);

/// Reasons to doubt one run's times that show in the times themselves.
std::vector<std::string> timing_warnings(std::span<const Measurement> rivals);

/// How many of the repetitions had to share their core, or waited for the disk.
std::size_t count_interrupted(std::span<const Repetition> repetitions);

}  // namespace drumbench
