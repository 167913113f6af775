// Turns a result's snapshot into outlines to draw.
#include <cmath>

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

using Outline = std::vector<Position>;

Outline rectangle(const std::array<double, 4>& box) {
  return {{box[0], box[1]}, {box[2], box[1]}, {box[2], box[3]}, {box[0], box[3]}};
}

Outline placed(Outline shape, const std::array<double, 3>& pose) {
  const double cos = std::cos(pose[2]);
  const double sin = std::sin(pose[2]);
  for (auto& corner : shape) {
    corner = {pose[0] + cos * corner[0] - sin * corner[1], pose[1] + sin * corner[0] + cos * corner[1]};
  }
  return shape;
}

PictureFrame frame_of(const Snapshot& snapshot, const Snapshot::Picture& source) {
  PictureFrame frame;
  for (std::size_t i = 0; i < source.poses.size(); ++i)
    frame.outlines.push_back(placed(snapshot.shapes[i], source.poses[i]));
  for (const auto& box : source.boxes) frame.outlines.push_back(rectangle(box));
  for (const auto& cell : source.cells) frame.cells.push_back(rectangle(cell));
  return frame;
}

std::array<double, 4> bounds_of(const Outline& outline) {
  std::array<double, 4> box{outline[0][0], outline[0][1], outline[0][0], outline[0][1]};
  for (const auto& [x, y] : outline) {
    box = {std::min(box[0], x), std::min(box[1], y), std::max(box[2], x), std::max(box[3], y)};
  }
  return box;
}

/// In median box widths. Empty unless every frame has as many bodies, so that an index names one of them.
std::vector<double> travel_of(const std::vector<PictureFrame>& frames) {
  const std::vector<Outline>& first = frames.front().outlines;
  const auto differs = [&](const PictureFrame& frame) { return frame.outlines.size() != first.size(); };
  if (frames.size() < 2 || any_of(frames, differs)) return {};
  std::vector<double> widths;
  std::vector<double> travel;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const auto from = bounds_of(first[i]);
    const auto to = bounds_of(frames.back().outlines[i]);
    widths.push_back(from[2] - from[0]);
    travel.push_back(std::hypot(to[0] + to[2] - from[0] - from[2], to[1] + to[3] - from[1] - from[3]) / 2);
  }
  const double width = sorted(widths)[widths.size() / 2];
  if (width <= 0) return {};
  for (double& distance : travel) distance /= width;
  return travel;
}

}  // namespace

std::optional<Picture> picture_of(const Snapshot& snapshot) {
  Picture picture{.title = snapshot.workload + " with the quadtree's cells", .walls = snapshot.walls};
  picture.frames = transformed(snapshot.frames, [&](auto& frame) { return frame_of(snapshot, frame); });
  if (picture.frames.empty() || picture.frames[0].outlines.empty()) return std::nullopt;
  picture.travel = travel_of(picture.frames);
  picture.caption = "No cell holds more than one box's centre, and each is as large as it can be.";
  if (picture.frames.size() > 1) {
    picture.caption += fmt::format(" The animation shows {} frames, from step {} to step {} of the replay.",
                                   picture.frames.size(), whole(snapshot.frames.front().frame),
                                   whole(snapshot.frames.back().frame));
  }
  return picture;
}

}  // namespace drumbench::report
