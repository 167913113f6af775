#include "harness/replay/decoded_workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/results/measurement.hpp"
#include "kernels/box_tree/hilbert_order.hpp"
#include "workloads/boundaries.hpp"
#include "workloads/import/text_file.hpp"
#include "workloads/portable/random.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench {
namespace {

/// In box sizes. A DEM step must resolve a contact, so it moves a particle far less than this.
constexpr double kMostMotionInAStep = 0.05;

std::vector<std::int64_t> ids_in_order(const Frame& frame, int dimension, Order order) {
  std::vector<BoxId> rows(frame.ids.size());
  std::iota(rows.begin(), rows.end(), 0);
  if (order == Order::hilbert && !rows.empty()) {
    in_dimension(dimension, [&](auto dim) {
      detail::HilbertOrder().sort<dim>(as_boxes<dim>(frame.bounds), detail::Workers(1), rows);
    });
  }
  // Not std::shuffle, which differs between standard libraries.
  PortableRandom random(1);
  for (std::size_t left = rows.size(); order == Order::random && left > 1; --left)
    std::swap(rows[left - 1], rows[random.bits() % left]);
  return transformed(rows, [&](BoxId row) { return frame.ids[row]; });
}

FrameStore record(Trajectory& source, WorkloadOptions options, Order order, bool as_spheres,
                  const std::function<void(const Frame&)>& observe) {
  const std::optional<Tiling> tiling = source.info().tiling;
  if (!tiling || order != Order::given || as_spheres) {
    const int dimension = source.info().dimension;
    return FrameStore::record(
        source, observe, [&](const Frame& frame) { return ids_in_order(frame, dimension, order); },
        as_spheres);
  }
  std::size_t frames = 0;
  for (Frame frame; source.next(frame); ++frames) observe(frame);
  std::size_t last_phase = 0;
  for (const Tiling::Tile& tile : tiling->tiles) last_phase = std::max(last_phase, tile.phase);
  options.frames = frames + last_phase;
  return FrameStore::record_tiled(*open_workload(tiling->base_workload, options), *tiling, frames);
}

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
  append(warnings, info.doubts);
  return warnings;
}

DecodedWorkload decode_workload(const std::string& workload, const WorkloadOptions& options, Order order,
                                bool as_spheres) {
  const std::unique_ptr<Trajectory> source = with_grown_boxes(open_workload(workload, options));
  WorkloadHash hash;
  CensusTaker frames(source->info());
  FrameStore store = record(*source, options, order, as_spheres, [&](const Frame& frame) {
    hash.add(frame);
    frames.add(frame);
  });
  std::string name = std::filesystem::path(workload).filename().string();
  const FrameCensus census = frames.census();
  TrajectoryInfo info = source->info();
  std::vector<std::string> warnings = workload_warnings(info, census, options.frames);
  if (as_spheres) {
    name.insert(0, kSpheresOf);
    info.description += "; searched as spheres, not as their boxes";
    // No frame of boxes has an id without bounds.
    Frame mark;
    mark.ids = {0};
    hash.add(mark);
  }
  if (info.margin > 0) info.description += fmt::format("; with a margin of {}", info.margin);
  if (store.is_periodic())
    info.description +=
        fmt::format("; periodic in {}, with each kernel's work on image boxes timed", census.periodic_axes);
  return {name, hash.hex(), std::move(info), std::move(warnings), std::move(store)};
}

}  // namespace drumbench
