// The rows of a result file.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/results/json_field.hpp"
#include "harness/results/statistics.hpp"
#include "harness/system/ranges.hpp"

namespace drumbench {

/// Starts the name of a workload that was replayed with --spheres.
inline constexpr std::string_view kSpheresOf = "spheres of ";

/// A kernel's or a peer's name with its variant. Peers have the one variant "inline".
struct KernelName {
  std::string kernel;
  std::string variant = "inline";

  /// Splits "quadtree:noinline". A bare name is the inline variant.
  static KernelName parse(std::string_view text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) return {std::string(text)};
    return {std::string(text.substr(0, colon)), std::string(text.substr(colon + 1))};
  }

  /// The shortest spelling: "quadtree" or "quadtree:noinline".
  std::string text() const { return variant == "inline" ? kernel : kernel + ":" + variant; }

  friend bool operator==(const KernelName&, const KernelName&) = default;
};

/// Event name to count per box and step.
using EventRates = std::map<std::string, double>;

/// One data structure's part of a traced count.
struct StructureRates {
  /// The 64-byte lines of it that a mean step touches, in bytes.
  std::size_t touched_bytes = 0;
  /// "l1d_misses", "l2_misses" and, where there is an L3, "l3_misses".
  EventRates misses;
};

/// The misses per box and step of a fully associative cache of this size.
struct CurvePoint {
  std::size_t cache_bytes = 0;
  double misses = 0;
};

/// What one source counted for one measurement. An event is in `per_box_step` or in `unavailable`, never
/// both.
struct Counts {
  /// "papi", "perf_event", "kperf", "rusage", "simulated" or "traced".
  std::string source;
  /// Whose caches: "host", or the name of a simulated machine.
  std::string model = "host";
  /// Both phases together.
  EventRates per_box_step;
  /// "update" and "contacts".
  std::map<std::string, EventRates> phases;
  /// Event name to the reason why it was not counted.
  std::map<std::string, std::string> unavailable;
  /// Of the source: "passed", "failed" or "not run".
  std::string self_test = "not run";
  /// The events that failed it. Empty in older files, where a failure casts doubt on all.
  std::vector<std::string> failed_events;
  /// Event name to what its count is on that machine, in plain words.
  std::map<std::string, std::string> meanings{};
  /// Only a traced entry has these two. The structures add up to `per_box_step`, and the curve's sizes rise.
  std::map<std::string, StructureRates> by_structure{};
  std::vector<CurvePoint> miss_curve{};
  /// The whole entry, with its window, notes and caches. When a file is written, the fields above override
  /// it.
  SharedJson all{};

  bool doubts(const std::string& event) const {
    return self_test == "failed" && (failed_events.empty() || contains(failed_events, event));
  }
  /// Whether it has a count of this event for the machine's own caches, which no self-test doubts.
  bool trusts(const std::string& event) const {
    return model == "host" && per_box_step.contains(event) && !doubts(event);
  }
  bool is_hardware() const { return source != "simulated" && source != "traced"; }

  /// The memory that a mean step touches, its boxes included. Zero unless traced.
  std::size_t touched_bytes() const {
    std::size_t bytes = 0;
    for (const auto& [name, structure] : by_structure) bytes += structure.touched_bytes;
    return bytes;
  }
};

/// A time's median and interval, with one sample per repetition. Within one Run, samples with the same index
/// were taken side by side. A file need not carry the samples.
struct Timing : Estimate {
  std::vector<double> samples;
};

/// What was replayed, and how.
struct Conditions {
  /// A generator's name, or a file's name without its folder.
  std::string workload;
  std::string workload_hash;
  /// The mean over the frames, walls included.
  std::size_t boxes = 0;
  /// The frames replayed. The first is the first build, which is in no time per step.
  std::size_t steps = 0;
  int threads = 1;
  /// "warm" or "cold".
  std::string cache = "warm";
  /// How the boxes were numbered: "given", "hilbert" or "random".
  std::string order = "given";
  /// Runs of one group were timed in the same rounds, so their samples pair up too. Empty if the file does
  /// not say.
  std::string group{};
  /// What follows --workload in a command that replays it again, if more than its name. It is in no file.
  std::vector<std::string> arguments{};
};

/// The shared library that a kernel came from.
struct PluginOrigin {
  /// Without its folder.
  std::string file;
  /// XXH3 of its bytes.
  std::string hash;
};

/// One kernel on one workload. Times are in nanoseconds per box and step.
struct Measurement : Conditions {
  std::string kernel;
  std::string variant = "inline";
  /// The id of the Run that it was part of. Empty if the file does not say.
  std::string run;
  /// 2 for the second measurement of a kernel that was named twice: the control experiment.
  int copy = 1;
  bool verified = false;
  /// Peers only find pairs, on one thread, and keep no payloads.
  bool peer = false;
  std::optional<PluginOrigin> plugin;

  /// update plus contacts.
  Timing ns_per_box_step;
  Timing update;
  Timing contacts;
  /// Computing the boxes from polygons, where there are any. The same for all kernels of a Run.
  std::optional<Timing> box_computation;
  std::optional<Timing> first_build_ns_per_box;
  /// Against the fastest kernel of the same Run, from paired repetitions.
  std::optional<Estimate> ratio_to_fastest;

  /// The most memory that the kernel and its contact list held. Unset for a peer that cannot tell.
  std::optional<std::size_t> bytes;
  /// `bytes` plus one frame of boxes.
  std::optional<std::size_t> working_set_bytes;
  /// The part of that which a mean step touches, where Callgrind could tell.
  std::optional<std::size_t> simulated_touched_bytes;
  /// The variant's machine code.
  std::optional<std::size_t> code_bytes;
  /// The largest that the kernel's own figures ("depth", "nodes") became, and its options ("skin").
  std::map<std::string, double> statistics;

  /// The context says why a source is missing.
  std::vector<Counts> counters;

  /// The best entry that has this event: a trusted count before a doubted one, then hardware before a model.
  const Counts* counts_with(const std::string& event, const std::string& model = "host") const {
    const Counts* best = nullptr;
    const auto merit = [&](const Counts& counts) {
      return std::pair(!counts.doubts(event), counts.is_hardware());
    };
    for (const Counts& counts : counters) {
      if (counts.model != model || !counts.per_box_step.contains(event)) continue;
      if (best == nullptr || merit(counts) > merit(*best)) best = &counts;
    }
    return best;
  }

  /// Null unless this kernel was traced.
  const Counts* traced() const {
    return counters.empty() || counters.back().by_structure.empty() ? nullptr : &counters.back();
  }

  KernelName name() const { return {kernel, variant}; }
  /// "quadtree:noinline", or "quadtree#2" for a second copy.
  std::string label() const { return name().text() + (copy > 1 ? "#" + std::to_string(copy) : ""); }
};

/// Rivals that were interleaved on one workload, so that their repetitions pair up.
struct Run : Conditions {
  std::string id;
  std::string description;
  int dimension = 2;
  double pairs_per_box = 0.0;
  /// Pairs that began or ended, per box and step.
  double changes_per_box_step = 0.0;
  /// The time just to read a step's boxes, per box.
  std::optional<Timing> floor;
  /// How often a noisy round of its group was timed again.
  std::size_t repeated_rounds = 0;
  /// Set if only this many steps, the last ones, were timed.
  std::optional<std::size_t> timed_steps;
  std::vector<std::string> warnings;
};

/// A measurement that was asked for and not made.
struct Skip {
  std::string kernel;
  std::string variant = "inline";
  std::string workload;
  int threads = 1;
  std::string cache = "warm";
  /// "declined", "too slow", "not built", "wrong", or "failed" for a crash or a plug-in's own error.
  std::string kind;
  std::string reason;
  std::optional<PluginOrigin> plugin{};
  /// As in Conditions.
  std::vector<std::string> arguments{};

  KernelName name() const { return {kernel, variant}; }
  /// Whether the kernel is at fault, which makes the exit status 1.
  bool is_fault() const { return kind == "wrong" || kind == "failed"; }
};

}  // namespace drumbench
