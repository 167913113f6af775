#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "drumbench/neighbour_search.hpp"
#include "kernels/cells/pair_diff.hpp"
#include "tests/kernels/allocations.hpp"
#include "tests/kernels/scene.hpp"
#include "tests/kernels/statistic.hpp"

namespace drumbench::testing {
namespace {

constexpr std::array kCellKernels = {"cells", "hgrid", "pruned-tree"};

PairChanges changes_to(detail::PairDiff& diff, const std::vector<Pair>& pairs) {
  PairChanges changes;
  diff.begin_step() = pairs;
  diff.end_step(changes);
  return changes;
}

std::vector<Pair> chain(BoxId length) {
  std::vector<Pair> pairs(length);
  for (BoxId a = 0; a < length; ++a) pairs[a] = {a, a + 1};
  return pairs;
}

TEST(PairDiff, ItsChangesAddUpToEachListInAnyOrder) {
  std::mt19937_64 random(1);
  detail::PairDiff diff;
  std::map<Pair, int> counts;
  for (int step = 0; step < 300; ++step) {
    std::vector<Pair> pairs = chain(random() % 200);
    std::erase_if(pairs, [&](Pair) { return random() % 10 == 0; });
    if (step % 3 == 0) std::shuffle(pairs.begin(), pairs.end(), random);
    const PairChanges changes = changes_to(diff, pairs);
    for (const Pair pair : changes.began) ++counts[pair];
    for (const Pair pair : changes.ended) --counts[pair];
    std::erase_if(counts, [](const auto& entry) { return entry.second == 0; });
    std::map<Pair, int> expected;
    for (const Pair pair : pairs) expected[pair] = 1;
    ASSERT_TRUE(counts == expected) << step;
  }
}

TEST(PairDiff, ReportsOnlyTheEditsOfAListThatKeepsItsOrder) {
  detail::PairDiff diff;
  std::vector<Pair> pairs = chain(5000);
  changes_to(diff, pairs);
  pairs.erase(pairs.begin() + 100, pairs.begin() + 130);
  pairs.insert(pairs.begin() + 3000, {7, 9});
  const PairChanges changes = changes_to(diff, pairs);
  EXPECT_EQ(changes.began.size(), 1U);
  EXPECT_EQ(changes.ended.size(), 30U);
}

/// Cubes of each size and count, strewn over a cube that is `width` wide.
template <int Dim>
std::vector<Box<Dim>> strew(const std::map<double, int>& counts, double width) {
  std::mt19937_64 random(1);
  std::vector<Box<Dim>> boxes;
  for (const auto& [size, count] : counts) {
    for (int made = 0; made < count; ++made) {
      Box<Dim>& box = boxes.emplace_back();
      for (int axis = 0; axis < Dim; ++axis) {
        box.min[axis] = std::ldexp(static_cast<double>(random() >> 11), -53) * width;
        box.max[axis] = box.min[axis] + size;
      }
    }
  }
  return boxes;
}

template <int Dim>
double first_statistic(const char* kernel, const std::vector<Box<Dim>>& boxes, std::string_view name) {
  NeighbourSearch<Dim> search(kernel);
  search.step(boxes);
  return statistic(search, name);
}

template <int Dim>
void expect_exact(const std::vector<Box<Dim>>& boxes) {
  const std::vector<Pair> expected = pairs_by_brute_force(boxes);
  for (const char* name : kCellKernels) {
    // The kernel's own report, since a contact list would hide a pair that began twice.
    const auto kernel = make_kernel<Dim>(name);
    PairChanges changes;
    kernel->update(boxes);
    kernel->find_changes(boxes, changes);
    kernel->validate(boxes);
    std::sort(changes.began.begin(), changes.began.end());
    EXPECT_TRUE(changes.began == expected) << name << " in " << Dim << "D";
  }
}

// Small scenes get one level, so these are large enough for several, searched in both directions.
TEST(CellKernels, FindEachPairOnceAcrossLevels) {
  for (const double width : {30.0, 300.0}) {
    const std::map<double, int> counts = {{0.0, 400}, {0.2, 1200}, {1.5, 400}, {12.0, 100}, {90.0, 3}};
    expect_exact(strew<1>(counts, width * width));
    expect_exact(strew<2>(counts, width * 3));
    expect_exact(strew<3>(counts, width));
  }
}

TEST(CellKernels, FindEachPairOnceWhenABoxSpansTheWholeTable) {
  expect_exact(strew<2>({{1.0, 1500}, {200.0, 4}}, 1000));
  expect_exact(strew<3>({{1.0, 1500}, {30.0, 4}}, 100));
}

TEST(CellKernels, LeaveAWallOutOfTheCellSize) {
  auto boxes = strew<2>({{1.0, 2000}}, 50);
  boxes.push_back({{-1e6, 0}, {1e6, 1}});
  for (const char* kernel : kCellKernels) EXPECT_EQ(first_statistic(kernel, boxes, "oversized"), 1) << kernel;
}

TEST(CellKernels, ChooseNewCellsWhenTheBoxesGrow) {
  for (const char* kernel : kCellKernels) {
    NeighbourSearch<2> search(kernel);
    search.step(strew<2>({{0.3, 2000}}, 50));
    search.step(strew<2>({{1.0, 2000}}, 50));
    EXPECT_EQ(statistic(search, "oversized"), 0) << kernel;
  }
}

TEST(CellKernels, ReviewTheirCellsWithoutAllocating) {
  const auto boxes = strew<2>({{0.2, 60}, {1.0, 40}}, 10);
  for (const char* kernel : kCellKernels) {
    NeighbourSearch<2> search(kernel);
    for (int step = 0; step < 3; ++step) search.step(boxes);
    const std::size_t before = allocation_count();
    for (int step = 0; step < 2100; ++step) search.step(boxes);
    EXPECT_EQ(allocation_count(), before) << kernel;
  }
}

TEST(HierarchicalGrid, HasAsManyLevelsAsTheSizesCallFor) {
  const auto mixed = strew<2>({{0.1, 20000}, {2.0, 2000}}, 100);
  EXPECT_EQ(first_statistic("hgrid", strew<2>({{0.9, 2000}, {1.0, 2000}}, 70), "levels"), 1);
  EXPECT_EQ(first_statistic("hgrid", mixed, "levels"), 2);
  EXPECT_EQ(first_statistic("cells", mixed, "levels"), 1);
}

TEST(PrunedTree, StoresOnlyOccupiedBranches) {
  const std::vector<Box<2>> apart = {{{0, 0}, {1, 1}}, {{1e6, 1e6}, {1e6 + 1, 1e6 + 1}}};
  const double depth = first_statistic("pruned-tree", apart, "depth");
  EXPECT_GE(depth, 21);
  EXPECT_EQ(first_statistic("pruned-tree", apart, "nodes"), 2 * depth - 1);
}

}  // namespace
}  // namespace drumbench::testing
