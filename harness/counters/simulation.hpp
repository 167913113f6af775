#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "harness/counters/callgrind.hpp"
#include "harness/counters/pass.hpp"

namespace drumbench::counters {

struct Simulation {
  Job job;
  std::vector<Model> models;
  /// One per model, once it has run.
  std::vector<Counts> counts;
};

/// Runs them side by side on the cores that we may use. Models share the passes that they have in common.
void simulate(std::vector<Simulation>& simulations);

// How much memory a step touches, which is often far less than a kernel holds. Every step is simulated from
// an empty cache that is large enough for all of it, so each line that the step touches misses exactly once.

/// `most_bytes` is the most that a step can touch.
Simulation footprint_simulation(Job job, std::size_t most_bytes);

/// The mean over the window's steps, without the input boxes. Unset if the simulation failed.
std::optional<std::size_t> touched_bytes(const Simulation& finished);

}  // namespace drumbench::counters
