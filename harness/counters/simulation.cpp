#include "harness/counters/simulation.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <future>
#include <mutex>
#include <utility>

#include "harness/counters/callgrind.hpp"
#include "workloads/progress.hpp"

namespace drumbench::counters {
namespace {

/// Each child holds a kernel, so memory bounds their number too.
constexpr std::size_t kMostChildren = 8;

struct Run {
  const Job* job = nullptr;
  TwoLevels caches;
  /// The simulation's first run, whose window the others take. It comes earlier in the queue.
  const Run* first = nullptr;
  std::promise<Counts> promise;
  std::shared_future<Counts> counts = promise.get_future();
};

/// One simulation's runs, by Callgrind's options.
using Runs = std::map<std::vector<std::string>, Run>;

Counts execute(const Run& run) {
  Job job = *run.job;
  if (job.settings.threads > 1) {
    return failed_pass("not simulated: Callgrind would run the threads in turn through one core's caches");
  }
  if (run.first != nullptr) {
    const Counts& first = run.first->counts.get();
    if (!first.window) return first;
    job.window = first.window;
  }
  return run_under_callgrind(job, run.caches);
}

void execute_all(const std::vector<Run*>& queue) {
  Progress progress("Simulating caches", queue.size());
  std::mutex progress_mutex;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < queue.size(); index = next++) {
      try {
        queue[index]->promise.set_value(execute(*queue[index]));
      } catch (...) {
        queue[index]->promise.set_exception(std::current_exception());
      }
      const std::lock_guard lock(progress_mutex);
      progress.advance();
    }
  };
  std::size_t cpus = 0;
  for (const Core& core : host_topology().cores) cpus += core.allowed_cpus.size();
  std::vector<std::future<void>> workers(std::clamp<std::size_t>(cpus, 1, kMostChildren));
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
  for (std::future<void>& worker : workers) worker.get();
}

void enqueue(const Simulation& simulation, Runs& runs, std::vector<Run*>& queue) {
  const Run* first = nullptr;
  for (const Model& model : simulation.models) {
    for (const TwoLevels& caches : passes_of(model)) {
      Run& run = runs[caches.options()];
      if (run.job != nullptr) continue;
      run.job = &simulation.job;
      run.caches = caches;
      run.first = first;
      if (first == nullptr) first = &run;
      queue.push_back(&run);
    }
  }
}

Counts combine(const Model& model, const Runs& runs) {
  Counts counts;
  counts.unavailable = {{Event::cycles, "not simulated"}, {Event::tlb_misses, "not simulated"}};
  const std::vector<TwoLevels> passes = passes_of(model);
  for (const Event event :
       {Event::instructions, Event::l1d_misses, Event::l1i_misses, Event::l2_misses, Event::branch_misses}) {
    counts.take(runs.at(passes.front().options()).counts.get(), event, event);
  }
  if (passes.size() == 1) {
    counts.unavailable[Event::l3_misses] = "this CPU has no L3 cache";
  } else {
    counts.take(runs.at(passes.back().options()).counts.get(), Event::l2_misses, Event::l3_misses);
  }
  return counts;
}

}  // namespace

void simulate(std::vector<Simulation>& simulations) {
  std::vector<Runs> runs(simulations.size());
  std::vector<Run*> queue;
  for (std::size_t index = 0; index < simulations.size(); ++index)
    enqueue(simulations[index], runs[index], queue);
  std::stable_partition(queue.begin(), queue.end(), [](const Run* run) { return run->first == nullptr; });
  if (!queue.empty()) execute_all(queue);
  for (std::size_t index = 0; index < simulations.size(); ++index) {
    for (const Model& model : simulations[index].models) {
      simulations[index].counts.push_back(combine(model, runs[index]));
    }
  }
}

namespace {

constexpr int kLineBytes = 64;
constexpr std::size_t kFirstLevelBytes = std::size_t{32} << 10;
constexpr std::size_t kLeastLastLevelBytes = std::size_t{1} << 20;

}  // namespace

Simulation footprint_simulation(Job job, std::size_t most_bytes) {
  const std::size_t bytes = std::bit_ceil(std::max(most_bytes, kLeastLastLevelBytes));
  job.evict_bytes = bytes;
  const Model model{"footprint",
                    {{"l1i", kFirstLevelBytes, 8, kLineBytes},
                     {"l1d", kFirstLevelBytes, 8, kLineBytes},
                     {"last", bytes, 16, kLineBytes}}};
  return {std::move(job), {model}, {}};
}

std::optional<std::size_t> touched_bytes(const Simulation& finished) {
  const Counts& counts = finished.counts.at(0);
  if (!counts.window || !counts.has(Event::l2_misses)) return std::nullopt;
  double lines = 0;
  for (const EventCounts& phase : counts.phases) lines += phase.at(Event::l2_misses);
  return static_cast<std::size_t>(lines * kLineBytes / static_cast<double>(counts.window->steps));
}

}  // namespace drumbench::counters
