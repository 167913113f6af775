#pragma once

#include <cstddef>
#include <vector>

#include "drumbench/box.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail {

/// How large the boxes are and where most of them lie: what cells are chosen from.
template <int Dim>
class Survey {
 public:
  /// Every box is valid or vacant.
  void take(Boxes<Dim> boxes);

  /// The boxes' longest sides, ascending, and clamped to lengths that can serve as a cell size.
  const std::vector<double>& sizes() const { return sizes_; }

  /// Bounds the boxes' lowest corners, but for the outermost hundredth on each side.
  const Box<Dim>& bulk() const { return bulk_; }

  std::size_t bytes() const { return bytes_of("work lists", sizes_); }

 private:
  double survey_axis(Boxes<Dim> boxes, int axis);

  std::vector<double> sizes_;
  Box<Dim> bulk_{};
};

}  // namespace drumbench::detail
