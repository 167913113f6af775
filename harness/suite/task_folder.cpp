#include "harness/suite/task_folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/suite/parts.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {

namespace {

namespace fs = std::filesystem;

constexpr const char* kFolder = "tasks";
constexpr const char* kOutline = "plan.json";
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

void TaskFolder::save_outline(const Results& outline) const {
  save_results(outline, (folder_ / kOutline).string());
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
