#pragma once

#include <algorithm>
#include <limits>
#include <type_traits>

#include "drumbench/box.hpp"

namespace drumbench::detail {

/// Half the size of a Box, for a kernel that can do with less precision.
template <int Dim>
struct FloatBox {
  std::array<float, Dim> min;
  std::array<float, Dim> max;

  [[gnu::always_inline]] Box<Dim> exact() const {
    Box<Dim> box;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = min[axis];
      box.max[axis] = max[axis];
    }
    return box;
  }
};

template <int Dim, class Real>
using BoxOf = std::conditional_t<std::is_same_v<Real, float>, FloatBox<Dim>, Box<Dim>>;

/// Bounds that overlap no finite box and add nothing to a union.
template <int Dim, class Real = double>
[[gnu::always_inline]] inline BoxOf<Dim, Real> empty_bounds() {
  BoxOf<Dim, Real> bounds;
  bounds.min.fill(std::numeric_limits<Real>::infinity());
  bounds.max.fill(-std::numeric_limits<Real>::infinity());
  return bounds;
}

template <template <int> class AnyBox, int Dim>
[[gnu::always_inline]] inline AnyBox<Dim> united(AnyBox<Dim> bounds, const AnyBox<Dim>& other) {
#pragma GCC unroll 3
  for (int axis = 0; axis < Dim; ++axis) {
    bounds.min[axis] = std::min(bounds.min[axis], other.min[axis]);
    bounds.max[axis] = std::max(bounds.max[axis], other.max[axis]);
  }
  return bounds;
}

/// The box with a margin on every side, cut off at the largest double.
template <int Dim>
[[gnu::always_inline]] inline Box<Dim> widened(Box<Dim> box, double margin) {
#pragma GCC unroll 3
  for (int axis = 0; axis < Dim; ++axis) {
    box.min[axis] = std::max(box.min[axis] - margin, std::numeric_limits<double>::lowest());
    box.max[axis] = std::min(box.max[axis] + margin, std::numeric_limits<double>::max());
  }
  return box;
}

/// False if `box` is vacant or invalid, provided that `bounds` is finite or empty.
template <template <int> class AnyBox, int Dim>
bool contains(const AnyBox<Dim>& bounds, const AnyBox<Dim>& box) {
  bool all = true;
#pragma GCC unroll 3
  for (int axis = 0; axis < Dim; ++axis) {
    all &= (bounds.min[axis] <= box.min[axis]) & (box.min[axis] <= box.max[axis]) &
           (box.max[axis] <= bounds.max[axis]);
  }
  return all;
}

}  // namespace drumbench::detail
