#include "kernels/common/instruction_set.hpp"
#include "kernels/contacts/overlap_filter.hpp"
#include "tests/kernels/audit.hpp"

namespace drumbench::testing {
namespace {

template <int Dim>
bool is_exact_on_random_scenes(const std::string& kernel) {
  return check_seeded([&] {
    const SceneRecipe recipe = any_recipe();
    RC_LOG() << recipe;
    RC_ASSERT(first_fault(kernel, make_scene<Dim>(recipe, 14), 1 + recipe.seed % 2) == "");
  });
}

/// Every frame's contact list, in its own order.
template <int Dim>
std::vector<std::vector<Pair>> history(const std::string& kernel, const Frames<Dim>& frames, int threads) {
  NeighbourSearch<Dim> search(kernel, {.threads = threads});
  std::vector<std::vector<Pair>> lists;
  for (const auto& boxes : frames) {
    search.step(boxes);
    lists.emplace_back(search.contacts().pairs().begin(), search.contacts().pairs().end());
  }
  return lists;
}

SUITE_FOR_EVERY_KERNEL(Exactness);

TEST_P(Exactness, MatchesBruteForceIn1D) {
  EXPECT_TRUE(is_exact_on_random_scenes<1>(GetParam()));
}

TEST_P(Exactness, MatchesBruteForceIn2D) {
  EXPECT_TRUE(is_exact_on_random_scenes<2>(GetParam()));
}

TEST_P(Exactness, MatchesBruteForceIn3D) {
  EXPECT_TRUE(is_exact_on_random_scenes<3>(GetParam()));
}

TEST_P(Exactness, HoldsThroughALongSlowDrift) {
  // Each step is cut into many, as in a simulation, where most steps change nothing.
  const auto ends = make_scene<2>({.count = 120}, 40);
  Frames<2> frames(600, ends.front());
  for (std::size_t frame = 0; frame < frames.size(); ++frame) {
    for (std::size_t slot = 0; slot < ends.front().size(); ++slot) {
      for (int axis = 0; axis < 2; ++axis) {
        const double shift = (ends.back()[slot].min[axis] - ends.front()[slot].min[axis]) * frame / 600;
        frames[frame][slot].min[axis] += shift;
        frames[frame][slot].max[axis] += shift;
      }
    }
  }
  EXPECT_EQ(first_fault(GetParam(), frames, 1), "");
}

TEST_P(Exactness, ThreadsChangeNeitherThePairsNorTheirOrder) {
  // Large enough for the work to be shared out.
  static const auto frames = make_scene<2>({.count = 9000}, 5);
  static const auto expected = history("brute", frames, 1);
  if (GetParam() == "brute:inline") GTEST_SKIP() << "it is the reference";
  for (const int threads : {1, 2, 3})
    EXPECT_TRUE(history(GetParam(), frames, threads) == expected) << threads;
}

template <int Dim>
void expect_the_same_on_every_instruction_set(const std::string& kernel) {
  const auto frames = make_scene<Dim>({.count = 150, .churn = true}, 12);
  const auto expected = history("brute", frames, 1);
  // The widest comes last, and so stays chosen.
  for (int set = 0; set <= static_cast<int>(detail::widest_instruction_set()); ++set) {
    detail::choose_instruction_set(static_cast<detail::InstructionSet>(set));
    EXPECT_TRUE(history(kernel, frames, 1) == expected)
        << detail::filter_instruction_set() << " in " << Dim << "D";
  }
}

TEST_P(Exactness, TheInstructionSetChangesNothing) {
  expect_the_same_on_every_instruction_set<1>(GetParam());
  expect_the_same_on_every_instruction_set<2>(GetParam());
  expect_the_same_on_every_instruction_set<3>(GetParam());
}

}  // namespace
}  // namespace drumbench::testing
