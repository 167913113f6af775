#include "harness/measure/isolation.hpp"

#include <fmt/format.h>

#include <system_error>

#include "harness/replay/child_process.hpp"
#include "harness/system/pinning.hpp"

namespace drumbench {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Repetition, first_build, update, contacts, cpu, wall, steps, box_steps)

namespace {

json send(const Request& request, Launch launch) {
  launch.command = "isolated-pass";
  launch.shows_errors = true;
  if (const Plugin* plugin = find_plugin(request.kernel)) launch.plugin = plugin->file;
  const std::string culprit = launch.plugin ? launch.plugin->title() : request.kernel;
  try {
    const Reply reply = ask_child(request, launch);
    if (reply.outcome == Outcome::exact) return reply.answer;
    throw PassFailed(reply.outcome, (reply.outcome == Outcome::failed ? culprit + " " : "") + reply.reason);
  } catch (const std::system_error& error) {
    // It is no fault of the kernel, so it is not recorded as one, and a suite's task stays to be done.
    throw std::runtime_error(fmt::format("cannot start a process for {}: {}", culprit, error.what()));
  }
}

json send(const FrameStore& store, const IsolatedKernel& kernel, json details,
          double call_limit = kNoTimeLimit) {
  if (kernel.cores) details["cores"] = *kernel.cores;
  return send({kernel.name, kernel.settings, std::move(details)},
              {.frames = store.path(), .call_limit = call_limit});
}

Reply run_isolated_pass(const Request& request, ChildKernel& kernel) {
  const json& details = request.details;
  if (details.at("task") == "describe") {
    const drumbench_plugin_kernel plugin = kernel.open();
    json parameters = json::array();
    for (const auto& [name, usual] : std::span(plugin.parameters, plugin.parameter_count))
      parameters.push_back(json::array({one_line(name), usual}));
    return {.answer = {{"name", one_line(plugin.name)},
                       {"summary", one_line(plugin.summary != nullptr ? plugin.summary : "")},
                       {"uses_threads", (plugin.flags & DRUMBENCH_PLUGIN_USES_THREADS) != 0},
                       {"parameters", parameters}}};
  }
  if (details.contains("cores")) ask_for_cores(request.settings.threads, details.at("cores"));
  const FrameStore store = frames_of_parent();
  const std::shared_ptr<KernelAdapter> adapter = kernel.make(store);
  if (details.at("task") == "verify") {
    const double most_seconds = details.at("most_seconds");
    const Verification found = verify(store, ReferencePairs::open(details.at("reference")), *adapter,
                                      most_seconds, kernel.watch_steps(most_seconds));
    return {found.outcome,
            found.reason,
            {{"seconds", found.seconds}, {"bytes", found.bytes}, {"statistics", found.statistics}}};
  }
  if (details.at("task") == "time") {
    const Evictor evictor(details.at("evict_bytes"), request.settings.threads);
    return {.answer = time_steps(
                store, *kernel_fixture(request.kernel, adapter, details.at("final_pairs").get<std::size_t>()),
                evictor, details.at("steps"))};
  }
  list_pairs(store, *adapter, details.at("listing"));
  return {};
}

}  // namespace

Plugin describe_isolated(const PluginFile& file) {
  const json answer = send({{}, {}, {{"task", "describe"}}}, {.plugin = file});
  return {file, answer.at("name"), answer.at("summary"), answer.at("uses_threads"), answer.at("parameters")};
}

Verification verify_safely(const FrameStore& store, const ReferencePairs& reference,
                           const IsolatedKernel& kernel, double most_seconds) {
  // JSON has no infinity.
  const double limit = std::min(most_seconds, std::numeric_limits<double>::max());
  try {
    const json answer =
        send(store, kernel, {{"task", "verify"}, {"reference", reference.path()}, {"most_seconds", limit}},
             most_seconds);
    return {Outcome::exact, "", answer.at("seconds"), answer.at("bytes"), answer.at("statistics")};
  } catch (const PassFailed& failure) {
    return {failure.outcome, failure.what()};
  }
}

Repetition time_isolated(const FrameStore& store, const IsolatedKernel& kernel, std::size_t evict_bytes,
                         std::size_t steps, std::size_t final_pairs) {
  return send(
      store, kernel,
      {{"task", "time"}, {"evict_bytes", evict_bytes}, {"steps", steps}, {"final_pairs", final_pairs}});
}

void list_pairs_isolated(const FrameStore& store, const IsolatedKernel& kernel, const std::string& path) {
  send(store, kernel, {{"task", "list"}, {"listing", path}});
}

void serve_isolated_pass(const std::string& message, const std::string& plugin) {
  serve_parent(message, plugin, run_isolated_pass);
}

}  // namespace drumbench
