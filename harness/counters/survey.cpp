// Tries each source, runs jobs on it, and describes it and its counts for a result.
#include "harness/counters/counters.hpp"

#include <fmt/format.h>

#include <tuple>

#include "harness/results/format.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/process.hpp"

namespace drumbench::counters {
namespace {

#ifdef __APPLE__
constexpr const char* kNoSimulator = "Valgrind does not run on macOS; use --counters traced";
#else
constexpr const char* kNoSimulator =
    "this build lacks Valgrind's headers; install Valgrind (`sudo apt install valgrind`) and build again";
#endif

PassResult launch_on_hardware(const SourceStatus& source, Job job) {
  job.source = source.name;
  return launch(job, source.through_sudo ? Launch{.wrapper = {"sudo", "--"}} : Launch());
}

std::string traced_program() {
#ifdef DRUMBENCH_WHY_NOT_TRACED
  throw CounterError(DRUMBENCH_WHY_NOT_TRACED "; use a plain build with GCC, or with Clang 14 or later");
#else
  const fs::path program = own_executable().replace_filename("drumbench_traced");
  const std::string remedy = "; run `cmake --build build --target drumbench_traced`";
  std::error_code unreadable;
  const fs::file_time_type linked = fs::last_write_time(program, unreadable);
  if (unreadable) throw CounterError("drumbench_traced is not beside the program" + remedy);
  // Installing changes the times, but in a build folder an older file may hold older kernels.
  if (fs::exists(program.parent_path() / "CMakeCache.txt", unreadable) &&
      linked < fs::last_write_time(running_program(), unreadable)) {
    throw CounterError("drumbench_traced is older than the program" + remedy);
  }
  return program.string();
#endif
}

/// For my.so, my.traced.so beside it.
PluginFile traced_copy_of(const PluginFile& plain) {
  std::filesystem::path path = plain.path;
  path.replace_extension(".traced" + path.extension().string());
  if (!std::filesystem::is_regular_file(path)) {
    throw CounterError(
        fmt::format("not traced: there is no {} beside the plug-in; docs/counters.md says how to build it",
                    path.filename().string()));
  }
  PluginFile copy = PluginFile::identify(path);
  copy.timeout = plain.timeout;
  return copy;
}

Job chase_job(CoreKind cores) {
  return {.task = Task::chase, .cores = cores, .chases = chase_sizes(host_caches(cores))};
}

void judge(SourceStatus& source, const Job& job, const Counts& chases) {
  for (const Event event : kEvents) {
    if (chases.has(event)) source.events.insert(event);
  }
  source.unavailable = chases.unavailable;
  source.self_test = judge_chases(chases, job.chases, source.plan.passes.empty() ? nullptr : &source.plan);
  if (source.events.empty()) source.problem = chases.unavailable.at(Event::instructions);
}

SourceStatus try_source(const SourceInfo& info, CoreKind cores, bool sudo) {
  SourceStatus source{
      .name = std::string(info.name), .counts_workers = info.counts_workers, .through_sudo = sudo};
  try {
    source.plan = launch_on_hardware(source, {.cores = cores}).plan;
  } catch (const CounterError& error) {
    source.problem = error.what();
    return source;
  }
  const Job job = chase_job(cores);
  judge(source, job, count_on_hardware(source, job));
  return source;
}

template <class Value>
json by_name(const std::map<Event, Value>& values) {
  json object = json::object();
  for (const auto& [event, value] : values) object[name_of(event)] = value;
  return object;
}

/// What every mention of a source carries, so that a failed test cannot be overlooked.
json name_and_verdict(const SourceStatus& source) {
  json object = {{"source", source.name}, {"self_test", source.self_test.verdict()}};
  if (source.self_test.failed()) object["self_test_failures"] = source.self_test.failures();
  for (const Event event : source.self_test.failed_events())
    object["failed_events"].push_back(name_of(event));
  for (const Event event : kEvents) {
    if (const Recipe* recipe = source.plan.recipe_for(event)) {
      object["native_events"][name_of(event)] = joined_by(recipe->natives, " + ");
    }
    if (source.counts(event)) object["meanings"][name_of(event)] = source.meaning_of(event);
  }
  return object;
}

/// Less the cost of reading, a rare event can come out negative. That is no count, and neither is zero.
void add_rates(json& entry, const Counts& counts, Event event, double box_steps) {
  double total = 0;
  for (const EventCounts& phase : counts.phases) total += phase.at(event);
  if (total < 0) {
    entry["unavailable"][name_of(event)] = "too rare to tell from the cost of reading the counter";
    return;
  }
  entry["per_box_step"][name_of(event)] = total / box_steps;
  for (std::size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
    const std::string name(kPhaseNames[phase]);
    if (const double count = counts.phases[phase].at(event); count >= 0) {
      entry["phases"][name][name_of(event)] = count / box_steps;
    } else {
      entry["notes"].push_back(fmt::format(
          "{} in {} are too rare to tell from the cost of reading the counter", name_of(event), name));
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
  entry["instruction_set"] = window.instruction_set;
  if (window.shortened) entry["notes"].push_back("the kernel was too slow for the usual window");
  for (const Event event : kEvents) {
    if (!counts.has(event)) continue;
    add_rates(entry, counts, event, window.box_steps);
    entry["meanings"][name_of(event)] = source.meaning_of(event);
  }
  return entry;
}

json describe_source(const SourceStatus& source) {
  json object = name_and_verdict(source);
  if (!source.plan.passes.empty()) {
    object["passes"] = source.plan.passes.size();
    object["sudo"] = source.through_sudo;
    object["unavailable"] = by_name(source.unavailable);
  }
  object["checks"] = json::array();
  for (const Check& check : source.self_test.checks) {
    json& entry =
        object["checks"].emplace_back(json{{"chase", check.chase}, {"event", name_of(check.event)}});
    entry.update(json{{"per_load", check.measured}, {"least", check.least}, {"most", check.most}});
    entry["passed"] = check.passed();
  }
  return object;
}

}  // namespace

std::string SourceStatus::meaning_of(Event event) const {
  // As hardware counts it, and as a simulator does.
  static const std::map<Event, std::array<const char*, 2>> usual = {
      {Event::instructions, {"instructions retired in user mode", "instructions executed in user mode"}},
      {Event::cycles, {"core cycles in user mode", ""}},
      {Event::l1d_misses, {"loads and stores that miss L1D", "lines that a model of L1D must fetch"}},
      {Event::l1i_misses, {"fetches that miss L1I", "lines that a model of L1I must fetch"}},
      {Event::l2_misses, {"accesses that miss L2", "lines that a model of L2 must fetch"}},
      {Event::l3_misses, {"accesses that miss L3", "lines that a model of L3 must fetch"}},
      {Event::tlb_misses, {"data accesses that miss every TLB level", ""}},
      {Event::branch_misses, {"mispredicted branches", "branches that a simple predictor gets wrong"}}};
  const Recipe* recipe = plan.recipe_for(event);
  if (recipe == nullptr) return usual.at(event)[1];
  std::string meaning = recipe->meaning.empty() ? usual.at(event)[0] : recipe->meaning;
  if (!self_test.streamed.contains(event)) return meaning;
  return fmt::format("{} (the self-test's stream gave {:.2f} per line)", meaning,
                     self_test.streamed.at(event));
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
  sort_by(sources, [](const SourceStatus& source) {
    const std::set<Event> failed = source.self_test.failed_events();
    const bool lacks_misses = !source.counts(Event::l1d_misses);
    return std::tuple(!source.usable(), lacks_misses, lacks_misses || failed.contains(Event::l1d_misses),
                      std::ssize(failed) - std::ssize(source.events), -std::ssize(source.events));
  });
  return sources;
}

SourceStatus survey_simulator(CoreKind cores) {
  SourceStatus source{std::string(kSimulated)};
  try {
    if (!kBuiltWithCallgrind) throw CounterError(kNoSimulator);
    const Job job = chase_job(cores);
    judge(source, job, run_under_callgrind(job, passes_of(host_model(host_caches(cores))).front()));
  } catch (const CounterError& error) {
    source.problem = error.what();
  }
  return source;
}

SourceStatus survey_tracer(CoreKind cores) {
  SourceStatus source{std::string(kTraced)};
  const Job job = chase_job(cores);
  judge(source, job, count_traced(job));
  // The other events have no hook.
  source.unavailable.clear();
  return source;
}

Counts count_traced(Job job) {
  job.source = kTraced;
  const KernelName name = KernelName::parse(job.kernel);
  if (job.settings.threads > 1)
    return failed_pass("not traced: the model has one core's caches, for one thread");
  if (is_peer(name)) return failed_pass("not traced: a peer's library has no hooks");
  if (name.variant != "inline") {
    return failed_pass("not traced: a variant differs in its code, not in its data, so see " + name.kernel);
  }
  try {
    Launch how{.program = traced_program()};
    if (const Plugin* plugin = find_plugin(job.kernel)) how.plugin = traced_copy_of(plugin->file);
    Counts counts = launch(job, how).counts;
    if (how.plugin) {
      counts.structures["plug-in's own memory"] = counts.structures["other"];
      counts.structures.erase("other");
    }
    return counts;
  } catch (const CounterError& error) {
    return failed_pass(error.what());
  }
}

json describe_sources(const std::vector<const SourceStatus*>& sources) {
  json object = {{"sources", json::array()}, {"unavailable", json::object()}};
  for (const SourceStatus* source : sources) {
    if (source->usable()) {
      object["sources"].push_back(describe_source(*source));
    } else {
      object["unavailable"][source->name] = source->problem;
    }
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
  if (!counts.window) return entry;
  const Window& window = *counts.window;
  entry["window"]["warm_up_steps"] = window.first_step - window.warm_up_from;
  for (const auto& [name, structure] : counts.structures) {
    json& part = entry["by_structure"][name];
    part["touched_bytes"] = static_cast<std::size_t>(structure.touched_bytes) / window.steps;
    for (const auto& [event, misses] : structure.misses) part[name_of(event)] = misses / window.box_steps;
  }
  for (std::size_t size = 0; size < counts.curve.size(); ++size) {
    entry["miss_curve"].push_back(
        {{"cache_bytes", curve_bytes(size)}, {"misses", counts.curve[size] / window.box_steps}});
  }
  return entry;
}

}  // namespace drumbench::counters
