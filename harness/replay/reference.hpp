// The right pairs, found without any kernel.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "drumbench/pair.hpp"
#include "harness/replay/frame_store.hpp"
#include "workloads/io/scratch_file.hpp"

namespace drumbench {

/// Sorts pairs in about linear time, sharing no code with the kernels that it helps to check.
class PairSorter {
 public:
  /// Every pair's first slot is below `slots`.
  void sort(std::vector<Pair>& pairs, std::size_t slots);

 private:
  std::vector<std::size_t> starts_;
  std::vector<Pair> sorted_;
};

/// Overwrites `out` with what `all` has beyond `except`, counting repeats. Both are sorted.
void subtract(const std::vector<Pair>& all, const std::vector<Pair>& except, std::vector<Pair>& out);

/// The right answer, found afresh for every frame by a method that no kernel uses: space is cut into columns
/// along x, and each column is swept. It only compares coordinates, so no rounding can make it inexact.
class ReferenceSearch {
 public:
  explicit ReferenceSearch(int dimension) : dimension_(dimension) {}

  /// Overwrites `pairs` with the overlapping pairs, sorted. `bounds` has the layout of Box<Dim>.
  void find(std::span<const double> bounds, std::vector<Pair>& pairs);

 private:
  /// Any box is handled as a three-dimensional one that is flat along the axes which it lacks.
  struct Body {
    Box<3> box;
    BoxId slot;
    /// The first and last strip that it touches, along y and z.
    std::array<std::uint16_t, 2> first;
    std::array<std::uint16_t, 2> last;
  };

  void gather_in_x_order(std::span<const double> bounds);
  void cut(std::size_t axis, std::size_t strips);
  std::size_t count_copies() const;
  void fill_columns();
  void sweep(std::size_t y, std::size_t z, std::vector<Pair>& pairs) const;

  std::size_t dimension_;
  /// Every slot with its xmin. The last frame's order is kept only because it sorts faster.
  std::vector<std::pair<double, BoxId>> x_order_;
  std::vector<Body> bodies_;
  std::array<std::size_t, 2> strips_{};
  /// Indices into bodies_, by column.
  std::vector<std::vector<std::uint32_t>> columns_;
  PairSorter sorter_;
};

/// The same in a periodic cell. It searches every image in the cell at the origin, and then decides each
/// candidate on the boxes themselves.
class PeriodicReference {
 public:
  explicit PeriodicReference(int dimension) : dimension_(dimension), open_(dimension) {}

  void find(std::span<const double> bounds, const PeriodicCell<3>& cell, std::vector<Pair>& pairs);

  /// The spheres that touch, in any cell or none. Each slot has a centre and then a radius.
  void find_spheres(std::span<const double> spheres, const PeriodicCell<3>& cell, std::vector<Pair>& pairs);

 private:
  using Vector = std::array<double, 3>;

  struct Image {
    BoxId owner;
    /// How many of each edge it is shifted by.
    Vector edges;
  };

  void take_cell(const PeriodicCell<3>& cell);
  void shorten(Box<3>& box) const;
  void add_images(BoxId owner);
  template <class Touch>
  void find_among_images(std::vector<Pair>& pairs, const Touch& touch);

  int dimension_;
  ReferenceSearch open_;
  /// Zero for an edge that is not periodic.
  std::array<Vector, 3> edges_{};
  std::array<Vector, 3> reciprocals_{};
  std::vector<Box<3>> boxes_;
  std::vector<Image> images_;
  std::vector<double> image_bounds_;
  std::vector<Pair> candidates_;
  PairSorter sorter_;
};

/// The reference's answers for a frame store: the pairs that begin and end in each frame. They are worked out
/// once and kept in a scratch file, for any number of kernels to be checked against.
class ReferencePairs {
 public:
  explicit ReferencePairs(const FrameStore& store);

  /// Opens those of a parent process, given its path(). They can be read, but have no totals.
  static ReferencePairs open(const std::string& path) { return ReferencePairs(ScratchFile(path)); }
  std::string path() const { return file_.path(); }

  /// Reads one frame's changes, sorted. `position` starts at 0 and moves on to the next frame.
  void read(std::uint64_t& position, PairChanges& changes) const;

  /// Summed over all frames.
  std::uint64_t pairs() const { return pairs_; }
  /// Pairs that began or ended, summed over the frames after the first.
  std::uint64_t changes() const { return changes_; }
  std::size_t pairs_in_last_frame() const { return pairs_in_last_frame_; }

 private:
  explicit ReferencePairs(ScratchFile file) : file_(std::move(file)) {}

  ScratchFile file_;
  std::uint64_t pairs_ = 0;
  std::uint64_t changes_ = 0;
  std::size_t pairs_in_last_frame_ = 0;
};

}  // namespace drumbench
