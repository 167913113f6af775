#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "harness/results/results.hpp"
#include "harness/suite/plan.hpp"

namespace drumbench {

/// Where a suite keeps its finished tasks, a result file each, so that it can resume. Every file in it is a
/// part, and appears whole by a rename, so it needs no locks, which network file systems may lack.
class TaskFolder {
 public:
  /// DIR/tasks, which is all that shards share. Throws InputError if it holds a part of another suite.
  static TaskFolder of_shards(const std::filesystem::path& out, Plan plan);
  /// DIR/parts/FINGERPRINT, for a suite on one machine. It says so if DIR/parts holds another suite's tasks.
  static TaskFolder of_machine(const std::filesystem::path& out, Plan plan, const std::string& fingerprint);

  /// Unset if the task is yet to do, or its file cannot be read.

  std::optional<Results> load(std::size_t task) const;
  void save(std::size_t task, const Results& part) const;
  /// Stands until the task is saved, so it also speaks for a shard that was killed.
  void note_unfinished(std::size_t task, const std::string& reason) const;
  /// Lets a merge check the workloads against their recordings, and list the tasks even if none ever starts.
  void save_outline(const Results& outline) const;
  /// The one that was saved, or else a new one.
  Results load_outline() const;

  /// For a finished suite, so that the next one measures afresh.
  void clear() const;

 private:
  TaskFolder(std::filesystem::path folder, Plan plan) : folder_(std::move(folder)), plan_(std::move(plan)) {}
  std::filesystem::path path_of(std::size_t task, const char* suffix) const;

  std::filesystem::path folder_;
  Plan plan_;
};

/// Empties DIR/tasks if no task is finished, so that a false start does not tie DIR to its options.
void forget_false_start(const std::filesystem::path& out);

/// The parts in `path`, which is a DIR or its DIR/tasks.
std::vector<std::string> task_files_in(const std::filesystem::path& path);

}  // namespace drumbench
