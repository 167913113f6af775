#include "harness/measure/verified_workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "harness/measure/isolation.hpp"
#include "harness/measure/run_spec.hpp"
#include "harness/measure/tuning.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/replay.hpp"
#include "workloads/input_error.hpp"
#include "workloads/progress.hpp"

namespace drumbench {
namespace {

using Outcome = Verification::Outcome;

/// Tuning may take this many time limits, since a rival that is badly tuned flatters the others.
constexpr double kTuningOverTiming = 2.0;

}  // namespace

void require_steps(const DecodedWorkload& workload) {
  if (workload.store.box_steps() > 0) return;
  throw InputError(workload.name,
                   "there is no step to time: the first frame is the first build, and no boxes follow it; "
                   "record more frames, or give files of one frame each together, as in --workload 'dump.*'");
}

VerifiedWorkload::VerifiedWorkload(DecodedWorkload workload)
    : workload_(std::move(workload)), reference_(workload_.store) {
  require_steps(workload_);
}

std::vector<VerifiedKernel> VerifiedWorkload::admit(const RunSpec& spec, const Effort& effort,
                                                    std::vector<Skip>& skips) {
  std::vector<VerifiedKernel> kernels;
  Progress progress("verifying", spec.kernels.size());
  for (const std::string& text : spec.kernels) {
    const KernelName name = KernelName::parse(text);
    const auto skip = [&](const char* kind, const std::string& reason) {
      skips.push_back(make_skip(name, workload_.name, spec, kind, reason));
    };
    if (!is_available(name) && name.text() != kFaultyKernel) {
      skip("not built", "this build does not have it");
      continue;
    }
    const VerifiedKernel& verified = examine(name, spec, effort);
    const Verification& verification = verified.verification;
    if (verification.outcome == Outcome::exact) {
      kernels.push_back(verified);
    } else {
      skip(skip_kind(verification.outcome), verification.reason);
    }
    progress.advance();
  }
  return kernels;
}

const VerifiedKernel& VerifiedWorkload::examine(const KernelName& name, const RunSpec& spec,
                                                const Effort& effort) {
  const auto [known, is_new] = examined_.try_emplace({name.text(), spec.settings.threads});
  VerifiedKernel& verified = known->second;
  if (!is_new) return verified;

  const std::vector<KernelOption> options = traits_of(name).options;
  verified.name = name;
  verified.settings = spec.settings;
  const auto verify_within = [&](double seconds) {
    verified.verification = verify_safely(store(), reference_, {name.text(), verified.settings}, seconds);
  };
  // Tuning runs in this process, where nothing can stop a step. So under a time limit, a child tries first.
  const bool tunes = std::any_of(options.begin(), options.end(), [&](const KernelOption& each) {
    return each.tuning && !spec.settings.values.contains(each.name);
  });
  if (tunes && effort.time_limit != kNoTimeLimit) verify_within(effort.time_limit);
  if (verified.verification.outcome == Outcome::exact) {
    verified.settings = tuned_settings(store(), name, spec.settings, kTuningOverTiming * effort.time_limit);
    verify_within(effort.longest_repetition());
  }
  for (const KernelOption& option : options) {
    verified.verification.statistics[std::string(option.name)] = verified.settings.value_of(option);
  }
  if (const Plugin* plugin = find_plugin(name.text()))
    verified.verification.statistics.insert(plugin->parameters.begin(), plugin->parameters.end());
  if (verified.verification.outcome == Outcome::exact) {
    const Statistics& counts = count_operations(name, verified.settings);
    verified.verification.statistics.insert(counts.begin(), counts.end());
  }
  return verified;
}

const VerifiedWorkload::Statistics& VerifiedWorkload::count_operations(const KernelName& name,
                                                                       const KernelSettings& settings) {
  const auto [known, is_new] = operations_.try_emplace({name.kernel, settings.values});
  const auto adapter = is_new ? make_counting_adapter(name, store(), settings) : nullptr;
  if (adapter != nullptr) {
    ReplayHooks none;
    replay(store(), *adapter, none);
    for (const auto& [statistic, value] : adapter->statistics()) known->second.emplace(statistic, value);
  }
  return known->second;
}

Run VerifiedWorkload::describe(const RunSpec& spec) const {
  const auto all_boxes = static_cast<double>(store().first_boxes() + store().box_steps());
  std::random_device random;
  Run run;
  run.id = fmt::format("{:08x}{:04x}", random(), random() % 0x10000);
  run.workload = workload_.name;
  run.workload_hash = workload_.hash;
  run.description = workload_.info.description;
  run.dimension = store().dimension();
  run.steps = store().frames();
  run.boxes = std::max(1L, std::lround(all_boxes / static_cast<double>(run.steps)));
  run.threads = spec.settings.threads;
  run.cache = spec.cache();
  run.order = name_of(spec.order);
  run.pairs_per_box = static_cast<double>(reference_.pairs()) / all_boxes;
  run.changes_per_box_step =
      static_cast<double>(reference_.changes()) / static_cast<double>(store().box_steps());
  run.warnings = workload_.warnings;
  return run;
}

}  // namespace drumbench
