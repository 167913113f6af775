#include "harness/replay/peers/peers.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "tests/kernels/scene.hpp"

namespace drumbench::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

template <int Dim>
std::vector<Pair> step(KernelAdapter& peer, const std::vector<Box<Dim>>& boxes) {
  peer.update({reinterpret_cast<const double*>(boxes.data()), boxes.size() * 2 * Dim});
  peer.contacts();
  std::vector<Pair> pairs(peer.pairs().begin(), peer.pairs().end());
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

/// Returns false if the peer declined a frame.
template <int Dim>
bool replay(const Peer& peer, const Frames<Dim>& frames, double padding = peers::kPadding.usual) {
  const auto adapter = peer.make(Dim, {.values = {{"padding", padding}}});
  try {
    for (std::size_t frame = 0; frame < frames.size() && !::testing::Test::HasFailure(); ++frame) {
      EXPECT_EQ(step(*adapter, frames[frame]), pairs_by_brute_force(frames[frame])) << "frame " << frame;
    }
  } catch (const Declined&) {
    return false;
  }
  return true;
}

SceneRecipe random_recipe(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto any = [&]<class Enum>(Enum count) {
    return static_cast<Enum>(random() % static_cast<int>(count));
  };
  return {random() % 90,
          any(Layout::kCount),
          any(Sizes::kCount),
          any(Motion::kCount),
          seed % 2 == 0 ? Units::kPlain : any(Units::kCount),
          random() % 2 == 0,
          seed};
}

bool is_ordinary(const SceneRecipe& recipe) {
  return recipe.layout <= Layout::kClumps && recipe.sizes <= Sizes::kWide &&
         recipe.motion != Motion::kOutlier && recipe.units <= Units::kFarFromOrigin && recipe.count >= 10;
}

template <int Dim>
void expect_exact_or_declined(const Peer& peer) {
  for (std::uint64_t seed = 0; seed < 400 && !::testing::Test::HasFailure(); ++seed) {
    const SceneRecipe recipe = random_recipe(seed);
    SCOPED_TRACE(recipe);
    const bool answered =
        replay(peer, make_scene<Dim>(recipe, 12), std::array{0.0625, 1e-9, 0.01, 0.5, 3.0}[seed % 5]);
    EXPECT_TRUE(answered || !is_ordinary(recipe)) << "it declined an ordinary scene";
  }
}

/// Unit squares in rows of 200, each touching its neighbours.
std::vector<Box<2>> lattice(std::size_t count) {
  std::vector<Box<2>> boxes;
  for (std::size_t row = 0; boxes.size() < count; ++row) {
    const auto y = static_cast<double>(row);
    for (int x = 0; x < 200 && boxes.size() < count; ++x) boxes.push_back({{x + 0.0, y}, {x + 1.0, y + 1}});
  }
  return boxes;
}

Peer peer_named(std::string_view name) {
  for (const Peer& peer : available_peers()) {
    if (peer.name == name) return peer;
  }
  return {};
}

class Peers : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    peer = peer_named(GetParam());
    if (peer.make == nullptr) GTEST_SKIP() << "this build lacks its library";
  }

  Peer peer{};
};

INSTANTIATE_TEST_SUITE_P(All, Peers,
                         ::testing::Values("box2d", "bullet-dbvt", "bullet-sweep", "cgal", "jolt"),
                         [](const auto& test) { return test.param.substr(test.param.find('-') + 1); });

TEST_P(Peers, MatchBruteForceOrDeclineIn2D) {
  expect_exact_or_declined<2>(peer);
}

TEST_P(Peers, MatchBruteForceOrDeclineIn3D) {
  if (peer.name == "box2d") {
    EXPECT_THAT([&] { peer.make(3, {}); }, ThrowsMessage<Declined>(HasSubstr("2D only")));
  } else {
    expect_exact_or_declined<3>(peer);
  }
}

TEST_P(Peers, FollowManyBoxesThatComeAndGo) {
  EXPECT_TRUE(replay(peer, make_scene<2>({.count = 1200, .churn = true}, 40)));
}

/// Boxes drift for long enough that candidates go stale, return and are pruned. A few jump, vanish or
/// appear, and now and then all are renumbered.
template <int Dim>
Frames<Dim> long_flow(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto upto = [&](double most) { return std::uniform_real_distribution(0.0, most)(random); };
  const auto anywhere = [&] {
    Box<Dim> box;
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = upto(Dim == 2 ? 12 : 6);
      box.max[axis] = box.min[axis] + 0.5 + upto(1);
    }
    return box;
  };
  std::vector<Box<Dim>> boxes(120);
  std::generate(boxes.begin(), boxes.end(), anywhere);
  Frames<Dim> frames;
  for (int frame = 0; frame < 400; ++frame) {
    for (std::size_t slot = 0; slot < boxes.size(); ++slot) {
      for (int axis = 0; axis < Dim && !boxes[slot].is_vacant(); ++axis) {
        const double move = 0.02 * std::sin(0.07 * frame + static_cast<double>(slot * (axis + 1)));
        boxes[slot].min[axis] += move;
        boxes[slot].max[axis] += move;
      }
      if (random() % 500 == 0) boxes[slot] = random() % 3 == 0 ? Box<Dim>::vacant() : anywhere();
    }
    if (random() % 150 == 0) std::shuffle(boxes.begin(), boxes.end(), random);
    if (random() % 20 == 0) boxes.resize(100 + random() % 40, Box<Dim>::vacant());
    frames.push_back(boxes);
  }
  return frames;
}

TEST_P(Peers, FollowALongFlowWithAnyPadding) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const double padding = std::ldexp(1.0, -static_cast<int>(seed));
    EXPECT_TRUE(replay(peer, long_flow<2>(seed), padding));
    EXPECT_TRUE(peer.name == "box2d" || replay(peer, long_flow<3>(seed), padding));
  }
}

TEST_P(Peers, FollowASpanThatStartsEmptyGrowsAndEmpties) {
  const std::vector<Box<2>> vacant(5, Box<2>::vacant());
  EXPECT_TRUE(replay<2>(peer, {{}, vacant, lattice(2), lattice(700), lattice(3), vacant, {}, lattice(900)}));
}

TEST_P(Peers, TellTouchingFromAGapTooSmallForSinglePrecision) {
  const Box<2> left{{0, 0}, {1, 1}};
  const auto adapter = peer.make(2, {});
  EXPECT_EQ(step<2>(*adapter, {left, {{1 + 1e-15, 0}, {2, 1}}}).size(), 0U);
  EXPECT_EQ(step<2>(*adapter, {left, {{1, 0}, {2, 1}}}).size(), 1U);
}

TEST_P(Peers, AnswerBesideAHalfSpace) {
  auto boxes = lattice(400);
  boxes.push_back({{-1e300, -1e300}, {1e300, 0}});
  EXPECT_TRUE(replay<2>(peer, {boxes, boxes}));
}

TEST_P(Peers, DeclineABoxAtTheEndOfTheDoubles) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  auto boxes = lattice(400);
  boxes.push_back({{kLargest, kLargest}, {kLargest, kLargest}});
  EXPECT_FALSE(replay<2>(peer, {boxes}));
}

TEST(BulletSweep, DeclinesABuildThatWouldTakeMinutes) {
  const Peer peer = peer_named("bullet-sweep");
  if (peer.make == nullptr) GTEST_SKIP() << "this build lacks its library";
  EXPECT_THAT([&] { step(*peer.make(2, {}), lattice(50001)); },
              ThrowsMessage<Declined>(HasSubstr("quadratic")));
}

TEST(Box2d, DeclinesBeforeItsCandidatesExhaustMemory) {
  const Peer peer = peer_named("box2d");
  if (peer.make == nullptr) GTEST_SKIP() << "this build lacks its library";
  const std::vector<Box<2>> identical(4000, lattice(1).front());
  EXPECT_THAT([&] { step(*peer.make(2, {}), identical); }, ThrowsMessage<Declined>(HasSubstr("memory")));
}

}  // namespace
}  // namespace drumbench::testing
