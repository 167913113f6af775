#pragma once

#include <vector>

#include "kernels/common/vectors.hpp"
#include "kernels/fast/shapes.hpp"
#include "kernels/periodic/lattice.hpp"

namespace drumbench::detail::fast {

/// Where the bodies meet their periodic images: the few shifts by which any hull can reach any other. That
/// suits a cell that stays as it is, holds the bodies, and is several times as wide as they are.
template <int Dim>
class Seam {
 public:
  /// Throws InvalidCell.
  explicit Seam(const PeriodicCell<Dim>& cell) : cell_(cell), lattice_(cell) {}

  bool is_open() const { return cell_.is_open(); }
  const PeriodicCell<Dim>& cell() const { return cell_; }
  const Lattice<Dim>& lattice() const { return lattice_; }

  /// None is zero, and the second half negates the first.
  std::span<const Shift<Dim>> shifts() const { return shifts_; }

  /// Makes the shifts enough for hulls within `spread`, of bodies up to `widest`. Returns false if they would
  /// be too many, or if two images of a body could touch another.
  bool cover(const FloatBox<Dim>& spread, double widest) {
    if (is_open() || spread.min[0] > spread.max[0]) return true;
    const Box<Dim> span = lattice_.span_of(spread.exact());
    Box<Dim> range{};
    for (int edge = 0; edge < Dim; ++edge) {
      if (!lattice_.is_periodic(edge)) continue;
      range.max[edge] = std::floor(span.max[edge] - span.min[edge]);
      range.min[edge] = -range.max[edge];
      if (!(range.max[edge] <= kMostCells && widest * lattice_.steepness(edge) < kWidestBody)) return false;
    }
    if (contains(range_, range)) return true;
    range_ = united(range_, range);
    shifts_.clear();
    for_each_whole(range_, [&](const Fractions<Dim>& edges) {
      if (edges != Fractions<Dim>{}) shifts_.push_back(lattice_.shift(edges));
    });
    return true;
  }

  /// The shift that takes the middle of `from` nearest to that of `to`.
  Shift<Dim> shift_towards(const Box<Dim>& from, const Box<Dim>& to) const {
    std::array<double, Dim> apart;
    for (int axis = 0; axis < Dim; ++axis)
      apart[axis] = (to.min[axis] + to.max[axis] - from.min[axis] - from.max[axis]) / 2;
    Fractions<Dim> edges = lattice_.fractions_of(apart);
    for (double& each : edges) each = std::floor(each + 0.5);
    return lattice_.shift(edges);
  }

  /// Holds whatever has an image at `shift` that touches `hull`.
  static FloatBox<Dim> reach_of(const FloatBox<Dim>& hull, const Shift<Dim>& shift) {
    Box<Dim> moved = hull.exact();
    for (int axis = 0; axis < Dim; ++axis) {
      const double padding = kRoundingAllowance *
                             (std::abs(moved.min[axis]) + std::abs(moved.max[axis]) + std::abs(shift[axis]));
      moved.min[axis] -= shift[axis] + padding;
      moved.max[axis] -= shift[axis] - padding;
    }
    return in_floats<Dim>(moved, {});
  }

  std::size_t bytes() const { return bytes_of("work lists", shifts_); }

 private:
  static constexpr double kMostCells = 2.0;
  /// In edges.
  static constexpr double kWidestBody = 0.45;

  PeriodicCell<Dim> cell_;
  Lattice<Dim> lattice_;
  Box<Dim> range_{};
  std::vector<Shift<Dim>> shifts_;
};

}  // namespace drumbench::detail::fast
