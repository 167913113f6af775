#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "kernels/fast/faces.hpp"

namespace drumbench::detail::fast {

/// Where we are in an epoch, in steps since it began.
struct Clock {
  float now;
  /// The epoch's last step.
  float horizon;
};

/// Velocities and tolerances keep only the upper half of a float, so that one word holds both.
inline constexpr std::uint32_t kUpperHalf = 0xffff'0000;

/// Sixteen roundings of a float. docs/kernels.md counts the ten that are needed.
inline constexpr float kRoundingAllowance = 0x1p-20F;

/// A promise that each face of a box stays within `tolerance` of a straight line until the horizon.
template <int Dim>
struct Forecast {
  static constexpr float kInfinity = std::numeric_limits<float>::infinity();

  Faces<Dim> start = Faces<Dim>::zero();
  Faces<Dim> velocity = Faces<Dim>::zero();
  /// Zero for a vacant slot. Infinite for a loose box, one that floats cannot describe.
  float tolerance = 0.0F;

  static Forecast loose() { return {.tolerance = kInfinity}; }
  bool is_vacant() const { return tolerance == 0.0F; }
  bool is_loose() const { return tolerance == kInfinity; }

  Faces<Dim> at(float step) const { return start + velocity * step; }

  bool holds(const Box<Dim>& valid_box, float step) const {
    return (Faces<Dim>::rounded(valid_box) - at(step)).abs().largest() < tolerance;
  }

  /// The tolerance, plus all that rounding can add to it.
  float reach(float horizon) const {
    const float magnitude = (start.abs() + velocity.abs() * horizon).largest() + tolerance;
    return tolerance + kRoundingAllowance * magnitude;
  }

  /// Whether a box could keep the promise with a minimum above its maximum.
  bool is_thin(float horizon) const {
    return lesser(start.widths(), at(horizon).widths()).smallest() <= 2 * reach(horizon);
  }
};

}  // namespace drumbench::detail::fast
