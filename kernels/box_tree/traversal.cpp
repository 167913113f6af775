#include "kernels/box_tree/traversal.hpp"

#include <algorithm>
#include <span>

#include "kernels/common/instruction_set.hpp"
#include "kernels/common/operations.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/box_tree/traversal.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/box_tree/mask_bits.hpp"

HWY_BEFORE_NAMESPACE();
namespace drumbench::detail::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr std::uint32_t kAllLanes = (1U << kBranches) - 1;

/// For each set of lanes, their numbers in a row.
alignas(64) constexpr auto kLaneNumbers = [] {
  std::array<std::array<std::uint8_t, kBranches>, kAllLanes + 1> table{};
  for (std::uint32_t lanes = 0; lanes <= kAllLanes; ++lanes) {
    for (std::uint32_t lane = 0, count = 0; lane < kBranches; ++lane) {
      if ((lanes >> lane & 1) != 0) table[lanes][count++] = lane;
    }
  }
  return table;
}();

template <int Dim, class Real>
HWY_INLINE std::uint32_t lanes_overlapping(const WideNode<Dim, Real>& node, const BoxOf<Dim, Real>& box) {
  const hn::CappedTag<Real, kBranches> d;
  std::uint32_t lanes = 0;
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < kBranches; lane += hn::Lanes(d)) {
    const auto on = [&](int axis) HWY_ATTR {
      return hn::And(hn::Le(hn::Load(d, &node.min[axis][lane]), hn::Set(d, box.max[axis])),
                     hn::Le(hn::Set(d, box.min[axis]), hn::Load(d, &node.max[axis][lane])));
    };
    auto all = on(0);
    if constexpr (Dim > 1) all = hn::And(all, on(1));
    if constexpr (Dim > 2) all = hn::And(all, on(2));
    lanes |= mask_bits(d, all) << lane;
  }
  return lanes;
}

/// Writes the numbers of some of a node's children without a branch, given room for eight. Returns how many.
HWY_INLINE std::size_t write_children(Rank node, std::uint32_t lanes, Rank* children) {
  const hn::CappedTag<Rank, kBranches> d;
  const hn::Rebind<std::uint8_t, decltype(d)> bytes;
  for (std::size_t lane = 0; lane < kBranches; lane += hn::Lanes(d)) {
    const auto numbers = hn::PromoteTo(d, hn::LoadU(bytes, &kLaneNumbers[lanes][lane]));
    hn::StoreU(hn::Add(numbers, hn::Set(d, node * kBranches)), d, children + lane);
  }
  return hwy::PopCount(lanes);
}

/// Writes eight copies, of which the caller keeps one per child.
HWY_INLINE void write_partner(Rank partner, Rank* partners) {
  const hn::CappedTag<Rank, kBranches> d;
  for (std::size_t lane = 0; lane < kBranches; lane += hn::Lanes(d))
    hn::StoreU(hn::Set(d, partner), d, partners + lane);
}

/// The lanes of `node` that hold child number `child` and those after it.
HWY_INLINE std::uint32_t lanes_from(Rank node, std::size_t child) {
  const std::int64_t lane = static_cast<std::int64_t>(child) - std::int64_t{node} * kBranches;
  return kAllLanes << std::clamp<std::int64_t>(lane, 0, kBranches);
}

/// Descends both sides of the tree at once, a batch of overlapping pairs of nodes at a time. Each stage is a
/// loop without unpredictable branches.
template <int Dim, class Real>
struct Join {
  static constexpr std::size_t kNodePairs = RankPairs::kMaxCount / kBranches / kBranches;

  const NodeLevels<Dim, Real>& levels;
  std::size_t first_leaf;
  std::size_t last_leaf;
  PairSink sink;

  /// From pairs of nodes to the children of the first that overlap the second.
  std::size_t open_first(std::size_t level, RankPairs pairs, Rank* children, Rank* others) const {
    const WideNode<Dim, Real>* nodes = levels[level].data();
    const WideNode<Dim, Real>* parents = levels[level + 1].data();
    std::size_t count = 0;
    for (std::size_t i = 0; i < pairs.count; ++i) {
      const Rank node = pairs.first[i];
      const Rank other = pairs.second[i];
      DRUMBENCH_COUNT(kNodeVisit, kBranches);
      std::uint32_t lanes =
          lanes_overlapping(nodes[node], parents[other / kBranches].child(other % kBranches));
      if (level != 0) {
        const std::size_t shift = (level - 1) * kBranchBits;
        lanes &= lanes_from(node, first_leaf >> shift) & ~lanes_from(node, (last_leaf >> shift) + 1);
      }
      write_partner(other, others + count);
      count += write_children(node, lanes, children + count);
    }
    return count;
  }

  /// From pairs of a child and a node to pairs of children.
  std::size_t open_second(std::size_t level, RankPairs pairs, Rank* first, Rank* second) const {
    const WideNode<Dim, Real>* nodes = levels[level].data();
    // A node is paired with itself, but a box is not.
    const Rank skip = level == 0 ? 1 : 0;
    std::size_t count = 0;
    for (std::size_t i = 0; i < pairs.count; ++i) {
      const Rank child = pairs.first[i];
      const Rank node = pairs.second[i];
      DRUMBENCH_COUNT(kNodeVisit, level == 0 ? 0 : kBranches);
      DRUMBENCH_COUNT(kOverlapTest, level == 0 ? kBranches : 0);
      const std::uint32_t lanes =
          lanes_overlapping(nodes[node], nodes[child / kBranches].child(child % kBranches));
      const Rank before = std::max(child + skip, node * kBranches) - node * kBranches;
      write_partner(child, first + count);
      count += write_children(node, lanes & kAllLanes << before, second + count);
    }
    return count;
  }

  void descend(std::size_t level, RankPairs pairs) const {
    std::array<Rank, kNodePairs * kBranches> children, others;
    std::array<Rank, RankPairs::kMaxCount> first, second;
    for (std::size_t done = 0; done < pairs.count; done += kNodePairs) {
      const RankPairs batch{pairs.first + done, pairs.second + done,
                            std::min(kNodePairs, pairs.count - done)};
      const RankPairs half_open{children.data(), others.data(),
                                open_first(level, batch, children.data(), others.data())};
      const RankPairs open{first.data(), second.data(),
                           open_second(level, half_open, first.data(), second.data())};
      if (level == 0) {
        sink.take(sink.context, open);
      } else {
        descend(level - 1, open);
      }
    }
  }
};

template <int Dim, class Real>
void join(const NodeLevels<Dim, Real>& levels, std::size_t begin, std::size_t end, PairSink sink) {
  const Rank root = 0;
  Join<Dim, Real>{levels, begin, end - 1, sink}.descend(levels.size() - 2, {&root, &root, 1});
}

/// Level by level, so that the cache misses of one level overlap and the lanes need no branches.
template <int Dim, class Real>
std::size_t query_below(const NodeLevels<Dim, Real>& levels, std::size_t level, std::span<const Rank> nodes,
                        const BoxOf<Dim, Real>& box, std::vector<Rank>& found) {
  constexpr std::size_t kBatch = 32;
  std::array<Rank, kBatch * kBranches> children;
  std::size_t visited = nodes.size();
  DRUMBENCH_COUNT(kNodeVisit, level == 0 ? 0 : kBranches * visited);
  DRUMBENCH_COUNT(kOverlapTest, level == 0 ? kBranches * visited : 0);
  for (std::size_t done = 0; done < nodes.size(); done += kBatch) {
    std::size_t count = 0;
    for (const Rank node : nodes.subspan(done, std::min(kBatch, nodes.size() - done))) {
      count += write_children(node, lanes_overlapping(levels[level][node], box), children.data() + count);
    }
    if (level == 0) {
      found.insert(found.end(), children.data(), children.data() + count);
    } else {
      visited += query_below(levels, level - 1, {children.data(), count}, box, found);
    }
  }
  return visited;
}

template <int Dim, class Real>
std::size_t query(const NodeLevels<Dim, Real>& levels, const BoxOf<Dim, Real>& box,
                  std::vector<Rank>& found) {
  const Rank root = 0;
  return query_below(levels, levels.size() - 2, {&root, 1}, box, found);
}

template <int Dim, class Real>
constexpr Traversal<Dim, Real> kTraversal{&join<Dim, Real>, &query<Dim, Real>};

}  // namespace

const Traversals* traversals() {
  static constexpr Traversals kAll{kTraversal<1, double>, kTraversal<2, double>, kTraversal<3, double>,
                                   kTraversal<1, float>,  kTraversal<2, float>,  kTraversal<3, float>};
  return &kAll;
}

}  // namespace drumbench::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drumbench::detail {

const Traversals& best_traversals() {
  return *DRUMBENCH_DISPATCH(traversals)();
}

}  // namespace drumbench::detail
#endif
