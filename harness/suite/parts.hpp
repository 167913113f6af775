// A part is a result that lists all the tasks of its suite and holds some of them. A suite on one machine and
// `drumbench merge` join parts in the same way.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "harness/measure/runner.hpp"
#include "harness/results/results.hpp"
#include "harness/suite/plan.hpp"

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
void keep_earlier_result(const std::filesystem::path& file);
std::filesystem::path earlier_name_of(std::filesystem::path file);

}  // namespace drumbench
