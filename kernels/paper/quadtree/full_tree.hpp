#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/variant.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree {

using Point = std::array<double, 2>;
using NodeId = std::uint32_t;

inline constexpr NodeId kRoot = 0;
inline constexpr NodeId kNoNode = ~NodeId{0};
inline constexpr BoxId kNoBox = ~BoxId{0};

[[gnu::always_inline]] inline Point centre_of(const Box<2>& box) {
  return {0.5 * (box.min[0] + box.max[0]), 0.5 * (box.min[1] + box.max[1])};
}

[[gnu::always_inline]] inline bool holds(const Box<2>& cell, const Point& point) {
  return cell.min[0] <= point[0] && point[0] <= cell.max[0] && cell.min[1] <= point[1] &&
         point[1] <= cell.max[1];
}

/// The nodes of a full array with this many levels. The root is level 1.
constexpr std::size_t nodes_down_to(int depth) {
  return ((std::size_t{1} << 2 * depth) - 1) / 3;
}

// The paper's sub-functions, which `noinline` calls, find parents, children and neighbouring cells, and ask a
// node's state. A quadrant is 1 for east plus 2 for north.

DRUMBENCH_HELPER static NodeId parent_of(NodeId node) {
  return (node - 1) / 4;
}

DRUMBENCH_HELPER static NodeId child_of(NodeId node, unsigned quadrant) {
  return 4 * node + 1 + quadrant;
}

/// The paper's minimum tree in its full array, with the root and the depth fixed at the start.
///
/// Invariants: a box's centre is in its leaf's cell; a parent has at least two boxes below it; and the nodes
/// below a leaf are empty.
///
/// The paper's bodies are solid, so their centres never meet in a cell of the last level. The pieces of a
/// large box can meet anything, so here a leaf of that level holds all that arrive.
class FullTree {
 public:
  /// A box that was given a leaf in this step, and the leaf that it had before.
  struct Move {
    BoxId box;
    NodeId from;
  };

  /// Lays out every node, and inserts the boxes. The root must hold their centres.
  void build(const Box<2>& root, int depth, Boxes<2> boxes) {
    depth_ = depth;
    cells_.resize(nodes_down_to(depth));
    centres_.resize(cells_.size());
    contents_.assign(cells_.size(), kNoBox);
    lay_out(kRoot, root);
    for (NodeId node = kRoot; node < nodes_down_to(depth - 1); ++node) {
      for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
        Box<2> cell = cells_[node];
        ((quadrant & 1) != 0 ? cell.min : cell.max)[0] = centres_[node][0];
        ((quadrant & 2) != 0 ? cell.min : cell.max)[1] = centres_[node][1];
        lay_out(child_of(node, quadrant), cell);
      }
    }
    leaves_.assign(boxes.size(), kNoNode);
    next_in_leaf_.assign(boxes.size(), kNoBox);
    has_moved_.assign(boxes.size(), 0);
    moves_.clear();
    deepest_ = kRoot;
    for (BoxId box = 0; box < boxes.size(); ++box) descend(box, kRoot, boxes);
  }

  /// Takes a box out of its leaf. A leaf that is left without siblings moves up.
  void take_out(BoxId box) {
    NodeId node = leaves_[box];
    DRUMBENCH_COUNT(kNodeVisit, 1);
    BoxId* link = &contents_[node];
    while (*link != box) link = &next_in_leaf_[*link];
    *link = next_in_leaf_[box];
    while (node != kRoot) {
      node = parent_of(node);
      if (!merge_children(node)) break;
    }
  }

  /// Puts back a box that was taken out: it climbs from its old leaf until a cell holds it, and descends.
  void reinsert(BoxId box, Boxes<2> boxes) {
    const Point centre = centre_of(boxes[box]);
    NodeId node = leaves_[box];
    while (node != kRoot && !(is_parent(node) && holds(cells_[node], centre))) {
      DRUMBENCH_COUNT(kNodeVisit, 1);
      node = parent_of(node);
    }
    descend(box, node, boxes);
  }

  DRUMBENCH_HELPER bool is_parent(NodeId node) const { return contents_[node] == kParent; }
  DRUMBENCH_HELPER bool is_empty(NodeId node) const { return contents_[node] == kNoBox; }

  /// The node of the same size next to this one, or the larger leaf that covers it, or kNoNode at the root's
  /// edge. `east` and `north` are -1, 0 or 1. Climbs to the common ancestor, and descends by the mirrored
  /// way.
  DRUMBENCH_HELPER NodeId neighbour_of(NodeId node, int east, int north) const {
    std::uint32_t way_down = 0;
    int levels = 0;
    for (; east != 0 || north != 0; ++levels) {
      if (node == kRoot) return kNoNode;
      DRUMBENCH_COUNT(kNodeVisit, 1);
      const int quadrant = static_cast<int>((node - 1) % 4);
      const int column = (quadrant & 1) + east;
      const int row = (quadrant >> 1) + north;
      way_down = 4 * way_down + (column & 1) + 2 * (row & 1);
      east = column >> 1;
      north = row >> 1;
      node = parent_of(node);
    }
    for (; levels != 0 && is_parent(node); --levels, way_down /= 4) {
      DRUMBENCH_COUNT(kNodeVisit, 1);
      node = child_of(node, way_down % 4);
    }
    return node;
  }

  const Box<2>& cell(NodeId node) const { return cells_[node]; }
  BoxId first_in_leaf(NodeId leaf) const { return contents_[leaf]; }
  NodeId leaf_of(BoxId box) const { return leaves_[box]; }
  BoxId next_in_leaf(BoxId box) const { return next_in_leaf_[box]; }

  /// Each box at most once, since the last forget_moves().
  const std::vector<Move>& moves() const { return moves_; }
  void forget_moves() {
    for (const Move& move : moves_) has_moved_[move.box] = 0;
    moves_.clear();
  }

  int depth() const { return depth_; }
  std::size_t size() const { return cells_.size(); }
  std::size_t bytes() const {
    return bytes_of("tree nodes", cells_, centres_, contents_) +
           bytes_of("boxes' homes", leaves_, next_in_leaf_) + bytes_of("work lists", has_moved_, moves_);
  }

  /// The deepest level that a box has reached.
  int deepest_level() const {
    int level = 1;
    while (nodes_down_to(level) <= deepest_) ++level;
    return level;
  }

  void validate(Boxes<2> boxes) const {
    require_invariant(validate_below(kRoot, boxes) == boxes.size(), "every box is in one leaf");
  }

 private:
  static constexpr BoxId kParent = kNoBox - 1;

  /// A cell never straddles two cache lines.
  struct alignas(32) Cell : Box<2> {};

  void lay_out(NodeId node, const Box<2>& cell) {
    cells_[node] = {cell};
    centres_[node] = {cell.min[0] + 0.5 * (cell.max[0] - cell.min[0]),
                      cell.min[1] + 0.5 * (cell.max[1] - cell.min[1])};
  }

  [[gnu::always_inline]] bool is_on_last_level(NodeId node) const {
    return node >= nodes_down_to(depth_ - 1);
  }

  [[gnu::always_inline]] NodeId child_towards(NodeId node, const Point& point) const {
    DRUMBENCH_COUNT(kNodeVisit, 1);
    const Point& centre = centres_[node];
    return child_of(node, unsigned{point[0] >= centre[0]} + 2 * unsigned{point[1] >= centre[1]});
  }

  /// Down to an empty leaf. An occupied one is split, and its box handed down, until the two are apart.
  [[gnu::always_inline]] void descend(BoxId box, NodeId node, Boxes<2> boxes) {
    const Point centre = centre_of(boxes[box]);
    for (; !is_empty(node) && !is_on_last_level(node); node = child_towards(node, centre)) {
      if (is_parent(node)) continue;
      const BoxId resident = contents_[node];
      contents_[node] = kParent;
      assign(resident, child_towards(node, centre_of(boxes[resident])));
    }
    assign(box, node);
  }

  /// Makes a parent a leaf if at most one box is left below it.
  [[gnu::always_inline]] bool merge_children(NodeId node) {
    NodeId occupied = kNoNode;
    for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
      DRUMBENCH_COUNT(kNodeVisit, 1);
      const NodeId child = child_of(node, quadrant);
      if (is_empty(child)) continue;
      if (occupied != kNoNode || is_parent(child)) return false;
      if (next_in_leaf_[contents_[child]] != kNoBox) return false;
      occupied = child;
    }
    contents_[node] = kNoBox;
    if (occupied != kNoNode) {
      assign(contents_[occupied], node);
      contents_[occupied] = kNoBox;
    }
    return true;
  }

  [[gnu::always_inline]] void assign(BoxId box, NodeId leaf) {
    DRUMBENCH_COUNT(kNodeVisit, 1);
    if (has_moved_[box] == 0) moves_.push_back({box, leaves_[box]});
    has_moved_[box] = 1;
    leaves_[box] = leaf;
    next_in_leaf_[box] = contents_[leaf];
    contents_[leaf] = box;
    deepest_ = std::max(deepest_, leaf);
  }

  /// Returns the number of boxes at or below the node.
  std::size_t validate_below(NodeId node, Boxes<2> boxes) const {
    std::size_t count = 0;
    if (is_parent(node)) {
      for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
        count += validate_below(child_of(node, quadrant), boxes);
      }
      require_invariant(count >= 2, "cells are as large as they can be");
      return count;
    }
    for (BoxId box = contents_[node]; box != kNoBox; box = next_in_leaf_[box], ++count) {
      require_invariant(leaves_[box] == node, "a box knows its leaf");
      require_invariant(holds(cells_[node], centre_of(boxes[box])), "a centre is in its cell");
    }
    if (is_on_last_level(node)) return count;
    require_invariant(count <= 1, "only a leaf of the last level is shared");
    for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
      require_invariant(is_empty(child_of(node, quadrant)), "the nodes below a leaf are empty");
    }
    return count;
  }

  /// Per node. Its content is a leaf's box, kNoBox or kParent.
  std::vector<Cell> cells_;
  std::vector<Point> centres_;
  std::vector<BoxId> contents_;
  /// Per box.
  std::vector<NodeId> leaves_;
  std::vector<BoxId> next_in_leaf_;
  std::vector<std::uint8_t> has_moved_;
  std::vector<Move> moves_;
  NodeId deepest_ = kRoot;
  int depth_ = 0;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree
