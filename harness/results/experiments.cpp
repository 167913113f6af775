#include "harness/results/experiments.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "harness/results/read_results.hpp"

namespace drumbench {
namespace {

int read_count(const JsonField& field, int least) {
  constexpr int kMost = 500'000'000;
  int count = 0;
  field.read(count);
  if (count < least || count > kMost) field.refuse("is out of range");
  return count;
}

PhaseComplexity read_phases(const JsonField& field) {
  return {read_count(field["initialisation"], 0), read_count(field["update"], 1),
          read_count(field["contacts"], 1)};
}

FunctionComplexity read_function(const JsonField& field) {
  FunctionComplexity function;
  field["name"].read(function.name);
  field["file"].read(function.file);
  field["line"].read(function.line);
  field["phase"].read(function.phase);
  function.complexity = read_count(field["complexity"], 1);
  field["shared"].read(function.shared);
  return function;
}

KernelComplexity read_kernel(const JsonField& field) {
  KernelComplexity kernel{{}, read_phases(field["as_written"]), read_phases(field["inlined"]), {}};
  field["kernel"].read(kernel.kernel);
  for (const JsonField& item : field["functions"].items()) kernel.functions.push_back(read_function(item));
  if (kernel.functions.empty()) field["functions"].refuse("is empty");
  return kernel;
}

CompiledRace read_race(const JsonField& field) {
  CompiledRace race;
  field["workload"].read(race.workload);
  field["workload_hash"].read(race.workload_hash);
  race.boxes = read_count(field["boxes"], 1);
  race.steps = read_count(field["steps"], 1);
  field["interpreted"].read(race.interpreted);
  field["compiled"].read(race.compiled);
  field["speed_up"].read(race.speed_up);
  return race;
}

/// The experiment's entry, or else nothing and the reason in `unavailable`.
std::optional<JsonField> find_entry(const Results& results, const std::string& name, const std::string& file,
                                    std::string& unavailable) {
  const auto found = results.experiments.find(name);
  if (found == results.experiments.end() || !found->second) {
    unavailable = "only the full suite runs the " + name + " experiment";
    return std::nullopt;
  }
  JsonField entry(found->second, file + ": experiments." + name);
  entry.read_optional("unavailable", unavailable);
  return unavailable.empty() ? std::optional(entry) : std::nullopt;
}

}  // namespace

ComplexityFigures read_complexity(const Results& results, const std::string& file) {
  ComplexityFigures figures;
  if (const auto entry = find_entry(results, "complexity", file, figures.unavailable)) {
    (*entry)["tool"].read(figures.tool);
    for (const JsonField& item : (*entry)["kernels"].items()) figures.kernels.push_back(read_kernel(item));
  }
  return figures;
}

CompiledFigures read_compiled(const Results& results, const std::string& file) {
  CompiledFigures figures;
  if (const auto entry = find_entry(results, "compiled", file, figures.unavailable)) {
    (*entry)["interpreter"].read(figures.interpreter);
    for (const JsonField& item : (*entry)["races"].items()) figures.races.push_back(read_race(item));
  }
  std::sort(figures.races.begin(), figures.races.end(),
            [](const CompiledRace& a, const CompiledRace& b) { return a.boxes < b.boxes; });
  return figures;
}

namespace {

using nlohmann::json;

json entry_of(const Estimate& estimate) {
  return {{"median", estimate.median}, {"low", estimate.low}, {"high", estimate.high}};
}

json entry_of(const Timing& timing) {
  json entry = entry_of(static_cast<const Estimate&>(timing));
  entry["samples"] = timing.samples;
  return entry;
}

json entry_of(const PhaseComplexity& phases) {
  return {
      {"initialisation", phases.initialisation}, {"update", phases.update}, {"contacts", phases.contacts}};
}

json entry_of(const KernelComplexity& kernel) {
  json functions = json::array();
  for (const auto& [name, file, line, phase, complexity, shared] : kernel.functions) {
    functions.push_back({{"name", name},
                         {"file", file},
                         {"line", line},
                         {"phase", phase},
                         {"complexity", complexity},
                         {"shared", shared}});
  }
  return {{"kernel", kernel.kernel},
          {"as_written", entry_of(kernel.as_written)},
          {"inlined", entry_of(kernel.inlined)},
          {"functions", functions}};
}

json entry_of(const CompiledRace& race) {
  return {{"workload", race.workload},
          {"workload_hash", race.workload_hash},
          {"boxes", race.boxes},
          {"steps", race.steps},
          {"interpreted", entry_of(race.interpreted)},
          {"compiled", entry_of(race.compiled)},
          {"speed_up", entry_of(race.speed_up)}};
}

}  // namespace

json experiment_entry(const ComplexityFigures& figures) {
  if (!figures.unavailable.empty()) return {{"unavailable", figures.unavailable}};
  json kernels = json::array();
  for (const KernelComplexity& kernel : figures.kernels) kernels.push_back(entry_of(kernel));
  return {{"tool", figures.tool}, {"kernels", kernels}};
}

json experiment_entry(const CompiledFigures& figures) {
  if (!figures.unavailable.empty()) return {{"unavailable", figures.unavailable}};
  json races = json::array();
  for (const CompiledRace& race : figures.races) races.push_back(entry_of(race));
  return {{"interpreter", figures.interpreter}, {"races", races}};
}

}  // namespace drumbench
