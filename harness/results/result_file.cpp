// Reads and writes a result file. Each type lists its members once, for both directions.
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <sstream>

#include "harness/results/results.hpp"
#include "harness/system/json.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench {

/// The members of a JSON object, which is either read from `in` or written to `out`.
struct Members {
  const JsonField* in = nullptr;
  json* out = nullptr;

  template <class T>
  void required(const char* key, T& value) const {
    in != nullptr ? (*in)[key].read(value) : void((*out)[key] = value);
  }

  template <class Number>
  void positive(const char* key, Number& value) const {
    required(key, value);
    check(value > 0, key, "must be above 0");
  }

  /// Always written, but a file may lack it.
  template <class T>
  void optional(const char* key, T& value) const {
    in != nullptr ? in->read_optional(key, value) : required(key, value);
  }

  /// Left out if it is empty, unset or zero.
  template <class T>
  void sparse(const char* key, T& value) const {
    if constexpr (requires { value.empty(); }) {
      if (in != nullptr || !value.empty()) optional(key, value);
    } else if (in != nullptr || value) {
      optional(key, value);
    }
  }

  /// The whole object, so that keys which are not listed survive. It must come first.
  void all(SharedJson& object) const {
    in != nullptr ? in->read(object) : void(*out = object ? *object : json::object());
  }

  /// Refuses a file in which this does not hold of that member, or without a key, of the object.
  void check(bool holds, const char* key, const char* cause) const {
    if (in != nullptr && !holds) (key != nullptr ? (*in)[key] : *in).refuse(cause);
  }
};

/// Lists members of `object` whose keys are their names: DRUMBENCH_LIST(sparse, name, ...).
#define DRUMBENCH_LIST(how, ...) NLOHMANN_JSON_PASTE(members.how DRUMBENCH_KEY_AND_VALUE, __VA_ARGS__)
#define DRUMBENCH_KEY_AND_VALUE(name) (#name, object.name);

template <class T>
concept ListsMembers = requires(Members members, T& value) {
  list(members, value);
};

template <ListsMembers T>
void read_json(const JsonField& field, T& value) {
  list(Members{.in = &field}, value);
}

template <ListsMembers T>
void to_json(json& out, const T& value) {
  list(Members{.out = &out}, const_cast<T&>(value));
}

static void list(Members members, Estimate& object) {
  DRUMBENCH_LIST(positive, median, low, high);
  members.check(object.contains(object.median), nullptr, "has its median outside its interval");
}

void read_json(const JsonField& field, Estimate& estimate) {
  list({.in = &field}, estimate);
}

void to_json(json& out, const Estimate& estimate) {
  // Qualified, or the lookup also tries nlohmann's own to_json, which does not compile in 3.12.
  drumbench::to_json<Estimate>(out, estimate);
}

void read_json(const JsonField& field, Timing& timing) {
  list({.in = &field}, timing);
  field.read_optional("samples", timing.samples);
  if (timing.samples.empty()) return;
  for (const JsonField& sample : field["samples"].items()) {
    if (sample.as<double>() <= 0) sample.refuse("must be above 0");
  }
  // A script that knows only the median and its interval may have changed them. Then they are what counts.
  if (std::abs(median_interval(timing.samples).median / timing.median - 1) > 1e-3) timing.samples.clear();
}

void to_json(json& out, const Timing& timing) {
  to_json(out, static_cast<const Estimate&>(timing));
  if (!timing.samples.empty()) out["samples"] = timing.samples;
}

static double rate_in(const JsonField& field) {
  if (field.as<double>() < 0) field.refuse("must not be negative");
  return field.as<double>();
}

static void list(Members members, StructureRates& object) {
  if (members.out != nullptr) *members.out = object.misses;
  DRUMBENCH_LIST(optional, touched_bytes);
  if (members.in == nullptr) return;
  for (const auto& [key, member] : members.in->members()) {
    if (key.ends_with("_misses")) object.misses[key] = rate_in(member);
  }
}

static void list(Members members, CurvePoint& object) {
  DRUMBENCH_LIST(positive, cache_bytes);
  DRUMBENCH_LIST(required, misses);
  members.check(object.misses >= 0, "misses", "must not be negative");
}

static void list(Members members, Counts& object) {
  constexpr std::array kSources = {"papi", "perf_event", "kperf", "rusage", "simulated", "traced"};
  members.all(object.all);
  DRUMBENCH_LIST(required, source);
  members.check(contains(kSources, object.source), "source", "is no known counter source");
  DRUMBENCH_LIST(optional, model);
  DRUMBENCH_LIST(required, per_box_step);
  DRUMBENCH_LIST(sparse, phases);
  DRUMBENCH_LIST(optional, unavailable, self_test);
  DRUMBENCH_LIST(sparse, failed_events, meanings, by_structure, miss_curve);
  for (std::size_t i = 1; i < object.miss_curve.size(); ++i) {
    members.check(object.miss_curve[i].cache_bytes > object.miss_curve[i - 1].cache_bytes, "miss_curve",
                  "must be in order of rising cache_bytes");
  }
}

void read_json(const JsonField& field, Counts& counts) {
  list({.in = &field}, counts);
  for (const auto& [event, rate] : field["per_box_step"].members()) rate_in(rate);
}

static void list(Members members, PluginOrigin& object) {
  DRUMBENCH_LIST(required, file, hash);
}

static void list(Members members, Conditions& object) {
  DRUMBENCH_LIST(required, workload, workload_hash);
  DRUMBENCH_LIST(positive, boxes, steps, threads);
  DRUMBENCH_LIST(required, cache);
  members.check(object.cache == "warm" || object.cache == "cold", "cache", "must be warm or cold");
  DRUMBENCH_LIST(optional, order);
  DRUMBENCH_LIST(sparse, group);
}

static void list(Members members, Measurement& object) {
  DRUMBENCH_LIST(required, kernel, variant);
  list(members, static_cast<Conditions&>(object));
  DRUMBENCH_LIST(required, verified);
  members.check(object.verified, nullptr, "was not verified, so drumbench did not write it");
  DRUMBENCH_LIST(sparse, run, plugin, first_build_ns_per_box, ratio_to_fastest, bytes, working_set_bytes,
                 simulated_touched_bytes, code_bytes);
  DRUMBENCH_LIST(optional, copy, peer, statistics, counters);
  DRUMBENCH_LIST(required, ns_per_box_step);
  const auto field = members.in != nullptr ? std::optional((*members.in)["phases"]) : std::nullopt;
  const Members phases = field ? Members{.in = &*field} : Members{.out = &(*members.out)["phases"]};
  phases.required("update", object.update);
  phases.required("contacts", object.contacts);
  phases.sparse("boxes", object.box_computation);
}

static void list(Members members, Run& object) {
  DRUMBENCH_LIST(required, id);
  list(members, static_cast<Conditions&>(object));
  DRUMBENCH_LIST(optional, description);
  DRUMBENCH_LIST(required, dimension, pairs_per_box, changes_per_box_step);
  DRUMBENCH_LIST(sparse, floor, repeated_rounds, timed_steps);
  DRUMBENCH_LIST(optional, warnings);
}

static void list(Members members, Skip& object) {
  DRUMBENCH_LIST(required, kernel, variant, workload, threads, cache, kind, reason);
  DRUMBENCH_LIST(sparse, plugin);
}

static void list(Members members, Input& object) {
  DRUMBENCH_LIST(required, files, plugins, options);
}

static void list(Members members, Snapshot::Picture& object) {
  DRUMBENCH_LIST(required, frame);
  DRUMBENCH_LIST(sparse, poses, boxes, cells);
}

static void list(Members members, Snapshot& object) {
  DRUMBENCH_LIST(required, workload, shapes, walls, frames);
  if (members.in == nullptr) return;
  for (const JsonField& shape : (*members.in)["shapes"].items()) {
    if (shape.items().empty()) shape.refuse("has no corners");
  }
  auto picture = object.frames.begin();
  for (const JsonField& frame : (*members.in)["frames"].items()) {
    if (picture->poses.size() != object.shapes.size()) frame.refuse("must have one pose per shape");
    if (object.walls > picture->poses.size() + picture->boxes.size())
      frame.refuse("has fewer bodies than walls");
    ++picture;
  }
}

static void list(Members members, TaskStatus& object) {
  DRUMBENCH_LIST(required, title);
  std::string state(kTaskStateNames.at(static_cast<std::size_t>(object.state)));
  members.required("state", state);
  members.check(contains(kTaskStateNames, state), "state", "must be done, elsewhere or missing");
  if (members.in != nullptr) object.state = static_cast<TaskState>(index_of(kTaskStateNames, state));
  DRUMBENCH_LIST(sparse, reason, cpu, host_name, workload_hash);
}

static void list(Members members, Context::Cache& object) {
  DRUMBENCH_LIST(required, type, level, size);
}

static void list(Members members, Context& object) {
  members.all(object.all);
  DRUMBENCH_LIST(sparse, date, cpu, compiler, flags, commit, suite, tasks_planned);
  if (members.in != nullptr || object.tasks_planned > 0) members.optional("tasks_done", object.tasks_done);
  DRUMBENCH_LIST(sparse, tasks, partial, suite_id, instruction_set, core_kind);
  DRUMBENCH_LIST(optional, warnings);
  // Google Benchmark's own entries say more than ours.
  const auto is_ours = [&](const char* key) { return members.in != nullptr || !members.out->contains(key); };
  if (is_ours("mhz_per_cpu")) members.sparse("mhz_per_cpu", object.mhz_per_cpu);
  if (is_ours("caches")) members.optional("caches", object.caches);
}

static void require_our_schema(const JsonField& document, const std::string& path) {
  if (!document.is_object() || !document.find("schema_version"))
    throw InputError(path, "not a drumbench result file: it has no schema_version");
  const auto version = document["schema_version"].as<std::size_t>();
  if (version == 0) document["schema_version"].refuse("must be above 0");
  if (version > kSchemaVersion) {
    throw InputError(path, "written by a newer drumbench: its schema version is " + std::to_string(version) +
                               " and this one reads " + std::to_string(kSchemaVersion) +
                               "; update drumbench");
  }
  if (!document.find("measurements"))
    throw InputError(path, "not a drumbench result file: it has no measurements");
}

Results parse_results(const std::string& text, const std::string& path) {
  if (text.empty()) throw InputError(path, "not a drumbench result file: it is empty");
  const JsonField document = JsonField::parse(text, path);
  require_our_schema(document, path);
  Results results;
  document["context"].read(results.context);
  if (const auto rows = document.find("benchmarks")) {
    rows->items();  // Refuses anything but a list.
    rows->read(results.benchmarks);
  }
  document["measurements"].read(results.measurements);
  document.read_optional("runs", results.runs);
  document.read_optional("inputs", results.inputs);
  document.read_optional("skips", results.skips);
  document.read_optional("experiments", results.experiments);
  document.read_optional("snapshot", results.snapshot);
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

/// One row per line keeps the file small, and lets grep and diff work on it.
static std::string rows(const json& list) {
  std::string text;
  for (const json& row : list) text += (text.empty() ? "\n" : ",\n") + dump(row);
  return "[" + text + "\n]";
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
