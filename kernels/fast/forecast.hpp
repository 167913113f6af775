#pragma once

#include <cstdint>
#include <limits>

#include "drumbench/box.hpp"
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

/// Sixteen roundings of a float. docs/kernels.md counts the twelve that are needed.
inline constexpr float kRoundingAllowance = 0x1p-20F;

/// A promise that each of a body's values stays within `tolerance` of a straight line until the horizon.
template <class Values>
struct Forecast {
  static constexpr float kInfinity = std::numeric_limits<float>::infinity();

  Values start = Values::zero();
  Values velocity = Values::zero();
  /// The same in every lane. Zero for a vacant slot. Infinite for a loose body, one that floats cannot
  /// describe.
  Floats tolerance{};

  bool is_vacant() const { return tolerance[0] == 0.0F; }
  bool is_loose() const { return tolerance[0] == kInfinity; }

  Values at(float step) const { return start + velocity * step; }
  bool holds(const Values& actual, float step) const {
    return (actual - at(step)).abs().largest()[0] < tolerance[0];
  }
};

/// The space-time that a forecast allows its body, in the form in which its shape judges pairs.
template <class Values>
struct Tube {
  Values start;
  Values end;
  /// Zero for a vacant slot, and infinite for a loose body.
  float reach;
  BoxId slot;
};

/// What two tubes say of their bodies for the rest of the epoch. Up to kLastDoubt, it has a bit for each of
/// the first box's faces on which their overlap hangs. Above, they stay apart.
using Outlook = std::uint32_t;
inline constexpr Outlook kAlwaysTouch = 0;
/// Only the whole test will tell.
inline constexpr Outlook kInDoubt = 3;
inline constexpr Outlook kLastDoubt = 0xff;
inline constexpr Outlook kApart = kLastDoubt + 1;

}  // namespace drumbench::detail::fast
