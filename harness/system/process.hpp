// Running other programs, and this one's own build and files.

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace drumbench {

namespace fs = std::filesystem;

struct ProcessOptions {
  /// The file to give as standard input.
  std::string input = "/dev/null";
  /// NAME=value, in place of ours of that name.
  std::vector<std::string> environment;
  /// Its standard error is ours, and stays out of the result.
  bool shows_errors = false;
};

struct ProcessResult {
  /// The exit status, or 128 plus the signal that ended it.
  int status = 0;
  std::string output;
  std::string errors;
  /// The signal that ended it, or 0.
  int signal = 0;
};

/// For a process that ended too soon: "crashed (Segmentation fault)" or "exited with status 3".
std::string describe_end(const ProcessResult& result);

/// Runs a program from the PATH, without a shell, and waits for it. Threads may call this at once.
/// Throws std::system_error if it cannot start.
ProcessResult run_process(const std::vector<std::string>& command, const ProcessOptions& options = {});

struct Build {
  std::string compiler;
  /// Without those that hold a path, which may name the user.
  std::string flags;
  /// With "-dirty" after uncommitted edits; "unknown" outside a git checkout.
  std::string commit;
  bool is_optimised = false;
};
Build this_build();

/// The file that this program runs from.
fs::path own_executable();

/// A path that reads or starts this very program, on Linux even after a rebuild has replaced its file.
fs::path running_program();

// An installed program finds its files relative to itself, so an installation can be moved.

/// Holds plots/, kernels/ and octave/: an installation's share/drumbench, or else the checkout.
fs::path data_folder();

/// Holds drumbench_search.mex, if that was built.
fs::path mex_folder();

/// A `--conda` build has its own Python and Valgrind. This puts them first on the PATH, unless that
/// environment is active already. Call it before any thread starts.
void prefer_conda_tools();

/// The first line that an optional tool prints when given the flag. Unset if it is not installed.
std::optional<std::string> tool_version(const std::string& program, const std::string& flag);

}  // namespace drumbench
