#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "harness/counters/callgrind.hpp"
#include "harness/counters/pass.hpp"
#include "harness/counters/self_test.hpp"

namespace drumbench::counters {

/// What trying a source on this machine showed.
struct SourceStatus {
  std::string name;
  /// Why it counts nothing here, with the remedy. Empty if it is usable.
  std::string problem;
  /// The events that it counted in its self-test.
  std::set<Event> events;
  Reasons unavailable;
  SelfTest self_test;

  /// For hardware sources.
  Plan plan;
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

/// The caches of the core that measurements run on.
std::vector<Cache> host_caches(CoreKind cores);

/// The usable sources with their events and self-tests, and why the others are not: for a result's context
/// and for `doctor`.
nlohmann::json describe_sources(const std::vector<const SourceStatus*>& sources);

/// An element of a measurement's "counters". A trace is a simulation too.
nlohmann::json hardware_entry(const SourceStatus& source, const Counts& counts);
nlohmann::json simulated_entry(const SourceStatus& source, const Counts& counts, const Model& model);

}  // namespace drumbench::counters
