#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "harness/cli/command_line.hpp"
#include "harness/counters/survey.hpp"
#include "harness/system/machine.hpp"

namespace drumbench {
namespace {

using counters::Event;
using counters::SourceStatus;

struct Diagnosis {
  CoreKind cores = CoreKind::performance;
  /// Every source of this platform, usable or not.
  std::vector<SourceStatus> sources;
  std::vector<Problem> problems;
};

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

Diagnosis diagnose(CoreKind cores, bool sudo) {
  host_topology().usable(cores);
  Diagnosis diagnosis{cores, {}, host_noise_problems()};
  diagnosis.sources = counters::survey_hardware(cores, sudo);
  const SourceStatus simulator = counters::survey_simulator(cores);
  const SourceStatus tracer = counters::survey_tracer(cores);
  for (Problem& problem : counter_problems(diagnosis.sources, simulator, tracer))
    diagnosis.problems.push_back(std::move(problem));
  diagnosis.sources.insert(diagnosis.sources.end(), {simulator, tracer});
  for (const SourceStatus& source : diagnosis.sources) {
    for (const Event event : source.self_test.failed_events()) {
      diagnosis.problems.push_back(
          {fmt::format("{} failed its self-test for {}, and results will flag that count", source.name,
                       name_of(event)),
           "repeat the test on an idle machine; if it fails again, rely on another source"});
    }
  }
  return diagnosis;
}

std::string to_text(const Diagnosis& diagnosis) {
  std::string text = machine_text(diagnosis.cores) + "\nCounters\n";
  for (const SourceStatus& source : diagnosis.sources) text += source_text(source);
  text += diagnosis.problems.empty() ? "\nNo problems found.\n" : "\nProblems\n";
  for (const Problem& problem : diagnosis.problems)
    text += fmt::format("  {}\n    fix: {}\n", problem.what, problem.fix);
  return text;
}

nlohmann::json to_json(const Diagnosis& diagnosis) {
  std::vector<const SourceStatus*> sources;
  for (const SourceStatus& source : diagnosis.sources) sources.push_back(&source);
  nlohmann::json problems = nlohmann::json::array();
  for (const Problem& problem : diagnosis.problems) {
    problems.push_back({{"problem", problem.what}, {"fix", problem.fix}});
  }
  return {{"machine", describe_machine(diagnosis.cores)},
          {"counters", describe_sources(sources)},
          {"problems", problems}};
}

class DoctorCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.add("--json", json_, "Print the findings as JSON");
    arguments.add("--sudo-counters", sudo_, "Try the hardware counters through sudo");
    arguments.add("--cores", cores_, "Which cores of a hybrid CPU to examine (default: performance)")
        .one_of({"performance", "efficiency"});
    arguments.footer(
        "Each counter source counts pointer chases whose misses are known from theory.\n"
        "The exit status is 1 if a source gets them wrong. Noise and missing counters leave it 0.");
  }

  int run() override {
    const Diagnosis diagnosis =
        diagnose(cores_ == "efficiency" ? CoreKind::efficiency : CoreKind::performance, sudo_);
    fmt::print("{}", json_ ? to_json(diagnosis).dump(2) + "\n" : to_text(diagnosis));
    for (const SourceStatus& source : diagnosis.sources) {
      if (source.self_test.failed()) return kExitCheckFailed;
    }
    return kExitSuccess;
  }

 private:
  bool json_ = false;
  bool sudo_ = false;
  std::string cores_;
};

}  // namespace

std::unique_ptr<Command> make_doctor_command() {
  return std::make_unique<DoctorCommand>();
}

}  // namespace drumbench
