#include "kernels/study/counting.hpp"

#include "tests/kernels/audit.hpp"

namespace drumbench::testing {
namespace {

using Counts = std::map<std::string, double>;

template <int Dim>
Counts counts_on(const std::string& kernel, const Frames<Dim>& frames) {
  NeighbourSearch<Dim> search(make_counting_kernel<Dim>(kernel));
  for (const auto& boxes : frames) search.step(boxes);
  Counts counts;
  for (const auto& [name, value] : search.kernel().statistics()) counts.emplace(name, value);
  return counts;
}

Box<2> unit_box(double x, double y) {
  return {{x, y}, {x + 1, y + 1}};
}

using CountingCopy = ::testing::TestWithParam<std::string>;

std::vector<std::string> kernels_without_variants() {
  std::vector<std::string> names = detail::study_catalog().names;
  std::erase_if(names, [](const std::string& name) { return name.find(':') != std::string::npos; });
  return names;
}

INSTANTIATE_TEST_SUITE_P(Kernels, CountingCopy, ::testing::ValuesIn(kernels_without_variants()), test_name);

TEST_P(CountingCopy, DoesWhatTheTimedKernelDoes) {
  NeighbourSearch<2> counting(make_counting_kernel<2>(GetParam()));
  NeighbourSearch<2> timed(make_study_kernel<2>(GetParam()));
  for (const auto& boxes : make_scene<2>({.count = 60}, 8)) {
    counting.step(boxes);
    timed.step(boxes);
    ASSERT_TRUE(std::ranges::equal(counting.contacts().pairs(), timed.contacts().pairs()));
    ASSERT_EQ(counting.kernel().bytes(), timed.kernel().bytes());
  }
}

TEST(Counting, EveryBuiltInKernelCountsAtLeastOneLookAtEachBound) {
  const auto frames = make_scene<2>({.count = 64}, 8);
  for (const char* kernel : {"sweep", "quadtree", "quadtree-dense", "brute", "cells", "hgrid", "pruned-tree",
                             "verlet", "fast", "paper-sweep", "paper-quadtree"}) {
    const Counts counts = counts_on(kernel, frames);
    const double total = counts.at("update_operations") + counts.at("contact_operations");
    EXPECT_GE(total, 4) << kernel;
    EXPECT_GT(counts.at("candidates_per_box"), 0) << kernel;
    EXPECT_NEAR(total,
                4 * (counts.at("box_tests") + counts.at("overlap_tests")) + counts.at("comparisons") +
                    counts.at("exchanges") + counts.at("nodes_visited"),
                1e-9)
        << kernel;
  }
}

TEST(Counting, LeavesOutTheFirstBuildAndVacantSlots) {
  std::vector<Box<2>> boxes(5, unit_box(0, 0));
  EXPECT_TRUE(counts_on<2>("brute", {boxes}).empty());
  // Ten tests a step, of five boxes and then of four.
  EXPECT_EQ(counts_on<2>("brute", {boxes, boxes, boxes}).at("overlap_tests"), 2);
  boxes[2] = Box<2>::vacant();
  EXPECT_EQ(counts_on<2>("brute", {boxes, boxes}).at("overlap_tests"), 2.5);
  EXPECT_EQ(make_counting_kernel<2>("box2d"), nullptr);
}

TEST(Counting, SweepsExchangeEachPairOfBoundsThatChangesOrder) {
  // Along x both bounds of one box pass both of the other's, and one such exchange is a lower under an upper.
  const Frames<2> frames{{unit_box(0, 0), unit_box(2, 5)}, {unit_box(4, 0), unit_box(2, 5)}};
  for (const char* kernel : {"sweep", "paper-sweep"}) {
    const Counts counts = counts_on(kernel, frames);
    EXPECT_EQ(counts.at("exchanges"), 4 / 2.0) << kernel;
    EXPECT_EQ(counts.at("overlap_tests"), 1 / 2.0) << kernel;
    EXPECT_EQ(counts.at("nodes_visited"), 0) << kernel;
    EXPECT_EQ(counts.at("contact_operations"), 0) << kernel;
  }
}

TEST(Counting, BoxesAtRestCostTheScanAndTheFilter) {
  // Four boxes that all touch, so every kernel has the six pairs as its candidates.
  const Frames<2> frames(3, {unit_box(0, 0), unit_box(1, 0), unit_box(0, 1), unit_box(1, 1)});
  for (const char* kernel : {"paper-sweep", "paper-quadtree", "quadtree", "quadtree-dense", "verlet"}) {
    const Counts counts = counts_on(kernel, frames);
    EXPECT_EQ(counts.at("candidates_per_box"), 6 / 4.0) << kernel;
    EXPECT_EQ(counts.at("contact_operations"), 4 * 6 / 4.0) << kernel;
    // A list of eight bounds takes seven comparisons.
    EXPECT_EQ(counts.at("update_operations"), std::string(kernel) == "paper-sweep" ? 2 * 7 / 4.0 : 4)
        << kernel;
    EXPECT_EQ(counts.at("searches"), 0) << kernel;
  }
}

TEST(Counting, OneBoxThatChangesQuadrantMakesOneSearch) {
  const Frames<2> frames{{unit_box(0, 0), unit_box(9, 9), unit_box(0, 9)},
                         {unit_box(0, 0), unit_box(9, 9), unit_box(9, 0)}};
  const Counts paper = counts_on("paper-quadtree", frames);
  EXPECT_EQ(paper.at("searches"), 1 / 3.0);
  // Every look is one step up, and one down if there is a sibling that way. The start looks eight ways, the
  // two leaves beside it five and the opposite one three, and each has three siblings.
  EXPECT_EQ(paper.at("search_nodes_visited"), (8 + 5 + 5 + 3 + 4 * 3) / 3.0);
  // Its old leaf, the root's four children to see that two boxes are left, then up, down and the new leaf.
  EXPECT_NEAR(paper.at("nodes_visited") - paper.at("search_nodes_visited"), (1 + 4 + 3) / 3.0, 1e-12);

  // The root's four children, and nothing below them.
  const Counts tuned = counts_on("quadtree", frames);
  EXPECT_EQ(tuned.at("searches"), 1 / 3.0);
  EXPECT_EQ(tuned.at("search_nodes_visited"), 4 / 3.0);
  // The pruned tree searches from every occupied cell in every step.
  EXPECT_EQ(counts_on("pruned-tree", frames).at("searches"), 1);
}

}  // namespace
}  // namespace drumbench::testing
