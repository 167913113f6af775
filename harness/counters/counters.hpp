// Which sources this machine has, and counting with the best of them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/counters/callgrind.hpp"
#include "harness/system/json.hpp"

namespace drumbench {

enum class CounterMode { automatic, hardware, simulated, traced, none };
inline const std::vector<std::string> kCounterModeNames = {"auto", "hardware", "simulated", "traced", "none"};

struct CounterOptions {
  CounterMode mode = CounterMode::automatic;
  /// Runs the hardware passes, and nothing else, through sudo.
  bool sudo = false;
  CoreKind cores = CoreKind::performance;
};

namespace counters {

/// What trying a source on this machine showed.
struct SourceStatus {
  std::string name;
  /// Why it counts nothing here, with the remedy. Empty if it is usable.
  std::string problem{};
  /// The events that it counted in its self-test.
  std::set<Event> events{};
  Reasons unavailable{};
  SelfTest self_test{};

  /// For hardware sources.
  Plan plan{};
  bool counts_workers = false;
  bool through_sudo = false;

  bool usable() const { return problem.empty(); }
  bool counts(Event event) const { return events.contains(event); }
  /// What a count of this event is on this machine, in plain words.
  std::string meaning_of(Event event) const;
};

/// Every hardware source, the best first. Those that sudo cannot start are tried without it.
std::vector<SourceStatus> survey_hardware(CoreKind cores, bool sudo);

SourceStatus survey_simulator(CoreKind cores);
SourceStatus survey_tracer(CoreKind cores);

/// Runs a job in the traced program. A failure, or a kernel that has no traced copy, gives reasons.
Counts count_traced(Job job);

/// Runs a job once for each of the source's passes.
Counts count_on_hardware(const SourceStatus& source, Job job);

/// The usable sources with their events and self-tests, and why the others are not: for a result's context
/// and for `doctor`.
nlohmann::json describe_sources(const std::vector<const SourceStatus*>& sources);

/// An element of a measurement's "counters". A trace is a simulation too.
nlohmann::json hardware_entry(const SourceStatus& source, const Counts& counts);
nlohmann::json simulated_entry(const SourceStatus& source, const Counts& counts, const Model& model);

struct CountRequest {
  /// Its frame store must live until the counting is done.
  Job job;
  /// Also simulates the caches of the paper's four machines.
  bool paper_machines = false;
};

/// Counts events with the best source that the options allow.
class Counters {
 public:
  /// Chooses the source and tests it. Throws InputError, with the cause and the remedy, if the mode is
  /// `hardware`, `simulated` or `traced` and there is no such source.
  explicit Counters(const CounterOptions& options);

  /// For a result's context: the sources in use, their self-tests, and why the others are not used.
  json describe() const;
  /// What the user should know about the counts, such as that they are simulated.
  std::vector<std::string> warnings() const;

  /// For each request, its measurement's "counters" array. Simulations run on all cores at once, so give
  /// many requests together, while nothing is timed or pinned. A pass that fails leaves a reason.
  std::vector<json> count(std::span<const CountRequest> requests);
  /// For each request, the memory that a step touches besides its boxes, by simulation. Unset if the mode or
  /// the machine allows none.
  std::vector<std::optional<std::size_t>> touched_bytes(std::span<const CountRequest> requests);

 private:
  bool allows(CounterMode mode) const {
    return options_.mode == CounterMode::automatic || options_.mode == mode;
  }
  bool traces() const { return tracer_ && tracer_->usable(); }
  const SourceStatus* hardware_for(int threads) const;
  bool simulates_host() const;
  bool can_simulate();
  std::vector<const SourceStatus*> in_use() const;
  json entries(const Simulation& simulation, const Counts& traced) const;

  CounterOptions options_;
  std::vector<SourceStatus> hardware_;
  /// Tried only when it is needed.
  std::optional<SourceStatus> simulator_;
  std::optional<SourceStatus> tracer_;
};

}  // namespace counters
}  // namespace drumbench
