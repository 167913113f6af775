#include "harness/measure/verified_workload.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "harness/measure/fixtures.hpp"
#include "harness/measure/isolation.hpp"
#include "harness/system/clocks.hpp"
#include "workloads/input_error.hpp"
#include "workloads/progress.hpp"

namespace drumbench {
namespace {

/// A time this much above the best is no noise.
constexpr double kClearlySlower = 1.2;
constexpr int kFinalRounds = 3;
/// The finals get only as many rounds as fit into this time.
constexpr double kFinalSeconds = 1.5;
/// Timings this long have little noise.
constexpr double kLongReplaySeconds = 1.0;
constexpr double kUntimed = std::numeric_limits<double>::infinity();

struct Trial {
  double value;
  double seconds;

  bool operator<(const Trial& other) const { return seconds < other.seconds; }
};

/// Tuning may take this many time limits, since a rival that is badly tuned flatters the others.
constexpr double kTuningOverTiming = 2.0;

}  // namespace

double best_value(const KernelOption::Tuning& tuning, const std::function<double(double)>& seconds_with) {
  Trial best{tuning.first, seconds_with(tuning.first)};
  for (const double factor : {0.5, 2.0}) {
    for (double value = tuning.first * factor; value >= tuning.least && value <= tuning.most;) {
      const Trial trial{value, seconds_with(value)};
      if (trial.seconds > (best.seconds > kLongReplaySeconds ? 1.0 : kClearlySlower) * best.seconds) break;
      best = std::min(best, trial);
      value *= factor;
    }
  }
  std::array finalists = {Trial{best.value, kUntimed}, Trial{best.value / std::numbers::sqrt2, kUntimed},
                          Trial{best.value * std::numbers::sqrt2, kUntimed}};
  for (int round = 0; round < kFinalRounds; ++round) {
    if ((round + 1) * best.seconds * static_cast<double>(finalists.size()) > kFinalSeconds) break;
    for (Trial& trial : finalists) trial.seconds = std::min(trial.seconds, seconds_with(trial.value));
  }
  return std::min_element(finalists.begin(), finalists.end())->value;
}

/// `settings`, with the fastest value for these frames of each tuned option that it lacks. No trial
/// starts after `most_seconds`.
static KernelSettings tuned_settings(const FrameStore& store, const KernelName& name, KernelSettings settings,
                                     double most_seconds) {
  Stopwatch watch;
  double spent = 0.0;
  for (const KernelOption& option : traits_of(name).options) {
    if (!option.tuning || settings.values.contains(option.name)) continue;
    double& value = settings.values[std::string(option.name)];
    try {
      value = best_value(*option.tuning, [&](double trial) {
        if ((spent += watch.lap()) > most_seconds) return kUntimed;
        value = trial;
        const auto fixture = kernel_fixture(name.text(), make_adapter(name.text(), store, settings), {});
        const Repetition took = time_steps(store, *fixture, Evictor(0, 1), store.frames() - 1);
        return took.update + took.contacts;
      });
    } catch (const Declined&) {
      value = option.usual;  // Verification comes next, and gives the reason.
    } catch (const std::bad_alloc&) {
      value = option.usual;
    }
  }
  return settings;
}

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
    if (!is_available(name) && name.text() != kFaultyKernel) {
      skips.push_back(make_skip(name, workload_.name, spec, "not built", "this build does not have it"));
    } else if (const VerifiedKernel& verified = examine(name, spec, effort);
               verified.verification.outcome == Outcome::exact) {
      kernels.push_back(verified);
    } else {
      skips.push_back(make_skip(name, workload_.name, spec, skip_kind(verified.verification.outcome),
                                verified.verification.reason));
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
  const bool tunes = any_of(options, [&](const KernelOption& each) {
    return each.tuning && !spec.settings.values.contains(each.name);
  });
  if (tunes && effort.time_limit != kNoTimeLimit) verify_within(effort.time_limit);
  if (verified.verification.outcome == Outcome::exact) {
    verified.settings = tuned_settings(store(), name, spec.settings, kTuningOverTiming * effort.time_limit);
    verify_within(effort.longest_repetition());
  }
  Statistics& statistics = verified.verification.statistics;
  for (const KernelOption& option : options)
    statistics[std::string(option.name)] = verified.settings.value_of(option);
  if (const Plugin* plugin = find_plugin(name.text()))
    statistics.insert(plugin->parameters.begin(), plugin->parameters.end());
  if (verified.verification.outcome == Outcome::exact)
    statistics.merge(Statistics(count_operations(name, verified.settings)));
  return verified;
}

const VerifiedWorkload::Statistics& VerifiedWorkload::count_operations(const KernelName& name,
                                                                       const KernelSettings& settings) {
  const auto [known, is_new] = operations_.try_emplace({name.kernel, settings.values});
  const auto adapter = is_new ? make_counting_adapter(name, store(), settings) : nullptr;
  if (adapter != nullptr) {
    for (FrameCursor frame(store()); frame.next();) step(*adapter, frame);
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
