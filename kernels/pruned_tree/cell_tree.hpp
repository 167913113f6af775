#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "kernels/cells/cell_scale.hpp"
#include "kernels/cells/pair_collector.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/pruned_tree/pool.hpp"

namespace drumbench::detail::pruned_tree {

/// A tree whose leaves are equal cells, all at the same depth, and which stores only the occupied branches.
/// Cells are counted from the root's lowest corner. A leaf has height 0, and the root height depth().
template <int Dim>
class CellTree {
 public:
  static constexpr unsigned kChildren = 1U << Dim;

  struct Branch {
    std::array<NodeId, kChildren> children;
    NodeId parent;
  };

  struct Leaf {
    Cell<Dim> cell;
    NodeId parent;
    BoxId first_box = kNone;
    /// Its boxes' places in this step's sorted copy.
    Place begin = 0;
    Place end = 0;
  };

  /// Branch 0 has no children at any height, so a descent into a pruned part needs no test on the way.
  static constexpr NodeId kEmpty = 0;
  static constexpr NodeId kRoot = 1;

  CellTree() { reset(1); }

  /// Leaves only a root, 2^depth cells wide.
  void reset(int depth) {
    depth_ = depth;
    branches_.clear();
    leaves_.clear();
    branches_.add({{}, kNone});
    branches_.add({{}, kNone});
    leaves_.add({{}, kNone});
  }

  int depth() const { return depth_; }
  const Branch& branch(NodeId id) const { return branches_[id]; }
  const Leaf& leaf(NodeId id) const { return leaves_[id]; }
  Leaf& leaf(NodeId id) { return leaves_[id]; }
  std::size_t nodes() const { return branches_.used() + leaves_.used() - 2; }
  std::size_t bytes() const { return branches_.bytes() + leaves_.bytes(); }

  void keep_headroom(std::size_t boxes) {
    branches_.reserve(branches_.used() + branches_.used() / 4);
    leaves_.reserve(boxes + 2);
  }

  /// The height of two cells' lowest common ancestor. Above depth() if just one is inside the root.
  static int common_height(const Cell<Dim>& one, const Cell<Dim>& other) {
    std::uint64_t differing = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) differing |= static_cast<std::uint64_t>(one[axis] ^ other[axis]);
    return static_cast<int>(std::bit_width(differing));
  }

  bool covers(const Cell<Dim>& cell) const {
    return common_height(cell, {}) <= depth_;
  }

  /// Which child of a branch at this height leads to the cell.
  static unsigned child_towards(const Cell<Dim>& cell, int height) {
    unsigned child = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis)
      child |= static_cast<unsigned>((cell[axis] >> (height - 1)) & 1) << axis;
    return child;
  }

  /// The cell's leaf below this branch, or kEmpty.
  NodeId descend(NodeId node, int height, const Cell<Dim>& cell) const {
    DRUMBENCH_COUNT(kNodeVisit, height);
    for (; height > 0; --height) node = branches_[node].children[child_towards(cell, height)];
    return node;
  }

  /// The cell's leaf, with the branches that lead to it grown if they were pruned.
  NodeId grow(const Cell<Dim>& cell) {
    DRUMBENCH_COUNT(kNodeVisit, depth_);
    NodeId node = kRoot;
    for (int height = depth_; height > 0; --height) {
      const unsigned child = child_towards(cell, height);
      if (branches_[node].children[child] == kEmpty) {
        const NodeId added = height == 1 ? leaves_.add({cell, node}) : branches_.add({{}, node});
        branches_[node].children[child] = added;
      }
      node = branches_[node].children[child];
    }
    return node;
  }

  /// Removes a leaf, and the branches that led only to it.
  void prune(NodeId id) {
    const Cell<Dim> cell = leaves_[id].cell;
    NodeId node = leaves_[id].parent;
    leaves_.remove(id);
    for (int height = 1;; ++height) {
      DRUMBENCH_COUNT(kNodeVisit, 1);
      Branch& branch = branches_[node];
      branch.children[child_towards(cell, height)] = kEmpty;
      if (node == kRoot || branch.children != branches_[kEmpty].children) return;
      const NodeId parent = branch.parent;
      branches_.remove(node);
      node = parent;
    }
  }

 private:
  int depth_ = 1;
  Pool<Branch> branches_;
  Pool<Leaf> leaves_;
};

}  // namespace drumbench::detail::pruned_tree
