// Performs a plan: whole on one machine, or in shards.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "harness/measure/runner.hpp"
#include "harness/suite/parts.hpp"
#include "harness/suite/plan.hpp"

namespace drumbench {

Results perform_task(const Task& task, Runner& runner);

/// Generates a replay's frames, which leaves them in the recording cache, and returns their hash.
std::string record_task(const Task& task);

using Performer = std::function<Results(const Task&)>;

/// Performs the tasks that `parts` lacks. After each, out/results.json holds all that is finished. A
/// results.json from an earlier, finished suite becomes results.previous.json.
Results run_suite(const Plan& plan, const TaskFolder& parts, const fs::path& out, const Performer& perform);

/// Every `count`th task, from the `number`th on. Tasks are dealt out in turn because a plan's neighbours cost
/// about the same.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  /// Their indices in the plan.
  std::vector<std::size_t> tasks_of(const Plan& plan) const;
};

/// From "2/5". Throws InputError.
Shard parse_shard(const std::string& text);

/// Has `record` make the frames of each replay that out/tasks lacks, and notes the hashes that it returns
/// there. Returns the indices of all tasks that are yet to do.
std::vector<std::size_t> prepare_shards(const Plan& plan, const fs::path& out,
                                        const std::function<std::string(const Task&)>& record);

/// Performs those of the shard's tasks that out/tasks lacks, and returns all of them. If one fails, it still
/// does the others, and then throws InputError.
Results run_shard(const Plan& plan, const Shard& shard, const fs::path& out, const Performer& perform);

}  // namespace drumbench
