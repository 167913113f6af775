#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "harness/measure/run_spec.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// What a suite finishes, and keeps, in one go. Rivals that are compared are always in one task.
struct Task {
  enum class Kind { replay, film, experiment };

  Kind kind = Kind::replay;
  /// A film's workload, or an experiment's name.
  std::string workload{};
  std::size_t frames = kDefaultFrames;
  /// For a replay. They are timed in the same rounds.
  std::vector<RunSpec> runs{};
  Effort effort{};
  /// Callgrind, which takes several times as long, is left out where misses can be traced.
  bool traces_suffice = false;

  /// Those of its runs, each once.
  std::vector<std::string> workloads() const;

  std::string title() const;
};

struct Plan {
  /// "smoke", "default" or "full".
  std::string name;
  std::vector<Task> tasks;
  /// The workload whose ranking ends the suite.
  std::string headline;
  /// The suite_id() of this plan with the program and the options that carry it out.
  std::string id{};
};

Plan smoke_plan();
Plan default_plan();
Plan full_plan();

/// A line per task and run.
std::string format_plan(const Plan& plan);

}  // namespace drumbench
