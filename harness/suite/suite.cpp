#include "harness/suite/suite.hpp"

#include <fmt/format.h>

#include <charconv>

#include "harness/results/format.hpp"
#include "harness/suite/experiments.hpp"
#include "harness/system/clocks.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench {
namespace {

DecodedWorkload workload_of(const Task& task, const std::string& workload, Order order) {
  WorkloadOptions options;
  options.frames = task.frames;
  return decode_workload(workload, options, order);
}

/// Whether the counts would come from Callgrind and from traces, and no plug-in depends on Callgrind.
bool counts_with_two_models(const Runner& runner) {
  std::set<std::string> sources;
  for (const json& each : runner.context().all->at("counters").at("sources"))
    sources.insert(each.at("source").get<std::string>());
  return sources == std::set<std::string>{"simulated", "traced"} && loaded_plugins().empty();
}

std::string clock_time(double seconds) {
  const auto whole = static_cast<long>(seconds);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

/// Such a file holds nothing that its parts do not. Without them, it was merged from shards.
bool is_of_interrupted_suite(const fs::path& file) {
  if (!fs::exists(file.parent_path() / "parts")) return false;
  try {
    const Context context = load_results(file.string()).context;
    return context.tasks_done < context.tasks_planned;
  } catch (const InputError&) {
    return false;
  }
}

/// Zero if the text is anything else.
std::size_t whole_number(std::string_view text) {
  std::size_t number = 0;
  const char* end = text.data() + text.size();
  return std::from_chars(text.data(), end, number).ptr == end ? number : 0;
}

void announce(const Plan& plan, std::size_t task, const char* remark) {
  fmt::print(stderr, "[{}/{}] {}{}\n", task + 1, plan.tasks.size(), plan.tasks[task].title(), remark);
}

/// The error itself stays out of the folder, since it may name a user's folders.
std::optional<Results> attempt(const Plan& plan, std::size_t task, const TaskFolder& folder,
                               const Performer& perform) {
  folder.note_unfinished(task, "it started, and was cancelled, killed, out of time or still running");
  try {
    Results part = as_part(perform(plan.tasks[task]), plan, task);
    folder.save(task, part);
    return part;
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}: {}\n", plan.tasks[task].title(), error.what());
    folder.note_unfinished(task, "it failed with an error, which is in its log");
    return std::nullopt;
  }
}

}  // namespace

std::string record_task(const Task& task) {
  std::string hashes;
  for (const std::string& workload : task.workloads())
    add_hash(hashes, workload_of(task, workload, Order::given).hash);
  return hashes;
}

Results perform_task(const Task& task, Runner& runner) {
  std::optional<Runner> tracer;
  if (task.traces_suffice && counts_with_two_models(runner)) {
    tracer.emplace(RunnerOptions{.counters = {.mode = CounterMode::traced, .cores = runner.cores()}});
  }
  Results results;
  switch (task.kind) {
    case Task::Kind::replay:
      results = (tracer ? *tracer : runner).measure(task.runs, task.effort, [&](const RunSpec& spec) {
        return workload_of(task, spec.workload, spec.order);
      });
      break;
    case Task::Kind::film:
      results.snapshot = film(task.workload, task.frames);
      break;
    case Task::Kind::experiment:
      results.experiments[task.workload] = share(find_experiment(task.workload)->run(runner.cores()));
      break;
  }
  results.context = runner.context();
  return results;
}

Results run_suite(const Plan& plan, const TaskFolder& parts, const fs::path& out, const Performer& perform) {
  const fs::path file = out / "results.json";
  static_cast<void>(OutputFile(file));  // Fails now, and not after the first task, if it cannot be written.

  const bool keeps_earlier = fs::exists(file) && !is_of_interrupted_suite(file);
  Results whole = outline_of(plan);
  Stopwatch watch;
  double elapsed = 0.0;
  for (std::size_t index = 0; index < plan.tasks.size(); ++index) {
    std::optional<Results> part = parts.load(index);
    elapsed += watch.lap();
    fmt::print(stderr, "[{}/{}, {}] {}{}\n", index + 1, plan.tasks.size(), clock_time(elapsed),
               plan.tasks[index].title(), part ? ": already done" : "");
    if (!part) {
      part = as_part(perform(plan.tasks[index]), plan, index);
      parts.save(index, *part);
    }
    if (index == 0 && keeps_earlier) keep_earlier_result(file);
    add_part(whole, *part);
    save_results(whole, file.string());
  }
  parts.clear();
  fmt::print(stderr, "The {} suite finished in {}.\n", plan.name, clock_time(elapsed + watch.lap()));
  return whole;
}

std::vector<std::size_t> Shard::tasks_of(const Plan& plan) const {
  std::vector<std::size_t> tasks;
  for (std::size_t task = 0; task < plan.tasks.size(); ++task) {
    if (task % count == number - 1) tasks.push_back(task);
  }
  return tasks;
}

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash != std::string::npos) {
    const Shard shard{whole_number(text.substr(0, slash)), whole_number(text.substr(slash + 1))};
    if (shard.number >= 1 && shard.number <= shard.count) return shard;
  }
  throw InputError("--shard must be I/N with I from 1 to N, such as 2/5, and not '" + text + "'");
}

std::vector<std::size_t> prepare_shards(const Plan& plan, const fs::path& out,
                                        const std::function<std::string(const Task&)>& record) {
  forget_false_start(out);
  const TaskFolder folder = TaskFolder::of_shards(out, plan);
  Results outline = folder.load_outline();
  std::vector<std::size_t> missing;
  for (std::size_t task = 0; task < plan.tasks.size(); ++task) {
    if (folder.load(task)) {
      announce(plan, task, ": already done");
      continue;
    }
    missing.push_back(task);
    if (plan.tasks[task].kind != Task::Kind::replay) continue;
    announce(plan, task, ": recording");
    outline.context.tasks[task].workload_hash = record(plan.tasks[task]);
  }
  folder.save_outline(outline);
  return missing;
}

Results run_shard(const Plan& plan, const Shard& shard, const fs::path& out, const Performer& perform) {
  const TaskFolder folder = TaskFolder::of_shards(out, plan);
  const std::vector<std::size_t> tasks = shard.tasks_of(plan);
  if (tasks.empty()) {
    fmt::print(stderr, "note: this shard has nothing to do, as the suite has {} tasks\n", plan.tasks.size());
  }
  Results whole = outline_of(plan);
  std::vector<std::string> failed;
  for (const std::size_t task : tasks) {
    std::optional<Results> part = folder.load(task);
    announce(plan, task, part ? ": already done" : "");
    if (!part) part = attempt(plan, task, folder, perform);
    if (part) {
      add_part(whole, *part);
    } else {
      failed.push_back(plan.tasks[task].title());
    }
  }
  if (failed.empty()) return whole;
  throw InputError(
      fmt::format("failed: {}. The same command does only what is missing", joined_by(failed, "; ")));
}

}  // namespace drumbench
