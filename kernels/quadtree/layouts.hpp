#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kernels/common/vectors.hpp"
#include "kernels/quadtree/branch.hpp"

// Where a tree's branches lie in memory: all that `quadtree` and `quadtree-dense` differ in. Both limit their
// memory, and past the limit a leaf holds several items, which costs time but never exactness.

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

/// Only the branches in use, pooled, with a free list.
template <int Dim>
class PooledLayout {
 public:
  Branch<Dim>& operator[](NodeId id) { return branches_[static_cast<std::size_t>(id)]; }
  const Branch<Dim>& operator[](NodeId id) const { return branches_[static_cast<std::size_t>(id)]; }

  /// Leaves only the root.
  void reset() {
    branches_.resize(1);
    free_.clear();
  }

  /// Parting two centres can take a level for each of a double's 2100 binades, on every axis at once.
  bool can_split(Place /*leaf*/, std::size_t items) const { return in_use() < 8 * items + 8192; }

  NodeId allocate(Place /*leaf*/) {
    if (free_.empty()) {
      branches_.emplace_back();
      return NodeId(branches_.size() - 1);
    }
    const NodeId id = free_.back();
    free_.pop_back();
    return id;
  }

  void release(NodeId id) { free_.push_back(id); }

  void add_headroom() {
    branches_.reserve(branches_.size() + branches_.size() / 4 + 256);
    free_.reserve(branches_.capacity());
  }

  std::size_t nodes_held() const { return 1 + kCorners<Dim> * in_use(); }
  std::size_t bytes() const { return bytes_of("tree nodes", branches_, free_); }

 private:
  std::size_t in_use() const { return branches_.size() - free_.size(); }

  std::vector<Branch<Dim>> branches_{1};
  std::vector<NodeId> free_;
};

/// The paper's layout: a full array with room for every node down to the deepest level reached, addressed by
/// arithmetic.
template <int Dim>
class DenseLayout {
 public:
  Branch<Dim>& operator[](NodeId id) { return branches_[static_cast<std::size_t>(id)]; }
  const Branch<Dim>& operator[](NodeId id) const { return branches_[static_cast<std::size_t>(id)]; }

  void reset() { used_ = 1; }

  /// The limit leaves the paper's drums at least one level more than its Table 2 gives them.
  bool can_split(Place leaf, std::size_t items) const {
    constexpr std::size_t kMostBranches = (std::size_t{1} << 29) / sizeof(Branch<Dim>);
    return index_of(leaf) < used_ ||
           with_next_level() <= std::clamp<std::size_t>(48 * items, 8192, kMostBranches);
  }

  NodeId allocate(Place leaf) {
    if (index_of(leaf) >= used_) used_ = with_next_level();
    if (used_ > branches_.size()) branches_.resize(used_);
    return NodeId(index_of(leaf));
  }

  void release(NodeId /*id*/) {}
  void add_headroom() {}
  std::size_t nodes_held() const { return with_next_level(); }
  std::size_t bytes() const { return bytes_of("tree nodes", branches_); }

 private:
  static std::size_t index_of(Place place) {
    return kCorners<Dim> * static_cast<std::size_t>(place.branch) + 1 + place.corner;
  }
  std::size_t with_next_level() const { return kCorners<Dim> * used_ + 1; }

  std::vector<Branch<Dim>> branches_{1};
  /// The branches of all levels reached since reset().
  std::size_t used_ = 1;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
