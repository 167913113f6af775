#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "kernels/common/sphere.hpp"
#include "kernels/common/typical_size.hpp"
#include "kernels/layers/layers.hpp"

namespace drumbench::detail::fast {

enum class Motion { kUnknown, kRough, kSmooth };

/// Follows a few bodies, to tell at next to no cost how fast and how smoothly they all move.
template <int Dim>
class MotionProbe {
 public:
  /// Of the fastest body, in sizes per step. Shaking on the spot hardly counts.
  double speed() const { return speed_; }
  /// Smooth if most bodies have kept their velocities well enough for a forecast.
  Motion motion() const { return motion_; }

  /// Returns whether this step brought news.
  bool follow(const layers::Bodies<Dim>& bodies, double margin) {
    // The second step gets a look too, for a first idea of the speed.
    const std::size_t step = steps_++;
    if (step > 1 && step % kStepsBetweenLooks != 0) return false;
    const double interval = static_cast<double>(step - std::exchange(last_look_, step)) / kStepsBetweenLooks;
    Sample drifts, bends;
    for (std::size_t i = 0; i < std::min({kSamples, bodies.size(), 8 + bodies.size() / 16}); ++i) {
      Track& track = tracks_[i];
      if (bounds_of(bodies, track.slot).is_vacant())
        track = {.slot = (steps_ * kSamples + i) * 0x9e37'79b1 % bodies.size()};
      const Box<Dim> box = bounds_of(bodies, track.slot);
      if (box.is_vacant()) continue;
      const auto [drift, bend] = track.look(box.min, (size_of(box) + margin) * interval);
      if (track.looks > 1) drifts.values[drifts.count++] = drift;
      if (track.looks > 2) bends.values[bends.count++] = bend;
    }
    // The very fastest of the sample may have wrapped round or jumped.
    if (drifts.count > 0) speed_ = kFastestOverFast * drifts.quantile(0.9) / kStepsBetweenLooks;
    if (bends.count > 0) motion_ = bends.quantile(0.75) < kSmoothBend ? Motion::kSmooth : Motion::kRough;
    return true;
  }

 private:
  static constexpr int kStepsBetweenLooks = 8;
  static constexpr std::size_t kSamples = 48;
  static constexpr double kFastestOverFast = 2.0;
  /// How many looks a drift is averaged over.
  static constexpr double kLooksRemembered = 4.0;
  // These are in sizes.
  static constexpr double kFar = 16.0;
  static constexpr double kSmoothBend = 0.02;

  struct Track {
    std::size_t slot = std::numeric_limits<std::size_t>::max();
    double looks = 0.0;
    std::array<double, Dim> corner{};
    std::array<double, Dim> move{};
    std::array<double, Dim> drift{};

    /// Returns the mean move between two looks, and how much the last one differs from the one before.
    std::pair<double, double> look(const std::array<double, Dim>& now, double unit) {
      std::pair most{0.0, 0.0};
      for (int axis = 0; axis < Dim && looks > 0; ++axis) {
        const double exact = now[axis] == corner[axis] ? 0.0 : (now[axis] - corner[axis]) / unit;
        const double latest = std::abs(exact) < kFar ? exact : kFar;
        drift[axis] += (latest - drift[axis]) / std::min(looks, kLooksRemembered);
        most = {std::max(most.first, std::abs(drift[axis])),
                std::max(most.second, std::abs(latest - move[axis]))};
        if (latest == kFar) most.second = kFar;
        move[axis] = latest;
      }
      corner = now;
      ++looks;
      return most;
    }
  };

  struct Sample {
    std::array<double, kSamples> values;
    std::size_t count = 0;

    double quantile(double share) {
      const auto place = values.begin() + static_cast<std::size_t>(share * count);
      std::nth_element(values.begin(), place, values.begin() + count);
      return *place;
    }
  };

  static Box<Dim> bounds_of(const layers::Bodies<Dim>& bodies, std::size_t slot) {
    if (slot >= bodies.size()) return Box<Dim>::vacant();
    if (!bodies.spheres) return bodies.boxes[slot];
    const auto sphere = Sphere<Dim>::at(*bodies.spheres, slot);
    return sphere.is_vacant() ? Box<Dim>::vacant() : sphere.bounds();
  }

  std::array<Track, kSamples> tracks_{};
  std::size_t steps_ = 0;
  std::size_t last_look_ = 0;
  double speed_ = kFar;
  Motion motion_ = Motion::kUnknown;
};

}  // namespace drumbench::detail::fast
