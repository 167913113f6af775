#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "drumbench/pair.hpp"
#include "kernels/box_tree/hilbert_order.hpp"
#include "kernels/box_tree/traversal.hpp"
#include "kernels/common/bounds.hpp"
#include "kernels/common/instruction_set.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/pairs.hpp"
#include "kernels/common/workers.hpp"

namespace drumbench::detail {

/// A bounding-volume tree with eight children per node, packed along a Hilbert curve. It only compares
/// numbers and its shape depends only on the number of slots, so no size, distance or scale can make it wrong
/// or large. A poor order makes it slow.
template <int Dim, class Real = double>
class BoxTree {
 public:
  using Bounds = BoxOf<Dim, Real>;

  /// Ranks `slots` slots, at least boxes.size(), by where their boxes are. Needs a fit() afterwards.
  void sort(Boxes<Dim> boxes, std::size_t slots, const Workers& workers);

  /// Gives every slot the bounds bounds_of(rank), which are finite or empty_bounds().
  template <class BoundsOf>
  void fit(const Workers& workers, const BoundsOf& bounds_of) {
    workers.split(levels_[0].size(), kLeavesPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
      run_vectorised([&] { fit_leaves(begin, end, bounds_of); });
    });
    DRUMBENCH_COUNT(kNodeVisit, size() + levels_[0].size());
    fit_upper_levels();
  }

  /// Changes one slot's bounds. Its ancestors grow if need be, and never shrink.
  void replace(Rank rank, const Bounds& bounds);

  /// The same, for bounds within those that the slot has.
  void set_within_ancestors(Rank rank, const Bounds& bounds) {
    levels_[0][rank / kBranches].set_child(rank % kBranches, bounds);
  }

  /// Calls take(part, RankPairs) until it has had every pair of overlapping bounds. Each thread is one part.
  template <class Take>
  void join(const Workers& workers, const Take& take) const {
    workers.split(levels_[0].size(), kLeavesPerThread,
                  [&](std::size_t part, std::size_t begin, std::size_t end) {
                    const auto take_part = [&](RankPairs batch) { take(part, batch); };
                    const auto call = [](const void* erased, RankPairs batch) {
                      (*static_cast<decltype(&take_part)>(erased))(batch);
                    };
                    traversal().join(levels_, begin, end, {&take_part, call});
                  });
  }

  /// Overwrites `found` with the ranks whose bounds overlap `box`. Returns how many nodes it looked at.
  std::size_t query(const Bounds& box, std::vector<Rank>& found) const {
    found.clear();
    return traversal().query(levels_, box, found);
  }

  std::size_t size() const { return slots_.size(); }
  BoxId slot(Rank rank) const { return slots_[rank]; }
  Rank rank(BoxId slot) const { return ranks_[slot]; }
  Bounds bounds(Rank rank) const { return levels_[0][rank / kBranches].child(rank % kBranches); }

  std::span<const Rank> ranks() const { return ranks_; }
  Bounds root() const { return levels_.back()[0].child(0); }

  /// Pair::of() without a branch, which could not be predicted here.
  Pair slots_of(RankPairs batch, std::size_t index) const {
    return pair_without_branch(slots_[batch.first[index]], slots_[batch.second[index]]);
  }

  /// The slot that a pass in order of rank should prefetch.
  BoxId slot_ahead(Rank rank) const { return slots_[std::min<std::size_t>(rank + kLookAhead, size() - 1)]; }

  /// The higher levels are small enough to stay in the cache.
  void prefetch_ancestors(Rank rank) const {
    for (std::size_t level = 0; level < std::min<std::size_t>(levels_.size(), 3); ++level) {
      rank /= kBranches;
      for (int axis = 0; axis < Dim; ++axis) {
        __builtin_prefetch(&levels_[level][rank].min[axis]);
        __builtin_prefetch(&levels_[level][rank].max[axis]);
      }
    }
  }

  void validate() const;
  std::size_t bytes() const;

 private:
  static constexpr std::size_t kLeavesPerThread = 128;
  static constexpr std::size_t kLookAhead = 16;

  static const Traversal<Dim, Real>& traversal() { return std::get<Traversal<Dim, Real>>(best_traversals()); }
  void resize(std::size_t slots);
  void fit_upper_levels();

  template <class BoundsOf>
  void fit_leaves(std::size_t begin, std::size_t end, const BoundsOf& bounds_of) {
    for (std::size_t leaf = begin; leaf < end; ++leaf) {
      WideNode<Dim, Real>& node = levels_[0][leaf];
      const std::size_t lanes = std::min<std::size_t>(kBranches, size() - leaf * kBranches);
      Bounds all = empty_bounds<Dim, Real>();
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Bounds bounds = bounds_of(leaf * kBranches + lane);
        node.set_child(lane, bounds);
        all = united(all, bounds);
      }
      levels_[1][leaf / kBranches].set_child(leaf % kBranches, all);
    }
  }

  std::vector<BoxId> slots_;
  std::vector<Rank> ranks_;
  NodeLevels<Dim, Real> levels_;
  HilbertOrder order_;
};

}  // namespace drumbench::detail
