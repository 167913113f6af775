#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string_view>

#include "harness/system/topology.hpp"

namespace drumbench {

// Each returns its entry for a result file's "experiments", which is {"unavailable": why} where its tool is
// missing or broken.
#define DRUMBENCH_EXPERIMENT(name, depends_on_cpu, title) nlohmann::json name##_experiment(CoreKind cores);
#include "harness/suite/experiments.def"
#undef DRUMBENCH_EXPERIMENT

struct Experiment {
  const char* name;
  /// Otherwise its figures hold for every machine, and a merge of shards gives them to all.
  bool depends_on_cpu;
  const char* title;
  nlohmann::json (*run)(CoreKind cores);
};

inline constexpr Experiment kExperiments[] = {
#define DRUMBENCH_EXPERIMENT(name, depends_on_cpu, title) {#name, depends_on_cpu, title, name##_experiment},
#include "harness/suite/experiments.def"
#undef DRUMBENCH_EXPERIMENT
};

/// Null for one that this build does not know.
inline const Experiment* find_experiment(std::string_view name) {
  return find_in(std::span(kExperiments), [&](const Experiment& each) { return name == each.name; });
}

}  // namespace drumbench
