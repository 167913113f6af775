#include "kernels/box_tree/box_tree.hpp"

#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail {

template <int Dim, class Real>
void BoxTree<Dim, Real>::resize(std::size_t slots) {
  slots_.resize(slots);
  ranks_.resize(slots);
  WideNode<Dim, Real> empty;
  for (std::size_t lane = 0; lane < kBranches; ++lane) empty.set_child(lane, empty_bounds<Dim, Real>());
  levels_.clear();
  std::size_t nodes = std::max<std::size_t>(slots, 1);
  do {
    nodes = (nodes + kBranches - 1) / kBranches;
    levels_.emplace_back(nodes, empty);
  } while (nodes > 1);
  levels_.emplace_back(1, empty);
}

template <int Dim, class Real>
void BoxTree<Dim, Real>::sort(Boxes<Dim> boxes, std::size_t slots, const Workers& workers) {
  if (levels_.empty() || slots != size()) resize(slots);
  DRUMBENCH_COUNT(kBoxTest, boxes.size());
  order_.sort(boxes, workers, slots_);
  for (Rank rank = 0; rank < slots; ++rank) ranks_[slots_[rank]] = rank;
}

template <int Dim, class Real>
void BoxTree<Dim, Real>::fit_upper_levels() {
  for (std::size_t level = 1; level + 1 < levels_.size(); ++level) {
    for (std::size_t node = 0; node < levels_[level].size(); ++node) {
      levels_[level + 1][node / kBranches].set_child(node % kBranches, levels_[level][node].bounds());
    }
  }
}

template <int Dim, class Real>
void BoxTree<Dim, Real>::replace(Rank rank, const Bounds& bounds) {
  set_within_ancestors(rank, bounds);
  for (std::size_t level = 1, child = rank / kBranches; level < levels_.size(); ++level, child /= kBranches) {
    DRUMBENCH_COUNT(kNodeVisit, 1);
    WideNode<Dim, Real>& node = levels_[level][child / kBranches];
    const Bounds before = node.child(child % kBranches);
    if (contains(before, bounds)) return;
    node.set_child(child % kBranches, united(before, bounds));
  }
}

template <int Dim, class Real>
void BoxTree<Dim, Real>::validate() const {
  for (Rank rank = 0; rank < size(); ++rank) {
    require_invariant(ranks_[slots_[rank]] == rank, "ranks are a permutation of the slots");
  }
  for (std::size_t level = 0; level + 1 < levels_.size(); ++level) {
    for (std::size_t node = 0; node < levels_[level].size(); ++node) {
      const Bounds bounds = levels_[level + 1][node / kBranches].child(node % kBranches);
      const Bounds needed = united(bounds, levels_[level][node].bounds());
      require_invariant(needed.min == bounds.min && needed.max == bounds.max, "a node bounds its children");
    }
  }
}

template <int Dim, class Real>
std::size_t BoxTree<Dim, Real>::bytes() const {
  std::size_t total = bytes_of("boxes' order", slots_, ranks_) + order_.bytes();
  for (const auto& level : levels_) total += bytes_of("tree nodes", level);
  return total;
}

template class BoxTree<1>;
template class BoxTree<2>;
template class BoxTree<3>;
template class BoxTree<1, float>;
template class BoxTree<2, float>;
template class BoxTree<3, float>;

}  // namespace drumbench::detail
