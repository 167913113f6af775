#include "harness/measure/runner.hpp"

#include <fmt/format.h>

#include "harness/measure/rounds.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/process.hpp"

namespace drumbench {
namespace {

Context describe_context(const RunnerOptions& options) {
  const CoreKind cores = options.counters.cores;
  json all = *benchmark_context();
  if (!options.identify) all.erase("host_name");
  all["machine"] = describe_machine(cores);
  all["pinning"] = Pinning(1, cores).describe();

  Context context;
  context.cpu = all["machine"].value("cpu", "");
  context.date = all.value("date", "");
  context.core_kind = name_of(cores);
  context.instruction_set = instruction_set_name();
  context.compiler = this_build().compiler;
  context.flags = this_build().flags;
  context.commit = this_build().commit;
  context.all = share(std::move(all));
  return context;
}

/// Earlier results share the context's JSON, so it is replaced rather than changed.
void set_fact(Context& context, const char* name, json value) {
  json all = *context.all;
  all[name] = std::move(value);
  context.all = share(std::move(all));
}

void announce(const Results& results) {
  for (const Skip& skip : results.skips) {
    if (skip.is_fault()) {
      fmt::print(stderr, "error: {}\n", describe_fault(skip));
    } else {
      fmt::print(stderr, "note: skipped {} on {}: {}\n", skip.name().text(), skip.workload, skip.reason);
    }
  }
  for (const Run& run : results.runs) {
    for (const std::string& warning : run.warnings)
      fmt::print(stderr, "warning: {}: {}\n", run.workload, warning);
  }
}

}  // namespace

Runner::Runner(const RunnerOptions& options)
    : cores_(options.counters.cores), numa_node_(settle_on_idle_core(cores_)), counters_(options.counters) {
  if constexpr (kIsMac) keep_awake();
  if (!options.instruction_set.empty()) use_instruction_set(options.instruction_set);
  context_ = describe_context(options);
  if (numa_node_) set_fact(context_, "numa_node", *numa_node_);
  for (const Problem& problem : host_noise_problems()) warn(problem.what + "; fix: " + problem.fix);
  note_counter_sources();
  if (!this_build().is_optimised)
    warn("this build is not optimised or is sanitized, so its times mean little");
}

Results Runner::measure(std::span<const RunSpec> specs, const Effort& effort,
                        const std::function<DecodedWorkload(const RunSpec&)>& decode,
                        const KeepResults& keep) {
  std::map<std::pair<std::string, Order>, VerifiedWorkload> workloads;
  std::vector<VerifiedRun> runs;
  std::vector<Skip> skips;
  std::optional<Snapshot> snapshot;
  std::exception_ptr failure;
  try {
    for (const RunSpec& spec : specs) {
      auto workload = workloads.find({spec.workload, spec.order});
      if (workload == workloads.end()) {
        workload = workloads.try_emplace({spec.workload, spec.order}, decode(spec)).first;
        // Pictures take the walls to be the last boxes.
        if (spec.order == Order::given)
          keep_better_snapshot(snapshot, snapshot_of(workload->second.workload()));
      }
      runs.push_back(verify_run(workload->second, spec, effort, skips));
    }
  } catch (const std::exception&) {
    if (!keep || runs.empty()) throw;
    failure = std::current_exception();
  }
  const auto completed = [&](Results times) {
    times.skips.insert(times.skips.begin(), skips.begin(), skips.end());
    times.snapshot = snapshot;
    times.context = context_;
    return times;
  };
  const KeepResults keep_times = [&](Results times) { keep(completed(std::move(times))); };
  Results results = completed(time_runs(runs, effort, cores_, keep ? keep_times : nullptr));
  announce(results);

  std::span<Measurement> uncounted = results.measurements;
  for (const VerifiedRun& run : runs) {
    if (keep) keep(results);
    count(run, uncounted.first(run.kernels.size()));
    uncounted = uncounted.subspan(run.kernels.size());
  }
  // A source may have been started, and tested, only by this count.
  note_counter_sources();
  results.context = context_;
  if (!failure) return results;
  keep(results);
  std::rethrow_exception(failure);
}

VerifiedRun Runner::verify_run(VerifiedWorkload& workload, const RunSpec& spec, const Effort& effort,
                               std::vector<Skip>& skips) {
  const Pinning pinning(spec.settings.threads, cores_);
  for (const std::string& warning : pinning.warnings()) warn(warning);
  if (spec.settings.threads > 1) set_fact(context_, "pinning", pinning.describe());
  return {&workload, &spec, workload.admit(spec, effort, skips)};
}

void Runner::count(const VerifiedRun& run, std::span<Measurement> measurements) {
  const FrameStore& store = run.workload->store();
  const RunSpec& spec = *run.spec;
  const std::vector<VerifiedKernel>& kernels = run.kernels;
  // A peer does not tell what it holds. This many frames' worth is generous.
  constexpr std::size_t kPeerFrames = 32;
  std::vector<counters::CountRequest> requests;
  std::vector<Measurement*> owners;
  for (std::size_t i = 0; i < kernels.size(); ++i) {
    const std::string name = kernels[i].name.text();
    if (spec.counted && !contains(*spec.counted, name)) continue;
    counters::Job job{.task = counters::Task::replay, .cores = cores_, .store = store.path(), .kernel = name};
    job.settings = kernels[i].settings;
    job.evict_bytes = spec.cold ? eviction_bytes(cores_) : 0;
    job.most_bytes = measurements[i].working_set_bytes.value_or(kPeerFrames * store.frame_bytes());
    requests.push_back({job, contains(spec.on_paper_machines, name)});
    owners.push_back(&measurements[i]);
  }
  std::vector<json> counts = counters_.count(requests);
  const std::vector<std::optional<std::size_t>> touched = counters_.touched_bytes(requests);
  for (std::size_t i = 0; i < owners.size(); ++i) {
    JsonField(share(std::move(counts.at(i))), "the counter pass").read(owners[i]->counters);
    if (const auto bytes = touched.at(i)) owners[i]->simulated_touched_bytes = *bytes + store.frame_bytes();
  }
}

void Runner::note_counter_sources() {
  set_fact(context_, "counters", counters_.describe());
  for (const std::string& warning : counters_.warnings()) warn(warning);
}

void Runner::warn(const std::string& warning) {
  if (context_.warn(warning)) fmt::print(stderr, "warning: {}\n", warning);
}

}  // namespace drumbench
