#pragma once

#include <array>
#include <vector>

#include "kernels/common/operations.hpp"
#include "kernels/pruned_tree/boxes_in_cells.hpp"

namespace drumbench::detail::pruned_tree {

/// One step's search. No leaf remembers its neighbours: each is found anew, by climbing to the common
/// ancestor, which may be at any height, and descending from there. That is the cost which the minimum
/// tree's authors hold against this tree, so no table of cells may shorten it.
template <int Dim>
class TreeSearch {
 public:
  TreeSearch(const BoxesInCells<Dim>& boxes, std::vector<Pair>& out)
      : boxes_(boxes), tree_(boxes.cells()), collector_(boxes.sorted(), out) {}

  void run() {
    const Leaf* previous = nullptr;
    for (const NodeId id : boxes_.leaves()) {
      const Leaf& leaf = tree_.leaf(id);
      climb(leaf, previous ? Tree::common_height(leaf.cell, previous->cell) : tree_.depth());
      search_around(leaf);
      previous = &leaf;
    }
    for (Place one = boxes_.oversized_begin(); one < boxes_.sorted().size(); ++one) {
      DRUMBENCH_COUNT(kSearch, 1);
      search_range(one, boxes_.reach(boxes_.sorted().boxes[one]), Tree::kRoot, tree_.depth(), {});
    }
    collector_.test_among(boxes_.oversized_begin(), boxes_.sorted().size());
    collector_.flush();
  }

  /// How many levels the search for adjacent leaves descended in all.
  std::size_t levels_descended() const { return levels_descended_; }

 private:
  using Tree = CellTree<Dim>;
  using Leaf = typename Tree::Leaf;

  /// Notes the leaf's ancestors up to this height. The higher ones are the previous leaf's.
  void climb(const Leaf& leaf, int top) {
    DRUMBENCH_COUNT(kNodeVisit, top);
    ancestors_[1] = leaf.parent;
    for (int height = 2; height <= top; ++height)
      ancestors_[height] = tree_.branch(ancestors_[height - 1]).parent;
  }

  const Leaf& adjacent(const Leaf& leaf, const Cell<Dim>& step) {
    Cell<Dim> cell;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) cell[axis] = leaf.cell[axis] + step[axis];
    const int height = Tree::common_height(cell, leaf.cell);
    if (height > tree_.depth()) return tree_.leaf(Tree::kEmpty);
    levels_descended_ += height;
    return tree_.leaf(tree_.descend(ancestors_[height], height, cell));
  }

  void search_around(const Leaf& leaf) {
    DRUMBENCH_COUNT(kSearch, 1);
    static constexpr auto kSteps = forward_steps<Dim>();
    std::array<const Leaf*, kSteps.size()> around;
    for (std::size_t step = 0; step < kSteps.size(); ++step) around[step] = &adjacent(leaf, kSteps[step]);
    for (Place one = leaf.begin; one < leaf.end; ++one) {
      collector_.test(one, one + 1, leaf.end);
      for (const Leaf* other : around) collector_.test(one, other->begin, other->end);
    }
  }

  /// Tests an oversized box against the leaves in its reach, below the node whose lowest cell is `corner`.
  void search_range(Place one, const CellRange<Dim>& range, NodeId node, int height,
                    const Cell<Dim>& corner) {
    DRUMBENCH_COUNT(kNodeVisit, 1);
    for (int axis = 0; axis < Dim; ++axis) {
      const std::int64_t last = corner[axis] + (std::int64_t{1} << height) - 1;
      if (corner[axis] > range.last[axis] || last < range.first[axis]) return;
    }
    if (height == 0) return collector_.test(one, tree_.leaf(node).begin, tree_.leaf(node).end);
    for (unsigned child = 0; child < Tree::kChildren; ++child) {
      const NodeId below = tree_.branch(node).children[child];
      if (below == Tree::kEmpty) continue;
      Cell<Dim> inner = corner;
      for (int axis = 0; axis < Dim; ++axis) inner[axis] += std::int64_t{child >> axis & 1} << (height - 1);
      search_range(one, range, below, height - 1, inner);
    }
  }

  const BoxesInCells<Dim>& boxes_;
  const Tree& tree_;
  PairCollector<Dim> collector_;
  /// By height. A cell's index has 64 bits, so no tree is deeper.
  std::array<NodeId, 64> ancestors_{};
  std::size_t levels_descended_ = 0;
};

}  // namespace drumbench::detail::pruned_tree
