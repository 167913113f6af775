#pragma once

#include <utility>
#include <vector>

#include "harness/replay/frame_store.hpp"

namespace drumbench::test {

/// A trajectory that a test spells out.
class Frames final : public Trajectory {
 public:
  Frames(int dimension, std::vector<Frame> frames) : frames_(std::move(frames)) {
    info_.dimension = dimension;
  }

  const TrajectoryInfo& info() const override { return info_; }

  bool next(Frame& frame) override {
    if (position_ == frames_.size()) return false;
    frame = frames_[position_++];
    return true;
  }

 private:
  TrajectoryInfo info_;
  std::vector<Frame> frames_;
  std::size_t position_ = 0;
};

/// A one-dimensional frame: each id with the start of its box of length 1.
inline Frame unit_intervals(const std::vector<std::pair<std::int64_t, double>>& boxes) {
  Frame frame;
  for (const auto& [id, start] : boxes) {
    frame.ids.push_back(id);
    frame.bounds.insert(frame.bounds.end(), {start, start + 1});
  }
  return frame;
}

inline FrameStore store_of(std::vector<Frame> frames) {
  Frames source(1, std::move(frames));
  return FrameStore::record(source);
}

}  // namespace drumbench::test
