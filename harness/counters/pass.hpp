#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "harness/counters/counts.hpp"
#include "harness/counters/self_test.hpp"
#include "harness/replay/child_process.hpp"
#include "harness/replay/frame_store.hpp"
#include "harness/system/topology.hpp"

namespace drumbench::counters {

inline constexpr std::string_view kSimulated = "simulated";
inline constexpr std::string_view kTraced = "traced";

enum class Task { plan, chase, replay };

/// One pass. It has a process of its own, which can run under Callgrind or sudo, starts its worker threads
/// after its counters, and cannot take a run down with it.
struct Job {
  Task task = Task::plan;
  std::string source{};
  CoreKind cores = CoreKind::performance;
  /// For a hardware source: what to count.
  Pass pass{};

  ChaseSizes chases{};

  /// The path of a FrameStore.
  std::string store{};
  std::string kernel{};
  KernelSettings settings{};
  /// For a cold cache: how much other data to read before a step.
  std::size_t evict_bytes = 0;
  /// The most memory that a step can touch.
  std::size_t most_bytes = 0;
  /// The first pass chooses the window, and the others are given it.
  std::optional<Window> window{};
};

struct PassResult {
  Plan plan;
  Counts counts;
};

/// A job as it travels to the child, and as it arrives. The frames go separately.
Request request_for(const Job& job);
Job job_of(const Request& request);

/// Runs a job in a child, which `how` may put behind a wrapper such as sudo. Throws CounterError.
/// A failing child's own messages go to standard error alone, since they may name the user.
PassResult launch(const Job& job, Launch how);

/// Runs a job on the hardware, or under Callgrind.
PassResult count_in_child(const Job& job, ChildKernel& kernel);
/// The child's side of launch(): see serve_parent(). The traced program runs the job in its own way.
void serve_pass(const std::string& message, const std::string& plugin,
                PassResult (*run)(const Job&, ChildKernel&) = count_in_child);

/// Runs the job's replay, and gives its window, or else its chases.
std::optional<Window> drive(const Job& job, ChildKernel& kernel, Meter& meter,
                            const ChaseLoops& loops = plain_loops());

/// Every step after the first build, as in the timings, unless evicting `evict_bytes` before each would take
/// too long. Throws CounterError if there is no such step.
Window hardware_window(std::size_t frames, bool amortised, std::size_t evict_bytes);

/// A part that is affordable under Callgrind or a trace. Variants of one kernel get the same steps.
Window simulated_window(std::size_t frames, std::size_t boxes, bool amortised, bool cold);

/// The window that a slow kernel must make do with, once the stage that `frame` is in has run out of time.
Window cut_after(Window window, std::size_t frame);

inline constexpr std::array<std::string_view, 2> kPhaseNames = {"update", "contacts"};

/// Replays the frame store into the job's kernel, and returns the window that the meter saw.
Window count_replay(const Job& job, ChildKernel& kernel, const FrameStore& store, Meter& meter);

}  // namespace drumbench::counters
