#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <utility>

#include "drumbench/box.hpp"
#include "workloads/trajectory.hpp"

namespace drumbench {

/// What all generators share: a set number of consecutive steps of a set number of boxes, with ids from 0.
class GeneratedTrajectory : public Trajectory {
 public:
  const TrajectoryInfo& info() const final { return info_; }

  bool next(Frame& frame) final {
    if (step_ == frames_) return false;
    if (step_ == 0) {
      start();
    } else {
      advance();
    }
    frame.poses.clear();
    frame.cell.reset();
    write(frame);
    frame.ids.resize(frame.bounds.size() / (2 * info_.dimension));
    std::iota(frame.ids.begin(), frame.ids.end(), std::int64_t{0});
    frame.time_step = static_cast<std::int64_t>(step_++);
    return true;
  }

 protected:
  GeneratedTrajectory(TrajectoryInfo info, std::size_t frames) : info_(std::move(info)), frames_(frames) {}

  /// Reaches the first frame. Anything slow belongs here and not in the constructor.
  virtual void start() = 0;
  virtual void advance() = 0;
  /// Sets the frame's bounds, and its poses and cell if there are any.
  virtual void write(Frame& frame) const = 0;

 private:
  TrajectoryInfo info_;
  std::size_t frames_;
  std::size_t step_ = 0;
};

template <int Dim>
void set_bounds(Frame& frame, Boxes<Dim> boxes) {
  frame.bounds.resize(boxes.size() * 2 * Dim);
  std::memcpy(frame.bounds.data(), boxes.data(), boxes.size_bytes());
}

}  // namespace drumbench
