// Tunes and verifies kernels on a workload, before they are timed.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "harness/measure/run_spec.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/decoded_workload.hpp"
#include "harness/replay/frame_store.hpp"
#include "harness/replay/replay.hpp"
#include "harness/results/measurement.hpp"

namespace drumbench {

/// The value for which `seconds_with` is least. It halves and doubles the value until the time clearly rises.
/// Then, unless replays are long, the best value races its neighbours a few times, so that one lucky timing
/// does not decide.
double best_value(const KernelOption::Tuning& tuning, const std::function<double(double)>& seconds_with);

/// A kernel that may be timed, because with these options it was exact on every frame.
struct VerifiedKernel {
  KernelName name;
  KernelSettings settings;
  Verification verification;
};

/// Throws InputError unless the workload has a step to time.
void require_steps(const DecodedWorkload& workload);

/// A workload with its right answers. It admits kernels to runs, and verifies each only once.
class VerifiedWorkload {
 public:
  explicit VerifiedWorkload(DecodedWorkload workload);

  const DecodedWorkload& workload() const { return workload_; }
  const FrameStore& store() const { return workload_.store; }
  const ReferencePairs& reference() const { return reference_; }

  /// Tunes and verifies the run's kernels. Those that cannot be measured go into `skips`.
  std::vector<VerifiedKernel> admit(const RunSpec& spec, const Effort& effort, std::vector<Skip>& skips);

  /// The run's Run, without its timings.
  Run describe(const RunSpec& spec) const;

 private:
  using Statistics = std::map<std::string, double>;

  const VerifiedKernel& examine(const KernelName& name, const RunSpec& spec, const Effort& effort);
  /// An untimed replay of its own. Empty for a peer or a plug-in.
  const Statistics& count_operations(const KernelName& name, const KernelSettings& settings);

  DecodedWorkload workload_;
  ReferencePairs reference_;
  /// By name and threads.
  std::map<std::pair<std::string, int>, VerifiedKernel> examined_;
  /// By kernel and options, which are all that the counts depend on.
  std::map<std::pair<std::string, decltype(KernelSettings::values)>, Statistics> operations_;
};

}  // namespace drumbench
