#pragma once

#include <span>
#include <vector>

#include "kernels/common/bounds.hpp"
#include "kernels/paper/common/scalar_overlap.hpp"
#include "kernels/paper/quadtree/full_tree.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree {

/// How far the search goes on from the next-nearest cells.
enum class NeighbourRule {
  /// Across empty cells only. It misses two boxes that overlap with occupied cells all the way between their
  /// centres, so it serves only to count those.
  kPublished,
  /// Across occupied cells too. Exact, since two overlapping boxes have their centres within reach.
  /// Edges then lead to every cell, so it goes on without corners, which saves most of what it adds.
  kMended,
};

/// The paper's search around a leaf: the cells at its edges and corners, then their neighbours, and onward
/// while the cells are within reach, which is the largest box's size.
template <NeighbourRule Rule>
class CellSearch {
 public:
  /// The leaves found, empty ones and `start` included.
  std::span<const NodeId> around(const FullTree& tree, NodeId start, double reach) {
    DRUMBENCH_COUNT(kSearch, 1);
    begin_search(tree);
    window_ = widened(tree.cell(start), reach);
    found_.assign(1, start);
    last_search_[start] = search_;
    std::size_t end_of_nearest = 1;
    for (std::size_t next = 0; next < found_.size(); ++next) {
      const bool is_published = Rule == NeighbourRule::kPublished;
      const bool is_nearest = next < end_of_nearest;
      if (is_nearest || !is_published || tree.is_empty(found_[next])) {
        add_adjacent_leaves(tree, found_[next], /*with_corners=*/is_nearest || is_published);
      }
      if (next == 0) end_of_nearest = found_.size();
    }
    return found_;
  }

  std::size_t bytes() const {
    return bytes_of("work lists", found_, pending_) + bytes_of("tree nodes", last_search_);
  }

 private:
  [[gnu::always_inline]] void begin_search(const FullTree& tree) {
    if (++search_ > 1) return;
    last_search_.assign(tree.size(), 0);
    search_ = 1;
  }

  DRUMBENCH_HELPER void add_adjacent_leaves(const FullTree& tree, NodeId leaf, bool with_corners) {
    // No need to look past an edge that is out of reach itself.
    const Box<2>& cell = tree.cell(leaf);
    const int westmost = cell.min[0] >= window_.min[0] ? -1 : 0;
    const int eastmost = cell.max[0] <= window_.max[0] ? 1 : 0;
    const int southmost = cell.min[1] >= window_.min[1] ? -1 : 0;
    const int northmost = cell.max[1] <= window_.max[1] ? 1 : 0;
    for (int north = southmost; north <= northmost; ++north) {
      for (int east = westmost; east <= eastmost; ++east) {
        if ((east == 0 && north == 0) || (east != 0 && north != 0 && !with_corners)) continue;
        const NodeId neighbour = tree.neighbour_of(leaf, east, north);
        if (neighbour != kNoNode) add_facing_leaves(tree, neighbour, east, north);
      }
    }
  }

  /// Adds the leaves of a neighbour that touch the cell from which it lies in this direction.
  DRUMBENCH_HELPER void add_facing_leaves(const FullTree& tree, NodeId node, int east, int north) {
    for (;;) {
      if (last_search_[node] != search_ && paper::scalar_overlap(tree.cell(node), window_)) {
        if (tree.is_parent(node)) {
          for (int quadrant = 0; quadrant < 4; ++quadrant) {
            const bool is_on_far_side =
                east == ((quadrant & 1) != 0 ? 1 : -1) || north == (quadrant > 1 ? 1 : -1);
            if (!is_on_far_side) pending_.push_back(child_of(node, quadrant));
          }
        } else {
          last_search_[node] = search_;
          found_.push_back(node);
        }
      }
      if (pending_.empty()) return;
      DRUMBENCH_COUNT(kNodeVisit, 1);
      node = pending_.back();
      pending_.pop_back();
    }
  }

  Box<2> window_{};
  std::vector<NodeId> found_;
  std::vector<NodeId> pending_;
  /// Per node, the number of the last search that found it.
  std::vector<std::uint32_t> last_search_;
  std::uint32_t search_ = 0;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree
