#include <nlohmann/json.hpp>

#include "harness/results/read_results.hpp"
#include "harness/results/results.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench {

using nlohmann::json;

namespace {

template <class T>
void put(json& object, const char* key, const std::optional<T>& value) {
  if (value) object[key] = *value;
}

template <class T>
void put_unless_empty(json& object, const char* key, const T& value) {
  if (value != T()) object[key] = value;
}

json conditions_of(const Conditions& row) {
  json out = {{"workload", row.workload}, {"workload_hash", row.workload_hash},
              {"boxes", row.boxes},       {"steps", row.steps},
              {"threads", row.threads},   {"cache", row.cache},
              {"order", row.order}};
  put_unless_empty(out, "group", row.group);
  return out;
}

/// File names need not be UTF-8.
std::string dump(const json& value, int indent = -1) {
  return value.dump(indent, ' ', false, json::error_handler_t::replace);
}

/// One row per line keeps the file small, and lets grep and diff work on it.
std::string rows(const json& list) {
  std::string text;
  for (const json& row : list) text += (text.empty() ? "\n" : ",\n") + dump(row);
  return "[" + text + "\n]";
}

}  // namespace

// The library finds these by their name.

void to_json(json& out, const Estimate& estimate) {
  out = {{"median", estimate.median}, {"low", estimate.low}, {"high", estimate.high}};
}

void to_json(json& out, const Timing& timing) {
  out = static_cast<const Estimate&>(timing);
  put_unless_empty(out, "samples", timing.samples);
}

static void to_json(json& out, const StructureRates& structure) {
  out = structure.misses;
  out["touched_bytes"] = structure.touched_bytes;
}

static void to_json(json& out, const CurvePoint& point) {
  out = {{"cache_bytes", point.cache_bytes}, {"misses", point.misses}};
}

static void to_json(json& out, const Counts& counts) {
  out = counts.all ? *counts.all : json::object();
  out.update(json{{"source", counts.source},
                  {"model", counts.model},
                  {"per_box_step", counts.per_box_step},
                  {"unavailable", counts.unavailable},
                  {"self_test", counts.self_test}});
  put_unless_empty(out, "phases", counts.phases);
  put_unless_empty(out, "failed_events", counts.failed_events);
  put_unless_empty(out, "meanings", counts.meanings);
  if (!counts.by_structure.empty()) out["by_structure"] = counts.by_structure;
  if (!counts.miss_curve.empty()) out["miss_curve"] = counts.miss_curve;
}

static void to_json(json& out, const PluginOrigin& plugin) {
  out = {{"file", plugin.file}, {"hash", plugin.hash}};
}

static void to_json(json& out, const Measurement& row) {
  out = conditions_of(row);
  out.update(json{{"kernel", row.kernel},
                  {"variant", row.variant},
                  {"copy", row.copy},
                  {"verified", row.verified},
                  {"peer", row.peer},
                  {"ns_per_box_step", row.ns_per_box_step},
                  {"phases", {{"update", row.update}, {"contacts", row.contacts}}},
                  {"statistics", row.statistics},
                  {"counters", row.counters}});
  put_unless_empty(out, "run", row.run);
  put(out, "plugin", row.plugin);
  put(out["phases"], "boxes", row.box_computation);
  put(out, "first_build_ns_per_box", row.first_build_ns_per_box);
  put(out, "ratio_to_fastest", row.ratio_to_fastest);
  put(out, "bytes", row.bytes);
  put(out, "working_set_bytes", row.working_set_bytes);
  put(out, "simulated_touched_bytes", row.simulated_touched_bytes);
  put(out, "code_bytes", row.code_bytes);
}

static void to_json(json& out, const Run& run) {
  out = conditions_of(run);
  out.update(json{{"id", run.id},
                  {"description", run.description},
                  {"dimension", run.dimension},
                  {"pairs_per_box", run.pairs_per_box},
                  {"changes_per_box_step", run.changes_per_box_step},
                  {"warnings", run.warnings}});
  put(out, "floor", run.floor);
  put_unless_empty(out, "repeated_rounds", run.repeated_rounds);
  put(out, "timed_steps", run.timed_steps);
}

static void to_json(json& out, const Skip& skip) {
  out = {{"kernel", skip.kernel},   {"variant", skip.variant}, {"workload", skip.workload},
         {"threads", skip.threads}, {"cache", skip.cache},     {"kind", skip.kind},
         {"reason", skip.reason}};
  put(out, "plugin", skip.plugin);
}

static void to_json(json& out, const Snapshot::Picture& picture) {
  out["frame"] = picture.frame;
  put_unless_empty(out, "poses", picture.poses);
  put_unless_empty(out, "boxes", picture.boxes);
  put_unless_empty(out, "cells", picture.cells);
}

static void to_json(json& out, const Snapshot& snapshot) {
  out = {{"workload", snapshot.workload},
         {"shapes", snapshot.shapes},
         {"walls", snapshot.walls},
         {"frames", snapshot.frames}};
}

static void to_json(json& out, const Input& input) {
  out = {{"files", input.files}, {"plugins", input.plugins}, {"options", input.options}};
}

static void to_json(json& out, const Context::Cache& cache) {
  out = {{"type", cache.type}, {"level", cache.level}, {"size", cache.size}};
}

static void to_json(json& out, const TaskStatus& task) {
  out = {{"title", task.title}, {"state", kTaskStateNames[static_cast<std::size_t>(task.state)]}};
  put_unless_empty(out, "reason", task.reason);
  put_unless_empty(out, "cpu", task.cpu);
  put_unless_empty(out, "host_name", task.host_name);
  put_unless_empty(out, "workload_hash", task.workload_hash);
}

static void to_json(json& out, const Context& context) {
  out = context.all ? *context.all : json::object();
  put_unless_empty(out, "date", context.date);
  put_unless_empty(out, "cpu", context.cpu);
  put_unless_empty(out, "compiler", context.compiler);
  put_unless_empty(out, "flags", context.flags);
  put_unless_empty(out, "commit", context.commit);
  put_unless_empty(out, "suite", context.suite);
  put_unless_empty(out, "tasks_planned", context.tasks_planned);
  if (context.tasks_planned > 0) out["tasks_done"] = context.tasks_done;
  if (!context.tasks.empty()) out["tasks"] = context.tasks;
  if (context.partial) out["partial"] = true;
  put_unless_empty(out, "suite_id", context.suite_id);
  put_unless_empty(out, "instruction_set", context.instruction_set);
  put_unless_empty(out, "core_kind", context.core_kind);
  out["warnings"] = context.warnings;
  // Google Benchmark's own entries say more than ours.
  if (!out.contains("mhz_per_cpu")) put_unless_empty(out, "mhz_per_cpu", context.mhz_per_cpu);
  if (!out.contains("caches")) out["caches"] = context.caches;
}

std::string format_results(const Results& results) {
  json experiments = json::object();
  for (const auto& [name, data] : results.experiments) experiments[name] = data ? *data : json::object();

  std::string text = "{\n\"schema_version\": " + std::to_string(kSchemaVersion);
  text += ",\n\"context\": " + dump(results.context, 2);
  if (!results.inputs.empty()) text += ",\n\"inputs\": " + dump(results.inputs);
  text += ",\n\"runs\": " + rows(results.runs);
  text += ",\n\"measurements\": " + rows(results.measurements);
  text += ",\n\"skips\": " + rows(results.skips);
  text += ",\n\"experiments\": " + dump(experiments);
  text += ",\n\"benchmarks\": " + rows(results.benchmarks ? *results.benchmarks : json::array());
  if (results.snapshot) text += ",\n\"snapshot\": " + dump(*results.snapshot);
  return text + "\n}\n";
}

void save_results(const Results& results, const std::string& path) {
  write_file(path, format_results(results));
}

}  // namespace drumbench
