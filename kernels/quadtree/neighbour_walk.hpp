#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/common/operations.hpp"
#include "kernels/quadtree/minimum_tree.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

/// Finds the bodies whose regions overlap a window, by walking from a leaf to the cells around it: up to each
/// ancestor in turn, and down into those of its other children that reach the window.
///
/// The paper stops at the nearest and next-nearest cells, which misses pairs unless boxes and cells are of
/// similar size. This walk goes as far as the regions in the tree can reach, however far that is.
template <int Dim>
class NeighbourWalk {
 public:
  NeighbourWalk() { found_.reserve(256); }

  /// The bodies found, until the caller clears them. A large body is listed once for each piece found.
  std::vector<BoxId>& found() { return found_; }

  template <class Tree>
  void from_leaf(const Tree& tree, Place leaf, const Box<Dim>& window) {
    visit_children(tree[leaf.branch], window, kNoCorner);
    for (NodeId id = leaf.branch; id != NodeId::kRoot;) {
      const Branch<Dim>& branch = tree[id];
      DRUMBENCH_COUNT(kNodeVisit, 1);
      if (is_deep_inside(window, branch.cell, tree.widest_region())) break;
      id = branch.parent.branch;
      visit_children(tree[id], window, branch.parent.corner);
    }
    visit_pending(tree, window);
  }

  /// For a body that has no leaf in this tree.
  template <class Tree>
  void from_root(const Tree& tree, const Box<Dim>& window) {
    visit_children(tree[NodeId::kRoot], window, kNoCorner);
    visit_pending(tree, window);
  }

  void drop_repeats() {
    std::sort(found_.begin(), found_.end());
    found_.erase(std::unique(found_.begin(), found_.end()), found_.end());
  }

  std::size_t bytes() const { return bytes_of("work lists", found_, branches_.links, leaves_.links); }

 private:
  static constexpr std::uint32_t kNoCorner = kCorners<Dim>;

  /// Children to look at later. Which ones reach the window is unpredictable, so they are queued without a
  /// branch, and their cache misses then overlap.
  struct Queue {
    std::vector<Link> links = std::vector<Link>(256);
    std::size_t size = 0;

    Link* room_for_a_branch() {
      if (size + kCorners < Dim >> links.size()) [[unlikely]]
        links.resize(2 * links.size());
      return links.data() + size;
    }
  };

  /// True if nothing centred outside the cell can reach the window. Rounding is monotonic, so a gap that
  /// exceeds the width as computed exceeds it in fact.
  DRUMBENCH_HELPER static bool is_deep_inside(const Box<Dim>& window, const Box<Dim>& cell, double width) {
    double gap = kLargestDouble;
    for (int axis = 0; axis < Dim; ++axis) {
      gap = std::min(gap, std::min(window.min[axis] - cell.min[axis], cell.max[axis] - window.max[axis]));
    }
    return gap > width;
  }

  /// The overlap test as one comparison, which suffices where there can be no NaN.
  DRUMBENCH_HELPER static bool reaches(const Box<Dim>& reach, const Box<Dim>& window) {
    Point<Dim> gaps;
    for (int axis = 0; axis < Dim; ++axis) {
      gaps[axis] = std::max(reach.min[axis] - window.max[axis], window.min[axis] - reach.max[axis]);
    }
    for (int axis = 1; axis < Dim; ++axis) gaps[0] = std::max(gaps[0], gaps[axis]);
    return gaps[0] <= 0.0;
  }

  DRUMBENCH_HELPER void visit_children(const Branch<Dim>& branch, const Box<Dim>& window,
                                       std::uint32_t except) {
    DRUMBENCH_COUNT(kNodeVisit, kCorners<Dim>);
    Link* next_branch = branches_.room_for_a_branch();
    Link* next_leaf = leaves_.room_for_a_branch();
#pragma GCC unroll 8
    for (std::uint32_t corner = 0; corner < kCorners<Dim>; ++corner) {
      const Link child = branch.children[corner];
      const bool wanted = reaches(branch.reach[corner], window) & (corner != except);
      *next_branch = *next_leaf = child;
      next_branch += wanted & child.is_branch();
      next_leaf += wanted & !child.is_branch();
    }
    branches_.size = next_branch - branches_.links.data();
    leaves_.size = next_leaf - leaves_.links.data();
  }

  template <class Tree>
  DRUMBENCH_HELPER void visit_leaf(const Tree& tree, ItemId id, const Box<Dim>& window) {
    for (; id != ItemId::kNone; id = tree[id].next_in_leaf) {
      DRUMBENCH_COUNT(kOverlapTest, 1);
      if (reaches(tree[id].region, window)) found_.push_back(tree[id].body);
    }
  }

  template <class Tree>
  void visit_pending(const Tree& tree, const Box<Dim>& window) {
    for (std::size_t next = 0, fetched = 0; next < branches_.size; ++next) {
      for (; fetched < branches_.size; ++fetched) prefetch_branch(tree[branches_.links[fetched].branch()]);
      visit_children(tree[branches_.links[next].branch()], window, kNoCorner);
    }
    for (std::size_t next = 0; next < leaves_.size; ++next)
      visit_leaf(tree, leaves_.links[next].item(), window);
    branches_.size = leaves_.size = 0;
  }

  std::vector<BoxId> found_;
  Queue branches_;
  Queue leaves_;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
