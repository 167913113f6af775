#include "harness/results/read_results.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string_view>

#include "harness/results/results.hpp"
#include "harness/results/statistics.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

constexpr std::array<std::string_view, 6> kSources = {"papi",   "perf_event", "kperf",
                                                      "rusage", "simulated",  "traced"};

template <class Number>
void read_positive(const JsonField& field, Number& target) {
  field.read(target);
  if (target <= 0) field.refuse("must be above 0");
}

void read_rate(const JsonField& field, double& rate) {
  field.read(rate);
  if (rate < 0) field.refuse("must not be negative");
}

void read_conditions(const JsonField& field, Conditions& conditions) {
  field["workload"].read(conditions.workload);
  field["workload_hash"].read(conditions.workload_hash);
  read_positive(field["boxes"], conditions.boxes);
  read_positive(field["steps"], conditions.steps);
  read_positive(field["threads"], conditions.threads);
  field["cache"].read(conditions.cache);
  if (conditions.cache != "warm" && conditions.cache != "cold") field["cache"].refuse("must be warm or cold");
  field.read_optional("order", conditions.order);
  field.read_optional("group", conditions.group);
}

void read_times(const JsonField& field, Measurement& measurement) {
  field["ns_per_box_step"].read(measurement.ns_per_box_step);
  const JsonField phases = field["phases"];
  phases["update"].read(measurement.update);
  phases["contacts"].read(measurement.contacts);
  phases.read_optional("boxes", measurement.box_computation);
  field.read_optional("first_build_ns_per_box", measurement.first_build_ns_per_box);
  field.read_optional("ratio_to_fastest", measurement.ratio_to_fastest);
}

template <std::size_t Width>
std::vector<std::array<double, Width>> read_table(const std::optional<JsonField>& field) {
  std::vector<std::array<double, Width>> table;
  if (!field) return table;
  for (const JsonField& row : field->items()) {
    const std::vector<JsonField> numbers = row.items();
    if (numbers.size() != Width) row.refuse("must hold " + std::to_string(Width) + " numbers");
    table.emplace_back();
    for (std::size_t i = 0; i < Width; ++i) numbers[i].read(table.back()[i]);
  }
  return table;
}

Snapshot read_snapshot(const JsonField& field) {
  Snapshot snapshot;
  field["workload"].read(snapshot.workload);
  for (const JsonField& shape : field["shapes"].items()) {
    snapshot.shapes.push_back(read_table<2>(shape));
    if (snapshot.shapes.back().empty()) shape.refuse("has no corners");
  }
  field["walls"].read(snapshot.walls);
  for (const JsonField& frame : field["frames"].items()) {
    Snapshot::Picture& picture = snapshot.frames.emplace_back();
    frame["frame"].read(picture.frame);
    picture.poses = read_table<3>(frame.find("poses"));
    picture.boxes = read_table<4>(frame.find("boxes"));
    picture.cells = read_table<4>(frame.find("cells"));
    if (picture.poses.size() != snapshot.shapes.size()) frame.refuse("must have one pose per shape");
    if (snapshot.walls > picture.poses.size() + picture.boxes.size())
      frame.refuse("has fewer bodies than walls");
  }
  return snapshot;
}

TaskStatus read_task(const JsonField& field) {
  TaskStatus task;
  field["title"].read(task.title);
  std::string state;
  field["state"].read(state);
  const auto* name = std::find(std::begin(kTaskStateNames), std::end(kTaskStateNames), state);
  if (name == std::end(kTaskStateNames)) field["state"].refuse("must be done, elsewhere or missing");
  task.state = static_cast<TaskStatus::State>(name - std::begin(kTaskStateNames));
  field.read_optional("reason", task.reason);
  field.read_optional("cpu", task.cpu);
  field.read_optional("host_name", task.host_name);
  field.read_optional("workload_hash", task.workload_hash);
  return task;
}

void read_context(const JsonField& field, Context& context) {
  field.read(context.all);
  field.read_optional("date", context.date);
  field.read_optional("cpu", context.cpu);
  field.read_optional("mhz_per_cpu", context.mhz_per_cpu);
  field.read_optional("compiler", context.compiler);
  field.read_optional("flags", context.flags);
  field.read_optional("commit", context.commit);
  field.read_optional("suite", context.suite);
  field.read_optional("tasks_planned", context.tasks_planned);
  field.read_optional("tasks_done", context.tasks_done);
  if (const auto tasks = field.find("tasks")) {
    for (const JsonField& task : tasks->items()) context.tasks.push_back(read_task(task));
  }
  field.read_optional("partial", context.partial);
  field.read_optional("suite_id", context.suite_id);
  field.read_optional("instruction_set", context.instruction_set);
  field.read_optional("core_kind", context.core_kind);
  field.read_optional("warnings", context.warnings);
  const auto caches = field.find("caches");
  for (const JsonField& item : caches ? caches->items() : std::vector<JsonField>()) {
    Context::Cache& cache = context.caches.emplace_back();
    item["type"].read(cache.type);
    item["level"].read(cache.level);
    item["size"].read(cache.size);
  }
}

void require_our_schema(const JsonField& document, const std::string& path) {
  if (!document.is_object() || !document.find("schema_version")) {
    throw InputError(path, "not a drumbench result file: it has no schema_version");
  }
  std::size_t version = 0;
  document["schema_version"].read(version);
  if (version == 0) document["schema_version"].refuse("must be above 0");
  if (version > kSchemaVersion) {
    throw InputError(path, "written by a newer drumbench: its schema version is " + std::to_string(version) +
                               " and this one reads " + std::to_string(kSchemaVersion) +
                               "; update drumbench");
  }
  if (!document.find("measurements")) {
    throw InputError(path, "not a drumbench result file: it has no measurements");
  }
}

}  // namespace

void read_json(const JsonField& field, Estimate& estimate) {
  read_positive(field["median"], estimate.median);
  read_positive(field["low"], estimate.low);
  read_positive(field["high"], estimate.high);
  if (!estimate.contains(estimate.median)) field.refuse("has its median outside its interval");
}

void read_json(const JsonField& field, Timing& timing) {
  field.read<Estimate>(timing);
  if (const auto samples = field.find("samples")) {
    for (const JsonField& sample : samples->items()) read_positive(sample, timing.samples.emplace_back());
  }
  // A script that knows only the median and its interval may have changed them. Then they are what counts.
  if (!timing.samples.empty() &&
      std::abs(median_interval(timing.samples).median / timing.median - 1) > 1e-3) {
    timing.samples.clear();
  }
}

void read_json(const JsonField& field, StructureRates& structure) {
  field.read_optional("touched_bytes", structure.touched_bytes);
  for (const auto& [key, member] : field.members()) {
    if (key.ends_with("_misses")) read_rate(member, structure.misses[key]);
  }
}

void read_json(const JsonField& field, CurvePoint& point) {
  read_positive(field["cache_bytes"], point.cache_bytes);
  read_rate(field["misses"], point.misses);
}

void read_json(const JsonField& field, Counts& counts) {
  field["source"].read(counts.source);
  if (std::find(kSources.begin(), kSources.end(), counts.source) == kSources.end()) {
    field["source"].refuse("is no known counter source");
  }
  field.read_optional("model", counts.model);
  for (const auto& [event, rate] : field["per_box_step"].members())
    read_rate(rate, counts.per_box_step[event]);
  field.read_optional("phases", counts.phases);
  field.read_optional("unavailable", counts.unavailable);
  field.read_optional("self_test", counts.self_test);
  field.read_optional("failed_events", counts.failed_events);
  field.read_optional("meanings", counts.meanings);
  field.read_optional("by_structure", counts.by_structure);
  field.read_optional("miss_curve", counts.miss_curve);
  for (std::size_t i = 1; i < counts.miss_curve.size(); ++i) {
    if (counts.miss_curve[i].cache_bytes <= counts.miss_curve[i - 1].cache_bytes)
      field["miss_curve"].refuse("must be in order of rising cache_bytes");
  }
  field.read(counts.all);
}

void read_json(const JsonField& field, PluginOrigin& plugin) {
  field["file"].read(plugin.file);
  field["hash"].read(plugin.hash);
}

void read_json(const JsonField& field, Measurement& measurement) {
  field["kernel"].read(measurement.kernel);
  field["variant"].read(measurement.variant);
  read_conditions(field, measurement);
  field["verified"].read(measurement.verified);
  if (!measurement.verified) field.refuse("was not verified, so drumbench did not write it");
  field.read_optional("run", measurement.run);
  field.read_optional("copy", measurement.copy);
  field.read_optional("peer", measurement.peer);
  field.read_optional("plugin", measurement.plugin);
  read_times(field, measurement);
  field.read_optional("bytes", measurement.bytes);
  field.read_optional("working_set_bytes", measurement.working_set_bytes);
  field.read_optional("simulated_touched_bytes", measurement.simulated_touched_bytes);
  field.read_optional("code_bytes", measurement.code_bytes);
  field.read_optional("statistics", measurement.statistics);
  field.read_optional("counters", measurement.counters);
}

void read_json(const JsonField& field, Run& run) {
  field["id"].read(run.id);
  read_conditions(field, run);
  field.read_optional("description", run.description);
  field["dimension"].read(run.dimension);
  field["pairs_per_box"].read(run.pairs_per_box);
  field["changes_per_box_step"].read(run.changes_per_box_step);
  field.read_optional("floor", run.floor);
  field.read_optional("repeated_rounds", run.repeated_rounds);
  field.read_optional("timed_steps", run.timed_steps);
  field.read_optional("warnings", run.warnings);
}

void read_json(const JsonField& field, Skip& skip) {
  field["kernel"].read(skip.kernel);
  field["variant"].read(skip.variant);
  field["workload"].read(skip.workload);
  field["threads"].read(skip.threads);
  field["cache"].read(skip.cache);
  field["kind"].read(skip.kind);
  field["reason"].read(skip.reason);
  field.read_optional("plugin", skip.plugin);
}

void read_json(const JsonField& field, Input& input) {
  field["files"].read(input.files);
  field["plugins"].read(input.plugins);
  field["options"].read(input.options);
}

Results parse_results(const std::string& text, const std::string& path) {
  if (text.empty()) throw InputError(path, "not a drumbench result file: it is empty");
  const JsonField document = JsonField::parse(text, path);
  require_our_schema(document, path);
  Results results;
  read_context(document["context"], results.context);
  if (const auto rows = document.find("benchmarks")) {
    rows->items();  // Refuses anything but a list.
    rows->read(results.benchmarks);
  }
  document["measurements"].read(results.measurements);
  document.read_optional("runs", results.runs);
  document.read_optional("inputs", results.inputs);
  document.read_optional("skips", results.skips);
  document.read_optional("experiments", results.experiments);
  if (const auto snapshot = document.find("snapshot")) results.snapshot = read_snapshot(*snapshot);
  return results;
}

Results load_results(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path, std::string("cannot open it: ") + std::strerror(errno));
  if (std::filesystem::is_directory(path)) throw InputError(path, "is a folder; name the result file in it");
  std::ostringstream text;
  text << file.rdbuf();
  return parse_results(text.str(), path);
}

}  // namespace drumbench
