#pragma once

#include <array>
#include <bit>
#include <cstddef>

#include "drumbench/box.hpp"

namespace drumbench {

// Spheres
//
// A step may take spheres (discs in 2D) in place of boxes. Its pairs are then exactly the spheres that touch:
// those whose centres are no further apart than the sum of their radii plus the margin. The search reads your
// own arrays in place. A sphere keeps its index, or slot, from step to step, as a box does. Coordinates and
// radii must be within 1e150, or the step throws InvalidBox with the sphere's slot.

/// The radius of a slot that holds no sphere. Its centre is then ignored.
inline double vacant_radius() {
  return std::bit_cast<double>(kVacantBits);
}

/// A view of your centres and radii. Strides are in bytes, so for an array of structs both are the struct's
/// size. A radius stride of zero gives all spheres one radius.
template <int Dim>
struct Spheres {
  const double* centres = nullptr;
  const double* radii = nullptr;
  std::size_t count = 0;
  std::size_t centre_stride = Dim * sizeof(double);
  std::size_t radius_stride = sizeof(double);

  std::size_t size() const { return count; }
  /// Points at `Dim` coordinates.
  const double* centre(std::size_t slot) const { return centres + slot * (centre_stride / sizeof(double)); }
  double radius(std::size_t slot) const { return radii[slot * (radius_stride / sizeof(double))]; }
};

}  // namespace drumbench
