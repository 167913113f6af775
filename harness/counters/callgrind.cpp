#include "harness/counters/callgrind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <fstream>
#include <iterator>
#include <sstream>

#include "harness/counters/count_replay.hpp"
#include "harness/counters/self_test.hpp"
#include "workloads/io/scratch_file.hpp"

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

const std::map<std::string, Event>& events_by_column() {
  static const std::map<std::string, Event> events = {
      {"Ir", Event::instructions}, {"I1mr", Event::l1i_misses},   {"D1mr", Event::l1d_misses},
      {"D1mw", Event::l1d_misses}, {"ILmr", Event::l2_misses},    {"DLmr", Event::l2_misses},
      {"DLmw", Event::l2_misses},  {"Bcm", Event::branch_misses}, {"Bim", Event::branch_misses}};
  return events;
}

void add_totals(std::istringstream totals, const std::vector<std::string>& columns, EventCounts& sums) {
  for (const std::string& column : columns) {
    // Callgrind leaves out trailing zeros.
    double total = 0;
    if (!(totals >> total) && !totals.eof()) throw CounterError("Callgrind's profile is damaged");
    if (const auto event = events_by_column().find(column); event != events_by_column().end()) {
      sums[event->second] += total;
    }
  }
}

/// Callgrind counts `rep movsb` as an instruction for each byte, so keep memcpy and memset off it.
constexpr const char* kNoStringInstructions =
    "GLIBC_TUNABLES=glibc.cpu.x86_rep_movsb_threshold=0x7fffffff:glibc.cpu.x86_rep_stosb_threshold="
    "0x7fffffff";

std::vector<std::string> callgrind_command(const TwoLevels& caches, const std::string& profile) {
  std::vector<std::string> command = {"valgrind",
                                      "--command-line-only=yes",
                                      "--tool=callgrind",
                                      "--quiet",
                                      "--vgdb=no",
                                      "--cache-sim=yes",
                                      "--instr-atstart=no",
                                      "--collect-atstart=no",
                                      "--combine-dumps=yes",
                                      "--callgrind-out-file=" + profile};
  const std::vector<std::string> options = caches.options();
  command.insert(command.end(), options.begin(), options.end());
  return command;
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

}  // namespace drumbench::counters
