#include <gmock/gmock.h>

#include <cmath>

#include "kernels/paper/quadtree/paper_quadtree.hpp"
#include "tests/kernels/audit.hpp"
#include "tests/kernels/statistic.hpp"

namespace drumbench::testing {
namespace {

Box<2> centred_box(double x, double y, double edge = 1) {
  return {{x - edge / 2, y - edge / 2}, {x + edge / 2, y + edge / 2}};
}

/// Unit boxes side by side.
std::vector<Box<2>> lattice_of(int side) {
  std::vector<Box<2>> boxes;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) boxes.push_back(centred_box(x, y));
  }
  return boxes;
}

/// Empty if the kernel takes the frames.
template <int Dim>
std::string cause_of_declining(const std::string& kernel, const Frames<Dim>& frames) {
  try {
    EXPECT_EQ(first_fault(kernel, frames), "");
    return "";
  } catch (const detail::Declined& declined) {
    return declined.what();
  }
}

using PaperKernels = ::testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Kernels, PaperKernels, ::testing::ValuesIn(paper_kernel_names()), test_name);

TEST_P(PaperKernels, MatchBruteForceOrDecline) {
  int taken = 0;
  EXPECT_TRUE(check_seeded([&] {
    const SceneRecipe recipe = any_recipe();
    RC_LOG() << recipe;
    try {
      RC_ASSERT(first_fault(GetParam(), make_scene<2>(recipe, 14)) == "");
      ++taken;
    } catch (const detail::Declined&) {
      RC_TAG("declined");
    }
  }));
  // Most random scenes are declined, and a short run has few. The next test is the one that they must take.
  EXPECT_GT(taken, 0);
}

TEST_P(PaperKernels, MatchBruteForceInsideAClosedVessel) {
  EXPECT_TRUE(check_seeded([&] {
    // The boxes start apart, as solid particles do. Then they may overlap, change size and jump.
    Frames<2> frames =
        make_scene<2>({.count = *rc::gen::inRange<std::size_t>(1, 100),
                       .layout = *rc::gen::element(Layout::kUniform, Layout::kLattice),
                       .sizes = *rc::gen::element(Sizes::kEqual, Sizes::kSimilar, Sizes::kPoints),
                       .motion = *rc::gen::element(Motion::kTremble, Motion::kDrift, Motion::kSnap,
                                                   Motion::kJump, Motion::kResize),
                       .seed = *rc::gen::noShrink(rc::gen::arbitrary<std::uint64_t>())},
                      14);
    std::vector<Box<2>> start = lattice_of(10);
    start.resize(frames[0].size());
    frames.insert(frames.begin(), start);
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
      frames[frame].push_back(centred_box(-8, -8));
      frames[frame].push_back(centred_box(22, 22));
      // A wall, which the tree splits, moves through them all.
      frames[frame].push_back({{-5, 0.7 * frame}, {20, 0.7 * frame + 2.5}});
    }
    RC_ASSERT(first_fault(GetParam(), frames) == "");
  }));
}

TEST_P(PaperKernels, DeclineOtherDimensionsAndBoxesThatComeOrGo) {
  using ::testing::HasSubstr;
  EXPECT_THAT(cause_of_declining(GetParam(), make_scene<1>({}, 1)), HasSubstr("this input is 1D"));
  EXPECT_THAT(cause_of_declining(GetParam(), make_scene<3>({}, 1)), HasSubstr("this input is 3D"));
  std::vector<Box<2>> gap = lattice_of(3);
  gap[4] = Box<2>::vacant();
  for (const Frames<2>& frames :
       {Frames<2>{lattice_of(3), lattice_of(4)}, Frames<2>{lattice_of(3), {}}, Frames<2>{lattice_of(3), gap},
        Frames<2>{gap}, Frames<2>{{}, lattice_of(3)}}) {
    EXPECT_THAT(cause_of_declining(GetParam(), frames), HasSubstr("come or go"));
  }
}

TEST_P(PaperKernels, AreNotInTheLibrary) {
  EXPECT_THROW(make_kernel<2>(GetParam()), std::invalid_argument);
}

TEST(PaperQuadtree, DeclinesWhatItsFixedArrayCannotHold) {
  const auto cause_with = [](const Box<2>& box, bool from_the_start) {
    Frames<2> frames(2, lattice_of(4));
    frames[1][5] = box;
    if (from_the_start) frames[0][5] = box;
    return cause_of_declining("paper-quadtree", frames);
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(cause_with(centred_box(50, 0), false), HasSubstr("box 5 has left the root"));
  EXPECT_THAT(cause_with(centred_box(0, 0), true), HasSubstr("two centres lie too close"));
  EXPECT_THAT(cause_with(centred_box(0, 0, 1e6), true), HasSubstr("box 5 is too large to split"));
  EXPECT_EQ(cause_with(centred_box(50, 0), true), "");
}

TEST(PaperQuadtree, HoldsEveryNodeDownToCellsThatPartSolidParticles) {
  // The root is 18.02 wide, so cells of level 6 are the first with a diagonal under 1.
  NeighbourSearch<2> search(make_study_kernel<2>("paper-quadtree"));
  search.step(lattice_of(16));
  EXPECT_EQ(statistic(search, "depth"), 6);
  EXPECT_EQ(statistic(search, "nodes"), 1 + 4 + 16 + 64 + 256 + 1024);
}

TEST(PaperQuadtree, ThePublishedRuleMissesAPairWithOccupiedCellsBetween) {
  using namespace detail::variant_inline::paper_quadtree;
  // Two boxes of twice the others' size overlap, with a crowd of deeply overlapping ones between them.
  std::vector<Box<2>> boxes{centred_box(4.2, 8.2, 8), centred_box(11.8, 8.2, 8)};
  for (int y = 0; y < 17; ++y) {
    for (int x = 0; x < 17; ++x) boxes.push_back(centred_box(x - 0.3, y - 0.3, 4));
  }
  NeighbourSearch<2> published(std::make_unique<PaperQuadtree<NeighbourRule::kPublished>>());
  published.step(boxes);
  EXPECT_FALSE(published.contacts().find({0, 1}));
  EXPECT_TRUE(overlap(boxes[0], boxes[1]));
  EXPECT_EQ(first_fault<2>("paper-quadtree", {boxes}), "");
}

}  // namespace
}  // namespace drumbench::testing
