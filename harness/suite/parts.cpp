#include "harness/suite/parts.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <xxhash.h>

#include <fstream>

#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

std::uint64_t hash_of_program() {
  std::ifstream file(running_program(), std::ios::binary);
  if (!file)
    throw InputError(own_executable().string(), "cannot read the program, to tell it from other builds");
  std::uint64_t hash = 0;
  std::string block(std::size_t{1} << 16, '\0');
  while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
    hash = XXH3_64bits_withSeed(block.data(), file.gcount(), hash);
  }
  return hash;
}

void describe_suite(Context& context, const Plan& plan) {
  context.suite = plan.name;
  context.suite_id = plan.id;
  context.tasks_planned = plan.tasks.size();
  for (const Task& task : plan.tasks) context.tasks.push_back({task.title()});
}

std::size_t length_of(const json& context, const char* group, const char* list) {
  return context.contains(group) && context[group].contains(list) ? context[group][list].size() : 0;
}

/// A context names only the counter sources and the cores that its own tasks used.
SharedJson fuller_context(const json& earlier, json later) {
  for (const auto& [group, list] : {std::pair("counters", "sources"), std::pair("pinning", "cpus")}) {
    if (length_of(earlier, group, list) > length_of(later, group, list)) later[group] = earlier[group];
  }
  if (earlier.value("host_name", json()) != later.value("host_name", json())) later.erase("host_name");
  return share(std::move(later));
}

constexpr const char* kFolder = "tasks";
constexpr const char* kFinished = ".json";
constexpr const char* kUnfinished = ".unfinished.json";

std::vector<std::string> parts_in(const fs::path& folder) {
  std::vector<std::string> files;
  if (!fs::is_directory(folder)) return files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    if (name.ends_with(kFinished) && !name.starts_with('.')) files.push_back(entry.path().string());
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// A damaged part is left to the shard whose task it is.
std::optional<Context> readable_context(const std::string& file) {
  try {
    return load_results(file).context;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::string suite_id(const Plan& plan, const RunnerOptions& options) {
  const CounterOptions& counters = options.counters;
  const std::string facts = fmt::format("{}|{}|{}|{}|{}|{}|{}|{}", plan.name, format_plan(plan),
                                        plugins_fingerprint(), static_cast<int>(counters.mode), counters.sudo,
                                        name_of(counters.cores), options.identify, options.instruction_set);
  return fmt::format("{:016x}", XXH3_64bits_withSeed(facts.data(), facts.size(), hash_of_program()));
}

std::string suite_fingerprint(const Plan& plan, const RunnerOptions& options) {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const Topology& machine = host_topology();
  const std::string facts = fmt::format("{}|{}|{}|{}|{}|{}", host.data(), machine.cpu, machine.architecture,
                                        machine.os, machine.cores.size(), suite_id(plan, options));
  return fmt::format("{:016x}", XXH3_64bits(facts.data(), facts.size()));
}

std::string suite_difference(const Context& one, const Context& other) {
  for (const auto& [fact, field] : {std::pair("size", &Context::suite), std::pair("commit", &Context::commit),
                                    std::pair("compiler", &Context::compiler)}) {
    if (one.*field != other.*field)
      return fmt::format("its {} is '{}' and not '{}'", fact, one.*field, other.*field);
  }
  if (one.suite_id != other.suite_id) return "the program's build, the options or the plug-ins differ";
  const auto same_title = [](const TaskStatus& a, const TaskStatus& b) { return a.title == b.title; };
  const bool same_tasks =
      std::equal(one.tasks.begin(), one.tasks.end(), other.tasks.begin(), other.tasks.end(), same_title);
  return same_tasks ? "" : "it lists other tasks";
}

void add_hash(std::string& hashes, const std::string& hash) {
  if (hashes.find(hash) == std::string::npos) hashes += (hashes.empty() ? "" : " ") + hash;
}

Results outline_of(const Plan& plan) {
  Results outline;
  describe_suite(outline.context, plan);
  outline.context.compiler = this_build().compiler;
  outline.context.commit = this_build().commit;
  return outline;
}

Results as_part(Results performed, const Plan& plan, std::size_t task) {
  Context& context = performed.context;
  describe_suite(context, plan);
  context.tasks_done = 1;
  TaskStatus& status = context.tasks[task];
  status.state = TaskState::done;
  if (context.all) status.host_name = context.all->value("host_name", "");
  for (const Run& run : performed.runs) add_hash(status.workload_hash, run.workload_hash);
  return performed;
}

void add_part(Results& whole, const Results& part) {
  std::vector<TaskStatus> tasks = whole.context.tasks;
  combine_tasks(tasks, part.context.tasks);
  const SharedJson earlier = whole.context.all;
  merge_results(whole, part);

  Context& context = whole.context;
  if (earlier && part.context.all) context.all = fuller_context(*earlier, *part.context.all);
  context.tasks = std::move(tasks);
  context.tasks_done = std::count_if(context.tasks.begin(), context.tasks.end(),
                                     [](const TaskStatus& task) { return task.state == TaskState::done; });
}

void combine_tasks(std::vector<TaskStatus>& tasks, const std::vector<TaskStatus>& news) {
  for (std::size_t index = 0; index < std::min(tasks.size(), news.size()); ++index) {
    const auto rank = [](const TaskStatus& task) { return std::pair(task.state, !task.reason.empty()); };
    if (rank(news[index]) > rank(tasks[index])) tasks[index] = news[index];
  }
}

fs::path earlier_name_of(fs::path file) {
  return file.replace_extension(".previous.json");
}

void keep_earlier_result(const fs::path& file) {
  const fs::path kept = earlier_name_of(file);
  fs::rename(file, kept);
  fmt::print(stderr, "note: the earlier result is now {}\n", kept.string());
}

TaskFolder TaskFolder::of_shards(const fs::path& out, Plan plan) {
  const Context own = outline_of(plan).context;
  const fs::path folder = out / kFolder;
  for (const std::string& file : parts_in(folder)) {
    const std::optional<Context> found = readable_context(file);
    const std::string difference = found ? suite_difference(*found, own) : "";
    if (difference.empty()) continue;
    throw InputError(file,
                     fmt::format("is of another suite than this command: {}. Choose another --out, or delete "
                                 "{} to start afresh",
                                 difference, folder.string()));
  }
  return {folder, std::move(plan)};
}

TaskFolder TaskFolder::of_machine(const fs::path& out, Plan plan, const std::string& fingerprint) {
  const fs::path parts = out / "parts";
  std::error_code no_folder;
  for (const fs::directory_entry& entry : fs::directory_iterator(parts, no_folder)) {
    if (entry.path().filename() == fingerprint) continue;
    fmt::print(stderr, "note: not reusing the parts of another program, machine or plan in {}\n",
               parts.string());
    break;
  }
  return {parts / fingerprint, std::move(plan)};
}

void TaskFolder::clear() const {
  fs::remove_all(folder_);
  std::error_code not_empty;
  fs::remove(folder_.parent_path(), not_empty);
}

std::optional<Results> TaskFolder::load(std::size_t task) const {
  const fs::path file = path_of(task, kFinished);
  if (!fs::exists(file)) return std::nullopt;
  try {
    return load_results(file.string());
  } catch (const InputError& error) {
    fmt::print(stderr, "warning: measuring again: {}\n", error.what());
    return std::nullopt;
  }
}

void TaskFolder::save(std::size_t task, const Results& part) const {
  save_results(part, path_of(task, kFinished).string());
  fs::remove(path_of(task, kUnfinished));
}

void TaskFolder::note_unfinished(std::size_t task, const std::string& reason) const {
  Results note = outline_of(plan_);
  note.context.tasks[task].reason = reason;
  save_results(note, path_of(task, kUnfinished).string());
}

Results TaskFolder::load_outline() const {
  Results outline = outline_of(plan_);
  if (auto saved = readable_context((folder_ / kOutline).string()))
    outline.context.tasks = std::move(saved->tasks);
  return outline;
}

fs::path TaskFolder::path_of(std::size_t task, const char* suffix) const {
  return folder_ / fmt::format("{:02}{}", task + 1, suffix);
}

void forget_false_start(const fs::path& out) {
  const std::vector<std::string> files = parts_in(out / kFolder);
  const auto holds_no_task = [](const std::string& file) {
    const std::optional<Context> context = readable_context(file);
    return context && !context->tasks.empty() && context->tasks_done == 0;
  };
  if (!std::all_of(files.begin(), files.end(), holds_no_task)) return;
  for (const std::string& file : files) fs::remove(file);
}

std::vector<std::string> task_files_in(const fs::path& path) {
  return parts_in(fs::canonical(path).filename() == kFolder && !fs::exists(path / kFolder) ? path
                                                                                           : path / kFolder);
}

}  // namespace drumbench
