#include "harness/counters/simulation.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <future>
#include <mutex>
#include <utility>

#include "workloads/progress.hpp"

namespace drumbench::counters {
namespace {

constexpr int kFootprintLine = 64;

/// One simulation's passes, by Callgrind's options.
using Passes = std::map<std::vector<std::string>, Counts>;

/// A later pass takes the window of the simulation's `first`.
Counts simulate_pass(Job job, const TwoLevels& caches, const Counts* first) {
  if (job.settings.threads > 1) {
    return failed_pass("not simulated: Callgrind would run the threads in turn through one core's caches");
  }
  if (first != nullptr && !first->window) return *first;
  if (first != nullptr) job.window = first->window;
  return run_under_callgrind(job, caches);
}

Counts combine(const Model& model, const Passes& done) {
  Counts counts;
  counts.unavailable = {{Event::cycles, "not simulated"}, {Event::tlb_misses, "not simulated"}};
  const std::vector<TwoLevels> passes = passes_of(model);
  for (const Event event :
       {Event::instructions, Event::l1d_misses, Event::l1i_misses, Event::l2_misses, Event::branch_misses}) {
    counts.take(done.at(passes.front().options()), event, event);
  }
  if (passes.size() == 1) {
    counts.unavailable[Event::l3_misses] = "this CPU has no L3 cache";
  } else {
    counts.take(done.at(passes.back().options()), Event::l2_misses, Event::l3_misses);
  }
  return counts;
}

}  // namespace

void side_by_side(const std::string& title, const std::vector<std::function<void()>>& tasks) {
  // Each child holds a kernel, so memory bounds their number too.
  constexpr std::size_t kMostChildren = 8;
  if (tasks.empty()) return;
  Progress progress(title, tasks.size());
  std::mutex progress_mutex;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < tasks.size(); index = next++) {
      tasks[index]();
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

void simulate(std::vector<Simulation>& simulations) {
  std::vector<Passes> done(simulations.size());
  std::vector<std::function<void()>> first_passes;
  std::vector<std::function<void()>> later_passes;
  for (std::size_t index = 0; index < simulations.size(); ++index) {
    const Job& job = simulations[index].job;
    const Counts* first = nullptr;
    for (const Model& model : simulations[index].models) {
      for (const TwoLevels& caches : passes_of(model)) {
        if (done[index].contains(caches.options())) continue;
        Counts& counts = done[index][caches.options()];
        (first == nullptr ? first_passes : later_passes).emplace_back([&counts, &job, caches, first] {
          counts = simulate_pass(job, caches, first);
        });
        if (first == nullptr) first = &counts;
      }
    }
  }
  side_by_side("Simulating caches", first_passes);
  side_by_side("Simulating more caches", later_passes);
  for (std::size_t index = 0; index < simulations.size(); ++index) {
    for (const Model& model : simulations[index].models) {
      simulations[index].counts.push_back(combine(model, done[index]));
    }
  }
}

Simulation footprint_simulation(Job job) {
  job.evict_bytes = std::bit_ceil(std::max<std::size_t>(job.most_bytes, 1U << 20));
  const Model model{"footprint",
                    {{"l1i", 32U << 10, 8, kFootprintLine},
                     {"l1d", 32U << 10, 8, kFootprintLine},
                     {"last", job.evict_bytes, 16, kFootprintLine}}};
  return {std::move(job), {model}, {}};
}

std::optional<std::size_t> touched_bytes(const Simulation& finished) {
  const Counts& counts = finished.counts.at(0);
  if (!counts.window || !counts.has(Event::l2_misses)) return std::nullopt;
  double lines = 0;
  for (const EventCounts& phase : counts.phases) lines += phase.at(Event::l2_misses);
  return static_cast<std::size_t>(lines * kFootprintLine / static_cast<double>(counts.window->steps));
}

}  // namespace drumbench::counters
