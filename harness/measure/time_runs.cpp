// Times verified kernels, and turns their repetitions into measurements.
#include "harness/measure/runner.hpp"

#include <fmt/format.h>

#include <cmath>
#include <deque>

#include "harness/measure/isolation.hpp"
#include "harness/measure/rounds.hpp"
#include "harness/results/format.hpp"
#include "harness/results/ratios.hpp"
#include "harness/system/clocks.hpp"
#include "harness/system/pinning.hpp"
#include "kernels/study/code_size.hpp"

namespace drumbench {
namespace {

/// The width of an interval, relative to its median, beyond which the machine counts as noisy.
constexpr double kNoisyWidth = 0.2;
/// Reading the clock twice takes up to a twentieth of this.
constexpr double kShortStepNanoseconds = 1000.0;
/// Timing that takes longer than this is announced.
constexpr double kLongSeconds = 60;

Measurement untimed_measurement(const Run& run, const VerifiedKernel& verified, const FrameStore& store) {
  Measurement measurement;
  static_cast<Conditions&>(measurement) = run;
  measurement.kernel = verified.name.kernel;
  measurement.variant = verified.name.variant;
  measurement.run = run.id;
  measurement.verified = verified.verification.outcome == Outcome::exact;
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

void record_ratios(std::vector<Measurement>& rivals) {
  const Measurement& fastest = *std::min_element(rivals.begin(), rivals.end(), [](auto& one, auto& other) {
    return one.ns_per_box_step.median < other.ns_per_box_step.median;
  });
  for (Measurement& rival : rivals) rival.ratio_to_fastest = ratio_of(rival, fastest);
}

Timing per_box_step(std::span<const Repetition> repetitions, double Repetition::*phase) {
  return timing_of(transformed(
      repetitions, [&](const Repetition& each) { return nanoseconds_per(each.*phase, each.box_steps); }));
}

void record_times(Measurement& measurement, std::span<const Repetition> repetitions,
                  const FrameStore& store) {
  measurement.update = per_box_step(repetitions, &Repetition::update);
  measurement.contacts = per_box_step(repetitions, &Repetition::contacts);
  measurement.ns_per_box_step = sum_of(measurement.update, measurement.contacts);
  measurement.first_build_ns_per_box = timing_of(transformed(repetitions, [&](const Repetition& each) {
    return nanoseconds_per(each.first_build, store.first_boxes());
  }));
}

/// One run's cases in a race: its kernels, then reading the boxes, then computing them from polygons.
class RunCases {
 public:
  RunCases(VerifiedRun& verified, CoreKind cores)
      : verified_(verified),
        store_(verified.workload->store()),
        run_(verified.workload->describe(*verified.spec)),
        cores_(cores),
        evict_bytes_(verified.spec->cold ? eviction_bytes(cores) : 0),
        steps_(cold_steps(store_.frames() - 1, evict_bytes_)),
        failures_(verified.kernels.size()) {
    for (const VerifiedKernel& kernel : verified.kernels) {
      Measurement measurement = untimed_measurement(run_, kernel, store_);
      for (const Measurement& earlier : rivals_) measurement.copy += earlier.name() == kernel.name ? 1 : 0;
      rivals_.push_back(std::move(measurement));
    }
  }

  const std::string& id() const { return run_.id; }

  /// Appends about how long a repetition of each kernel takes.
  void estimate(std::vector<double>& seconds) const {
    const Evictor evictor(evict_bytes_, run_.threads);
    Stopwatch watch;
    evictor.evict();
    const double evictions = watch.lap() * static_cast<double>(steps_);
    for (const VerifiedKernel& kernel : verified_.kernels)
      seconds.push_back(kernel.verification.seconds + evictions);
  }

  /// This object must outlive the cases. It takes its kernels' `repetitions` off the front.
  void enter(std::vector<BenchmarkCase>& cases, std::span<const std::size_t>& repetitions) {
    first_case_ = cases.size();
    const std::string conditions = fmt::format("/{}/{}/threads:{}{}", run_.workload, run_.cache, run_.threads,
                                               run_.order == "given" ? "" : "/order:" + run_.order);
    std::size_t rounds = 0;
    for (std::size_t i = 0; i < rivals_.size(); ++i) {
      cases.push_back(
          {rivals_[i].label() + conditions, repetitions[i], steps_, [this, i] { return time_kernel(i); }});
      rounds = std::max(rounds, repetitions[i]);
    }
    repetitions = repetitions.subspan(rivals_.size());
    const std::size_t all_steps = store_.frames() - 1;
    cases.push_back(
        {"floor" + conditions, rounds, all_steps, [this] { return time_here(*reading_fixture()); }});
    if (!has_polygons()) return;
    cases.push_back({"boxes" + conditions, rounds, all_steps, [this] {
                       return time_here(*polygon_fixture(verified_.workload->workload().info.shapes));
                     }});
  }

  void record(const RaceResult& times, const std::string& group, Results& results) const {
    const auto own = std::span(times.repetitions).subspan(first_case_);
    std::vector<Measurement> measured;
    std::vector<Repetition> all;
    for (std::size_t i = 0; i < rivals_.size(); ++i) {
      if (const std::optional<Skip>& failure = failures_[i]) {
        results.skips.push_back(*failure);
        continue;
      }
      Measurement& measurement = measured.emplace_back(rivals_[i]);
      measurement.group = group;
      record_times(measurement, own[i], store_);
      if (has_polygons())
        measurement.box_computation = per_box_step(own[rivals_.size() + 1], &Repetition::update);
      all.insert(all.end(), own[i].begin(), own[i].end());
    }
    if (measured.empty()) return;

    record_ratios(measured);
    Run& run = results.runs.emplace_back(run_);
    run.group = group;
    run.repeated_rounds = times.repeated_rounds;
    run.floor = per_box_step(own[rivals_.size()], &Repetition::update);
    append(run.warnings, timing_warnings(measured));
    warn_of(all, run);
    append(results.measurements, measured);
  }

  void drop_failed_kernels() {
    for (std::size_t i = failures_.size(); i-- > 0;) {
      if (failures_[i]) verified_.kernels.erase(verified_.kernels.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }

 private:
  bool has_polygons() const {
    const TrajectoryInfo& info = verified_.workload->workload().info;
    return !info.shapes.empty() && !info.tiling && evict_bytes_ == 0;
  }

  Repetition time_here(Fixture& fixture) const {
    const Pinning pinning(1, cores_);
    return time_steps(store_, fixture, Evictor(0, 1), store_.frames() - 1);
  }

  std::optional<Repetition> time_kernel(std::size_t index) {
    const VerifiedKernel& kernel = verified_.kernels[index];
    const Pinning pinning(run_.threads, cores_);
    try {
      return time_isolated(store_, {kernel.name.text(), kernel.settings, cores_}, evict_bytes_, steps_,
                           verified_.workload->reference().pairs_in_last_frame());
    } catch (const PassFailed& failure) {
      failures_[index] = make_skip(kernel.name, run_.workload, *verified_.spec, skip_kind(failure.outcome),
                                   std::string("in a timed replay, ") + failure.what());
      return std::nullopt;
    }
  }

  void warn_of(std::span<const Repetition> repetitions, Run& run) const {
    // With several threads, the first may rightly sleep while the others work.
    if (const std::size_t count = run.threads == 1 ? count_interrupted(repetitions) : 0; count > 0) {
      run.warnings.push_back(
          fmt::format("{} of {} repetitions got much less CPU time than wall time, so their times are too "
                      "long; another program shared the core, or the frames did not fit in memory",
                      count, repetitions.size()));
    }
    if (steps_ + 1 == store_.frames()) return;
    run.timed_steps = steps_;
    run.warnings.push_back(
        fmt::format("only the last {} steps were timed, since emptying these caches takes long; a kernel "
                    "that seldom rebuilds may have been lucky or unlucky in them",
                    steps_));
  }

  VerifiedRun& verified_;
  const FrameStore& store_;
  Run run_;
  CoreKind cores_;
  /// Zero for a warm cache.
  std::size_t evict_bytes_;
  std::size_t steps_;
  std::vector<Measurement> rivals_;
  std::vector<std::optional<Skip>> failures_;
  std::size_t first_case_ = 0;
};

}  // namespace

std::size_t cold_steps(std::size_t steps, std::size_t evict_bytes) {
  constexpr std::size_t kMostBytesPerReplay = std::size_t{16} << 30;
  constexpr std::size_t kFewestSteps = 64;
  return evict_bytes == 0 ? steps
                          : std::min(steps, std::max(kMostBytesPerReplay / evict_bytes, kFewestSteps));
}

std::size_t count_interrupted(std::span<const Repetition> repetitions) {
  // A few of the scheduler's slices are lost now and then on any machine.
  constexpr double kHarmlessSeconds = 0.01;
  return std::count_if(repetitions.begin(), repetitions.end(), [](const Repetition& each) {
    return each.cpu < 0.8 * each.wall && each.wall - each.cpu > kHarmlessSeconds;
  });
}

std::vector<std::string> timing_warnings(std::span<const Measurement> rivals) {
  std::vector<std::string> warnings;
  const auto warn_of = [&](const char* text, bool (*applies)(const Timing& time, double boxes)) {
    std::string labels;
    for (const Measurement& rival : rivals) {
      if (applies(rival.ns_per_box_step, static_cast<double>(rival.boxes)))
        add_to_list(labels, rival.label());
    }
    if (!labels.empty()) warnings.push_back(fmt::format("{} ({})", text, labels));
  };
  warn_of("one repetition gives no interval",
          [](const Timing& time, double) { return time.samples.size() == 1; });
  warn_of("noisy timings, uncertain by over 10% either way; quieten the machine or add repetitions",
          [](const Timing& time, double) { return time.high - time.low > kNoisyWidth * time.median; });
  warn_of("steps under a microsecond, in which reading the clock counts",
          [](const Timing& time, double boxes) { return time.median * boxes < kShortStepNanoseconds; });
  return warnings;
}

Results time_runs(std::span<VerifiedRun> runs, const Effort& effort, CoreKind cores,
                  const KeepResults& keep) {
  std::deque<RunCases> parts;
  std::vector<double> seconds;
  for (VerifiedRun& run : runs) {
    if (!run.kernels.empty()) parts.emplace_back(run, cores).estimate(seconds);
  }
  if (parts.empty()) return {};

  const std::vector<std::size_t> repetitions = effort.repetitions(seconds);
  double total = 0;
  for (std::size_t i = 0; i < seconds.size(); ++i) total += seconds[i] * static_cast<double>(repetitions[i]);
  if (total > kLongSeconds || runs.front().spec->cold) {
    fmt::print(stderr, "timing will take about {}\n",
               total > kLongSeconds ? fmt::format("{:.0f} min", total / 60)
                                    : fmt::format("{:.0f} s", std::ceil(total)));
  }

  std::vector<BenchmarkCase> cases;
  std::span<const std::size_t> left = repetitions;
  for (RunCases& each : parts) each.enter(cases, left);
  const auto results_of = [&](const RaceResult& times) {
    Results results;
    for (const RunCases& each : parts) each.record(times, parts.front().id(), results);
    if (!results.runs.empty()) results.benchmarks = times.rows;
    return results;
  };
  Results results = results_of(race(cases, effort.spare_rounds, [&](const RaceResult& times) {
    if (keep) keep(results_of(times));
  }));
  for (RunCases& each : parts) each.drop_failed_kernels();
  return results;
}

}  // namespace drumbench
