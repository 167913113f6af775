#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "harness/results/results.hpp"

namespace drumbench::report {

using Entries = std::vector<const Measurement*>;

/// The measurements of one run: the only kernels that may be set against each other.
struct Race : Conditions {
  /// Null if the file does not describe the run.
  const Run* run = nullptr;
  /// Fastest first, and never empty.
  Entries entries;

  /// `label` is "quadtree" or "quadtree:noinline". Null if it did not take part.
  const Measurement* find(const std::string& label) const;
  /// Its median time per box and step.
  std::optional<double> time_of(const std::string& label) const {
    const Measurement* entry = find(label);
    return entry != nullptr ? std::optional(entry->ns_per_box_step.median) : std::nullopt;
  }
  /// Just to read the boxes.
  std::optional<Timing> read_time() const { return run != nullptr ? run->floor : std::nullopt; }
  /// One entry per kernel, its inline variant where that ran, fastest first.
  Entries rivals() const;
};

/// The races of one workload at its different sizes, under equal conditions.
struct SizeSeries {
  /// The workload's name without its size, such as "drum", or a file's name.
  std::string family;
  /// By size. Among those of one size, the one with the most kernels is first.
  std::vector<Race> races;
  /// The sizes that a kernel's curve should have, with those that were planned and lost.
  std::set<double> planned;

  std::size_t size_count() const;
  /// The race with the most kernels at the largest size, where kernels were set against each other if any
  /// was.
  const Race& largest() const;
  /// At each size, the first race in which all of these took part.
  std::vector<const Race*> races_with(const std::vector<std::string>& labels) const;
  /// One measurement per size.
  Entries curve(const std::string& label) const;
  /// "drum", or "drum, 2 threads, cold cache".
  std::string name() const;
};

/// The size series that the report leads with is first: the drum on one thread, where that has several sizes.
/// They point into `results`.
std::vector<SizeSeries> size_series_of(const Results& results);

/// The first peer among them, or null.
const Measurement* best_peer_in(const Entries& rivals);

/// The same frames, threads, cache state and order: nothing else is ever compared.
bool same_work(const Conditions& one, const Conditions& other);

/// The workload, with the threads, the cache state and the order where they are not the usual ones.
std::string describe(const Conditions& conditions);

/// The `drumbench run` that measures these kernels under these conditions.
std::string command_for(const Conditions& conditions, const std::string& kernels,
                        const std::string& flags = "");

/// `time` is update plus contacts; `total` adds the computation of the boxes.
enum class Phase { time, total, update, contacts };

/// Unset if it was not timed, or timed as zero.
std::optional<Timing> timing_in(const Measurement& row, Phase phase);

/// top / bottom, paired if they can be.
std::optional<Estimate> ratio_in(const Measurement& top, const Measurement& bottom,
                                 Phase phase = Phase::time);

/// The log-log slope of the time per step. If the sizes were timed in the same rounds, it comes from each
/// round's own slope, and otherwise from the points' scatter. Unset for fewer than two sizes.
std::optional<Estimate> slope_of(const Entries& curve, Phase phase = Phase::time);

std::optional<double> value_in(const std::map<std::string, double>& values, const std::string& name);
std::optional<double> statistic_of(const Measurement* row, const std::string& name);

/// Both phases' operations per box and step. Unset where none were counted.
std::optional<double> operations_of(const Measurement& row);

/// The event that counts the misses of a data cache. Level 0 is L1.
std::string miss_event(int level);

/// "simulated" or "counted by papi", and whether that source failed its self-test: for this event, or
/// without one, for which.
std::string source_in_words(const Counts& counts, const std::string& event = "");

/// Whether the working sets along a curve are what a step touches, or else all the memory held.
bool has_touched_bytes(const Entries& curve);

/// Zero if unknown. `curve` is the measurement's own, so that one curve never mixes meanings.
double working_set_of(const Measurement& measurement, const Entries& curve);

/// What "working set" means along a curve.
std::string working_set_in_words(const Entries& curve);

/// The number of boxes at which a kernel's working set grows past a cache.
struct Outgrowth {
  double boxes;
  /// It lies outside the measured sizes, and assumes the bytes per box of the nearest one.
  bool extrapolated;
};

/// Unset if the kernel does not tell its working set.
std::optional<Outgrowth> outgrowth(const Entries& curve, double cache_bytes);

}  // namespace drumbench::report
