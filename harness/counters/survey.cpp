#include "harness/counters/survey.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <tuple>

#include "harness/counters/callgrind.hpp"
#include "harness/counters/callgrind_meter.hpp"
#include "harness/counters/count_replay.hpp"
#include "harness/counters/pass.hpp"
#include "harness/system/machine.hpp"

namespace drumbench::counters {
namespace {

#ifdef __APPLE__
constexpr const char* kNoSimulator =
    "Valgrind does not run on macOS; use --counters hardware --sudo-counters";
#else
constexpr const char* kNoSimulator =
    "this build lacks Valgrind's headers; install Valgrind (`sudo apt install valgrind`) and build again";
#endif

PassResult launch_on_hardware(const SourceStatus& source, Job job) {
  job.source = source.name;
  return launch(job,
                source.through_sudo ? std::vector<std::string>{"sudo", "--"} : std::vector<std::string>{});
}

Job chase_job(CoreKind cores) {
  Job job;
  job.task = Task::chase;
  job.cores = cores;
  job.chase_bytes = chase_sizes(host_caches(cores));
  return job;
}

void judge(SourceStatus& source, const Job& job, const Counts& chases) {
  std::copy_if(kEvents.begin(), kEvents.end(), std::back_inserter(source.events),
               [&](Event event) { return chases.has(event); });
  source.unavailable = chases.unavailable;
  source.self_test = judge_chases(chases, job.chase_bytes, source.name == kSimulated);
  if (source.events.empty()) source.problem = chases.unavailable.at(Event::instructions);
}

SourceStatus try_source(const SourceInfo& info, CoreKind cores, bool sudo) {
  SourceStatus source;
  source.name = info.name;
  source.counts_workers = info.counts_workers;
  source.through_sudo = sudo;
  Job planning;
  planning.cores = cores;
  try {
    source.plan = launch_on_hardware(source, planning).plan;
  } catch (const CounterError& error) {
    source.problem = error.what();
    return source;
  }
  const Job job = chase_job(cores);
  judge(source, job, count_on_hardware(source, job));
  return source;
}

}  // namespace

bool SourceStatus::counts(Event event) const {
  return std::find(events.begin(), events.end(), event) != events.end();
}

std::vector<Cache> host_caches(CoreKind cores) {
  return host_topology().usable(cores).front().caches;
}

Counts count_on_hardware(const SourceStatus& source, Job job) {
  Counts counts;
  counts.unavailable = source.plan.unavailable;
  for (const Pass& pass : source.plan.passes) {
    job.pass = pass;
    job.window = counts.window;
    Counts part;
    try {
      part = launch_on_hardware(source, job).counts;
    } catch (const CounterError& error) {
      part = failed_pass(error.what());
    }
    for (const Recipe& recipe : pass) counts.take(part, recipe.event, recipe.event);
  }
  return counts;
}

std::vector<SourceStatus> survey_hardware(CoreKind cores, bool sudo) {
  std::vector<SourceStatus> sources;
  for (const SourceInfo& info : hardware_sources()) {
    SourceStatus source = try_source(info, cores, sudo);
    if (sudo && !source.usable()) {
      // sudo may have refused, or dropped the library path or the variables that the source needs.
      const SourceStatus plain = try_source(info, cores, false);
      if (plain.usable()) source = plain;
    }
    sources.push_back(std::move(source));
  }
  const auto merit = [](const SourceStatus& source) {
    return std::tuple(source.usable(), source.counts(Event::l1d_misses), !source.self_test.failed(),
                      source.events.size());
  };
  std::stable_sort(sources.begin(), sources.end(),
                   [&](const auto& a, const auto& b) { return merit(a) > merit(b); });
  return sources;
}

SourceStatus survey_simulator(CoreKind cores) {
  SourceStatus source;
  source.name = kSimulated;
  try {
    if (!built_with_callgrind()) throw CounterError(kNoSimulator);
    const Job job = chase_job(cores);
    judge(source, job, run_under_callgrind(job, passes_of(host_model(host_caches(cores))).front()));
  } catch (const CounterError& error) {
    source.problem = error.what();
  }
  return source;
}

namespace {

using nlohmann::json;

std::string key(Event event) {
  return std::string(name_of(event));
}

template <class Value>
json by_name(const std::map<Event, Value>& values) {
  json object = json::object();
  for (const auto& [event, value] : values) object[key(event)] = value;
  return object;
}

/// What every mention of a source carries, so that a failed test cannot be overlooked.
json name_and_verdict(const SourceStatus& source) {
  json object = {{"source", source.name}, {"self_test", source.self_test.verdict()}};
  if (source.self_test.failed()) object["self_test_failures"] = source.self_test.failures();
  for (const Pass& pass : source.plan.passes) {
    for (const Recipe& recipe : pass) {
      object["native_events"][key(recipe.event)] = fmt::format("{}", fmt::join(recipe.natives, " + "));
    }
  }
  return object;
}

/// Less the cost of reading, a rare event can come out negative. That is no count, and neither is zero.
void add_rates(json& entry, const Counts& counts, Event event, double box_steps) {
  double total = 0;
  for (const EventCounts& phase : counts.phases) total += phase.at(event);
  if (total < 0) {
    entry["unavailable"][key(event)] = "too rare to tell from the cost of reading the counter";
    return;
  }
  entry["per_box_step"][key(event)] = total / box_steps;
  for (std::size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
    const std::string name(kPhaseNames[phase]);
    if (const double count = counts.phases[phase].at(event); count >= 0) {
      entry["phases"][name][key(event)] = count / box_steps;
    } else {
      entry["notes"].push_back(fmt::format(
          "{} in {} are too rare to tell from the cost of reading the counter", key(event), name));
    }
  }
}

json entry_of(const SourceStatus& source, const Counts& counts, const std::string& model) {
  json entry = name_and_verdict(source);
  entry["model"] = model;
  entry["per_box_step"] = json::object();
  entry["unavailable"] = by_name(counts.unavailable);
  if (!counts.window) return entry;
  const Window& window = *counts.window;
  entry["window"] = {{"first_step", window.first_step}, {"steps", window.steps}};
  if (window.shortened) entry["notes"].push_back("the kernel was too slow for the usual window");
  for (const Event event : kEvents) {
    if (counts.has(event)) add_rates(entry, counts, event, window.box_steps);
  }
  return entry;
}

}  // namespace

json describe_source(const SourceStatus& source) {
  json object = name_and_verdict(source);
  if (source.name != kSimulated) {
    object["passes"] = source.plan.passes.size();
    object["sudo"] = source.through_sudo;
    object["unavailable"] = by_name(source.unavailable);
  }
  object["checks"] = json::array();
  for (const Check& check : source.self_test.checks) {
    object["checks"].push_back({{"chase", check.chase},
                                {"event", key(check.event)},
                                {"per_load", check.measured},
                                {"least", check.least},
                                {"most", check.most},
                                {"passed", check.passed()}});
  }
  return object;
}

json hardware_entry(const SourceStatus& source, const Counts& counts) {
  json entry = entry_of(source, counts, "host");
  entry["reading_cost"] = by_name(counts.reading_cost);
  return entry;
}

json simulated_entry(const SourceStatus& source, const Counts& counts, const Model& model) {
  json entry = entry_of(source, counts, model.name);
  entry["caches"] = describe_caches(model.caches);
  if (counts.window)
    entry["window"]["warm_up_steps"] = counts.window->first_step - counts.window->warm_up_from;
  return entry;
}

}  // namespace drumbench::counters
