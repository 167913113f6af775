#pragma once

#include <filesystem>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/system/pinning.hpp"

namespace drumbench {

enum class CounterMode { automatic, hardware, simulated, traced, none };

struct CounterOptions {
  CounterMode mode = CounterMode::automatic;
  /// Runs the hardware passes, and nothing else, through sudo.
  bool sudo = false;
  CoreKind cores = CoreKind::performance;
};

struct CountRequest {
  /// The file of a frame store that lives until count() returns. Passes run in child processes, which open
  /// it.
  std::filesystem::path store;
  std::string kernel;
  KernelSettings settings;
  bool cold = false;
  /// Also simulates the caches of the paper's four machines.
  bool paper_machines = false;
  /// The most memory that a step can touch.
  std::size_t most_bytes = 0;
};

namespace counters {

/// Counts events with the best source that the options allow.
class Counters {
 public:
  /// Chooses the source and tests it. Throws InputError, with the cause and the remedy, if the mode is
  /// `hardware`, `simulated` or `traced` and there is no such source.
  explicit Counters(const CounterOptions& options);
  ~Counters();

  /// For a result's context: the sources in use, their self-tests, and why the others are not used.
  nlohmann::json describe() const;

  /// What the user should know about the counts, such as that they are simulated.
  std::vector<std::string> warnings() const;

  /// For each request, its measurement's "counters" array. Simulations run on all cores at once, so give
  /// many requests together, while nothing is timed or pinned. A pass that fails leaves a reason.
  std::vector<nlohmann::json> count(std::span<const CountRequest> requests) const;

  /// For each request, the memory that a step touches besides its boxes, by simulation. Unset if the mode or
  /// the machine allows none.
  std::vector<std::optional<std::size_t>> touched_bytes(std::span<const CountRequest> requests) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace counters

using counters::Counters;

}  // namespace drumbench
