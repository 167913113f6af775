// The commands record, import and info.
#include <cmath>
#include <future>

#include "harness/cli/commands.hpp"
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

void print_json(const Portrait& portrait) {
  const TrajectoryInfo& info = portrait.info;
  const FrameCensus& census = portrait.census;
  json out = {{"workload", portrait.workload}, {"description", info.description},
              {"dimension", info.dimension},   {"frames", census.frames},
              {"boxes", census.most_boxes},    {"fewest_boxes", census.fewest_boxes},
              {"wall_boxes", info.wall_boxes}, {"polygons", !info.shapes.empty()},
              {"periodic", info.periodic},     {"workload_hash", portrait.hash},
              {"warnings", portrait.warnings}, {"periodic_axes", census.periodic_axes},
              {"margin", info.margin}};
  if (census.first_time_step && census.last_time_step) {
    out["first_time_step"] = *census.first_time_step;
    out["last_time_step"] = *census.last_time_step;
    out["time_step_stride"] = census.stride;
  }
  if (const auto& sizes = census.sizes) {
    out["box_size"] = {{"smallest", sizes->smallest}, {"median", sizes->median}, {"largest", sizes->largest}};
  }
  if (const auto& motion = census.motion) {
    out["motion_per_frame"] = {{"median", motion->median}, {"p90", motion->ninetieth_percentile}};
  }
  put_if_known(out, "size_spread", portrait.size_spread());
  put_if_known(out, "pairs_per_box", portrait.pairs.pairs_per_box());
  put_if_known(out, "changes_per_box_step", portrait.pairs.changes_per_box_step());
  put_if_known(out, "pair_turnover", portrait.pairs.turnover());
  fmt::print("{}\n", dump(out, 2));
}

void print(const char* label, const std::string& value) {
  fmt::print("{:<15}{}\n", label, value);
}

void print_text(const Portrait& portrait) {
  const TrajectoryInfo& info = portrait.info;
  const FrameCensus& census = portrait.census;
  print("workload", portrait.workload);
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

  if (const auto& sizes = census.sizes) {
    const std::optional<double> spread = portrait.size_spread();
    print("size spread", fmt::format("{} (longest edges {:.3g} to {:.3g}, median {:.3g})",
                                     spread ? fmt::format("{:.3g}", *spread) : "unbounded", sizes->smallest,
                                     sizes->largest, sizes->median));
  }
  if (const auto pairs = portrait.pairs.pairs_per_box())
    print("pairs per box", fmt::format("{:.3g}", *pairs));
  const std::optional<Motion> motion = census.motion;
  print("motion", motion ? fmt::format("{:.2g} box sizes per frame (median), {:.2g} (90th percentile)",
                                       motion->median, motion->ninetieth_percentile)
                         : "unknown: it takes boxes with a size in two successive frames");
  const std::optional<double> turnover = portrait.pairs.turnover();
  print("pair turnover", turnover ? fmt::format("{:.3g}% of pairs begin or end per frame", 100 * *turnover)
                                  : "unknown: it takes pairs, and two frames");
  print("hash", portrait.hash);
}

}  // namespace

int record_command(Arguments& arguments) {
  std::string workload;
  WorkloadOptions options;
  std::string out;
  add_workload_argument(arguments, workload, options);
  arguments.add("--out FILE.traj", out, "The file to write").required();
  parse_with_workload_options(arguments, options,
                              "Example:\n  drumbench record drum:1000 --frames 2000 --out drum.traj");

  protect_inputs(files_of_workload(workload, options), out);
  save(*open_workload(workload, options), out);
  return kExitSuccess;
}

int import_command(Arguments& arguments) {
  std::vector<std::string> files;
  WorkloadOptions options;
  std::string out;
  arguments.add("FILE", files, "Files, or patterns such as 'dump.*'").required();
  arguments.add("--frames N", options.frames, "Take only the first frames").range(1);
  arguments.add("--out FILE.traj", out, "The file to write").required();
  add_file_options(arguments, options);
  arguments.parse(
      "It reads LAMMPS and LIGGGHTS dumps, VTK, GSD, MercuryDPM .data, extended XYZ and CSV; plain, gzip "
      "or zstd.\n"
      "Several files become one trajectory, in the order of their first time steps.\n"
      "CSV has a header with these names, in any order:\n"
      "  frame,id,xmin,ymin[,zmin],xmax,ymax[,zmax]  or  frame,id,x,y[,z],radius\n"
      "Example: drumbench import dump.* --out bed.traj");

  protect_inputs(expand_patterns(files), out);
  save(*open_files(files, options), out);
  return kExitSuccess;
}

int info_command(Arguments& arguments) {
  std::string workload;
  WorkloadOptions options;
  bool as_json = false;
  add_workload_argument(arguments, workload, options);
  arguments.add("--json", as_json, "Print JSON");
  parse_with_workload_options(
      arguments, options, "It reads every frame, so it also checks a file:\n  drumbench info bed.dump.gz");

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
  const Portrait portrait{workload,         info,       census,
                          std::move(pairs), hash.hex(), workload_warnings(info, census, options.frames)};
  (as_json ? print_json : print_text)(portrait);
  std::fflush(stdout);
  print_warnings(portrait.warnings);
  return kExitSuccess;
}

}  // namespace drumbench
