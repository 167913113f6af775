// What a workload's boxes and pairs are like.
#include "harness/replay/decoded_workload.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace drumbench {
namespace {

constexpr std::size_t kSampledPerFrame = 1024;
constexpr double kLargestDouble = std::numeric_limits<double>::max();

/// Where an id is now. Rows keep their places unless boxes come and go, and then files have them by id.
std::optional<std::size_t> find_row(const std::vector<std::int64_t>& ids, std::size_t old_row,
                                    std::int64_t id) {
  if (old_row < ids.size() && ids[old_row] == id) return old_row;
  std::size_t row = 0;
  for (std::size_t step = std::bit_floor(ids.size()); step > 0; step /= 2) {
    if (row + step < ids.size() && ids[row + step] <= id) row += step;
  }
  return row < ids.size() && ids[row] == id ? std::optional(row) : std::nullopt;
}

}  // namespace

void CensusTaker::add(const Frame& frame) {
  const std::size_t boxes = frame.ids.size();
  census_.fewest_boxes = census_.frames == 0 ? boxes : std::min(census_.fewest_boxes, boxes);
  census_.most_boxes = std::max(census_.most_boxes, boxes);
  add_time_step(frame.time_step);
  ++census_.frames;
  std::string axes;
  for (int axis = 0; axis < 3; ++axis) {
    const char name = "xyz"[axis];
    if (frame.periodic_cell().periodic[axis] || census_.periodic_axes.find(name) != std::string::npos)
      axes += name;
  }
  census_.periodic_axes = axes;

  const std::size_t particles = boxes - std::min(wall_boxes_, boxes);
  for (std::size_t row = 0; row < particles; ++row) {
    const double size = size_of(frame, row);
    smallest_ = std::min(smallest_, size);
    largest_ = std::max(largest_, size);
  }
  follow_sample(frame);
  draw_sample(frame, particles);
}

void CensusTaker::add_time_step(std::optional<std::int64_t> time_step) {
  if (census_.frames == 0) census_.first_time_step = time_step;
  const std::optional<std::int64_t> before = std::exchange(census_.last_time_step, time_step);
  if (!time_step || !before) return;
  if (*time_step > *before) {
    // Unsigned, since the gap between two signed numbers may not fit a third.
    const std::uint64_t gap = static_cast<std::uint64_t>(*time_step) - static_cast<std::uint64_t>(*before);
    census_.stride = std::max(census_.stride, gap);
  } else if (!census_.first_relapse) {
    census_.first_relapse = census_.frames;
  }
}

void CensusTaker::follow_sample(const Frame& frame) {
  for (const Sighting& before : sample_) {
    const std::optional<std::size_t> row = find_row(frame.ids, before.row, before.id);
    if (!row) continue;
    const std::array<double, 3> now = centre_of(frame, *row);
    double move = 0;
    for (std::size_t axis = 0; axis < dimension_; ++axis)
      move = std::max(move, std::abs(now[axis] - before.centre[axis]));
    moves_.add(move);
    has_moves_ = true;
  }
}

void CensusTaker::draw_sample(const Frame& frame, std::size_t particles) {
  sample_.clear();
  for (std::size_t i = 0; i < std::min(particles, kSampledPerFrame); ++i) {
    const std::size_t row = particles <= kSampledPerFrame ? i : random_() % particles;
    sample_.push_back({row, frame.ids[row], centre_of(frame, row)});
    sizes_.add(size_of(frame, row));
  }
}

double CensusTaker::size_of(const Frame& frame, std::size_t row) const {
  const double* min = &frame.bounds[row * 2 * dimension_];
  double size = 0;
  for (std::size_t axis = 0; axis < dimension_; ++axis)
    size = std::max(size, min[dimension_ + axis] - min[axis]);
  return std::min(size, kLargestDouble);
}

std::array<double, 3> CensusTaker::centre_of(const Frame& frame, std::size_t row) const {
  const double* min = &frame.bounds[row * 2 * dimension_];
  std::array<double, 3> centre = {};
  for (std::size_t axis = 0; axis < dimension_; ++axis)
    centre[axis] = min[axis] / 2 + min[dimension_ + axis] / 2;
  return centre;
}

FrameCensus CensusTaker::census() const {
  FrameCensus census = census_;
  if (largest_ < 0) return census;
  const double median = std::clamp(sizes_.quantile(0.5), smallest_, largest_);
  census.sizes = {smallest_, median, largest_};
  const auto in_sizes = [&](double fraction) {
    return std::min(moves_.quantile(fraction) / median, kLargestDouble);
  };
  if (has_moves_ && median > 0) census.motion = {in_sizes(0.5), in_sizes(0.9)};
  return census;
}

void PairCensus::add(const Frame& frame) {
  slots_.advance(frame.ids);
  slots_.place(frame.bounds, dimension_, bounds_);
  before_.swap(now_);
  reference_.find(bounds_, frame.periodic_cell(), now_);
  boxes_ += frame.ids.size();
  pairs_ += now_.size();
  if (!first_boxes_) {
    first_boxes_ = boxes_;
    return;
  }
  subtract(now_, before_, began_);
  const std::size_t survivors = now_.size() - began_.size();
  survivals_ += survivors;
  changes_ += began_.size() + before_.size() - survivors;
}

}  // namespace drumbench
