#include "harness/suite/parts.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <nlohmann/json.hpp>

#include "harness/replay/plugins.hpp"
#include "harness/system/build_info.hpp"
#include "harness/system/process.hpp"
#include "harness/system/topology.hpp"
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

std::string machine_identity() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const Topology& machine = host_topology();
  return fmt::format("{}|{}|{}|{}|{}", host.data(), machine.cpu, machine.architecture, machine.os,
                     machine.cores.size());
}

namespace fs = std::filesystem;
using nlohmann::json;
using State = TaskStatus::State;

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

}  // namespace

std::string suite_id(const Plan& plan, const RunnerOptions& options) {
  const CounterOptions& counters = options.counters;
  const std::string facts = fmt::format("{}|{}|{}|{}|{}|{}|{}|{}", plan.name, format_plan(plan),
                                        plugins_fingerprint(), static_cast<int>(counters.mode), counters.sudo,
                                        name_of(counters.cores), options.identify, options.instruction_set);
  return fmt::format("{:016x}", XXH3_64bits_withSeed(facts.data(), facts.size(), hash_of_program()));
}

std::string suite_fingerprint(const Plan& plan, const RunnerOptions& options) {
  const std::string facts = machine_identity() + "|" + suite_id(plan, options);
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
  outline.context.compiler = build_compiler();
  outline.context.commit = build_commit();
  return outline;
}

Results as_part(Results performed, const Plan& plan, std::size_t task) {
  Context& context = performed.context;
  describe_suite(context, plan);
  context.tasks_done = 1;
  TaskStatus& status = context.tasks[task];
  status.state = State::done;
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
                                     [](const TaskStatus& task) { return task.state == State::done; });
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

}  // namespace drumbench
