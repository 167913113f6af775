#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "drumbench/periodic_cell.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {

/// A convex polygon's corners, anticlockwise around its centre of mass.
using Shape = std::vector<std::array<double, 2>>;

/// Where a polygon is. Its rotation is a cosine and a sine, so that placing it needs no trigonometry.
struct Pose {
  double x;
  double y;
  double cos;
  double sin;
};

/// One time step. Every box is finite and ordered.
struct Frame {
  std::vector<std::int64_t> ids;
  /// For each id its minima, then its maxima: the layout of Box<Dim>.
  std::vector<double> bounds;
  /// One per id where the trajectory has shapes, otherwise empty.
  std::vector<Pose> poses;
  /// The simulation's step number, where the source gives one.
  std::optional<std::int64_t> time_step;
  /// Unset where the source gives none. What lies beyond the trajectory's dimension means nothing.
  std::optional<PeriodicCell<3>> cell{};

  /// Otherwise no id repeats. Boxes that share one are neighbours in `ids`, and are different bodies.
  bool shares_ids = false;

  /// The cell if it has a periodic edge, and otherwise an empty one.
  PeriodicCell<3> periodic_cell() const { return cell && !cell->is_open() ? *cell : PeriodicCell<3>(); }
};

/// The same cell in another dimension: cut off, or filled up with open edges.
template <int To, int From>
PeriodicCell<To> cell_in(const PeriodicCell<From>& cell) {
  PeriodicCell<To> other;
  for (int edge = 0; edge < std::min(To, From); ++edge) {
    other.periodic[edge] = cell.periodic[edge];
    std::copy_n(cell.edges[edge].begin(), std::min(To, From), other.edges[edge].begin());
  }
  return other;
}

/// Describes a workload that is made of shifted copies of another, so that a replay need store only one.
/// Frame f holds, tile after tile, the first `boxes` boxes of the base's frame f + `phase` with `offset`
/// added to their minima and maxima. Its ids count up from 0.
struct Tiling {
  struct Tile {
    std::size_t phase;
    std::size_t boxes;
    std::array<double, 3> offset;
  };
  std::string base_workload;
  std::vector<Tile> tiles;
};

/// What holds for all of a trajectory's frames.
struct TrajectoryInfo {
  int dimension = 2;
  /// Where it came from, in words.
  std::string description;
  /// For polygons: one per box, in the order of every frame's ids. Otherwise empty.
  std::vector<Shape> shapes;
  /// How many of the boxes, at the end of every frame, belong to walls.
  std::size_t wall_boxes = 0;
  /// The source had periodic boundaries. Each frame's cell says which a replay has.
  bool periodic = false;
  std::optional<Tiling> tiling;
  /// Doubts about the input that has been read so far.
  std::vector<std::string> doubts;
  /// Boxes with a gap of up to this are a pair. The frames' boxes do not include it: see with_grown_boxes().
  double margin = 0.0;
};

/// A trajectory, streamed: memory does not grow with the number of frames.
class Trajectory {
 public:
  virtual ~Trajectory() = default;
  virtual const TrajectoryInfo& info() const = 0;
  /// Overwrites `frame` with the next one, or returns false after the last. Throws InputError.
  virtual bool next(Frame& frame) = 0;
  /// Throws an InputError that says where the last frame is.
  [[noreturn]] virtual void refuse_frame(const std::string& cause) const { throw InputError(cause); }
};

}  // namespace drumbench
