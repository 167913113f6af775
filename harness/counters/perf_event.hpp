#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/counters/hardware.hpp"
#include "harness/system/topology.hpp"

namespace drumbench::counters {

std::unique_ptr<Source> make_papi_source();
std::unique_ptr<Source> make_perf_event_source(int cpu);

/// Recipes in the names of the `perf` tool. Linux's generic cache events differ in meaning between vendors.
std::vector<Recipe> perf_event_recipes(const Topology& cpu);

/// The cause and the remedy of a refusal, which depend on kernel.perf_event_paranoid.
std::string explain_refusal();
std::optional<long> paranoid_level();

/// Adds the remedy to what the kernel did with a counter that it had no room for.
std::string explain_unscheduled(std::string_view what);

}  // namespace drumbench::counters
