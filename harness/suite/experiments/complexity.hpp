#pragma once

#include <optional>
#include <span>
#include <string>

#include "harness/results/experiments.hpp"
#include "harness/suite/experiments/source_parser.hpp"

namespace drumbench::complexity {

/// Such as "pmccabe 2.8"; unset if it is not installed.
std::optional<std::string> pmccabe_version();

/// Sets each function's complexity to pmccabe's traditional count. Throws InputError unless it counts them
/// all.
void count_complexity(std::span<Function> functions);

/// Sorts counted functions into phases by who calls them, as docs/claims.md describes. The kernel's own are
/// those in its folder. Throws InputError if a phase has no entry point, or if one of the kernel's own
/// functions is neither in a phase nor known to be outside a step.
KernelComplexity complexity_by_phase(const std::string& kernel, const Sources& sources);

}  // namespace drumbench::complexity
