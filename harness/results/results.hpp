// A whole result file.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/results/json_field.hpp"
#include "harness/results/measurement.hpp"

namespace drumbench {

/// A few frames of a small two-dimensional workload, rounded, for pictures.
struct Snapshot {
  struct Picture {
    /// The frame's index in the workload.
    std::size_t frame = 0;
    /// One per shape: x, y, and the anticlockwise angle in radians.
    std::vector<std::array<double, 3>> poses;
    /// Only where there are no shapes: xmin, ymin, xmax, ymax.
    std::vector<std::array<double, 4>> boxes;
    /// The quadtree's leaves: xmin, ymin, xmax, ymax.
    std::vector<std::array<double, 4>> cells;
  };

  std::string workload;
  /// Each polygon's corners around its centre of mass. Empty for a workload of plain boxes.
  std::vector<std::vector<std::array<double, 2>>> shapes;
  /// How many of the shapes or boxes, at the end, belong to walls.
  std::size_t walls = 0;
  std::vector<Picture> frames;
};

/// Of one workload, the longer span of steps. Otherwise polygons beat boxes, and then more frames beat fewer.
void keep_better_snapshot(std::optional<Snapshot>& kept, std::optional<Snapshot> candidate);

inline constexpr int kSchemaVersion = 1;

/// `elsewhere` is done, but on another CPU model, and so in another file. A later state outranks an
/// earlier.
enum class TaskState { missing, elsewhere, done };

/// What became of one of a suite's tasks.
struct TaskStatus {
  std::string title;
  TaskState state = TaskState::missing;
  /// Why it is missing, where that is known.
  std::string reason{};
  /// The model that did it elsewhere.
  std::string cpu{};
  /// Only with --identify.
  std::string host_name{};
  /// Of the frames that it replayed, or that were recorded for it. Several have spaces between them.
  std::string workload_hash{};
};

/// As a result file spells them.
inline constexpr std::array<std::string_view, 3> kTaskStateNames = {"missing", "elsewhere", "done"};

/// The machine and the build. Fields that a file lacks stay empty.
struct Context {
  /// One instance of a cache, as Google Benchmark lists it.
  struct Cache {
    /// "Data", "Instruction" or "Unified".
    std::string type;
    int level = 0;
    std::size_t size = 0;
  };

  std::string date;
  std::string cpu;
  double mhz_per_cpu = 0.0;
  std::vector<Cache> caches;
  std::string compiler;
  std::string flags;
  std::string commit;
  /// "smoke", "default" or "full"; empty for `drumbench run`.
  std::string suite;
  /// Of a suite's tasks; fewer are done than planned if it was interrupted.
  std::size_t tasks_planned = 0;
  std::size_t tasks_done = 0;
  /// `drumbench run` had more to measure when it wrote this.
  bool partial = false;
  /// Every task of the suite, in the plan's order.
  std::vector<TaskStatus> tasks;
  /// A hash of the program, the plan and the options. Tasks belong to one suite only if it is the same.
  std::string suite_id;
  /// The vector code that was timed, such as "avx2".
  std::string instruction_set;
  /// "performance" or "efficiency".
  std::string core_kind;
  /// About noise and counters.
  std::vector<std::string> warnings;
  /// The whole "context" object, with the machine's full description under "machine" and the counter
  /// sources under "counters". When a file is written, the fields above that are set override it.
  SharedJson all;

  /// Adds the warning unless it is there already. Returns whether it was new.
  bool warn(const std::string& warning);
};

/// What a command needs to replay a workload again. Paths are relative to the result file's folder.
struct Input {
  std::vector<std::string> files;
  std::vector<std::string> plugins;
  /// Flags and their values.
  std::vector<std::string> options;

  bool operator==(const Input&) const = default;
};

/// The paths are relative to the working folder.
Input input_of(std::vector<std::string> files, std::vector<std::string> plugins,
               std::vector<std::string> options, const std::string& result_path);

/// A result file; results/schema.json describes it.
struct Results {
  Context context;
  /// An array of Google Benchmark's rows.
  SharedJson benchmarks;
  std::vector<Run> runs;
  std::vector<Measurement> measurements;
  std::vector<Skip> skips;
  std::optional<Snapshot> snapshot;
  /// By name, the experiments that are not replays, such as "complexity". Each is a JSON object.
  std::map<std::string, SharedJson> experiments;

  /// By workload, unless its name says it all.
  std::map<std::string, Input> inputs;
};

/// Throws InputError, with the file, the place and the cause, if the file is damaged, foreign or too new.
Results load_results(const std::string& path);

/// As load_results, on a file's content. `path` is only for messages.
Results parse_results(const std::string& text, const std::string& path);

// For the experiments' records and the counters' entries.
void read_json(const JsonField& field, Estimate& estimate);
void read_json(const JsonField& field, Timing& timing);
void read_json(const JsonField& field, Counts& counts);
void to_json(nlohmann::json& out, const Estimate& estimate);
void to_json(nlohmann::json& out, const Timing& timing);

/// Sets the `arguments` of every row, so that they work in the working folder.
void locate_inputs(Results& results, const std::string& result_path);

/// The content of the result file.
std::string format_results(const Results& results);

/// Writes the file whole or not at all.
void save_results(const Results& results, const std::string& path);

/// Appends `part`'s rows and warnings. The first context stays, with the latest `all` and the best snapshot.
void merge_results(Results& whole, const Results& part);

/// "missing: " and why, or "done on " and another CPU model.
std::string fate_of(const TaskStatus& task);

/// Warnings about the tasks of its suite that a result lacks. None if it is complete.
std::vector<std::string> describe_absent_tasks(const Context& context);

}  // namespace drumbench
