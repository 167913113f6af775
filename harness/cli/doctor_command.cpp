#include <fmt/format.h>

#include "harness/cli/command_line.hpp"
#include "harness/counters/counters.hpp"
#include "harness/system/json.hpp"
#include "harness/system/machine.hpp"

namespace drumbench {
namespace {

using counters::Event;
using counters::SourceStatus;

/// A source's reason gives its remedy after a semicolon.
Problem split_reason(const std::string& subject, const std::string& reason) {
  const std::size_t split = reason.find("; ");
  if (split == std::string::npos) return {subject + ": " + reason, "see docs/counters.md"};
  return {subject + ": " + reason.substr(0, split), reason.substr(split + 2)};
}

std::vector<Problem> counter_problems(const std::vector<SourceStatus>& hardware,
                                      [[maybe_unused]] const SourceStatus& simulator,
                                      const SourceStatus& tracer) {
  std::vector<Problem> problems;
  const SourceStatus& best = hardware.front();
  if (!best.usable()) {
    // The last source is the most direct, so its reason is the plainest.
    problems.push_back(split_reason("no hardware counters", hardware.back().problem));
  } else if (!best.counts(Event::l1d_misses)) {
    problems.push_back(split_reason("no cache misses from hardware", best.unavailable.at(Event::l1d_misses)));
  }
#ifndef __APPLE__  // Nothing can mend it there.
  if (!problems.empty() && !simulator.usable())
    problems.push_back(split_reason("no simulated caches", simulator.problem));
#endif
  if (!tracer.usable()) problems.push_back(split_reason("no misses by data structure", tracer.problem));
  return problems;
}

std::string row(std::string_view label, std::string_view value) {
  return fmt::format("  {:<16}{}\n", label, value);
}

std::string cache_text(const Cache& cache) {
  std::string text = cache.bytes % (1U << 20) == 0 ? fmt::format("{} MiB", cache.bytes >> 20)
                                                   : fmt::format("{} KiB", cache.bytes >> 10);
  if (cache.ways > 0) text += fmt::format(", {} ways", cache.ways);
  if (cache.line_bytes > 0) text += fmt::format(", {}-byte lines", cache.line_bytes);
  if (cache.shared_by > 1) text += fmt::format(", shared by {} cores", cache.shared_by);
  return text;
}

std::string machine_text(CoreKind kind) {
  const Topology& topology = host_topology();
  const std::vector<Core> cores = topology.usable(kind);
  const MachineConditions conditions = read_conditions(cores.front().allowed_cpus.front());
  const std::string unknown = "the system does not tell";
  std::string text = "Machine\n" + row("CPU", topology.cpu);
  text += row("system", topology.os + " on " + topology.architecture);
  text += row("cores", fmt::format("{}, with {} usable{}", topology.cores.size(), cores.size(),
                                   topology.hybrid() ? fmt::format(" as {} cores", name_of(kind)) : ""));
  for (const Cache& cache : cores.front().caches) text += row(cache.name + " cache", cache_text(cache));
  text += row("governor", conditions.governor.value_or(unknown));
  text += row("turbo", !conditions.turbo ? unknown : *conditions.turbo ? "on" : "off");
  text += row("SMT", conditions.smt ? "on" : "off");
  text += row("load average", conditions.load ? fmt::format("{:.2f}", *conditions.load) : unknown);
  return text + row("virtualisation", conditions.virtualisation.value_or(unknown));
}

std::string source_text(const SourceStatus& source) {
  if (!source.usable()) return row(source.name, "unavailable: " + source.problem);
  std::string text = row(source.name, fmt::format("self-test {}", source.self_test.verdict()));
  for (const counters::Check& check : source.self_test.checks) {
    text += fmt::format("    {:<7}{}\n", check.passed() ? "ok" : "WRONG", check.text());
  }
  for (std::size_t pass = 0; pass < source.plan.passes.size(); ++pass) {
    text += fmt::format("    pass {}", pass + 1);
    for (const counters::Recipe& recipe : source.plan.passes[pass])
      text += fmt::format(" {}", name_of(recipe.event));
    text += '\n';
  }
  for (const Event event : source.events)
    text += fmt::format("    {}: {}\n", name_of(event), source.meaning_of(event));
  for (const auto& [event, reason] : source.unavailable)
    text += fmt::format("    no {}: {}\n", name_of(event), reason);
  return text;
}

}  // namespace

int doctor_command(Arguments& arguments) {
  bool as_json = false;
  bool sudo = false;
  CoreKind cores = CoreKind::performance;
  arguments.add("--json", as_json, "Print the findings as JSON");
  arguments.add("--sudo-counters", sudo, "Try the hardware counters through sudo");
  arguments.add("--cores", cores, "Which cores of a hybrid CPU to examine (default: performance)")
      .one_of(kCoreKindNames);
  arguments.parse(
      "Each counter source counts pointer chases whose misses are known from theory.\n"
      "The exit status is 1 if a source gets them wrong. Noise and missing counters leave it 0.");

  host_topology().usable(cores);
  std::vector<Problem> problems = host_noise_problems();
  std::vector<SourceStatus> sources = counters::survey_hardware(cores, sudo);
  const SourceStatus simulator = counters::survey_simulator(cores);
  const SourceStatus tracer = counters::survey_tracer(cores);
  append(problems, counter_problems(sources, simulator, tracer));
  sources.insert(sources.end(), {simulator, tracer});
  for (const SourceStatus& source : sources) {
    for (const Event event : source.self_test.failed_events()) {
      problems.push_back({fmt::format("{} failed its self-test for {}, and results will flag that count",
                                      source.name, name_of(event)),
                          "repeat the test on an idle machine; if it fails again, rely on another source"});
    }
  }

  if (as_json) {
    json out = {{"machine", describe_machine(cores)}, {"problems", json::array()}};
    out["counters"] = describe_sources(transformed(sources, [](const SourceStatus& each) { return &each; }));
    for (const auto& [what, fix] : problems) out["problems"].push_back({{"problem", what}, {"fix", fix}});
    fmt::print("{}\n", dump(out, 2));
  } else {
    fmt::print("{}\nCounters\n", machine_text(cores));
    for (const SourceStatus& source : sources) fmt::print("{}", source_text(source));
    fmt::print("\n{}\n", problems.empty() ? "No problems found." : "Problems");
    for (const auto& [what, fix] : problems) fmt::print("  {}\n    fix: {}\n", what, fix);
  }
  const bool failed = any_of(sources, [](auto& source) { return source.self_test.failed(); });
  return failed ? kExitCheckFailed : kExitSuccess;
}

}  // namespace drumbench
