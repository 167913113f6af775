#include "harness/replay/decoded_workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "workloads/import/text_file.hpp"
#include "workloads/workload.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench {
namespace {

/// In box sizes. A DEM step must resolve a contact, so it moves a particle far less than this.
constexpr double kMostMotionInAStep = 0.05;

}  // namespace

std::vector<std::string> workload_warnings(const TrajectoryInfo& info, const FrameCensus& census,
                                           std::optional<std::size_t> frames_asked_for) {
  const std::string_view advice = recording_advice(info.description);
  const bool is_imported = !advice.empty();
  const std::string how = is_imported ? fmt::format(" with {}", advice) : "";
  std::vector<std::string> warnings;
  if (census.frames < kDefaultFrames) {
    warnings.push_back(
        fmt::format("only {} frame{}: fewer than {} may miss the steps in which a kernel rebuilds{}",
                    census.frames, census.frames == 1 ? "" : "s", kDefaultFrames,
                    is_imported && census.frames != frames_asked_for ? "; record more" + how : ""));
  }
  if (census.stride > 1) {
    warnings.push_back(fmt::format(
        "frames are up to {} time steps apart, which is unfair to incremental kernels; record every step{}",
        census.stride, how));
  } else if (is_imported && census.motion && census.motion->ninetieth_percentile > kMostMotionInAStep) {
    // Frames are often numbered 0, 1, 2 however far apart they are.
    warnings.push_back(
        fmt::format("a tenth of the boxes move {:.2g} box sizes or more per frame, so frames seem many time "
                    "steps apart, which is unfair to incremental kernels; record every step{}",
                    census.motion->ninetieth_percentile, how));
  }
  if (census.first_relapse) {
    warnings.push_back(
        fmt::format("the time step does not advance at frame {}, as where runs are joined; replay one run",
                    *census.first_relapse));
  }
  if (info.periodic) {
    warnings.emplace_back(
        "periodic boundaries are replayed as open ones, so pairs across them are not found");
  }
  warnings.insert(warnings.end(), info.doubts.begin(), info.doubts.end());
  return warnings;
}

namespace {

/// What is learnt of a trajectory while its frames go by.
struct Survey {
  WorkloadHash hash;
  CensusTaker frames;

  void add(const Frame& frame) {
    hash.add(frame);
    frames.add(frame);
  }
};

FrameStore record_base(const Tiling& tiling, std::size_t frames, WorkloadOptions options) {
  std::size_t last_phase = 0;
  for (const Tiling::Tile& tile : tiling.tiles) last_phase = std::max(last_phase, tile.phase);
  options.frames = frames + last_phase;
  return FrameStore::record_tiled(*open_workload(tiling.base_workload, options), tiling, frames);
}

FrameStore record(Trajectory& source, const WorkloadOptions& options, Survey& survey) {
  const std::optional<Tiling> tiling = source.info().tiling;
  if (!tiling) return FrameStore::record(source, [&survey](const Frame& frame) { survey.add(frame); });
  for (Frame frame; source.next(frame);) survey.add(frame);
  return record_base(*tiling, survey.frames.census().frames, options);
}

}  // namespace

DecodedWorkload decode_workload(const std::string& workload, const WorkloadOptions& options) {
  const std::unique_ptr<Trajectory> source = open_workload(workload, options);
  Survey survey = {{}, CensusTaker(source->info())};
  FrameStore store = record(*source, options, survey);
  const std::string name = std::filesystem::path(workload).filename().string();
  return {name, survey.hash.hex(), source->info(),
          workload_warnings(source->info(), survey.frames.census(), options.frames), std::move(store)};
}

}  // namespace drumbench
