// A part is a result that lists all the tasks of its suite and holds some of them. A suite on one machine and
// `drumbench merge` join parts in the same way.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/measure/runner.hpp"
#include "harness/results/results.hpp"
#include "harness/suite/plan.hpp"
#include "harness/system/process.hpp"

namespace drumbench {

/// Changes with the bytes of the program and its plug-ins, the plan and the options: all that shards must
/// share.
std::string suite_id(const Plan& plan, const RunnerOptions& options);

/// Changes with the machine too. It is a hash, so it names no host.
std::string suite_fingerprint(const Plan& plan, const RunnerOptions& options);

/// What sets the first suite apart from the second, in words. Empty if they are the same.
std::string suite_difference(const Context& one, const Context& other);

/// Adds to a TaskStatus::workload_hash.
void add_hash(std::string& hashes, const std::string& hash);

/// The part that holds no task.
Results outline_of(const Plan& plan);

/// What performing one task gave, marked as that task of the plan.
Results as_part(Results performed, const Plan& plan, std::size_t task);

/// Both are of one suite and one CPU model.
void add_part(Results& whole, const Results& part);

/// Keeps the most that either list knows of each task.
void combine_tasks(std::vector<TaskStatus>& tasks, const std::vector<TaskStatus>& news);

/// Renames NAME.json to NAME.previous.json, and says so.
void keep_earlier_result(const fs::path& file);
fs::path earlier_name_of(fs::path file);

/// Where a suite keeps its finished tasks, a result file each, so that it can resume. Every file in it is a
/// part, and appears whole by a rename, so it needs no locks, which network file systems may lack.
class TaskFolder {
 public:
  /// DIR/tasks, which is all that shards share. Throws InputError if it holds a part of another suite.
  static TaskFolder of_shards(const fs::path& out, Plan plan);
  /// DIR/parts/FINGERPRINT, for a suite on one machine. It says so if DIR/parts holds another suite's tasks.
  static TaskFolder of_machine(const fs::path& out, Plan plan, const std::string& fingerprint);

  /// Unset if the task is yet to do, or its file cannot be read.

  std::optional<Results> load(std::size_t task) const;
  void save(std::size_t task, const Results& part) const;
  /// Stands until the task is saved, so it also speaks for a shard that was killed.
  void note_unfinished(std::size_t task, const std::string& reason) const;
  /// Lets a merge check the workloads against their recordings, and list the tasks even if none ever starts.
  void save_outline(const Results& outline) const { save_results(outline, (folder_ / kOutline).string()); }
  /// The one that was saved, or else a new one.
  Results load_outline() const;

  /// For a finished suite, so that the next one measures afresh.
  void clear() const;

 private:
  static constexpr const char* kOutline = "plan.json";

  TaskFolder(fs::path folder, Plan plan) : folder_(std::move(folder)), plan_(std::move(plan)) {}
  fs::path path_of(std::size_t task, const char* suffix) const;

  fs::path folder_;
  Plan plan_;
};

/// Empties DIR/tasks if no task is finished, so that a false start does not tie DIR to its options.
void forget_false_start(const fs::path& out);

/// The parts in `path`, which is a DIR or its DIR/tasks.
std::vector<std::string> task_files_in(const fs::path& path);

/// A part of a suite, and where it came from.
struct PartFile {
  std::string path;
  Results results;
};

/// One result per CPU model, the one with the most tasks first. Each lists the tasks that it lacks. If no
/// task is done, one result says so. Throws InputError, naming the files, unless all are of one suite, agree
/// on each task's frames, and hold no task twice for one CPU model.
std::vector<Results> merge_parts(std::vector<PartFile> parts);

/// Writes the first to `file`, and the others beside it under their CPUs' names. Returns the files. An
/// earlier file that holds something which these do not is kept under another name.
std::vector<fs::path> save_merged(std::span<const Results> merged, const fs::path& file,
                                  std::span<const std::string> inputs);

}  // namespace drumbench
