#include "harness/counters/callgrind.hpp"

#include <fmt/format.h>

#include <bit>
#include <fstream>
#include <future>
#include <iterator>
#include <mutex>
#include <sstream>

#include "workloads/progress.hpp"

namespace drumbench::counters {
namespace {

constexpr std::uint64_t kKiB = 1024;
constexpr std::uint64_t kMiB = kKiB * kKiB;

Model xeon(const char* name, std::uint64_t l3_bytes, int cores) {
  return {name,
          {{"l1i", 32 * kKiB, 8, 64},
           {"l1d", 32 * kKiB, 8, 64},
           {"l2", 256 * kKiB, 8, 64},
           fit_for_callgrind({"l3", l3_bytes, 20, 64, cores})}};
}

Model apple(const char* name) {
  return {name, {{"l1i", 192 * kKiB, 6, 64}, {"l1d", 128 * kKiB, 8, 64}, {"l2", 16 * kMiB, 16, 128, 4}}};
}

const std::map<std::string, Event> kEventsByColumn = {
    {"Ir", Event::instructions}, {"I1mr", Event::l1i_misses},   {"D1mr", Event::l1d_misses},
    {"D1mw", Event::l1d_misses}, {"ILmr", Event::l2_misses},    {"DLmr", Event::l2_misses},
    {"DLmw", Event::l2_misses},  {"Bcm", Event::branch_misses}, {"Bim", Event::branch_misses}};

void add_totals(std::istringstream totals, const std::vector<std::string>& columns, EventCounts& sums) {
  for (const std::string& column : columns) {
    // Callgrind leaves out trailing zeros.
    double total = 0;
    if (!(totals >> total) && !totals.eof()) throw CounterError("Callgrind's profile is damaged");
    if (kEventsByColumn.contains(column)) sums[kEventsByColumn.at(column)] += total;
  }
}

/// Callgrind counts `rep movsb` as an instruction for each byte, so keep memcpy and memset off it.
constexpr const char* kNoStringInstructions =
    "GLIBC_TUNABLES=glibc.cpu.x86_rep_movsb_threshold=0x7fffffff:glibc.cpu.x86_rep_stosb_threshold="
    "0x7fffffff";

std::vector<std::string> callgrind_command(const TwoLevels& caches, const std::string& profile) {
  std::vector<std::string> command = {"valgrind", "--command-line-only=yes", "--tool=callgrind", "--quiet"};
  command.insert(command.end(), {"--vgdb=no", "--cache-sim=yes", "--instr-atstart=no", "--collect-atstart=no",
                                 "--combine-dumps=yes", "--callgrind-out-file=" + profile});
  append(command, caches.options());
  return command;
}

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

Cache fit_for_callgrind(Cache cache) {
  if (cache.line_bytes == 0) cache.line_bytes = 64;
  if (cache.ways == 0) cache.ways = 8;
  const std::uint64_t lines = cache.bytes / cache.line_bytes;
  const std::uint64_t most_sets = std::bit_floor(std::max<std::uint64_t>(lines / cache.ways, 1));
  cache.ways = static_cast<int>(lines >> std::min(std::countr_zero(lines), std::countr_zero(most_sets)));
  return cache;
}

Model host_model(const std::vector<Cache>& caches) {
  Model model{"host", {}};
  for (const std::string name : {"l1i", "l1d", "l2", "l3"}) {
    if (const std::optional<Cache> cache = find_cache(caches, name)) {
      model.caches.push_back(fit_for_callgrind(*cache));
    } else if (name != "l3") {
      throw CounterError("the system does not tell the size of its " + name +
                         " cache; describe the machine in a file that HWLOC_XMLFILE names");
    }
  }
  return model;
}

std::vector<Model> paper_models() {
  return {xeon("xeon-e5-2667v2", 25 * kMiB, 8), xeon("xeon-e5-2680v4", 35 * kMiB, 14), apple("apple-m2"),
          apple("apple-m4")};
}

std::vector<EventCounts> read_profile(std::istream& profile, std::size_t phases,
                                      std::size_t dumps_per_phase) {
  std::vector<EventCounts> sums(phases);
  std::vector<std::size_t> dumps(phases);
  std::vector<std::string> columns;
  std::size_t phase = phases;
  // A last line without its line break was cut off.
  for (std::string line; std::getline(profile, line) && !profile.eof();) {
    const auto after = [&](std::string_view start) { return std::istringstream(line.substr(start.size())); };
    if (constexpr std::string_view kEventsLine = "events:"; line.starts_with(kEventsLine)) {
      std::istringstream names = after(kEventsLine);
      columns.assign(std::istream_iterator<std::string>(names), {});
    } else if (constexpr std::string_view kLabel = "desc: Trigger: Client Request: ";
               line.starts_with(kLabel)) {
      if (!(after(kLabel) >> phase)) phase = phases;
    } else if (constexpr std::string_view kTotals = "totals:"; line.starts_with(kTotals) && phase < phases) {
      add_totals(after(kTotals), columns, sums[phase]);
      ++dumps[phase];
      phase = phases;
    }
  }
  if (columns.empty() || std::count(dumps.begin(), dumps.end(), dumps_per_phase) != std::ssize(dumps)) {
    throw CounterError("Callgrind's profile is incomplete; is the disk full?");
  }
  return sums;
}

std::vector<std::string> TwoLevels::options() const {
  const auto option = [](const char* name, const Cache& cache) {
    return fmt::format("--{}={},{},{}", name, cache.bytes, cache.ways, cache.line_bytes);
  };
  return {option("I1", l1i), option("D1", l1d), option("LL", last),
          last.name == "l2" ? "--branch-sim=yes" : "--branch-sim=no"};
}

std::vector<TwoLevels> passes_of(const Model& model) {
  std::vector<TwoLevels> passes;
  for (std::size_t level = 2; level < model.caches.size(); ++level) {
    passes.push_back({model.caches[0], model.caches[1], model.caches[level]});
  }
  return passes;
}

Cache shrunk_to_hold(Cache cache, std::size_t most_bytes) {
  while (cache.bytes / 2 >= std::max<std::uint64_t>(4 * most_bytes, 4 * kMiB)) cache.bytes /= 2;
  return cache;
}

Counts run_under_callgrind(Job job, TwoLevels caches) {
  job.source = kSimulated;
  // Replacement is exactly least-recently-used, so one cache's worth of other data evicts everything.
  if (job.evict_bytes > 0) {
    caches.last = shrunk_to_hold(caches.last, job.most_bytes);
    job.evict_bytes = caches.last.bytes;
  }
  try {
    const ScratchFile file;
    Counts counts = launch(job, {.wrapper = callgrind_command(caches, file.path()),
                                 .environment = {kNoStringInstructions}})
                        .counts;
    std::ifstream profile(file.path());
    counts.phases = counts.window ? read_profile(profile, kPhaseNames.size(), counts.window->steps)
                                  : read_profile(profile, kChases, 1);
    return counts;
  } catch (const CounterError& error) {
    return failed_pass(error.what());
  }
}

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
