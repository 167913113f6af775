// What the three suites measure.

#include "harness/suite/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "harness/suite/experiments.hpp"

namespace drumbench {

std::string Task::title() const {
  if (kind == Kind::experiment) return find_experiment(workload)->title;
  return fmt::format("{}{}, {} frames", kind == Kind::film ? "the animation of " : "", workload, frames);
}

std::string format_plan(const Plan& plan) {
  std::string text;
  for (const Task& task : plan.tasks) {
    text += task.title() + "\n";
    for (const RunSpec& spec : task.runs) {
      text += fmt::format("  {}, {} thread{}: {}\n", spec.cache(), spec.settings.threads,
                          spec.settings.threads == 1 ? "" : "s", fmt::join(spec.kernels, ","));
    }
  }
  return text;
}

namespace {

using Names = std::vector<std::string>;

/// 1000 boxes and the paper's five sizes.
constexpr std::array kDrums = {"drum:1000", "drum:2522",  "drum:5058",
                               "drum:7599", "drum:10014", "drum:12651"};
/// Where the paper saw its bump.
constexpr std::array kDrumsAround5058 = {"drum:4000", "drum:4500", "drum:5600", "drum:6300"};

struct SizedWorkload {
  const char* name;
  std::size_t frames;
};

/// The dearer a step, the fewer frames, so that the slowest rivals fit too. The results warn of it.
constexpr SizedWorkload kOtherWorkloads[] = {
    {"drum3d:10000", 1000},
    {"gas:10000", 500},
    {"gas3d:10000", 400},
    {"static:10000", 1000},
    {"static3d:10000", 300},
    {"sph:10000", 200},
    {"sph3d:10000", 100},
    {"polydisperse:10000,ratio=2", 300},
    {"polydisperse:10000,ratio=100", 300},
    {"polydisperse3d:10000,ratio=100", 200},
};

constexpr Effort kBrief{.fewest_rounds = 6, .most_rounds = 6, .time_limit = 30};
constexpr Effort kThorough{.fewest_rounds = 11, .most_rounds = 41, .seconds_per_kernel = 3, .time_limit = 60};
constexpr Effort kCrowded{.fewest_rounds = 11, .most_rounds = 31, .seconds_per_kernel = 2, .time_limit = 18};
constexpr Effort kSurvey{.fewest_rounds = 7, .most_rounds = 15, .seconds_per_kernel = 2, .time_limit = 12};
constexpr Effort kLong{.fewest_rounds = 6, .most_rounds = 9, .seconds_per_kernel = 5, .time_limit = 45};

Names joined(Names names, const Names& more) {
  for (const std::string& name : more) {
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  }
  return names;
}

RunSpec race_of(Names kernels, const Effort& effort, Names counted) {
  RunSpec spec;
  spec.kernels = std::move(kernels);
  spec.effort = effort;
  spec.counted = std::move(counted);
  return spec;
}

RunSpec on_two_threads(Names kernels, const Effort& effort) {
  RunSpec threaded = race_of(std::move(kernels), effort, {});
  threaded.settings.threads = 2;
  return threaded;
}

Task replay(std::string workload, std::size_t frames, std::vector<RunSpec> runs) {
  return {Task::Kind::replay, std::move(workload), frames, std::move(runs)};
}

Task animation() {
  return {Task::Kind::film, "drum:1000", 12'000};
}

RunSpec drum_run_in_full() {
  const Names variants = {"sweep:o3",    "sweep:o2",    "sweep:shifted",     "sweep:noinline",
                          "sweep",       "quadtree",    "quadtree:noinline", "quadtree:shifted",
                          "quadtree:o2", "quadtree:o3", "quadtree-dense",    "pruned-tree"};
  RunSpec full =
      race_of(joined(variants, main_kernels()), kCrowded, joined(main_kernels(), {"quadtree-dense"}));
  full.on_paper_machines = {"sweep", "quadtree"};
  return full;
}

Task drum_in_full(const std::string& drum) {
  Task task = replay(drum, kDefaultFrames, {drum_run_in_full()});
  Names& kernels = task.runs.front().kernels;
  if (drum == "drum:5058") {
    // The control: a kernel against itself.
    kernels.insert(std::find(kernels.begin(), kernels.end(), "quadtree"), "quadtree");
  }
  if (drum == "drum:12651") {
    kernels = joined(kernels, whole_field(false));
    task.runs.push_back(on_two_threads({"sweep", "quadtree", "fast"}, kCrowded));
    task.runs.push_back(race_of({"sweep", "quadtree", "quadtree:noinline", "fast"}, kLong, {}));
    task.runs.back().cold = true;
  }
  return task;
}

Task many_drums(const std::string& drums, const Names& rivals) {
  const Names threaded = {"sweep", "quadtree", "fast"};
  return replay(drums, 150, {race_of(joined(threaded, rivals), kLong, {}), on_two_threads(threaded, kLong)});
}

}  // namespace

Plan smoke_plan() {
  const Names counted = {"sweep", "sweep:noinline", "quadtree", "quadtree:noinline"};
  Plan plan{"smoke", {}, "drum:5058"};
  for (const char* drum : {"drum:1000", "drum:2522", "drum:5058"}) {
    plan.tasks.push_back(replay(drum, 100, {race_of(main_kernels(), kBrief, counted)}));
  }
  return plan;
}

Plan default_plan() {
  Plan plan{"default", {}, "drum:12651"};
  // Without the placement floor, no effect of inlining could be called real.
  const Names kernels =
      joined({"quadtree:o2", "quadtree:shifted", "quadtree", "quadtree:noinline"}, main_kernels());
  for (const char* drum : kDrums) {
    plan.tasks.push_back(replay(drum, kDefaultFrames, {race_of(kernels, kThorough, main_kernels())}));
  }
  plan.tasks.push_back(animation());
  return plan;
}

Plan full_plan() {
  Plan plan{"full", {}, "drum:12651"};
  std::vector<Task>& tasks = plan.tasks;
  for (const char* drum : kDrums) tasks.push_back(drum_in_full(drum));
  for (const char* drum : kDrumsAround5058) {
    const Names trees = {"quadtree-dense"};
    tasks.push_back(replay(drum, kDefaultFrames, {race_of(trees, kCrowded, trees)}));
  }
  for (const auto& [name, frames] : kOtherWorkloads) {
    tasks.push_back(replay(name, frames, {race_of(whole_field(false), kSurvey, {})}));
  }
  tasks.push_back(many_drums("drums:100000", {"verlet", "cells", "box2d"}));
  tasks.push_back(many_drums("drums:1000000", {}));
  tasks.push_back(animation());
  for (const Experiment& experiment : kExperiments)
    tasks.push_back({Task::Kind::experiment, experiment.name});
  return plan;
}

}  // namespace drumbench
