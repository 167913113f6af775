// One sphere, and the one test that decides whether two touch.
#pragma once

#include <array>
#include <cmath>

#include "drumbench/periodic_cell.hpp"
#include "drumbench/spheres.hpp"

namespace drumbench::detail {

/// Squares of lengths up to this do not overflow. Below its reciprocal, they underflow.
inline constexpr double kLongestSphereLength = 1e150;
/// More than all roundings of a test of spheres together, relative to the lengths in it.
inline constexpr double kSphereRounding = 0x1p-48;

template <int Dim>
struct Sphere {
  std::array<double, Dim> centre;
  double radius;

  [[gnu::always_inline]] static Sphere at(const Spheres<Dim>& spheres, std::size_t slot) {
    Sphere sphere;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) sphere.centre[axis] = spheres.centre(slot)[axis];
    sphere.radius = spheres.radius(slot);
    return sphere;
  }

  static Sphere vacant() {
    return {{}, vacant_radius()};
  }
  bool is_vacant() const {
    return std::bit_cast<std::uint64_t>(radius) == kVacantBits;
  }

  /// False for a vacant slot too.
  bool is_valid() const {
    bool all = (0 <= radius) & (radius <= kLongestSphereLength);
    for (const double coordinate : centre) all &= std::abs(coordinate) <= kLongestSphereLength;
    return all;
  }

  /// A little too large, so that spheres which touch by rounding alone still have overlapping boxes.
  Box<Dim> bounds() const {
    double magnitude = radius;
    for (const double coordinate : centre) magnitude += std::abs(coordinate);
    const double reach = radius + kSphereRounding * magnitude + 1 / kLongestSphereLength;
    Box<Dim> box;
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = centre[axis] - reach;
      box.max[axis] = centre[axis] + reach;
    }
    return box;
  }
};

/// Spheres in open space, with a copy in floats that decides nearly every pair at a fraction of the cost.
template <int Dim>
struct RoundedSpheres : Spheres<Dim> {
  double margin = 0.0;
  /// For each slot, three coordinates from any common origin, and the radius. Those beyond `limit` are NaN.
  float* rounded = nullptr;
  float limit = 0.0F;
};

/// Throws InvalidBox unless the sphere is valid or vacant.
template <int Dim>
void require_valid(const Sphere<Dim>& sphere, BoxId id) {
  if (sphere.is_valid() || sphere.is_vacant()) return;
  if (sphere.radius < 0) throw InvalidBox(id, "the sphere's radius is negative");
  throw InvalidBox(id, std::string("the sphere's ") +
                           (sphere.radius <= kLongestSphereLength ? "centre" : "radius") +
                           " is NaN, infinite or beyond 1e150");
}

/// From `a` to the image of `b` at `shift`.
template <int Dim>
[[gnu::always_inline]] inline double squared_distance(const Sphere<Dim>& a, const Sphere<Dim>& b,
                                                      const Shift<Dim>& shift) {
  double sum = 0.0;
#pragma GCC unroll 3
  for (int axis = 0; axis < Dim; ++axis) {
    const double apart = b.centre[axis] - a.centre[axis] + shift[axis];
    sum += apart * apart;
  }
  return sum;
}

/// Swapping the spheres and negating the shift gives the same answer. A vacant slot touches nothing.
template <int Dim>
[[gnu::always_inline]] inline bool touches(const Sphere<Dim>& a, const Sphere<Dim>& b,
                                           const Shift<Dim>& shift, double margin) {
  const double reach = a.radius + b.radius + margin;
  return squared_distance<Dim>(a, b, shift) <= reach * reach;
}

}  // namespace drumbench::detail
