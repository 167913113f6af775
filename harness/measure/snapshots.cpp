// The few frames that a result keeps for its pictures.
#include "harness/measure/runner.hpp"

#include <cmath>

#include "kernels/quadtree/leaf_cells.hpp"
#include "workloads/generators/generators.hpp"
#include "workloads/progress.hpp"

namespace drumbench {
namespace {

constexpr std::size_t kMostPictures = 24;
/// Over all pictures. It keeps a snapshot to a megabyte or two.
constexpr std::size_t kMostBodies = 24'000;
/// More polygons are too small to tell from their boxes, and their corners would fill the file.
constexpr std::size_t kMostShapes = 3000;
constexpr double kAngleResolution = 1000.0;

/// Takes every few frames, and rounds them to about a hundredth of a box so that they print short.
class Camera {
 public:
  Camera(const std::string& workload, const TrajectoryInfo& info, std::size_t frames, std::size_t boxes)
      : snapshot_{workload, {}, info.wall_boxes, {}} {
    if (info.shapes.size() <= kMostShapes) snapshot_.shapes = info.shapes;
    const std::size_t pictures = std::clamp<std::size_t>(kMostBodies / boxes, 1, kMostPictures);
    stride_ = (frames + pictures - 1) / pictures;
  }

  bool wants(std::size_t frame) const { return frame % stride_ == 0; }

  void shoot(std::size_t frame, std::span<const double> bounds, std::span<const Pose> poses) {
    std::vector<Box<2>> boxes;
    for (const Box<2>& box : as_boxes<2>(bounds)) {
      if (!box.is_vacant()) boxes.push_back(box);
    }
    if (boxes.size() < std::max<std::size_t>(snapshot_.walls, 1)) return;
    if (snapshot_.frames.empty()) focus(boxes);

    Snapshot::Picture& picture = snapshot_.frames.emplace_back();
    picture.frame = frame;
    for (const Pose& pose : poses.first(snapshot_.shapes.size())) {
      const double angle = std::round(std::atan2(pose.sin, pose.cos) * kAngleResolution) / kAngleResolution;
      picture.poses.push_back({rounded(pose.x), rounded(pose.y), angle});
    }
    if (snapshot_.shapes.empty()) picture.boxes = rounded(boxes);
    picture.cells = rounded(detail::leaf_cells(boxes));
  }

  const Snapshot& snapshot() const { return snapshot_; }

 private:
  void focus(std::span<const Box<2>> boxes) {
    std::vector<double> widths;
    for (const Box<2>& box : boxes) widths.push_back(box.max[0] - box.min[0]);
    std::sort(widths.begin(), widths.end());
    ticks_per_unit_ = std::pow(10.0, std::ceil(std::log10(50 / widths[widths.size() / 2])));
    for (auto& shape : snapshot_.shapes) {
      for (auto& corner : shape) corner = {rounded(corner[0]), rounded(corner[1])};
    }
  }

  /// Boxes without width and extreme coordinates stay as they are.
  double rounded(double value) const {
    const double result = std::round(value * ticks_per_unit_) / ticks_per_unit_;
    return std::isfinite(result) ? result : value;
  }

  std::vector<std::array<double, 4>> rounded(std::span<const Box<2>> boxes) const {
    std::vector<std::array<double, 4>> rows;
    for (const Box<2>& box : boxes) {
      const std::array row = {rounded(box.min[0]), rounded(box.min[1]), rounded(box.max[0]),
                              rounded(box.max[1])};
      if (std::isfinite(row[2] - row[0]) && std::isfinite(row[3] - row[1])) rows.push_back(row);
    }
    return rows;
  }

  Snapshot snapshot_;
  std::size_t stride_;
  double ticks_per_unit_ = 1.0;
};

}  // namespace

std::optional<Snapshot> snapshot_of(const DecodedWorkload& workload) {
  const FrameStore& store = workload.store;
  if (store.dimension() != 2 || store.holds_spheres() || store.slots() == 0 || store.slots() > kMostBodies)
    return std::nullopt;
  Camera camera(workload.name, workload.info, store.frames(), store.slots());
  std::vector<Pose> poses;
  for (FrameCursor reader(store); reader.next();) {
    if (!camera.wants(reader.frame())) continue;
    reader.read_poses(poses);
    camera.shoot(reader.frame(), reader.bounds(), poses);
  }
  if (camera.snapshot().frames.empty()) return std::nullopt;
  return camera.snapshot();
}

Snapshot film(const std::string& generator, std::size_t frames) {
  WorkloadOptions options;
  options.frames = frames;
  const std::unique_ptr<Trajectory> source = open_generator(generator, options);
  Progress progress("filming " + generator, frames);
  Frame frame;
  source->next(frame);
  Camera camera(generator, source->info(), frames, frame.ids.size());
  camera.shoot(0, frame.bounds, frame.poses);
  for (std::size_t index = 1; source->next(frame); ++index, progress.advance()) {
    if (camera.wants(index)) camera.shoot(index, frame.bounds, frame.poses);
  }
  return camera.snapshot();
}

}  // namespace drumbench
