#include "workloads/generators/tiled_drums.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

#include "workloads/drum/drum.hpp"
#include "workloads/generators/generated_trajectory.hpp"
#include "workloads/generators/generators.hpp"
#include "workloads/workload.hpp"

namespace drumbench {
namespace {

constexpr std::size_t kLargeBase = 12651;
constexpr std::size_t kSmallBase = 1000;
/// Streaming holds this many frames of the base, whatever the number of tiles.
constexpr std::size_t kPhases = 128;
/// Room for the wall and a gap, in metres.
constexpr double kMargin = 0.02;

TrajectoryInfo info_of(std::size_t boxes) {
  const drum::DrumSpec base{2, boxes >= 2 * kLargeBase ? kLargeBase : kSmallBase};
  const double pitch = 2 * (drum::build_drum(base).radius + kMargin);
  const std::size_t tiles = (boxes + base.boxes - 1) / base.boxes;
  const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(tiles))));
  const std::size_t phase_gap = std::max<std::size_t>(1, kPhases / tiles);

  Tiling tiling{base.name(), {}};
  for (std::size_t tile = 0; tile < tiles; ++tile) {
    const std::size_t row = tile / columns;
    tiling.tiles.push_back(
        {.phase = tile * phase_gap % kPhases,
         .boxes = std::min(base.boxes, boxes - tile * base.boxes),
         .offset = {pitch * static_cast<double>(tile % columns), pitch * static_cast<double>(row), 0}});
  }
  TrajectoryInfo info;
  info.description =
      fmt::format("{} boxes from {} copies of {} at different phases", boxes, tiles, base.name());
  info.tiling = std::move(tiling);
  return info;
}

class TiledDrums final : public GeneratedTrajectory {
 public:
  TiledDrums(const GeneratorRequest& request, const TrajectoryInfo& info)
      : GeneratedTrajectory(info, request.frames),
        request_(request),
        tiling_(info.tiling.value_or(Tiling{})) {}

 private:
  void start() override {
    std::size_t last_phase = 0;
    for (const auto& tile : tiling_.tiles) last_phase = std::max(last_phase, tile.phase);
    const std::size_t frames = std::min(request_.frames, std::numeric_limits<std::size_t>::max() - kPhases);
    WorkloadOptions options;
    options.frames = frames + last_phase;
    options.seed = request_.seed;
    // The steps that thinning drops would flood the cache.
    base_ = (request_.alterations.every > 1 ? open_generator : open_workload)(tiling_.base_workload, options);
    while (window_.size() <= last_phase) read_base();
  }

  void advance() override {
    incoming_.bounds = std::move(window_.front());
    window_.pop_front();
    read_base();
  }

  void read_base() {
    if (!base_->next(incoming_)) throw std::logic_error("the base of the tiling ended early");
    window_.push_back(std::exchange(incoming_.bounds, {}));
  }

  void write(Frame& frame) const override {
    frame.bounds.resize(4 * request_.boxes);
    auto out = frame.bounds.begin();
    for (const auto& tile : tiling_.tiles) {
      const std::vector<double>& bounds = window_[tile.phase];
      for (std::size_t i = 0; i < 4 * tile.boxes; ++i) *out++ = bounds[i] + tile.offset[i % 2];
    }
  }

  GeneratorRequest request_;
  Tiling tiling_;
  std::unique_ptr<Trajectory> base_;
  Frame incoming_;
  /// The base's bounds, indexed by phase.
  std::deque<std::vector<double>> window_;
};

}  // namespace

std::unique_ptr<Trajectory> open_tiled_drums(const GeneratorRequest& request) {
  return std::make_unique<TiledDrums>(request, info_of(request.boxes));
}

}  // namespace drumbench
