#pragma once

#include <span>
#include <string>

#include "harness/counters/counters.hpp"
#include "harness/measure/verified_workload.hpp"
#include "harness/results/results.hpp"

namespace drumbench {

struct RunnerOptions {
  CounterOptions counters;
  /// Record the host's name.
  bool identify = false;
};

/// This machine, set up for measuring. It tells the user of warnings and skips as they arise.
class Runner {
 public:
  /// Throws InputError if the counters or the cores that were asked for are not to be had.
  explicit Runner(const RunnerOptions& options);

  const Context& context() const { return context_; }
  CoreKind cores() const { return cores_; }

  /// Verifies, times and counts, in that order and each in a pass of its own.
  Results measure(VerifiedWorkload& workload, const RunSpec& spec);

 private:
  Results verify_and_time(VerifiedWorkload& workload, const RunSpec& spec,
                          std::vector<VerifiedKernel>& kernels);
  void count(const FrameStore& store, const RunSpec& spec, std::span<const VerifiedKernel> kernels,
             std::span<Measurement> measurements) const;
  void note_counter_sources();
  void warn(const std::string& warning);

  CoreKind cores_;
  Counters counters_;
  Context context_;
};

}  // namespace drumbench
