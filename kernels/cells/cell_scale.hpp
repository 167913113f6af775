#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "drumbench/box.hpp"
#include "kernels/cells/two_axes.hpp"

namespace drumbench::detail {

template <int Dim>
using Cell = std::array<std::int64_t, Dim>;

/// The cells from `first` to `last`, inclusive.
template <int Dim>
struct CellRange {
  Cell<Dim> first;
  Cell<Dim> last;
};

/// Cuts all of space into equal cells. A box lives in the cell of its lowest corner, and fits if its highest
/// corner is at most one cell further on every axis. Exactness rests on one fact, which no rounding or
/// clamping breaks: index() never decreases. So boxes that fit and overlap live in equal or adjacent cells.
template <int Dim>
class CellScale {
 public:
  /// The size and its inverse must be finite.
  explicit CellScale(double size = 1.0) : size_(size), per_length_(1.0 / size) {}

  double size() const { return size_; }

  std::int64_t index(double coordinate) const {
    return low_bits(std::min(std::max(coordinate * per_length_, -kFarthest), kFarthest) + kRounder);
  }

  Cell<Dim> cell(const std::array<double, Dim>& point) const {
    Cell<Dim> cell;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) cell[axis] = index(point[axis]);
    return cell;
  }

  bool fits(const Box<Dim>& box, const Cell<Dim>& home) const {
    bool all = true;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) all &= index(box.max[axis]) - home[axis] <= 1;
    return all;
  }

  /// A quick cell() and fits() for the usual box. Where it returns true, the box is valid too. It returns
  /// false for a box that is invalid, vacant, too large, or so far out that its index is clamped.
  bool plainly_fits(const Box<Dim>& box, Cell<Dim>& home) const {
    const auto fit = [&](int axis) {
      const TwoAxes min = two_axes(box.min, axis);
      const TwoAxes max = two_axes(box.max, axis);
      const TwoAxes low = min * per_length_ + kRounder;
      const TwoAxes high = max * per_length_ + kRounder;
      home[axis] = low_bits(low[0]);
      if constexpr (Dim > 1) home[axis + 1] = low_bits(low[1]);
      const TwoMasks ordered = TwoMasks(min <= max) & TwoMasks(high - low <= 1.0);
      return ordered & TwoMasks(low > kRounder - kFarthest) & TwoMasks(high < kRounder + kFarthest);
    };
    TwoMasks all = fit(0);
    if constexpr (Dim == 3) all &= fit(1);
    return (all[0] & all[1]) != 0;
  }

  /// Where the boxes live that fit and may overlap this one, whatever its size.
  CellRange<Dim> reach(const Box<Dim>& box) const {
    CellRange<Dim> range{cell(box.min), cell(box.max)};
    for (std::int64_t& first : range.first) --first;
    return range;
  }

 private:
  static constexpr double kFarthest = 0x1p50;
  /// Adding this leaves the nearest integer in the low bits.
  static constexpr double kRounder = 0x1.8p52;

  static std::int64_t low_bits(double rounded) {
    return static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(rounded) -
                                     std::bit_cast<std::uint64_t>(kRounder));
  }

  double size_;
  double per_length_;
};

/// The steps to half of the adjacent cells, one of each opposite two, so that two cells meet once.
template <int Dim>
constexpr auto forward_steps() {
  constexpr std::size_t kCount = Dim == 1 ? 1 : (Dim == 2 ? 4 : 13);
  std::array<Cell<Dim>, kCount> steps{};
  for (std::size_t step = 0; step < kCount; ++step) {
    std::size_t digits = kCount + 1 + step;
    for (int axis = 0; axis < Dim; ++axis, digits /= 3) {
      steps[step][axis] = static_cast<std::int64_t>(digits % 3) - 1;
    }
  }
  return steps;
}

}  // namespace drumbench::detail
