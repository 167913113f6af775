// What is to be measured, and the record of what could not be.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/replay/decoded_workload.hpp"
#include "harness/replay/replay.hpp"
#include "harness/results/results.hpp"

namespace drumbench {

/// How many repetitions the runs that are timed together get.
struct Effort {
  /// Rounds are added, between these bounds, until the average kernel has run for `seconds_per_kernel`.
  std::size_t fewest_rounds = 7;
  std::size_t most_rounds = 61;
  double seconds_per_kernel = 5.0;
  /// A kernel that would take longer than this gets fewer repetitions, and is skipped if three do not fit.
  double time_limit = kNoTimeLimit;
  /// How often a noisy round may be timed again.
  std::size_t spare_rounds = 0;

  double longest_repetition() const;

  /// For kernels whose replays take these many seconds.
  std::vector<std::size_t> repetitions(std::span<const double> seconds) const;
};

/// Rivals to be interleaved on one workload. It becomes one Run of the results.
struct RunSpec {
  std::string workload;
  Order order = Order::given;
  /// A kernel named twice is measured twice.
  std::vector<std::string> kernels;
  /// The threads, and the options that the user gave. Others are tuned on the workload if the kernel asks.
  KernelSettings settings;
  bool cold = false;

  /// The kernels whose events are counted. Unset: all.
  std::optional<std::vector<std::string>> counted;
  /// Those of them that are also simulated on the caches of the paper's machines.
  std::vector<std::string> on_paper_machines;

  const char* cache() const { return cold ? "cold" : "warm"; }
};

/// Adds the plug-ins to a run of a suite: to a threaded one only if they use threads, and to its counted
/// kernels if it has any.
void enter_plugins(RunSpec& spec);

/// The paper's two kernels, inlined and not, and their strongest rivals.
std::vector<std::string> main_kernels();

/// Every kernel, peer and plug-in that is not quadratic.
std::vector<std::string> whole_field(bool with_variants);

/// Unset for a kernel that is no plug-in.
std::optional<PluginOrigin> origin_of(const KernelName& name);

/// The Skip::kind of any outcome but `exact`.
const char* skip_kind(Outcome outcome);

Skip make_skip(const KernelName& name, const std::string& workload, const RunSpec& spec, std::string kind,
               std::string reason);

/// "sweep is wrong on drum:1000: ...", for a skip whose kernel is at fault. It names a plug-in's file.
std::string describe_fault(const Skip& skip);

/// Whether a kernel gave wrong pairs, crashed or reported an error.
bool has_kernel_at_fault(const Results& results);

}  // namespace drumbench
