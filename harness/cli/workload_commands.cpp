// The commands record, import and info.
#include <fmt/format.h>

#include <cmath>
#include <future>
#include <nlohmann/json.hpp>

#include "harness/cli/command_line.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/replay/census.hpp"
#include "harness/replay/decoded_workload.hpp"
#include "workloads/boundaries.hpp"
#include "workloads/import/file_list.hpp"
#include "workloads/import/import.hpp"
#include "workloads/import/numbered_name.hpp"
#include "workloads/traj/traj.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench {
namespace {

// In "--out dump.*", with the output's name forgotten, the shell makes the first input the output.
void protect_inputs(const std::vector<std::string>& inputs, const std::string& out) {
  refuse_to_overwrite(inputs, out);
  std::error_code unreadable;
  if (inputs.empty() || !differ_only_in_numbers(inputs[0], out) ||
      !std::filesystem::is_regular_file(out, unreadable) || is_traj(out)) {
    return;
  }
  throw InputError(out, "looks like one of the inputs and would be overwritten; choose another --out");
}

void save(Trajectory& trajectory, const std::string& path) {
  TrajWriter writer(path, trajectory.info());
  // The packing thread must not read an info that the parser is still writing to.
  const TrajectoryInfo info = trajectory.info();
  WorkloadHash hash;
  std::size_t frames = 0;
  // Packing a frame takes about as long as parsing one, so the two overlap where that is worth a thread.
  constexpr std::size_t kBoxesWorthAThread = 4096;
  std::array<Frame, 2> both;
  std::future<void> packing;
  for (;; ++frames) {
    Frame& frame = both[frames % 2];
    const bool has_frame = trajectory.next(frame);
    if (packing.valid()) packing.get();
    writer.note(trajectory.info().doubts);
    if (!has_frame) break;
    const auto pack = [&writer, &hash, &frame, &info] {
      writer.write(frame);
      grow_boxes(frame, info);
      hash.add(frame);
    };
    packing =
        std::async(frame.ids.size() < kBoxesWorthAThread ? std::launch::deferred : std::launch::async, pack);
  }
  writer.commit();
  print_warnings(trajectory.info().doubts);
  fmt::print(stderr, "wrote {}: {} frame{} in {}D, hash {}\n", path, frames, frames == 1 ? "" : "s",
             trajectory.info().dimension, hash.hex());
}

class RecordCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    add_workload_argument(arguments, workload_, options_);
    arguments.add("--out", out_, "The file to write").placeholder("FILE.traj").required();
    add_replay_options(arguments, options_,
                       "Example:\n  drumbench record drum:1000 --frames 2000 --out drum.traj");
  }

  int run() override {
    protect_inputs(files_of_workload(workload_, options_), out_);
    save(*open_workload(workload_, options_), out_);
    return kExitSuccess;
  }

 private:
  std::string workload_;
  WorkloadOptions options_;
  std::string out_;
};

class ImportCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.add("FILE", files_, "Files, or patterns such as 'dump.*'").required();
    arguments.add("--frames", options_.frames, "Take only the first frames").placeholder("N").range(1);
    arguments.add("--out", out_, "The file to write").placeholder("FILE.traj").required();
    add_file_options(arguments, options_);
    arguments.footer(
        "It reads LAMMPS and LIGGGHTS dumps, VTK, GSD, MercuryDPM .data, extended XYZ and CSV; plain, gzip "
        "or zstd.\n"
        "Several files become one trajectory, in the order of their first time steps.\n"
        "CSV has a header with these names, in any order:\n"
        "  frame,id,xmin,ymin[,zmin],xmax,ymax[,zmax]  or  frame,id,x,y[,z],radius\n"
        "Example: drumbench import dump.* --out bed.traj");
  }

  int run() override {
    protect_inputs(expand_patterns(files_), out_);
    save(*open_files(files_, options_), out_);
    return kExitSuccess;
  }

 private:
  std::vector<std::string> files_;
  WorkloadOptions options_;
  std::string out_;
};

struct Portrait {
  std::string workload;
  TrajectoryInfo info;
  FrameCensus census;
  PairCensus pairs;
  std::string hash;
  std::vector<std::string> warnings;

  /// The largest box over the smallest, unless that is a point.
  std::optional<double> size_spread() const {
    const double spread = census.sizes ? census.sizes->largest / census.sizes->smallest : NAN;
    return std::isfinite(spread) ? std::optional(spread) : std::nullopt;
  }
};

Portrait portray(const std::string& workload, const WorkloadOptions& options) {
  const auto trajectory = with_grown_boxes(open_workload(workload, options));
  const TrajectoryInfo& info = trajectory->info();
  CensusTaker frames(info);
  PairCensus pairs(info.dimension);
  WorkloadHash hash;
  for (Frame frame; trajectory->next(frame);) {
    frames.add(frame);
    pairs.add(frame);
    hash.add(frame);
  }
  const FrameCensus census = frames.census();
  return {workload,         info,       census,
          std::move(pairs), hash.hex(), workload_warnings(info, census, options.frames)};
}

void print_json(const Portrait& portrait) {
  const TrajectoryInfo& info = portrait.info;
  const FrameCensus& census = portrait.census;
  nlohmann::json json = {{"workload", portrait.workload}, {"description", info.description},
                         {"dimension", info.dimension},   {"frames", census.frames},
                         {"boxes", census.most_boxes},    {"fewest_boxes", census.fewest_boxes},
                         {"wall_boxes", info.wall_boxes}, {"polygons", !info.shapes.empty()},
                         {"periodic", info.periodic},     {"workload_hash", portrait.hash},
                         {"warnings", portrait.warnings}, {"periodic_axes", census.periodic_axes},
                         {"margin", info.margin}};
  const auto add_if_known = [&](const char* key, std::optional<double> value) {
    if (value) json[key] = *value;
  };
  if (census.first_time_step && census.last_time_step) {
    json["first_time_step"] = *census.first_time_step;
    json["last_time_step"] = *census.last_time_step;
    json["time_step_stride"] = census.stride;
  }
  if (const auto& sizes = census.sizes) {
    json["box_size"] = {
        {"smallest", sizes->smallest}, {"median", sizes->median}, {"largest", sizes->largest}};
  }
  if (const auto& motion = census.motion) {
    json["motion_per_frame"] = {{"median", motion->median}, {"p90", motion->ninetieth_percentile}};
  }
  add_if_known("size_spread", portrait.size_spread());
  add_if_known("pairs_per_box", portrait.pairs.pairs_per_box());
  add_if_known("changes_per_box_step", portrait.pairs.changes_per_box_step());
  add_if_known("pair_turnover", portrait.pairs.turnover());
  // A file's name need not be UTF-8.
  fmt::print("{}\n", json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

void print(const char* label, const std::string& value) {
  fmt::print("{:<15}{}\n", label, value);
}

void print_contents(const TrajectoryInfo& info, const FrameCensus& census) {
  print("source", info.description);
  print("dimension", std::to_string(info.dimension));
  print("frames", std::to_string(census.frames));
  if (census.first_time_step && census.last_time_step) {
    print("time steps", fmt::format("{} to {}", *census.first_time_step, *census.last_time_step));
  }
  std::string boxes = std::to_string(census.most_boxes);
  if (census.fewest_boxes != census.most_boxes) boxes = fmt::format("{} to {}", census.fewest_boxes, boxes);
  if (info.wall_boxes > 0) boxes += fmt::format(", {} of them walls", info.wall_boxes);
  print("boxes", boxes);
  if (!info.shapes.empty()) print("shapes", "polygons, with their poses");
  if (!census.periodic_axes.empty()) {
    print("boundaries", "periodic in " + census.periodic_axes);
  } else if (info.periodic) {
    print("boundaries", "periodic in the source, open in a replay");
  }
  if (info.margin > 0) print("margin", fmt::format("{}, which the sizes below include", info.margin));
}

void print_dynamics(const Portrait& portrait) {
  if (const auto& sizes = portrait.census.sizes) {
    const std::optional<double> spread = portrait.size_spread();
    print("size spread", fmt::format("{} (longest edges {:.3g} to {:.3g}, median {:.3g})",
                                     spread ? fmt::format("{:.3g}", *spread) : "unbounded", sizes->smallest,
                                     sizes->largest, sizes->median));
  }
  if (const auto pairs = portrait.pairs.pairs_per_box())
    print("pairs per box", fmt::format("{:.3g}", *pairs));
  const std::optional<Motion> motion = portrait.census.motion;
  print("motion", motion ? fmt::format("{:.2g} box sizes per frame (median), {:.2g} (90th percentile)",
                                       motion->median, motion->ninetieth_percentile)
                         : "unknown: it takes boxes with a size in two successive frames");
  const std::optional<double> turnover = portrait.pairs.turnover();
  print("pair turnover", turnover ? fmt::format("{:.3g}% of pairs begin or end per frame", 100 * *turnover)
                                  : "unknown: it takes pairs, and two frames");
}

void print_text(const Portrait& portrait) {
  print("workload", portrait.workload);
  print_contents(portrait.info, portrait.census);
  print_dynamics(portrait);
  print("hash", portrait.hash);
}

class InfoCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    add_workload_argument(arguments, workload_, options_);
    arguments.add("--json", json_, "Print JSON");
    add_replay_options(arguments, options_,
                       "It reads every frame, so it also checks a file:\n  drumbench info bed.dump.gz");
  }

  int run() override {
    const Portrait portrait = portray(workload_, options_);
    (json_ ? print_json : print_text)(portrait);
    std::fflush(stdout);
    print_warnings(portrait.warnings);
    return kExitSuccess;
  }

 private:
  std::string workload_;
  WorkloadOptions options_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_record_command() {
  return std::make_unique<RecordCommand>();
}

std::unique_ptr<Command> make_import_command() {
  return std::make_unique<ImportCommand>();
}

std::unique_ptr<Command> make_info_command() {
  return std::make_unique<InfoCommand>();
}

}  // namespace drumbench
