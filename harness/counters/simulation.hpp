#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "harness/counters/callgrind.hpp"
#include "harness/counters/pass.hpp"

namespace drumbench::counters {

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
