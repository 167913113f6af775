#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "harness/results/results.hpp"

namespace drumbench {

/// The rows of the paper's Table 3.
struct PhaseComplexity {
  int initialisation = 0;
  int update = 0;
  int contacts = 0;

  int total() const { return initialisation + update + contacts; }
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

struct ComplexityFigures {
  /// Why there are no kernels.
  std::string unavailable;
  std::string tool;
  /// "sweep", "quadtree", and in later files "paper-sweep" and "paper-quadtree".
  std::vector<KernelComplexity> kernels;
};

/// One point of the paper's Figure 12. Times are in nanoseconds per box and step.
struct CompiledRace {
  std::string workload;
  std::string workload_hash;
  std::size_t boxes = 0;
  std::size_t steps = 0;
  Timing interpreted;
  Timing compiled;
  /// interpreted / compiled, from paired repetitions.
  Estimate speed_up;
};

struct CompiledFigures {
  /// Why there are no races.
  std::string unavailable;
  /// Such as "GNU Octave, version 7.3.0".
  std::string interpreter;
  /// Only verified ones, smallest first.
  std::vector<CompiledRace> races;
};

/// Throw InputError if the entry is damaged. `file` is only for that message.
ComplexityFigures read_complexity(const Results& results, const std::string& file);
CompiledFigures read_compiled(const Results& results, const std::string& file);

nlohmann::json experiment_entry(const ComplexityFigures& figures);
nlohmann::json experiment_entry(const CompiledFigures& figures);

}  // namespace drumbench
