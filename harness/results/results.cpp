#include "harness/results/results.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "harness/results/format.hpp"
#include "harness/system/json.hpp"
#include "harness/system/process.hpp"

namespace drumbench {

void keep_better_snapshot(std::optional<Snapshot>& kept, std::optional<Snapshot> candidate) {
  const auto merit = [](const Snapshot& one) { return std::pair(!one.shapes.empty(), one.frames.size()); };
  const auto shows_more = [&](const Snapshot& one, const Snapshot& other) {
    if (one.workload != other.workload || one.frames.empty() || other.frames.empty()) {
      return merit(one) > merit(other);
    }
    return one.frames.back().frame > other.frames.back().frame;
  };
  if (candidate && (!kept || shows_more(*candidate, *kept))) kept = std::move(candidate);
}

bool Context::warn(const std::string& warning) {
  if (contains(warnings, warning)) return false;
  warnings.push_back(warning);
  return true;
}

void merge_results(Results& whole, const Results& part) {
  if (!whole.context.all) whole.context = part.context;
  if (part.context.all) whole.context.all = part.context.all;
  for (const std::string& warning : part.context.warnings) whole.context.warn(warning);
  append(whole.runs, part.runs);
  append(whole.measurements, part.measurements);
  append(whole.skips, part.skips);
  whole.experiments.insert(part.experiments.begin(), part.experiments.end());
  whole.inputs.insert(part.inputs.begin(), part.inputs.end());
  keep_better_snapshot(whole.snapshot, part.snapshot);
  if (!part.benchmarks) return;
  json benchmarks = whole.benchmarks ? *whole.benchmarks : json::array();
  append(benchmarks, *part.benchmarks);
  whole.benchmarks = share(std::move(benchmarks));
}

namespace {

/// The file itself may be a link with a name that says its format, or a pattern.
fs::path resolved(const fs::path& file) {
  std::error_code unreadable;
  return fs::weakly_canonical(fs::absolute(file).parent_path(), unreadable) / file.filename();
}

std::string some_of(const std::vector<std::string>& titles) {
  constexpr std::size_t kMostNamed = 5;
  if (titles.size() <= kMostNamed) return joined_by(titles, "; ");
  return fmt::format("{}; and {} more", joined_by({titles.begin(), titles.begin() + kMostNamed}, "; "),
                     titles.size() - kMostNamed);
}

}  // namespace

Input input_of(std::vector<std::string> files, std::vector<std::string> plugins,
               std::vector<std::string> options, const std::string& result_path) {
  const fs::path folder = resolved(result_path).parent_path();
  for (std::vector<std::string>* paths : {&files, &plugins}) {
    for (std::string& path : *paths) path = resolved(path).lexically_proximate(folder).string();
  }
  return {std::move(files), std::move(plugins), std::move(options)};
}

void locate_inputs(Results& results, const std::string& result_path) {
  const fs::path folder = resolved(result_path).parent_path();
  const auto from_here = [&](const std::string& path) {
    const std::string way =
        (folder / path).lexically_normal().lexically_proximate(fs::current_path()).string();
    return way.starts_with('-') ? "./" + way : way;
  };
  const auto locate = [&](auto& row) {
    const auto found = results.inputs.find(row.workload);
    if (found == results.inputs.end()) return;
    const Input& input = found->second;
    if (input.files.empty())
      row.arguments = {row.workload.substr(row.workload.starts_with(kSpheresOf) ? kSpheresOf.size() : 0)};
    for (const std::string& file : input.files) row.arguments.push_back(from_here(file));
    for (const std::string& file : input.plugins)
      row.arguments.insert(row.arguments.end(), {"--plugin", from_here(file)});
    append(row.arguments, input.options);
  };
  std::for_each(results.runs.begin(), results.runs.end(), locate);
  std::for_each(results.measurements.begin(), results.measurements.end(), locate);
  std::for_each(results.skips.begin(), results.skips.end(), locate);
}

std::string fate_of(const TaskStatus& task) {
  if (task.state == TaskState::done) return "done";
  if (task.state == TaskState::elsewhere) return "done on " + task.cpu;
  return "missing: " + (task.reason.empty() ? "it was not run, or left no trace" : task.reason);
}

std::vector<std::string> describe_absent_tasks(const Context& context) {
  constexpr const char* kRemedy = "Run again with the same folder, the suite does only what is missing.";
  if (context.partial) {
    return {
        "These results are partial: the run was stopped, so workloads, repetitions or counts may be "
        "missing."};
  }
  if (context.tasks.empty() && context.tasks_done < context.tasks_planned) {
    return {fmt::format("These results are partial: the suite finished {} of its {} runs. {}",
                        context.tasks_done, context.tasks_planned, kRemedy)};
  }
  std::vector<std::string> missing;
  std::map<std::string, std::vector<std::string>> by_other_cpu;
  for (const TaskStatus& task : context.tasks) {
    if (task.state == TaskState::missing) missing.push_back(task.title);
    if (task.state == TaskState::elsewhere) by_other_cpu[task.cpu].push_back(task.title);
  }
  std::vector<std::string> sentences;
  if (!missing.empty()) {
    sentences.push_back(fmt::format(
        "These results are partial: {} of the suite's {} tasks {} missing ({}). {}", missing.size(),
        context.tasks.size(), missing.size() == 1 ? "is" : "are", some_of(missing), kRemedy));
  }
  for (const auto& [cpu, titles] : by_other_cpu) {
    sentences.push_back(fmt::format(
        "{} of the suite's {} tasks ran on another CPU model, {}, whose results are kept apart ({}). "
        "--constraint holds a Slurm job to one model.",
        titles.size(), context.tasks.size(), cpu, some_of(titles)));
  }
  return sentences;
}

}  // namespace drumbench
