// Joins shards' results, one file per CPU model.
#include <fmt/format.h>

#include <sstream>

#include "harness/results/format.hpp"
#include "harness/suite/experiments.hpp"
#include "harness/suite/parts.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench {
namespace {

/// The CPU's name and its caches' sizes, since virtual machines give one name to several generations.
std::string cpu_model_of(const Context& context) {
  std::string model = context.cpu;
  for (const Context::Cache& cache : context.caches) model += fmt::format("|{}", cache.size);
  return model;
}

void require_suite(const PartFile& part, const PartFile& first) {
  const Context& context = part.results.context;
  if (context.suite_id.empty() || context.tasks.empty()) {
    throw InputError(part.path,
                     "is no part of a suite: it lists no tasks. 'drumbench report' and 'drumbench "
                     "compare' take any result files");
  }
  const std::string difference = suite_difference(context, first.results.context);
  if (difference.empty()) return;
  throw InputError(part.path,
                   fmt::format("is of another suite than {}: {}. 'drumbench report' shows different "
                               "suites side by side",
                               first.path, difference));
}

void require_rows_of_own_tasks(const PartFile& part) {
  std::set<std::string> hashes;
  for (const TaskStatus& task : part.results.context.tasks) {
    if (task.state != TaskState::done) continue;
    std::istringstream words(task.workload_hash);
    for (std::string hash; words >> hash;) hashes.insert(hash);
  }
  const auto check = [&](const Conditions& row) {
    if (hashes.contains(row.workload_hash)) return;
    throw InputError(part.path,
                     fmt::format("has rows of {} with the workload hash {}, which none of its tasks has. "
                                 "Delete it, and run its shard again",
                                 row.workload, row.workload_hash));
  };
  std::for_each(part.results.runs.begin(), part.results.runs.end(), check);
  std::for_each(part.results.measurements.begin(), part.results.measurements.end(), check);
}

void require_same_frames(std::span<const PartFile> parts, std::size_t task) {
  const auto hash_in = [task](const PartFile& part) {
    return part.results.context.tasks[task].workload_hash;
  };
  const PartFile* first = nullptr;
  for (const PartFile& part : parts) {
    if (hash_in(part).empty()) continue;
    if (first == nullptr) first = &part;
    if (hash_in(part) == hash_in(*first)) continue;
    throw InputError(
        part.path,
        fmt::format("has the workload hash {} for '{}', where {} has {}, so their frames differ. Delete "
                    "the one that is wrong, and run its shard again",
                    hash_in(part), part.results.context.tasks[task].title, first->path, hash_in(*first)));
  }
}

void require_done_once(std::span<const PartFile> parts, std::size_t task) {
  std::map<std::string, const PartFile*> by_model;
  for (const PartFile& part : parts) {
    const Context& context = part.results.context;
    if (context.tasks[task].state != TaskState::done) continue;
    const auto [first, is_new] = by_model.emplace(cpu_model_of(context), &part);
    if (is_new) continue;
    throw InputError(part.path, fmt::format("is a duplicate: {} also holds '{}' on {}. Leave one of them out",
                                            first->second->path, context.tasks[task].title, context.cpu));
  }
}

using Parts = std::vector<const Results*>;

/// The number of tasks, if none is done.
std::size_t first_task_of(const Results& part) {
  const std::vector<TaskStatus>& tasks = part.context.tasks;
  const auto is_done = [](const TaskStatus& task) { return task.state == TaskState::done; };
  return std::find_if(tasks.begin(), tasks.end(), is_done) - tasks.begin();
}

bool holds_a_task(const Results& part) {
  return first_task_of(part) < part.context.tasks.size();
}

/// The animation and some experiments are the same wherever they are made.
bool depends_on_cpu(const Results& part) {
  return !part.runs.empty() || !part.skips.empty() || any_of(part.experiments, [](const auto& entry) {
    const Experiment* experiment = find_experiment(entry.first);
    return experiment == nullptr || experiment->depends_on_cpu;
  });
}

void warn_of_unlike_nodes(Context& whole, const Parts& parts) {
  if (parts.size() < 2) return;
  whole.warn(
      "merged from shards, which may have run on different nodes: rivals on one workload shared a node, "
      "but a curve across workloads also shows what differs between nodes");
  for (const char* setting : {"os", "cores", "smt", "governor", "turbo", "virtualisation"}) {
    const json::json_pointer place(std::string("/machine/") + setting);
    const auto value_in = [&](const Results* part) {
      const SharedJson& all = part->context.all;
      return all && all->contains(place) ? all->at(place).dump() : "unknown";
    };
    const auto* unlike = find_in(parts, [&](auto* part) { return value_in(part) != value_in(parts[0]); });
    if (unlike == nullptr) continue;
    whole.warn(fmt::format("the nodes differ in '{}': {} and {}", setting, value_in(parts.front()),
                           value_in(*unlike)));
  }
}

Results join(const Parts& parts) {
  Results whole = *parts.front();
  for (const Results* part : std::span(parts).subspan(1)) add_part(whole, *part);
  warn_of_unlike_nodes(whole.context, parts);
  return whole;
}

/// Takes what holds for every model from a part of any, and nothing about the machine that made it.
void borrow(Results& whole, Results part) {
  if (holds_a_task(part) && whole.context.tasks[first_task_of(part)].state == TaskState::done) return;
  part.context.all = nullptr;
  part.context.warnings.clear();
  add_part(whole, part);
}

void note_tasks_elsewhere(Context& own, const Context& other) {
  std::vector<TaskStatus> news = other.tasks;
  for (TaskStatus& task : news) {
    if (task.state != TaskState::done) continue;
    task.state = TaskState::elsewhere;
    task.cpu = other.cpu + (other.cpu == own.cpu ? " with other caches" : "");
  }
  combine_tasks(own.tasks, news);
}

/// A run has a random id, and an experiment only its figures.
std::set<std::string> contents_of(std::span<const Results> files) {
  std::set<std::string> contents;
  for (const Results& results : files) {
    for (const Run& run : results.runs) contents.insert(run.id);
    for (const auto& [name, figures] : results.experiments) contents.insert(name + figures->dump());
  }
  return contents;
}

/// Whether the file is an earlier merge of some of the same parts.
bool is_superseded(const fs::path& file, std::span<const Results> merged) {
  try {
    const Results earlier = load_results(file.string());
    const std::set<std::string> before = contents_of({&earlier, 1});
    const std::set<std::string> now = contents_of(merged);
    return earlier.context.suite_id == merged.front().context.suite_id &&
           std::includes(now.begin(), now.end(), before.begin(), before.end());
  } catch (const InputError&) {
    return false;
  }
}

/// NAME-CPU.json for each, numbered where two models have one name.
std::vector<fs::path> names_by_model(std::span<const Results> merged, const fs::path& file) {
  std::vector<fs::path> names;
  std::multiset<std::string> taken;
  for (const Results& results : merged) {
    const std::string name = file.stem().string() + "-" + slug(results.context.cpu);
    taken.insert(name);
    const std::size_t count = taken.count(name);
    names.push_back(file.parent_path() /
                    (count > 1 ? fmt::format("{}-{}.json", name, count) : name + ".json"));
  }
  return names;
}

}  // namespace

std::vector<Results> merge_parts(std::vector<PartFile> parts) {
  if (parts.empty()) throw InputError("there is nothing to merge");
  for (const PartFile& part : parts) {
    require_suite(part, parts.front());
    require_rows_of_own_tasks(part);
  }
  for (std::size_t task = 0; task < parts.front().results.context.tasks.size(); ++task) {
    require_same_frames(parts, task);
    require_done_once(parts, task);
  }
  sort_by(parts, [](const PartFile& part) { return first_task_of(part.results); });
  std::map<std::string, Parts> by_model;
  Parts common;
  for (const PartFile& part : parts) {
    (depends_on_cpu(part.results) ? by_model[cpu_model_of(part.results.context)] : common)
        .push_back(&part.results);
  }

  std::vector<Results> merged;
  merged.reserve(by_model.size());
  for (const auto& [model, own] : by_model) merged.push_back(join(own));
  if (merged.empty()) merged.push_back(*common.front());
  for (Results& whole : merged) {
    for (const Results* part : common) borrow(whole, *part);
  }
  for (Results& whole : merged) {
    for (const Results& other : merged) {
      if (&other != &whole) note_tasks_elsewhere(whole.context, other.context);
    }
  }
  sort_by(merged, [](const Results& each) { return SIZE_MAX - each.context.tasks_done; });
  return merged;
}

std::vector<fs::path> save_merged(std::span<const Results> merged, const fs::path& file,
                                  std::span<const std::string> inputs) {
  std::vector<fs::path> files = names_by_model(merged, file);
  // The first model had this name if an earlier merge found more tasks on another.
  const fs::path former = std::exchange(files.front(), file);
  std::vector<fs::path> in_the_way;
  for (const fs::path& each : files) {
    refuse_to_overwrite(inputs, each);
    if (!fs::is_regular_file(each) || is_superseded(each, merged)) continue;
    refuse_to_overwrite(inputs, earlier_name_of(each));
    in_the_way.push_back(each);
  }
  std::for_each(in_the_way.begin(), in_the_way.end(), keep_earlier_result);
  for (std::size_t i = 0; i < files.size(); ++i) save_results(merged[i], files[i].string());

  const auto is_former = [&](const std::string& input) { return fs::equivalent(input, former); };
  if (is_superseded(former, merged) && !any_of(inputs, is_former)) fs::remove(former);
  return files;
}

}  // namespace drumbench
