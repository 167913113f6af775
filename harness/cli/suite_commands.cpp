// The commands suite and merge.

#include "harness/cli/commands.hpp"
#include "harness/suite/parts.hpp"
#include "harness/suite/suite.hpp"

namespace drumbench {
namespace {

Results measure_shard(const Plan& plan, const Shard& shard, const std::string& out,
                      const RunnerOptions& options) {
  // Set up within a task, so that a node without the counters or cores asked for counts as its failure.
  std::optional<Runner> runner;
  return run_shard(plan, shard, out, [&](const Task& task) {
    return perform_task(task, runner ? *runner : runner.emplace(options));
  });
}

Results measure_all(const Plan& plan, const std::string& out, const RunnerOptions& options) {
  const TaskFolder parts = TaskFolder::of_machine(out, plan, suite_fingerprint(plan, options));
  Runner runner(options);
  Results results = run_suite(plan, parts, out, [&](const Task& task) { return perform_task(task, runner); });
  for (const Run& run : results.runs) {
    if (run.workload == plan.headline && run.threads == 1 && run.cache == "warm" && run.order == "given")
      fmt::print("\n{}", format_ranking(results, run));
  }
  fmt::print("{}", format_placement_floor(results));
  return results;
}

void add_parts_of_folder(const std::string& folder, std::vector<PartFile>& parts) {
  const std::vector<std::string> files = task_files_in(folder);
  if (files.empty()) throw InputError(folder, "holds no tasks; name the --out of 'drumbench suite --shard'");
  for (const std::string& file : files) {
    try {
      parts.push_back({file, load_results(file)});
    } catch (const InputError& error) {
      // A running shard takes its note away when it finishes a task.
      if (!fs::exists(file)) continue;
      throw InputError(std::string(error.what()) +
                       "\nRun its shard again, or delete the file to merge without it.");
    }
  }
}

void announce(const Context& context) {
  fmt::print(stderr, "{}{} of {} tasks\n", context.cpu.empty() ? "" : context.cpu + ": ", context.tasks_done,
             context.tasks.size());
  for (std::size_t index = 0; index < context.tasks.size(); ++index) {
    const TaskStatus& task = context.tasks[index];
    if (task.state == TaskState::done) continue;
    fmt::print(stderr, "warning: task {}/{} ({}) is {}\n", index + 1, context.tasks.size(), task.title,
               fate_of(task));
  }
}

}  // namespace

int suite_command(Arguments& arguments) {
  std::string out;
  bool smoke = false;
  bool full = false;
  bool list = false;
  std::optional<std::string> which;
  bool prepare = false;
  RunnerOptions options;
  arguments.add("--out DIR", out, "The folder that gets results.json");
  arguments.add("--smoke", smoke, "A quick check that everything works, too short to publish");
  arguments.add("--full", full, "Also every kernel on every workload, and the paper's claims");
  arguments.add("--list", list, "Print the tasks and measure nothing");
  arguments.add("--shard I/N", which,
                "Do only every Nth task from the Ith on, into DIR/tasks, for 'drumbench merge'");
  arguments.add("--prepare", prepare,
                "Record the workloads for shards, print an I/N per missing task, and measure nothing");
  add_runner_options(arguments, options);
  PluginArguments plugins;
  plugins.declare(arguments);
  arguments.parse(
      "An interrupted suite resumes when the same program runs it again on the same machine with the same "
      "DIR.\n"
      "Example: drumbench suite --out results/mine && drumbench report results/mine/results.json --out "
      "results/mine");

  if (smoke && full) throw InputError("choose either --smoke or --full");
  if (which && prepare) throw InputError("choose either --shard or --prepare");
  const Shard shard = which ? parse_shard(*which) : Shard();
  plugins.load();
  Plan plan = smoke ? smoke_plan() : full ? full_plan() : default_plan();
  for (Task& task : plan.tasks) std::for_each(task.runs.begin(), task.runs.end(), enter_plugins);
  if (list) {
    plan.tasks = transformed(shard.tasks_of(plan), [&](std::size_t task) { return plan.tasks[task]; });
    fmt::print("{}", format_plan(plan));
    return kExitSuccess;
  }
  if (out.empty()) throw InputError("--out is required\nSee 'drumbench suite --help'.");
  plan.id = suite_id(plan, options);
  if (prepare) {
    for (const std::size_t task : prepare_shards(plan, out, record_task))
      fmt::print("{}/{}\n", task + 1, plan.tasks.size());
    return kExitSuccess;
  }
  const Results results = which ? measure_shard(plan, shard, out, options) : measure_all(plan, out, options);
  return has_kernel_at_fault(results) ? kExitCheckFailed : kExitSuccess;
}

int merge_command(Arguments& arguments) {
  std::vector<std::string> paths;
  std::string out;
  arguments.add("PATH", paths, "The --out folders of 'drumbench suite --shard', or files from them")
      .required();
  arguments.add("--out DIR", out, "The folder that gets results.json, or a file name that ends in .json")
      .required();
  arguments.parse(
      "Prints the files that it wrote: results.json for the CPU model with the most tasks, and "
      "results-MODEL.json\n"
      "for each other one. Tasks that no shard finished are listed in them as missing.\n"
      "Example: drumbench merge results/mine --out results/mine");

  if (out.empty()) throw InputError("--out must name a folder");
  std::vector<PartFile> parts;
  for (const std::string& path : paths)
    fs::is_directory(path) ? add_parts_of_folder(path, parts) : parts.push_back({path, load_results(path)});
  const std::vector<std::string> inputs = transformed(parts, &PartFile::path);
  const std::vector<Results> merged = merge_parts(std::move(parts));

  const bool names_file = out.ends_with(".json") && !fs::is_directory(out);
  const auto files = save_merged(merged, names_file ? fs::path(out) : fs::path(out) / "results.json", inputs);
  for (const Results& results : merged) announce(results.context);
  for (const fs::path& file : files) fmt::print("{}\n", file.string());
  return any_of(merged, has_kernel_at_fault) ? kExitCheckFailed : kExitSuccess;
}

}  // namespace drumbench
