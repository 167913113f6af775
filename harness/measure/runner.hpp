#pragma once

#include <functional>
#include <span>
#include <string>

#include "harness/counters/counters.hpp"
#include "harness/measure/time_runs.hpp"
#include "harness/results/results.hpp"

namespace drumbench {

struct RunnerOptions {
  CounterOptions counters;
  /// Record the host's name.
  bool identify = false;
  /// Empty for the widest that the CPU has.
  std::string instruction_set;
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
  void count(const VerifiedRun& run, std::span<Measurement> measurements) const;
  void note_counter_sources();
  void warn(const std::string& warning);

  CoreKind cores_;
  /// Before the counters, whose tests run on the chosen core.
  std::optional<int> numa_node_;
  Counters counters_;
  Context context_;
};

}  // namespace drumbench
