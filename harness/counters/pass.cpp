#include "harness/counters/pass.hpp"

#include <fmt/format.h>

#include <system_error>

#include "harness/counters/callgrind.hpp"
#include "harness/system/pinning.hpp"

namespace drumbench::counters {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Window, warm_up_from, first_step, steps, box_steps, shortened,
                                   instruction_set)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Recipe, event, natives, meaning)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ChaseSizes, bytes, line)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Plan, passes, unavailable)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StructureCounts, touched_bytes, misses)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Counts, phases, reading_cost, unavailable, window, structures, curve)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, task, source, cores, pass, chases, evict_bytes, most_bytes, window)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PassResult, plan, counts)

namespace {

std::unique_ptr<Source> make_source(const Job& job) {
  for (const SourceInfo& info : hardware_sources()) {
    if (info.name == job.source) return info.make(choose_cpus(host_topology(), 1, job.cores).front());
  }
  throw CounterError("there is no source called " + job.source);
}

/// It was verified and timed, so its times stand. It may only have met an instruction that Callgrind lacks.
[[noreturn]] void blame(const Plugin& plugin, const Job& job, const std::string& fault) {
  const std::string reason =
      fmt::format("in a {} counting pass, {} {}", job.source, plugin.file.title(), fault);
  fmt::print(stderr, "warning: {} lacks some counts: {}\n", plugin.name, reason);
  throw CounterError(reason);
}

}  // namespace

PassResult count_in_child(const Job& job, ChildKernel& kernel) {
  PassResult result;
  if (job.source == kSimulated) {
    result.counts.window = drive(job, kernel, *make_callgrind_meter());
    return result;
  }
  // The counters open on the right kind of core, and before the second pinning starts any worker.
  const Pinning one_core(1, job.cores);
  const std::unique_ptr<Source> source = make_source(job);
  if (job.task == Task::plan) {
    result.plan = plan_passes(*source);
    return result;
  }
  const Threads threads = job.settings.threads > 1 ? Threads::all : Threads::caller;
  const std::size_t phases = job.task == Task::replay ? kPhaseNames.size() : kChases;
  Tally tally(source->open(natives_of(job.pass), threads), job.pass, phases);
  const Pinning all_cores(job.settings.threads, job.cores);
  const std::optional<Window> window = drive(job, kernel, tally);
  result.counts = tally.counts();
  result.counts.window = window;
  return result;
}

std::optional<Window> drive(const Job& job, ChildKernel& kernel, Meter& meter, const ChaseLoops& loops) {
  if (job.task == Task::replay) return count_replay(job, kernel, frames_of_parent(), meter);
  run_chases(job.chases, meter, loops);
  return std::nullopt;
}

Request request_for(const Job& job) {
  return {job.kernel, job.settings, job};
}

Job job_of(const Request& request) {
  Job job = request.details;
  job.kernel = request.kernel;
  job.settings = request.settings;
  return job;
}

PassResult launch(const Job& job, Launch how) {
  const std::string name = how.wrapper.empty() ? "the counting pass" : how.wrapper.front();
  how.command = "count-pass";
  how.frames = job.store;
  Reply reply;
  try {
    reply = ask_child(request_for(job), how);
  } catch (const std::system_error& error) {
    if (!how.wrapper.empty() && error.code() == std::errc::no_such_file_or_directory) {
      throw CounterError(fmt::format("{0} is not on the PATH; install it (`apt install {0}`)", name));
    }
    throw CounterError(fmt::format("{} cannot start: {}", name, error.code().message()));
  }
  if (reply.outcome == Outcome::exact) return reply.answer;
  // A reason that comes with an answer is the counter's own. Any other is about the kernel.
  const bool of_counter = !reply.answer.is_null();
  if (const Plugin* plugin = find_plugin(job.kernel)) {
    blame(*plugin, job,
          reply.early_end ? reply.reason
                          : (of_counter ? "gave no counts: " : "gave no counts: it ") + reply.reason);
  }
  if (reply.early_end) throw CounterError(fmt::format("{} ended with status {}", name, *reply.early_end));
  if (of_counter) throw CounterError(reply.reason);
  fmt::print(stderr, "drumbench: {}\n", reply.reason);
  throw CounterError(name + " failed");
}

void serve_pass(const std::string& message, const std::string& plugin,
                PassResult (*run)(const Job&, ChildKernel&)) {
  serve_parent(message, plugin, [run](const Request& request, ChildKernel& kernel) -> Reply {
    try {
      return {.answer = run(job_of(request), kernel)};
    } catch (const CounterError& error) {
      return {Outcome::failed, error.what(), PassResult()};
    }
  });
}

}  // namespace drumbench::counters
