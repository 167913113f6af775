#pragma once

#include <string>

#include "harness/cli/arguments.hpp"
#include "harness/measure/runner.hpp"
#include "harness/replay/plugins.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// WORKLOAD, and any files that follow it.
void add_workload_argument(Arguments& arguments, std::string& workload, WorkloadOptions& options);

/// How to read a file: --radius, --columns, its boundaries and the limits.
void add_file_options(Arguments& arguments, WorkloadOptions& options);

/// --frames, --seed and the file options, and a footer that lists the generators before `examples`.
void add_replay_options(Arguments& arguments, WorkloadOptions& options, const std::string& examples);

/// The flags, with their values, that would give these options.
std::vector<std::string> words_of(const WorkloadOptions& options);

void print_warnings(std::span<const std::string> warnings);

/// --threads, and a flag for each option that a kernel declares.
void add_kernel_options(Arguments& arguments, KernelSettings& settings, bool tunes);

void add_spheres_option(Arguments& arguments, bool& spheres);

/// --plugin FILE, which may be repeated, and --plugin-timeout.
class PluginArguments {
 public:
  void declare(Arguments& arguments);
  /// Adds the files' kernels to the catalog. Throws InputError for a file that is no plug-in of our version,
  /// or whose kernel's name will not do.
  void load() const;
  /// As the user gave them, with their parameters.
  const std::vector<std::string>& words() const { return words_; }
  std::vector<std::string> files() const;

 private:
  std::vector<std::string> words_;
  double timeout_ = kDefaultPluginTimeout;
};

/// The options that `run` and `suite` share.
class RunnerArguments {
 public:
  void declare(Arguments& arguments);
  RunnerOptions options() const;

 private:
  std::string counters_ = "auto";
  std::string cores_ = "performance";
  bool sudo_ = false;
  bool identify_ = false;
  std::string instruction_set_;
};

}  // namespace drumbench
