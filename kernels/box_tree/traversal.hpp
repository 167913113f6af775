#pragma once

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "kernels/box_tree/node.hpp"

namespace drumbench::detail {

/// A box's place in the tree: lane `rank % 8` of leaf `rank / 8`.
using Rank = std::uint32_t;

/// A tree, leaves first. Node n of a level is lane `n % 8` of node `n / 8` of the next, and the last level is
/// one node that holds only the root.
template <int Dim, class Real>
using NodeLevels = std::vector<std::vector<WideNode<Dim, Real>>>;

/// Pairs of ranks, with first[i] < second[i].
struct RankPairs {
  static constexpr std::size_t kMaxCount = 2048;

  const Rank* first;
  const Rank* second;
  std::size_t count;
};

/// Takes the overlapping pairs in batches.
struct PairSink {
  const void* context;
  void (*take)(const void* context, RankPairs batch);
};

template <int Dim, class Real>
struct Traversal {
  /// Finds the overlapping pairs whose lower rank lies in one of the leaves [begin, end).
  void (*join)(const NodeLevels<Dim, Real>& levels, std::size_t begin, std::size_t end, PairSink sink);
  /// Appends the ranks whose bounds overlap `box`, and returns how many nodes it looked at.
  std::size_t (*query)(const NodeLevels<Dim, Real>& levels, const BoxOf<Dim, Real>& box,
                       std::vector<Rank>& found);
};

using Traversals = std::tuple<Traversal<1, double>, Traversal<2, double>, Traversal<3, double>,
                              Traversal<1, float>, Traversal<2, float>, Traversal<3, float>>;

/// Those compiled for the best instruction set of this CPU.
const Traversals& best_traversals();

}  // namespace drumbench::detail
