#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "kernels/common/sphere.hpp"
#include "kernels/common/typical_size.hpp"
#include "kernels/layers/layers.hpp"

namespace drumbench::detail::fast {

/// Follows a few bodies, to tell at next to no cost how fast and how smoothly they all move.
template <int Dim>
class MotionProbe {
 public:
  static constexpr int kStepsBetweenLooks = 8;

  /// Of the fastest body, in sizes per step.
  double speed() const { return speed_; }
  /// Most bodies have kept their velocities well enough for a forecast.
  bool is_smooth() const { return bend_ < kSmoothBend; }

  /// Returns whether this step brought news.
  bool follow(const layers::Bodies<Dim>& bodies, double margin) {
    if (steps_++ % kStepsBetweenLooks != 0) return false;
    std::array<double, kSamples> travels, bends;
    const std::size_t wanted = std::min({kSamples, bodies.size(), 4 + bodies.size() / 16});
    std::size_t count = 0;
    for (std::size_t i = 0; i < wanted; ++i) {
      Track& track = tracks_[i];
      const Box<Dim> box = track.slot < bodies.size() ? bounds_of(bodies, track.slot) : Box<Dim>::vacant();
      if (box.is_vacant()) {
        track = {.slot = (steps_ * kSamples + i) * 0x9e37'79b1 % bodies.size()};
        if (const Box<Dim> first = bounds_of(bodies, track.slot); !first.is_vacant())
          track.corner = first.min;
        continue;
      }
      travels[count] = bends[count] = 0.0;
      for (int axis = 0; axis < Dim; ++axis) {
        const double move = (box.min[axis] - track.corner[axis]) / (size_of(box) + margin);
        // These comparisons take a NaN for the worst.
        if (!(std::abs(move) <= travels[count])) travels[count] = std::min(kFar, std::abs(move));
        if (const double bend = std::abs(move - track.move[axis]); !(bend <= bends[count]))
          bends[count] = std::min(kFar, bend);
        track.move[axis] = move;
      }
      track.corner = box.min;
      ++count;
    }
    if (count == 0) return false;
    // The very fastest of the sample may have wrapped round or jumped.
    speed_ = kFastestOverFast * quantile(travels, count, 0.9) / kStepsBetweenLooks;
    bend_ = quantile(bends, count, 0.75);
    return true;
  }

 private:
  static constexpr std::size_t kSamples = 48;
  /// In sizes.
  static constexpr double kFar = 1e6;
  static constexpr double kSmoothBend = 0.02;
  static constexpr double kFastestOverFast = 2.0;

  struct Track {
    std::size_t slot = std::numeric_limits<std::size_t>::max();
    std::array<double, Dim> corner{};
    std::array<double, Dim> move{};
  };

  static Box<Dim> bounds_of(const layers::Bodies<Dim>& bodies, std::size_t slot) {
    if (!bodies.spheres) return bodies.boxes[slot];
    const auto sphere = Sphere<Dim>::at(*bodies.spheres, slot);
    return sphere.is_vacant() ? Box<Dim>::vacant() : sphere.bounds();
  }

  static double quantile(std::array<double, kSamples>& values, std::size_t count, double share) {
    const auto place = values.begin() + static_cast<std::size_t>(share * count);
    std::nth_element(values.begin(), place, values.begin() + count);
    return *place;
  }

  std::array<Track, kSamples> tracks_{};
  std::size_t steps_ = 0;
  double speed_ = kFar;
  double bend_ = kFar;
};

}  // namespace drumbench::detail::fast
