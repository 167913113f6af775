#include "harness/measure/time_runs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/measure/fixtures.hpp"
#include "harness/measure/isolation.hpp"
#include "harness/measure/run_spec.hpp"
#include "harness/measure/timing.hpp"
#include "harness/measure/verified_workload.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/replay.hpp"
#include "harness/results/ratios.hpp"
#include "harness/system/clocks.hpp"
#include "harness/system/topology.hpp"
#include "kernels/study/code_size.hpp"

namespace drumbench {

/// Makes the cases of a run's kernels, and must outlive their race.
///
/// A plug-in gets a child process for each repetition. A new process has a new heap and untrained branch
/// predictors, so if one kernel is a plug-in, all are timed that way.
class KernelCases {
 public:
  KernelCases(const VerifiedWorkload& workload, const RunSpec& spec, std::span<const VerifiedKernel> kernels,
              CoreKind cores);

  /// Their names are left empty.
  std::vector<BenchmarkCase> cases();

  /// After the race: why that kernel left it, if it did.
  const std::optional<Skip>& failure_of(std::size_t verified) const { return failures_.at(verified); }

 private:
  std::vector<std::size_t> repetitions() const;
  std::unique_ptr<Fixture> fixture_of(const VerifiedKernel& verified) const;
  std::optional<Repetition> time_in_child(std::size_t verified);

  const VerifiedWorkload& workload_;
  const RunSpec& spec_;
  std::span<const VerifiedKernel> kernels_;
  CoreKind cores_;
  /// Zero for a warm cache.
  std::size_t evict_bytes_;
  Evictor evictor_;
  std::vector<std::optional<Skip>> failures_;
};

KernelCases::KernelCases(const VerifiedWorkload& workload, const RunSpec& spec,
                         std::span<const VerifiedKernel> kernels, CoreKind cores)
    : workload_(workload),
      spec_(spec),
      kernels_(kernels),
      cores_(cores),
      evict_bytes_(spec.cold ? eviction_bytes(cores) : 0),
      evictor_(evict_bytes_, spec.settings.threads),
      failures_(kernels.size()) {}

std::vector<BenchmarkCase> KernelCases::cases() {
  const bool with_plugin = std::any_of(kernels_.begin(), kernels_.end(), [](const VerifiedKernel& verified) {
    return origin_of(verified.name).has_value();
  });
  const std::vector<std::size_t> counts = repetitions();
  std::vector<BenchmarkCase> cases(kernels_.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    cases[i].repetitions = counts[i];
    if (with_plugin) {
      cases[i].time_elsewhere = [this, i] { return time_in_child(i); };
    } else {
      cases[i].make = [this, i] { return fixture_of(kernels_[i]); };
    }
  }
  return cases;
}

std::vector<std::size_t> KernelCases::repetitions() const {
  Stopwatch watch;
  evictor_.evict();
  const double evictions = watch.lap() * static_cast<double>(workload_.store().frames());
  std::vector<double> seconds;
  for (const VerifiedKernel& verified : kernels_)
    seconds.push_back(verified.verification.seconds + evictions);
  return spec_.effort.repetitions(seconds);
}

std::unique_ptr<Fixture> KernelCases::fixture_of(const VerifiedKernel& verified) const {
  const std::string name = verified.name.text();
  return kernel_fixture(workload_.store(), name,
                        make_adapter(name, workload_.store().dimension(), verified.settings), evictor_,
                        workload_.reference().pairs_in_last_frame());
}

std::optional<Repetition> KernelCases::time_in_child(std::size_t verified) {
  const KernelName& name = kernels_[verified].name;
  const IsolatedKernel kernel{name.text(), kernels_[verified].settings, cores_};
  try {
    return time_isolated(workload_.store(), kernel, evict_bytes_,
                         workload_.reference().pairs_in_last_frame());
  } catch (const PassFailed& failure) {
    failures_[verified] = make_skip(name, workload_.workload().name, spec_, skip_kind(failure.outcome()),
                                    std::string("in a timed replay, ") + failure.what());
    return std::nullopt;
  }
}

namespace {

/// The width of an interval, relative to its median, beyond which the machine counts as noisy.
constexpr double kNoisyWidth = 0.2;
/// Reading the clock twice takes up to a twentieth of this.
constexpr double kShortStepNanoseconds = 1000.0;

bool has_one_repetition(const Measurement& rival) {
  return rival.ns_per_box_step.samples.size() == 1;
}

bool is_noisy(const Measurement& rival) {
  const Timing& time = rival.ns_per_box_step;
  return time.high - time.low > kNoisyWidth * time.median;
}

bool has_short_steps(const Measurement& rival) {
  return rival.ns_per_box_step.median * static_cast<double>(rival.boxes) < kShortStepNanoseconds;
}

}  // namespace

std::vector<std::string> timing_warnings(std::span<const Measurement> rivals) {
  std::vector<std::string> warnings;
  const auto warn_of = [&](bool (*applies)(const Measurement&), const char* text) {
    std::vector<std::string> labels;
    for (const Measurement& rival : rivals) {
      if (applies(rival)) labels.push_back(rival.label());
    }
    if (!labels.empty()) warnings.push_back(fmt::format("{} ({})", text, fmt::join(labels, ", ")));
  };
  warn_of(has_one_repetition, "one repetition gives no interval");
  warn_of(is_noisy,
          "noisy timings, uncertain by over 10% either way; quieten the machine or add repetitions");
  warn_of(has_short_steps, "steps under a microsecond, in which reading the clock counts");
  return warnings;
}

namespace {

Measurement untimed_measurement(const Run& run, const VerifiedKernel& verified, const FrameStore& store) {
  Measurement measurement;
  static_cast<Conditions&>(measurement) = run;
  measurement.kernel = verified.name.kernel;
  measurement.variant = verified.name.variant;
  measurement.run = run.id;
  measurement.verified = verified.verification.outcome == Verification::Outcome::exact;
  measurement.peer = is_peer(verified.name);
  measurement.plugin = origin_of(verified.name);
  measurement.code_bytes = detail::code_size(verified.name.kernel, verified.name.variant);
  measurement.statistics = verified.verification.statistics;
  if (const std::size_t bytes = verified.verification.bytes; bytes > 0) {
    measurement.bytes = bytes;
    measurement.working_set_bytes = bytes + store.frame_bytes();
  }
  return measurement;
}

std::vector<Measurement> untimed_measurements(const Run& run, std::span<const VerifiedKernel> kernels,
                                              const FrameStore& store) {
  std::vector<Measurement> all;
  for (const VerifiedKernel& verified : kernels) {
    Measurement measurement = untimed_measurement(run, verified, store);
    for (const Measurement& earlier : all) measurement.copy += earlier.name() == verified.name ? 1 : 0;
    all.push_back(std::move(measurement));
  }
  return all;
}

void record_times(Measurement& measurement, const CaseTimes& times) {
  measurement.update = timing_of(times.update);
  measurement.contacts = timing_of(times.contacts);
  measurement.ns_per_box_step = sum_of(measurement.update, measurement.contacts);
  measurement.first_build_ns_per_box = timing_of(times.first_build);
}

void record_ratios(std::vector<Measurement>& rivals) {
  const Measurement& fastest = *std::min_element(rivals.begin(), rivals.end(), [](auto& one, auto& other) {
    return one.ns_per_box_step.median < other.ns_per_box_step.median;
  });
  for (Measurement& rival : rivals) rival.ratio_to_fastest = ratio_of(rival, fastest);
}

}  // namespace

Results time_run(const VerifiedWorkload& workload, const RunSpec& spec, std::vector<VerifiedKernel>& kernels,
                 CoreKind cores) {
  const FrameStore& store = workload.store();
  Run run = workload.describe(spec);
  std::vector<Measurement> rivals = untimed_measurements(run, kernels, store);
  const std::string conditions = fmt::format("/{}/{}/threads:{}", run.workload, run.cache, run.threads);

  KernelCases rival_cases(workload, spec, kernels, cores);
  std::vector<BenchmarkCase> cases = rival_cases.cases();
  std::size_t rounds = 0;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    cases[i].name = rivals[i].label() + conditions;
    rounds = std::max(rounds, cases[i].repetitions);
  }
  cases.push_back({"floor" + conditions, rounds, [&] { return reading_fixture(store); }});
  const TrajectoryInfo& info = workload.workload().info;
  const bool with_polygons = !info.shapes.empty() && !info.tiling && !spec.cold;
  if (with_polygons) {
    cases.push_back({"boxes" + conditions, rounds, [&] { return polygon_fixture(store, info.shapes); }});
  }

  const RaceResult times = race(store, cases);
  Results results;
  std::vector<VerifiedKernel> finishers;
  for (std::size_t i = 0; i < rivals.size(); ++i) {
    if (const std::optional<Skip>& failure = rival_cases.failure_of(i)) {
      results.skips.push_back(*failure);
      continue;
    }
    record_times(rivals[i], times.cases[i]);
    if (with_polygons) rivals[i].box_computation = timing_of(times.cases.back().update);
    results.measurements.push_back(rivals[i]);
    finishers.push_back(kernels[i]);
  }
  kernels = std::move(finishers);
  if (kernels.empty()) return results;

  record_ratios(results.measurements);
  run.floor = timing_of(times.cases[rivals.size()].update);
  for (std::string& warning : timing_warnings(results.measurements))
    run.warnings.push_back(std::move(warning));
  results.runs = {run};
  results.benchmarks = times.rows;
  return results;
}

}  // namespace drumbench
