// The commands suite and merge.
#include <fmt/format.h>

#include <algorithm>

#include "harness/cli/command_line.hpp"
#include "harness/cli/ranking.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/measure/run_spec.hpp"
#include "harness/replay/plugins.hpp"
#include "harness/results/results.hpp"
#include "harness/suite/merge.hpp"
#include "harness/suite/parts.hpp"
#include "harness/suite/suite.hpp"
#include "harness/suite/task_folder.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

void print_headline(const Results& results, const Plan& plan) {
  for (const Run& run : results.runs) {
    if (run.workload != plan.headline || run.threads != 1 || run.cache != "warm" || run.order != "given")
      continue;

    fmt::print("\n{}", format_ranking(results, run));
  }
  fmt::print("{}", format_placement_floor(results));
}

class SuiteCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.add("--out", out_, "The folder that gets results.json").placeholder("DIR");
    arguments.add("--smoke", smoke_, "A quick check that everything works, too short to publish");
    arguments.add("--full", full_, "Also every kernel on every workload, and the paper's claims");
    arguments.add("--list", list_, "Print the tasks and measure nothing");
    arguments
        .add("--shard", shard_,
             "Do only every Nth task from the Ith on, into DIR/tasks, for 'drumbench merge'")
        .placeholder("I/N");
    arguments.add("--prepare", prepare_,
                  "Record the workloads for shards, print an I/N per missing task, and measure nothing");
    runner_arguments_.declare(arguments);
    plugins_.declare(arguments);
    arguments.footer(
        "An interrupted suite resumes when the same program runs it again on the same machine with the same "
        "DIR.\n"
        "Example: drumbench suite --out results/mine && drumbench report results/mine/results.json --out "
        "results/mine");
  }

  int run() override {
    if (smoke_ && full_) throw InputError("choose either --smoke or --full");
    if (shard_ && prepare_) throw InputError("choose either --shard or --prepare");
    const Shard shard = shard_ ? parse_shard(*shard_) : Shard();
    plugins_.load();
    Plan plan = chosen_plan();
    if (list_) return list(plan, shard);
    if (out_.empty()) throw InputError("--out is required\nSee 'drumbench suite --help'.");

    const RunnerOptions options = runner_arguments_.options();
    plan.id = suite_id(plan, options);
    if (prepare_) return prepare(plan);
    return shard_ ? measure_shard(plan, shard, options) : measure_all(plan, options);
  }

 private:
  Plan chosen_plan() const {
    Plan plan = smoke_ ? smoke_plan() : full_ ? full_plan() : default_plan();
    for (Task& task : plan.tasks) {
      for (RunSpec& spec : task.runs) enter_plugins(spec);
    }
    return plan;
  }

  static int list(const Plan& plan, const Shard& shard) {
    Plan own;
    for (const std::size_t task : shard.tasks_of(plan)) own.tasks.push_back(plan.tasks[task]);
    fmt::print("{}", format_plan(own));
    return kExitSuccess;
  }

  int prepare(const Plan& plan) const {
    for (const std::size_t task : prepare_shards(plan, out_, record_task)) {
      fmt::print("{}/{}\n", task + 1, plan.tasks.size());
    }
    return kExitSuccess;
  }

  int measure_shard(const Plan& plan, const Shard& shard, const RunnerOptions& options) const {
    // Set up within a task, so that a node without the counters or cores asked for counts as its failure.
    std::optional<Runner> runner;
    const Results results = run_shard(plan, shard, out_, [&](const Task& task) {
      return perform_task(task, runner ? *runner : runner.emplace(options));
    });
    return has_kernel_at_fault(results) ? kExitCheckFailed : kExitSuccess;
  }

  int measure_all(const Plan& plan, const RunnerOptions& options) const {
    const TaskFolder parts = TaskFolder::of_machine(out_, plan, suite_fingerprint(plan, options));
    Runner runner(options);
    const Results results =
        run_suite(plan, parts, out_, [&](const Task& task) { return perform_task(task, runner); });
    print_headline(results, plan);
    return has_kernel_at_fault(results) ? kExitCheckFailed : kExitSuccess;
  }

  std::string out_;
  bool smoke_ = false;
  bool full_ = false;
  bool list_ = false;
  std::optional<std::string> shard_;
  bool prepare_ = false;
  RunnerArguments runner_arguments_;
  PluginArguments plugins_;
};

namespace fs = std::filesystem;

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
    if (task.state == TaskStatus::State::done) continue;
    fmt::print(stderr, "warning: task {}/{} ({}) is {}\n", index + 1, context.tasks.size(), task.title,
               fate_of(task));
  }
}

class MergeCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.add("PATH", paths_, "The --out folders of 'drumbench suite --shard', or files from them")
        .required();
    arguments.add("--out", out_, "The folder that gets results.json, or a file name that ends in .json")
        .placeholder("DIR")
        .required();
    arguments.footer(
        "Prints the files that it wrote: results.json for the CPU model with the most tasks, and "
        "results-MODEL.json\n"
        "for each other one. Tasks that no shard finished are listed in them as missing.\n"
        "Example: drumbench merge results/mine --out results/mine");
  }

  int run() override {
    if (out_.empty()) throw InputError("--out must name a folder");
    std::vector<PartFile> parts = load_parts();
    std::vector<std::string> inputs(parts.size());
    std::transform(parts.begin(), parts.end(), inputs.begin(),
                   [](const PartFile& part) { return part.path; });
    const std::vector<Results> merged = merge_parts(std::move(parts));

    const bool names_file = out_.ends_with(".json") && !fs::is_directory(out_);
    const auto files =
        save_merged(merged, names_file ? fs::path(out_) : fs::path(out_) / "results.json", inputs);
    for (const Results& results : merged) announce(results.context);
    for (const fs::path& file : files) fmt::print("{}\n", file.string());
    return std::any_of(merged.begin(), merged.end(), has_kernel_at_fault) ? kExitCheckFailed : kExitSuccess;
  }

 private:
  std::vector<PartFile> load_parts() const {
    std::vector<PartFile> parts;
    for (const std::string& path : paths_) {
      if (fs::is_directory(path)) {
        add_parts_of_folder(path, parts);
      } else {
        parts.push_back({path, load_results(path)});
      }
    }
    return parts;
  }

  std::vector<std::string> paths_;
  std::string out_;
};

}  // namespace

std::unique_ptr<Command> make_suite_command() {
  return std::make_unique<SuiteCommand>();
}

std::unique_ptr<Command> make_merge_command() {
  return std::make_unique<MergeCommand>();
}

}  // namespace drumbench
