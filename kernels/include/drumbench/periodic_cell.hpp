#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>

namespace drumbench {

// Periodic cells
//
// In a periodic cell, two different boxes are a pair if one overlaps any image of the other. The pair is
// listed once, however many images touch. You pass the cell with every step, so it may be compressed, sheared
// or flipped. It needs no origin, and boxes may be wrapped into it or lie many cells away. A pair keeps its
// payload when a box wraps round.

/// The vector from a box to one of its images.
template <int Dim>
using Shift = std::array<double, Dim>;

template <int Dim>
struct PeriodicCell {
  /// One vector per row. Those that are not periodic are ignored.
  std::array<std::array<double, Dim>, Dim> edges{};
  std::array<bool, Dim> periodic{};

  /// A cell without tilt, periodic along every axis.
  static PeriodicCell upright(const std::array<double, Dim>& lengths) {
    PeriodicCell cell;
    for (int axis = 0; axis < Dim; ++axis) cell.edges[axis][axis] = lengths[axis];
    cell.periodic.fill(true);
    return cell;
  }

  bool is_open() const { return std::find(periodic.begin(), periodic.end(), true) == periodic.end(); }

  friend bool operator==(const PeriodicCell&, const PeriodicCell&) = default;
};

/// A cell's periodic edges are not finite, or one is zero or parallel to the others.
class InvalidCell : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace drumbench
