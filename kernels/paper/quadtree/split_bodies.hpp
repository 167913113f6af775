#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "kernels/common/typical_size.hpp"
#include "kernels/common/variant.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/paper/common/assumptions.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree {

/// The paper's section 3.4: a wall or another large body enters the tree as several boxes of a particle's
/// size. A kernel sees only a body's box, so that is what is cut, into a grid that is chosen at the start.
class SplitBodies {
 public:
  /// A body is large if it is over twice the median size. No piece is larger than the largest other body.
  void choose_pieces(Boxes<2> bodies) {
    std::vector<double> sizes;
    const double limit = 2 * typical_size(bodies, sizes);
    double piece_size = 0.0;
    for (const double size : sizes) piece_size = size <= limit ? std::max(piece_size, size) : piece_size;

    const double most_pieces = 64.0 * static_cast<double>(bodies.size()) + 4096;
    for (BoxId body = 0; body < bodies.size(); ++body) {
      const auto pieces_along = [&](int axis) {
        const double edge = bodies[body].max[axis] - bodies[body].min[axis];
        return edge <= piece_size ? 1.0 : std::ceil(edge / piece_size);
      };
      const double columns = pieces_along(0);
      const double rows = pieces_along(1);
      if (!(static_cast<double>(owners_.size()) + columns * rows <= most_pieces)) {
        throw Declined("box " + std::to_string(body) +
                       " is too large to split into boxes of a particle's size");
      }
      grids_.push_back({static_cast<std::uint32_t>(columns), static_cast<std::uint32_t>(rows)});
      owners_.insert(owners_.end(), static_cast<std::size_t>(columns * rows), body);
    }
    if (owners_.size() > bodies.size()) pieces_.resize(owners_.size());
  }

  /// Cuts this step's bodies. Neighbouring pieces share an edge, so together they are exactly the box.
  void cut(Boxes<2> bodies) {
    if (bodies.size() != grids_.size() || !pieces_.empty()) paper::require_same_bodies(bodies, grids_.size());
    if (pieces_.empty()) return;
    auto piece = pieces_.begin();
    for (BoxId body = 0; body < bodies.size(); ++body) {
      const Box<2>& box = bodies[body];
      const auto [columns, rows] = grids_[body];
      for (std::uint32_t row = 0; row < rows; ++row) {
        const double south = line(box, 1, row, rows);
        const double north = line(box, 1, row + 1, rows);
        for (std::uint32_t column = 0; column < columns; ++column) {
          *piece++ = {{line(box, 0, column, columns), south}, {line(box, 0, column + 1, columns), north}};
        }
      }
    }
  }

  /// The boxes for the tree, after cut(). Without a large body they are the bodies' own.
  Boxes<2> boxes(Boxes<2> bodies) const { return pieces_.empty() ? bodies : Boxes<2>(pieces_); }
  BoxId owner(BoxId box) const { return owners_[box]; }
  bool is_whole(BoxId box) const { return grids_[owners_[box]] == Grid{1, 1}; }
  std::size_t bytes() const { return bytes_of("copied boxes", grids_, owners_, pieces_); }

 private:
  using Grid = std::array<std::uint32_t, 2>;

  [[gnu::always_inline]] static double line(const Box<2>& box, int axis, std::uint32_t index,
                                            std::uint32_t count) {
    if (index == 0) return box.min[axis];
    if (index == count) return box.max[axis];
    return std::min(box.max[axis], box.min[axis] + (box.max[axis] - box.min[axis]) / count * index);
  }

  std::vector<Grid> grids_;
  std::vector<BoxId> owners_;
  std::vector<Box<2>> pieces_;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree
