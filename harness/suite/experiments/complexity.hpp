#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/suite/experiments/source_parser.hpp"

namespace drumbench::complexity {

/// The rows of the paper's Table 3.
struct PhaseComplexity {
  int initialisation = 0;
  int update = 0;
  int contacts = 0;
};

struct FunctionComplexity {
  std::string name;
  /// Relative to the project's root.
  std::string file;
  int line = 0;
  /// "initialisation", "update" or "contacts".
  std::string phase;
  int complexity = 0;
  /// It lies outside the kernel's own folder.
  bool shared = false;
};

struct KernelComplexity {
  std::string kernel;
  /// The sum over each phase's functions.
  PhaseComplexity as_written;
  /// Each phase as one function, with every call replaced by its callee's body.
  PhaseComplexity inlined;
  std::vector<FunctionComplexity> functions;
};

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
