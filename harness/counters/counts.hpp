#pragma once

#include <array>
#include <cstddef>
#include <ctime>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace drumbench {
class KernelAdapter;
}

namespace drumbench::counters {

/// docs/counters.md defines each, and says where a source departs from the definition.
enum class Event {
  instructions,
  cycles,
  l1d_misses,
  l1i_misses,
  l2_misses,
  l3_misses,
  tlb_misses,
  branch_misses
};

inline constexpr std::array kEvents = {Event::instructions, Event::cycles,       Event::l1d_misses,
                                       Event::l1i_misses,   Event::l2_misses,    Event::l3_misses,
                                       Event::tlb_misses,   Event::branch_misses};

constexpr const char* name_of(Event event) {
  constexpr std::array kNames = {"instructions", "cycles",    "l1d_misses", "l1i_misses",
                                 "l2_misses",    "l3_misses", "tlb_misses", "branch_misses"};
  return kNames[static_cast<std::size_t>(event)];
}

/// An event that was not measured has no element.
using EventCounts = std::map<Event, double>;

/// Why events were not measured.
using Reasons = std::map<Event, std::string>;

/// Something could not be counted. The message is published as the reason, so it names no file or user.
struct CounterError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The steps that a pass counts. Step 0, the first build, is never among them.
struct Window {
  /// A simulation's caches see the steps from here on.
  std::size_t warm_up_from = 0;
  std::size_t first_step = 0;
  std::size_t steps = 0;
  /// The boxes of the counted steps, summed.
  double box_steps = 0;
  /// The kernel was too slow for the window that was planned.
  bool shortened = false;
  /// The vector code that ran in them. Valgrind hides AVX-512, so it may not be the one that was timed.
  std::string instruction_set{};
};

/// The miss curve's caches double from 4 KiB to 512 MiB.
inline constexpr std::size_t kCurveSizes = 18;

constexpr std::size_t curve_bytes(std::size_t size) {
  return std::size_t{4096} << size;
}

/// One named data structure's part of a trace, summed over the window.
struct StructureCounts {
  double touched_bytes = 0;
  EventCounts misses;
};

/// What one pass or several measured.
struct Counts {
  /// Sums over the window, less the cost of reading.
  std::vector<EventCounts> phases;
  /// What was subtracted for each reading of a phase.
  EventCounts reading_cost;
  Reasons unavailable;
  std::optional<Window> window;
  /// Only a trace has these. The curve has the misses at each size, summed over the window.
  std::map<std::string, StructureCounts> structures;
  std::vector<double> curve;

  bool has(Event event) const { return !phases.empty() && phases.front().contains(event); }

  /// Takes `from` of another pass as our `to`, or else its reason for lacking it.
  void take(const Counts& pass, Event from, Event to) {
    if (!pass.has(from)) {
      const auto reason = pass.unavailable.find(from);
      unavailable[to] = reason == pass.unavailable.end() ? "its pass gave no count" : reason->second;
      return;
    }
    phases.resize(pass.phases.size());
    for (std::size_t phase = 0; phase < phases.size(); ++phase)
      phases[phase][to] = pass.phases[phase].at(from);
    if (pass.reading_cost.contains(from)) reading_cost[to] = pass.reading_cost.at(from);
    if (!window) window = pass.window;
  }
};

/// A pass that measured nothing.
inline Counts failed_pass(const std::string& reason) {
  Counts counts;
  for (const Event event : kEvents) counts.unavailable[event] = reason;
  return counts;
}

/// Attributes events to the phases of whatever is counted.
class Meter {
 public:
  virtual ~Meter() = default;

  /// What runs from here on warms the caches that are being studied.
  virtual void warm_up() {}

  /// A system call has just filled this buffer, for the kernel's next step.
  virtual void loaded(std::span<const std::byte> /*buffer*/, const KernelAdapter& /*kernel*/) {}

  /// The work done so far. Fast-forwarding, warming up and counting may each take 1, which only very slow
  /// kernels reach.
  virtual double effort(std::size_t /*boxes*/) const { return std::clock() / (20.0 * CLOCKS_PER_SEC); }

  virtual void begin() = 0;

  /// Adds what happened since begin() to a phase.
  virtual void end(std::size_t phase) = 0;
};

}  // namespace drumbench::counters
