// The geometry of a periodic cell, and the one test that decides whether an image touches.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "drumbench/box.hpp"
#include "drumbench/periodic_cell.hpp"
#include "kernels/common/sphere.hpp"

namespace drumbench::detail {

/// How far a point lies along each edge, in edges. It is zero along those that are not periodic.
template <int Dim>
using Fractions = std::array<double, Dim>;

/// Whether `a` overlaps the image of `b` at `shift`. Swapping the boxes and negating the shift gives the same
/// answer, and a shift of zero gives that of overlap().
template <int Dim>
bool touches(const Box<Dim>& a, const Box<Dim>& b, const Shift<Dim>& shift) {
  bool all = true;
  for (int axis = 0; axis < Dim; ++axis)
    all &= (a.min[axis] - b.max[axis] <= shift[axis]) & (shift[axis] <= a.max[axis] - b.min[axis]);
  return all;
}

/// Calls visit() with every choice of whole fractions in `range`, the last edge's varying fastest.
template <int Dim, class Visit>
void for_each_whole(const Box<Dim>& range, const Visit& visit) {
  for (int edge = 0; edge < Dim; ++edge) {
    if (!(range.min[edge] <= range.max[edge])) return;
  }
  for (Fractions<Dim> edges = range.min;;) {
    visit(edges);
    int edge = Dim - 1;
    for (; edge >= 0 && edges[edge] == range.max[edge]; --edge) edges[edge] = range.min[edge];
    if (edge < 0) return;
    ++edges[edge];
  }
}

template <int Dim>
class Lattice {
 public:
  /// Open along every axis.
  Lattice() = default;
  /// Throws InvalidCell.
  explicit Lattice(const PeriodicCell<Dim>& cell);

  bool is_periodic(int edge) const { return periodic_[edge]; }
  /// Whether some shift changes this coordinate.
  bool moves(int axis) const { return length_along_[axis] != 0; }

  /// The sum of the edges, each times its fraction, in their order.
  Shift<Dim> shift(const Fractions<Dim>& fractions) const;
  /// The same with every term counted as positive, which is what its rounding goes by.
  Shift<Dim> magnitude_of_shift(const Fractions<Dim>& fractions) const;
  Fractions<Dim> fractions_of(const std::array<double, Dim>& point) const;

  /// The least and the greatest fractions of the box's points, widened by all that rounding can do to them.
  Box<Dim> span_of(const Box<Dim>& box) const;
  /// What rounding can do to a fraction of this size.
  double rounding_of(double fraction) const { return rounding_ * (1 + std::abs(fraction)); }
  /// The most that a fraction changes when a point moves by 1 along every axis.
  double steepness(int edge) const { return steepness_[edge]; }

  /// A box around `middle` whose points have fractions within `reach` of the middle's.
  Box<Dim> box_within(const std::array<double, Dim>& middle, double reach) const;

  /// Cuts a box short along the axes on which its images leave no gap, which changes none of its pairs. So a
  /// wall of any length has few images.
  Box<Dim> trimmed(Box<Dim> box) const;
  /// Throws InvalidBox if a trimmed box is too far away to be placed in the cell, or has too many images.
  void require_placeable(const Box<Dim>& box, BoxId id) const;
  /// The same for a point.
  void require_near(const std::array<double, Dim>& point, BoxId id) const;

  /// The shift of the image of `b` that is nearest to `a`, if it touches.
  std::optional<Shift<Dim>> nearest_touching(const Sphere<Dim>& a, const Sphere<Dim>& b, double margin) const;

 private:
  using Matrix = std::array<std::array<double, Dim>, Dim>;

  std::array<bool, Dim> periodic_{};
  Matrix edges_{};
  /// The dual basis: a point's fraction along an edge is its product with that edge's row.
  Matrix duals_{};
  std::array<double, Dim> steepness_{};
  /// About how long the cell is along each axis. Zero where no edge has a component.
  std::array<double, Dim> length_along_{};
  double rounding_ = 0.0;
};

}  // namespace drumbench::detail
