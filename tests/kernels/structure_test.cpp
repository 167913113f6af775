// What the paper says of the two algorithms' structure, beyond their answers.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "drumbench/neighbour_search.hpp"
#include "kernels/common/instruction_set.hpp"
#include "kernels/contacts/overlap_filter.hpp"
#include "kernels/quadtree/leaf_cells.hpp"
#include "tests/kernels/scene.hpp"
#include "tests/kernels/statistic.hpp"

namespace drumbench::testing {
namespace {

Box<2> square_at(double x, double y, double half = 0.5) {
  return {{x - half, y - half}, {x + half, y + half}};
}

std::vector<Box<2>> lattice(int side) {
  std::vector<Box<2>> boxes(side * side);
  for (int i = 0; i < side * side; ++i) boxes[i] = square_at(i % side, std::div(i, side).quot, 0.45);
  return boxes;
}

TEST(Quadtree, EachLeafHoldsAtMostOneCentre) {
  const auto boxes = make_scene<2>({.count = 300}, 1).front();
  std::size_t occupied = 0;
  for (const Box<2>& cell : detail::leaf_cells(boxes)) {
    const auto centres = std::count_if(boxes.begin(), boxes.end(), [&](const Box<2>& box) {
      return overlap(cell, square_at((box.min[0] + box.max[0]) / 2, (box.min[1] + box.max[1]) / 2, 0));
    });
    EXPECT_LE(centres, 1);
    occupied += centres;
  }
  EXPECT_EQ(occupied, boxes.size());
}

TEST(Quadtree, AVisitorSplitsALeafAndItsBranchesCollapseWhenItLeaves) {
  auto boxes = lattice(4);
  NeighbourSearch<2> search("quadtree");
  search.step(boxes);
  EXPECT_EQ(statistic(search, "depth"), 3);
  EXPECT_EQ(statistic(search, "nodes"), 1 + 4 + 16);

  const Box<2> home = std::exchange(boxes[0], square_at(2.01, 2.01, 0.45));
  search.step(boxes);
  EXPECT_GT(statistic(search, "depth"), 5);
  boxes[0] = home;
  search.step(boxes);
  EXPECT_EQ(statistic(search, "nodes"), 1 + 4 + 16);
  EXPECT_EQ(statistic(search, "rebuilds"), 1);
}

TEST(Quadtree, TheDenseLayoutHoldsEveryNodeOfItsDepth) {
  auto boxes = lattice(4);
  boxes.push_back(square_at(2.1, 2.1, 0.45));
  NeighbourSearch<2> pooled("quadtree");
  NeighbourSearch<2> dense("quadtree-dense");
  pooled.step(boxes);
  dense.step(boxes);
  const auto depth = static_cast<int>(statistic(pooled, "depth"));
  EXPECT_EQ(statistic(dense, "depth"), depth);
  EXPECT_EQ(statistic(dense, "nodes"), ((1 << 2 * depth) - 1) / 3);
}

TEST(Quadtree, AWallOfAnyLengthAddsOnlyItsOwnNeighbours) {
  const auto measure = [](const std::vector<Box<2>>& boxes) {
    NeighbourSearch<2> search("quadtree");
    search.step(boxes);
    return std::pair{statistic(search, "candidates"), search.contacts().pairs().size()};
  };
  const double without = measure(lattice(40)).first;
  for (const double length : {40.0, 1e3, 1e12}) {
    auto boxes = lattice(40);
    boxes.push_back({{-1, -1}, {length, -0.45}});
    const auto [candidates, pairs] = measure(boxes);
    EXPECT_EQ(pairs, 40U) << length;
    EXPECT_LT(candidates, 1.5 * without) << length;
  }
}

TEST(Sweep, SortsAfreshOnlyWhenTheOrderIsScrambled) {
  auto frames = make_scene<2>({.count = 2000}, 5);
  NeighbourSearch<2> search("sweep");
  for (const auto& boxes : frames) search.step(boxes);
  EXPECT_EQ(statistic(search, "rebuilds"), 1);
  std::reverse(frames.back().begin(), frames.back().end());
  search.step(frames.back());
  EXPECT_EQ(statistic(search, "rebuilds"), 2);
  EXPECT_EQ(search.contacts().pairs().size(), pairs_by_brute_force(frames.back()).size());
}

TEST(OverlapFilter, UsesTheVectorUnit) {
  const std::string_view chosen = detail::filter_instruction_set();
#if defined(__aarch64__)
  EXPECT_EQ(chosen.substr(0, 4), "NEON");
#elif defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2")) GTEST_SKIP() << "this CPU has no AVX2";
  EXPECT_EQ(chosen.substr(0, 3), "AVX");
#else
  GTEST_SKIP() << "no expectation for " << chosen;
#endif
}

#if defined(__x86_64__) && !defined(__AVX2__)
TEST(OverlapFilter, RunsTheCopyForTheChosenInstructionSet) {
  const std::vector<std::string_view> wide = {"AVX2", "AVX3"};
  detail::choose_instruction_set(detail::InstructionSet::kBaseline);
  EXPECT_NE(std::string_view(detail::filter_instruction_set()).substr(0, 3), "AVX");
  for (int set = 1; set <= static_cast<int>(detail::widest_instruction_set()); ++set) {
    detail::choose_instruction_set(static_cast<detail::InstructionSet>(set));
    EXPECT_EQ(detail::filter_instruction_set(), wide.at(set - 1));
  }
}
#endif

TEST(PairList, CountsAPairThatAKernelTracksTwice) {
  ContactList<int> list;
  PairChanges changes{.began = {{1, 2}, {1, 2}}, .ended = {}};
  list.apply(changes);
  ASSERT_EQ(list.pairs().size(), 1U);
  list.payloads()[0] = 7;

  changes.ended = {{1, 2}};
  list.apply(changes);
  EXPECT_TRUE(list.ended().empty());
  EXPECT_EQ(list.payloads()[0], 7);

  changes.ended = {{1, 2}};
  list.apply(changes);
  EXPECT_TRUE(list.pairs().empty());

  changes.ended = {{1, 2}};
  EXPECT_THROW(list.apply(changes), std::logic_error);
}

}  // namespace
}  // namespace drumbench::testing
