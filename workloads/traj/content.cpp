#include "workloads/traj/content.hpp"

#include <algorithm>
#include <cmath>

namespace drumbench::traj {
namespace {

static_assert(sizeof(Pose) == 32, "a pose is stored as four words");

Shape decode_shape(WordReader& words) {
  Shape shape(words.count(16));
  if (shape.empty()) throw Malformed("a shape has no corners");
  for (auto& corner : shape) {
    for (double& coordinate : corner) {
      coordinate = words.word<double>();
      if (!std::isfinite(coordinate)) throw Malformed("a shape is not finite");
    }
  }
  return shape;
}

void require_matching_sizes(const Frame& frame, const TrajectoryInfo& info) {
  const std::size_t boxes = frame.ids.size();
  if (frame.bounds.size() != boxes * 2 * info.dimension || frame.poses.size() != info.shapes.size() ||
      (!info.shapes.empty() && boxes != info.shapes.size()) || boxes < info.wall_boxes) {
    throw Malformed("a frame's ids, boxes and poses differ in number");
  }
}

void require_valid_values(const Frame& frame, std::size_t dimension) {
  for (std::size_t box = 0; box < frame.ids.size(); ++box) {
    const double* min = &frame.bounds[box * 2 * dimension];
    const double* max = min + dimension;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      if (std::isfinite(min[axis]) && std::isfinite(max[axis]) && min[axis] <= max[axis]) continue;
      throw Malformed("the box of id " + std::to_string(frame.ids[box]) + " is not finite, or inverted");
    }
  }
  for (const Pose& pose : frame.poses) {
    if (!std::isfinite(pose.x) || !std::isfinite(pose.y) || !std::isfinite(pose.cos) ||
        !std::isfinite(pose.sin)) {
      throw Malformed("a pose is not finite");
    }
  }
}

void require_distinct(std::vector<std::int64_t> ids) {
  std::sort(ids.begin(), ids.end());
  const auto repeat = std::adjacent_find(ids.begin(), ids.end());
  if (repeat != ids.end()) throw Malformed("id " + std::to_string(*repeat) + " is repeated");
}

void encode_cell(const std::optional<PeriodicCell<3>>& cell, std::string& content) {
  put<std::uint64_t>(content, cell ? 1 : 0);
  for (std::size_t edge = 0; cell && edge < 3; ++edge) {
    put<std::uint64_t>(content, cell->periodic[edge] ? 1 : 0);
    for (const double component : cell->edges[edge]) put(content, component);
  }
}

std::optional<PeriodicCell<3>> decode_cell(WordReader& words) {
  if (words.word() == 0) return std::nullopt;
  PeriodicCell<3> cell;
  for (std::size_t edge = 0; edge < 3; ++edge) {
    cell.periodic[edge] = words.word() != 0;
    for (double& component : cell.edges[edge]) component = words.word<double>();
  }
  return cell;
}

}  // namespace

std::string encode_info(const TrajectoryInfo& info) {
  std::string content;
  put<std::int64_t>(content, info.dimension);
  put<std::uint64_t>(content, info.periodic ? 1 : 0);
  put<std::uint64_t>(content, info.wall_boxes);
  put<std::uint64_t>(content, info.description.size());
  content += info.description;
  put<std::uint64_t>(content, info.shapes.size());
  for (const Shape& shape : info.shapes) {
    put<std::uint64_t>(content, shape.size());
    for (const auto& corner : shape) {
      for (const double coordinate : corner) put(content, coordinate);
    }
  }
  put(content, info.margin);
  return content;
}

void encode_doubts(std::span<const std::string> doubts, std::string& content) {
  put<std::uint64_t>(content, doubts.size());
  for (const std::string& doubt : doubts) {
    put<std::uint64_t>(content, doubt.size());
    content += doubt;
  }
}

void decode_doubts(WordReader& words, std::vector<std::string>& doubts) {
  constexpr std::size_t kMostDoubts = 1000;
  for (std::size_t left = words.count(8); left > 0; --left) doubts.emplace_back(words.bytes(words.word()));
  if (doubts.size() > kMostDoubts) throw Malformed("there are too many warnings");
}

TrajectoryInfo decode_info(std::string_view content, std::uint64_t version) {
  WordReader words(content);
  TrajectoryInfo info;
  const std::uint64_t dimension = words.word();
  if (dimension < 1 || dimension > 3) throw Malformed("the dimension is not 1, 2 or 3");
  info.dimension = static_cast<int>(dimension);
  info.periodic = words.word() != 0;
  info.wall_boxes = words.word();
  info.description = words.bytes(words.word());
  info.shapes.resize(words.count(8));
  if (!info.shapes.empty() && dimension != 2) throw Malformed("there are polygons, but not in 2D");
  for (Shape& shape : info.shapes) shape = decode_shape(words);
  if (version >= 2) info.margin = words.word<double>();
  if (!(info.margin >= 0 && info.margin <= 1e100)) throw Malformed("the margin is negative or not finite");
  words.require_end();
  return info;
}

void FrameCodec::encode(const Frame& frame, std::string& content) {
  content.clear();
  put<std::uint64_t>(content, frame.time_step ? 1 : 0);
  put(content, frame.time_step.value_or(0));
  ids_.encode(frame.ids, content);
  bounds_.encode(frame.bounds, content);
  poses_.encode(frame.poses, content);
  encode_cell(frame.cell, content);
  put<std::uint64_t>(content, frame.shares_ids ? 1 : 0);
}

void FrameCodec::decode(WordReader& words, std::uint64_t version, const TrajectoryInfo& info, Frame& frame) {
  const bool has_time_step = words.word() != 0;
  frame.time_step = words.word<std::int64_t>();
  if (!has_time_step) frame.time_step.reset();
  ids_.decode(words, frame.ids);
  bounds_.decode(words, frame.bounds);
  poses_.decode(words, frame.poses);
  frame.cell = version >= 2 ? decode_cell(words) : std::nullopt;
  frame.shares_ids = version >= 2 && words.word() != 0;

  require_matching_sizes(frame, info);
  require_valid_values(frame, info.dimension);
  if (frame.shares_ids && !std::is_sorted(frame.ids.begin(), frame.ids.end()))
    throw Malformed("shared ids are out of order");
  if (frame.shares_ids || frame.ids == distinct_ids_) return;
  require_distinct(frame.ids);
  distinct_ids_ = frame.ids;
}

}  // namespace drumbench::traj
