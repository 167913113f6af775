// What the commands share: options, and what they print.
#pragma once

#include <fmt/format.h>

#include <string>

#include "harness/cli/command_line.hpp"
#include "harness/measure/runner.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/plugins.hpp"
#include "harness/results/format.hpp"
#include "harness/results/results.hpp"
#include "workloads/input_error.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// WORKLOAD, and any files that follow it.
void add_workload_argument(Arguments& arguments, std::string& workload, WorkloadOptions& options);

/// How to read a file: --radius, --columns, its boundaries and the limits.
void add_file_options(Arguments& arguments, WorkloadOptions& options);

/// Adds --frames, --seed and the file options, and parses. The help lists the generators before `examples`.
void parse_with_workload_options(Arguments& arguments, WorkloadOptions& options, const std::string& examples);

/// The flags, with their values, that would give these options.
std::vector<std::string> words_of(const WorkloadOptions& options);

void print_warnings(std::span<const std::string> warnings);

/// --threads, a flag for each option that a kernel declares, and --spheres.
void add_kernel_options(Arguments& arguments, KernelSettings& settings, bool& spheres, bool tunes);

/// --plugin FILE, which may be repeated, and --plugin-timeout.
class PluginArguments {
 public:
  void declare(Arguments& arguments);
  /// Adds the files' kernels to the catalog. Throws InputError for a file that is no plug-in of our version,
  /// or whose kernel's name will not do.
  void load() const;
  /// As the user gave them, with their parameters.
  const std::vector<std::string>& words() const { return words_; }
  std::vector<std::string> files() const { return transformed(words_, plugin_file_in); }

 private:
  std::vector<std::string> words_;
  double timeout_ = kDefaultPluginTimeout;
};

/// The options that `run` and `suite` share.
void add_runner_options(Arguments& arguments, RunnerOptions& options);

/// A table for the terminal of one run's kernels, fastest first, with what was skipped.
std::string format_ranking(const Results& results, const Run& run);

/// A sentence on the placement floor, or nothing if it was not measured.
std::string format_placement_floor(const Results& results);

}  // namespace drumbench
