// What the three suites measure.
#include "harness/suite/plan.hpp"

#include <fmt/format.h>

#include "harness/replay/catalog.hpp"
#include "harness/results/format.hpp"
#include "harness/suite/experiments.hpp"

namespace drumbench {
namespace {

using Names = std::vector<std::string>;

/// 1000 boxes and the paper's five sizes.
constexpr std::array kDrums = {"drum:1000", "drum:2522",  "drum:5058",
                               "drum:7599", "drum:10014", "drum:12651"};

/// With its frames.
using SizedWorkload = std::pair<const char*, std::size_t>;

/// The dearer a step, the fewer frames, so that the slowest rivals fit too. The results warn of it.
constexpr SizedWorkload kOtherWorkloads[] = {
    {"drum3d:10000", 500},
    {"gas:10000", 500},
    {"gas3d:10000", 400},
    {"static:10000", 1000},
    {"static3d:10000", 300},
    {"shear:10000", 250},
    {"sph:10000", 200},
    {"sph3d:10000", 60},
    {"polydisperse:10000,ratio=2", 300},
    {"polydisperse:10000,ratio=100", 300},
    {"polydisperse3d:10000,ratio=100", 200},
};

/// Inputs that defeat forecasts and lists, on which a search from scratch may win.
constexpr SizedWorkload kAwkwardWorkloads[] = {
    {"drum3d:10000,every=1000", 20},   {"drum:12651,renumber=100", 300}, {"drum3d:10000,renumber=100", 200},
    {"drum:12651,offset=200000", 300}, {"drum:12651,jitter=0.02", 150},  {"gas3d:10000,every=20", 100},
};

constexpr Effort kBrief{.fewest_rounds = 6, .most_rounds = 6, .time_limit = 30};
constexpr Effort kThorough{
    .fewest_rounds = 11, .most_rounds = 21, .seconds_per_kernel = 2, .time_limit = 30, .spare_rounds = 2};
constexpr Effort kSurvey{
    .fewest_rounds = 6, .most_rounds = 11, .seconds_per_kernel = 1, .time_limit = 9, .spare_rounds = 1};
constexpr Effort kLong{.fewest_rounds = 6, .most_rounds = 6, .time_limit = 30, .spare_rounds = 1};

/// Those whose cache misses are counted.
const Names kStudied = {"paper-sweep", "paper-quadtree", "sweep", "quadtree", "fast", "verlet"};

/// Those that use threads and could come first or second.
const Names kThreaded = {"sweep", "quadtree", "fast", "verlet"};

Names joined(Names names, const Names& more) {
  for (const std::string& name : more) {
    if (!contains(names, name)) names.push_back(name);
  }
  return names;
}

/// Without the two that take several times as long as the grids on every workload.
Names contenders() {
  return filtered(whole_field(false),
                  [](const std::string& name) { return name != "cgal" && name != "pruned-tree"; });
}

/// A suite notes a missing Box2D as a skip, but few systems have Jolt.
Names tree_peers() {
  return is_available({"jolt"}) ? Names{"box2d", "jolt"} : Names{"box2d"};
}

RunSpec run_on(std::string workload, Names kernels, Names counted = {}, int threads = 1) {
  RunSpec spec;
  spec.workload = std::move(workload);
  spec.kernels = std::move(kernels);
  spec.counted = std::move(counted);
  spec.settings.threads = threads;
  return spec;
}

Task replay_of(std::size_t frames, const Effort& effort, std::vector<RunSpec> runs) {
  return {Task::Kind::replay, "", frames, std::move(runs), effort};
}

/// `run`, and the same kernels on renumbered boxes.
void add_orders(Task& task, RunSpec run) {
  for (const Order order : {Order::hilbert, Order::random}) {
    run.order = order;
    task.runs.push_back(run);
  }
}

/// One task, so that slopes and the gain from threads come from the same rounds.
Task all_drums(bool in_full) {
  // Neighbours run side by side, so those whose ratio matters most stand together. Without the shifted
  // variants, no effect of inlining or of -O3 could be told from that of code placement.
  const Names trees = {"paper-quadtree",    "paper-quadtree:noinline", "paper-quadtree:shifted",
                       "paper-quadtree:o3", "quadtree-dense",          "quadtree:o3",
                       "quadtree:shifted",  "quadtree:noinline",       "quadtree"};
  const Names kernels = joined(joined({"paper-sweep"}, trees),
                               {"sweep", "sweep:noinline", "fast", "verlet", "box2d", "pruned-tree"});
  Task task = replay_of(kDefaultFrames, kThorough, {});
  for (const char* drum : kDrums)
    task.runs.push_back(run_on(drum, kernels, joined(kStudied, {"quadtree-dense"})));

  RunSpec& largest = task.runs.back();
  largest.counted =
      joined(kStudied, {"quadtree-dense", "paper-quadtree:noinline", "quadtree:noinline", "sweep:noinline"});
  if (in_full) {
    for (RunSpec& run : task.runs) run.kernels = joined(run.kernels, tree_peers());
    largest.kernels = joined(largest.kernels, whole_field(false));
    for (RunSpec& run : task.runs) run.on_paper_machines = {"paper-quadtree"};
    // The control: a kernel against itself.
    Names& middle = task.runs[2].kernels;
    middle.insert(std::find(middle.begin(), middle.end(), "quadtree"), "quadtree");
  }
  task.runs.push_back(run_on(kDrums.back(), kThreaded, {}, 2));
  if (in_full) add_orders(task, run_on(kDrums.back(), kStudied));
  return task;
}

Task many_drums(const std::string& drums, std::size_t frames, const Names& threaded, const Names& serial) {
  return replay_of(frames, kLong, {run_on(drums, joined(threaded, serial)), run_on(drums, threaded, {}, 2)});
}

const Task kAnimation = {Task::Kind::film, "drum:1000", 12'000};

}  // namespace

std::vector<std::string> Task::workloads() const {
  Names names;
  for (const RunSpec& run : runs) names = joined(names, {run.workload});
  return names;
}

std::string Task::title() const {
  if (kind == Kind::experiment) return find_experiment(workload)->title;
  if (kind == Kind::film) return fmt::format("the animation of {}, {} frames", workload, frames);
  return fmt::format("{}, {} frames{}", joined_by(workloads(), " "), frames,
                     !runs.empty() && runs.front().cold ? ", cold" : "");
}

std::string format_plan(const Plan& plan) {
  std::string text;
  for (const Task& task : plan.tasks) {
    text += task.title() + "\n";
    for (const RunSpec& spec : task.runs) {
      text += fmt::format("  {}{}, {}{}: {}\n", task.workloads().size() > 1 ? spec.workload + ", " : "",
                          spec.cache(), counted(spec.settings.threads, "thread"),
                          spec.order == Order::given ? "" : ", " + name_of(spec.order) + " order",
                          joined_by(spec.kernels, ","));
    }
  }
  return text;
}

Plan smoke_plan() {
  const Names counted = {"sweep", "sweep:noinline", "quadtree", "quadtree:noinline", "verlet", "fast"};
  Plan plan{"smoke", {}, "drum:5058"};
  for (const char* drum : {"drum:1000", "drum:2522", "drum:5058"}) {
    plan.tasks.push_back(replay_of(
        100, kBrief, {run_on(drum, joined({"paper-sweep", "paper-quadtree"}, main_kernels()), counted)}));
  }
  return plan;
}

Plan default_plan() {
  return {"default", {all_drums(false), kAnimation, {Task::Kind::experiment, "complexity"}}, kDrums.back()};
}

Plan full_plan() {
  Plan plan{"full", {all_drums(true)}, kDrums.back()};
  std::vector<Task>& tasks = plan.tasks;
  tasks.push_back(
      replay_of(kDefaultFrames, kLong,
                {run_on(kDrums.back(), {"sweep", "quadtree", "quadtree:noinline", "fast", "verlet"})}));
  tasks.back().runs.front().cold = true;
  for (const auto& [name, frames] : kOtherWorkloads) {
    tasks.push_back(replay_of(frames, kSurvey, {run_on(name, contenders(), kStudied)}));
    tasks.back().traces_suffice = true;
  }
  Names ours_and_peers = contenders();
  std::erase_if(ours_and_peers, [](const std::string& name) { return name.starts_with("paper-"); });
  for (const auto& [name, frames] : kAwkwardWorkloads)
    tasks.push_back(replay_of(frames, kSurvey, {run_on(name, ours_and_peers)}));
  tasks.push_back(many_drums("drums:100000", 150, kThreaded, joined({"cells"}, tree_peers())));
  // Sort-and-sweep is far behind at this size, and beyond the time limit.
  const Names scalable = {"quadtree", "fast", "verlet"};
  tasks.push_back(many_drums("drums:1000000", 40, scalable, tree_peers()));
  add_orders(tasks.back(), run_on("drums:1000000", scalable));
  tasks.push_back(kAnimation);
  for (const Experiment& experiment : kExperiments)
    tasks.push_back({Task::Kind::experiment, experiment.name});
  return plan;
}

}  // namespace drumbench
