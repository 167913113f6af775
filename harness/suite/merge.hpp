// Joins shards' results, one file per CPU model.

#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "harness/results/results.hpp"

namespace drumbench {

/// A part of a suite, and where it came from.
struct PartFile {
  std::string path;
  Results results;
};

/// The CPU's name and its caches' sizes, since virtual machines give one name to several generations.
std::string cpu_model_of(const Context& context);

/// Throws InputError, naming the files, unless all are of one suite, agree on each task's frames, and hold no
/// task twice for one CPU model.
void require_compatible(std::span<const PartFile> parts);

/// One result per CPU model, the one with the most tasks first. Each lists the tasks that it lacks. If no
/// task is done, one result says so. Throws InputError unless there are parts and they belong together.
std::vector<Results> merge_parts(std::vector<PartFile> parts);

/// Writes the first to `file`, and the others beside it under their CPUs' names. Returns the files. An
/// earlier file that holds something which these do not is kept under another name.
std::vector<std::filesystem::path> save_merged(std::span<const Results> merged,
                                               const std::filesystem::path& file,
                                               std::span<const std::string> inputs);

}  // namespace drumbench
