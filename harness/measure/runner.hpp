#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/counters/counters.hpp"
#include "harness/measure/fixtures.hpp"
#include "harness/measure/verified_workload.hpp"
#include "harness/replay/decoded_workload.hpp"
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

struct RunnerOptions {
  CounterOptions counters;
  /// Record the host's name.
  bool identify = false;
  /// Empty for the widest that the CPU has.
  std::string instruction_set{};
};

/// This machine, set up for measuring. It tells the user of warnings and skips as they arise.
class Runner {
 public:
  /// Throws InputError if the counters or the cores that were asked for are not to be had.
  explicit Runner(const RunnerOptions& options);

  const Context& context() const { return context_; }
  CoreKind cores() const { return cores_; }

  /// Verifies, times and counts, in that order and each in a pass of its own. The runs are timed in the same
  /// rounds. `decode` is called once for each workload and order. With `keep`, a workload that cannot be
  /// verified throws only after those before it have been measured and kept.
  Results measure(std::span<const RunSpec> specs, const Effort& effort,
                  const std::function<DecodedWorkload(const RunSpec&)>& decode, const KeepResults& keep = {});

 private:
  VerifiedRun verify_run(VerifiedWorkload& workload, const RunSpec& spec, const Effort& effort,
                         std::vector<Skip>& skips);
  void count(const VerifiedRun& run, std::span<Measurement> measurements);
  void note_counter_sources();
  void warn(const std::string& warning);

  CoreKind cores_;
  /// Before the counters, whose tests run on the chosen core.
  std::optional<int> numa_node_;
  counters::Counters counters_;
  Context context_;
};

/// Frames spread evenly over the workload: the more boxes, the fewer frames. None of a workload that is large
/// or not two-dimensional.
std::optional<Snapshot> snapshot_of(const DecodedWorkload& workload);

/// The same from `frames` steps of a small two-dimensional generator, which are not stored. A drum needs many
/// more steps than a measurement has before the eye sees it flow.
Snapshot film(const std::string& generator, std::size_t frames);

}  // namespace drumbench
