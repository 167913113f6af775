// Caches that Callgrind simulates.
#pragma once

#include <cstddef>
#include <functional>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/counters/counts.hpp"
#include "harness/counters/pass.hpp"
#include "harness/system/topology.hpp"

namespace drumbench::counters {

/// One core's l1i, l1d, l2 and perhaps l3, in shapes that Callgrind accepts.
struct Model {
  std::string name;
  std::vector<Cache> caches;
};

/// Callgrind needs a power of two of sets. This keeps the size and adds ways until it has that.
Cache fit_for_callgrind(Cache cache);

/// Throws CounterError if the system does not tell the caches' sizes.
Model host_model(const std::vector<Cache>& caches);

/// The two Xeons and the performance cores of the two Apple chips.
std::vector<Model> paper_models();

/// Sums the dumps in a Callgrind profile by their labels, which are phase numbers. The last level's misses
/// are given as l2_misses. Throws CounterError unless each phase has exactly `dumps_per_phase`.
std::vector<EventCounts> read_profile(std::istream& profile, std::size_t phases, std::size_t dumps_per_phase);

/// Callgrind simulates two levels, so a pass puts a model's L2 or its L3 behind the first.
struct TwoLevels {
  Cache l1i;
  Cache l1d;
  Cache last;

  /// Callgrind's options for them. Passes with equal options give equal counts.
  std::vector<std::string> options() const;
};

/// One for L2, then one for L3 if the model has it.
std::vector<TwoLevels> passes_of(const Model& model);

/// For a cold step: the same cache with as few sets as still hold `most_bytes` four times over. It gives the
/// same misses, and costs less to evict.
Cache shrunk_to_hold(Cache cache, std::size_t most_bytes);

/// Runs a job under Callgrind. The last level's misses are given as l2_misses. A failure gives reasons.
Counts run_under_callgrind(Job job, TwoLevels caches);

/// Whether Valgrind's headers were there when this was built.
extern const bool kBuiltWithCallgrind;

/// For a process under Callgrind. Each end() dumps the counts under its phase's number.
std::unique_ptr<Meter> make_callgrind_meter();

/// Runs tasks on all the cores that we may use.
void side_by_side(const std::string& title, const std::vector<std::function<void()>>& tasks);

struct Simulation {
  Job job;
  std::vector<Model> models;
  /// One per model, once it has run.
  std::vector<Counts> counts;
};

/// Runs them side by side. Models share the passes that they have in common.
void simulate(std::vector<Simulation>& simulations);

// How much memory a step touches, which is often far less than a kernel holds. Every step is simulated from
// an empty cache that is large enough for all of it, so each line that the step touches misses exactly once.

Simulation footprint_simulation(Job job);

/// The mean over the window's steps, without the input boxes. Unset if the simulation failed.
std::optional<std::size_t> touched_bytes(const Simulation& finished);

}  // namespace drumbench::counters
