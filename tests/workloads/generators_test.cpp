#include "workloads/generators/generators.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "tests/workloads/observations.hpp"
#include "workloads/drum/polygons/polygon_dem.hpp"
#include "workloads/generators/catalog.hpp"
#include "workloads/input_error.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench {
namespace {

using test::generate;
using test::Window;

/// `drums` reads its base through the recording cache, which must not be the user's.
const int kCacheIsOff = setenv("DRUMBENCH_CACHE", "", 1);

/// The same on every platform, compiler and kernel. If a change to a generator moves one of these, raise its
/// version in the catalog; if it moves drum:50 or drum3d:200, which run in from scratch, remake the warm
/// starts.
TEST(Generators, GiveTheSameBitsEverywhere) {
  const std::map<std::string, std::string> hashes{
      {"drum:1000", "3190d71fcec5d788"},
      {"drum:50", "0a4401561f250f4e"},
      {"drum3d:1000", "4e4af039f142e38c"},
      {"drum3d:200", "0aa08c674a509d52"},
      {"drums:2500", "691ec6eb1ecfac53"},
      {"drum:1000,every=3,renumber=10", "89bc39cf421d8378"},
      {"polydisperse3d:200,jitter=0.02,ratio=3,offset=2e5,renumber=7", "038d5dde70003fea"},
      {"gas:200", "56b5dd6d1d1e68c3"},
      {"gas3d:200", "47ccebf282f3225f"},
      {"static:200", "de669b109c5cbaea"},
      {"static3d:200", "f7c1e77a0862c91b"},
      {"shear:200", "5f8684adc7770b51"},
      {"shear3d:200", "d3f84e2863986ce7"},
      {"sph:200", "71c0b885310ba7ac"},
      {"sph3d:200", "649f4cd3f23beea4"},
      {"polydisperse:200", "4eb0d8143bb35bdf"},
      {"polydisperse3d:200,ratio=2.5", "5349f656b9b404f3"}};
  for (const auto& [name, hash] : hashes) EXPECT_EQ(hash_of(*generate(name, 100)), hash) << name;
}

TEST(Generators, TheDrumDoesNotDependOnTheKernel) {
  const drum::Drum built = drum::build_drum({2, 100});
  Frame start;
  built.simulation->write(start);
  std::set<std::vector<double>> outcomes;
  for (const KernelInfo& kernel : available_kernels()) {
    drum::PolygonDem dem(built.info.shapes, start.poses, built.info.wall_boxes, kernel.name);
    for (int step = 0; step < 200; ++step) dem.step({.turns_per_second = 1});
    Frame frame;
    dem.write(frame);
    outcomes.insert(frame.bounds);
  }
  EXPECT_EQ(outcomes.size(), 1U);
}

TEST(Generators, GiveTheBoxesAndFramesAskedFor) {
  for (const Generator& generator : all_generators()) {
    if (generator.name == "drum3d") continue;  // Its smallest size is among the hashes, and slow to run in.
    const std::string name = std::string(generator.name) + ":" + std::to_string(generator.fewest_boxes);
    SCOPED_TRACE(name);
    EXPECT_NE(generator_help().find(std::string(generator.name) + ":N"), std::string::npos);
    const auto trajectory = generate(name, 3);
    EXPECT_EQ(trajectory->info().dimension, generator.dimension);
    Frame frame;
    for (int step = 0; step < 3; ++step) {
      ASSERT_TRUE(trajectory->next(frame));
      EXPECT_EQ(frame.time_step, step);
      EXPECT_EQ(frame.ids.size(), generator.fewest_boxes);
      EXPECT_EQ(frame.bounds.size(), generator.fewest_boxes * 2 * generator.dimension);
      EXPECT_TRUE(
          std::all_of(frame.bounds.begin(), frame.bounds.end(), [](double x) { return std::isfinite(x); }));
    }
    EXPECT_FALSE(trajectory->next(frame));
  }
}

TEST(Generators, TheSeedChangesTheFramesAndTheCacheKey) {
  for (const char* name : {"drum:50", "gas:20", "static3d:20", "sph:20", "polydisperse:20"}) {
    EXPECT_NE(hash_of(*generate(name, 1, 1)), hash_of(*generate(name, 1, 2))) << name;
  }
  EXPECT_EQ(generator_cache_key("drum:01000", {.frames = 5, .seed = 7, .radius = {}}), "drum-1000-seed7-v1");
  EXPECT_EQ(generator_cache_key("polydisperse:50,ratio=1e1"), generator_cache_key("polydisperse:50"));
  EXPECT_NE(generator_cache_key("polydisperse:50,ratio=10.5"), generator_cache_key("polydisperse:50"));
  EXPECT_EQ(generator_cache_key("drums:1000000"), std::nullopt);
}

TEST(Generators, ExplainBadNames) {
  const std::map<std::string, std::string> causes{
      {"dram:100", "no such generator; there are drum, drum3d"},
      {"drum", "missing, as in drum:1000"},
      {"gas:", "missing"},
      {"drum:49", "from 50 to 1000000, not '49'"},
      {"gas:1e5", "whole number"},
      {"gas:-5", "whole number"},
      {"gas:99999999999999999999999", "whole number"},
      {"drum:12,651", "unexpected ',651'; the form is drum:N"},
      {"gas:100,ratio=2", "the form is gas:N"},
      {"polydisperse:100,size=2", "the form is polydisperse:N[,ratio=R]"},
      {"polydisperse:100,ratio=2,ratio=3", "unexpected"},
      {"gas:100,", "unexpected ','"},
      {"gas:100,every", "[,every=K][,renumber=K][,offset=D][,jitter=J]"},
      {"gas:100,every=2,every=2", "unexpected ',every=2'"},
      {"gas:100,every=0", "the K of every=K must be a whole number from 1 to 1000000, not '0'"},
      {"gas:100,renumber=2.5", "whole number"},
      {"gas:100,offset=", "the offset must be a number from 0 to 1000000000000"},
      {"gas:100,offset=inf", "not 'inf'"},
      {"gas:100,jitter=-1", "the jitter must be a number from 0 to 1000"},
      {"polydisperse:100,ratio=", "from 1 to 100"},
      {"polydisperse:100,ratio=0.5", "from 1 to 100"},
      {"polydisperse:100,ratio=101", "from 1 to 100"},
      {"polydisperse3d:100,ratio=nan", "from 1 to 100"}};
  for (const auto& [name, cause] : causes) {
    try {
      open_generator(name);
      ADD_FAILURE() << name << " was accepted";
    } catch (const InputError& error) {
      EXPECT_TRUE(std::string(error.what()).starts_with(name + ": ")) << error.what();
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }
  EXPECT_TRUE(is_generator("drum:x"));
  EXPECT_FALSE(is_generator("drum.traj"));
}

std::vector<Frame> frames_of(const std::string& name, std::size_t count, std::uint64_t seed = 1) {
  const auto trajectory = generate(name, count, seed);
  std::vector<Frame> frames;
  for (Frame frame; trajectory->next(frame);) frames.push_back(frame);
  EXPECT_EQ(frames.size(), count) << name;
  return frames;
}

double median_width(const Frame& frame) {
  std::vector<double> widths;
  for (std::size_t i = 0; i < frame.bounds.size(); i += 4)
    widths.push_back(frame.bounds[i + 2] - frame.bounds[i]);
  std::sort(widths.begin(), widths.end());
  return widths[widths.size() / 2];
}

TEST(Alterations, EveryKeepsEveryKthStepWithItsCell) {
  for (const std::string name : {"shear:50", "drums:1500", "drum:1000"}) {
    const std::vector<Frame> all = frames_of(name, 9);
    const std::vector<Frame> kept = frames_of(name + ",every=4", 3);
    for (std::size_t i = 0; i < kept.size(); ++i) {
      EXPECT_EQ(kept[i].bounds, all[4 * i].bounds) << name;
      EXPECT_EQ(kept[i].time_step, all[4 * i].time_step);
      EXPECT_EQ(kept[i].periodic_cell().edges, all[4 * i].periodic_cell().edges);
    }
  }
}

TEST(Alterations, OffsetMovesEveryBoxByMedianSizes) {
  const std::vector<Frame> near = frames_of("gas:51", 3);
  const std::vector<Frame> far = frames_of("gas:51,offset=1000", 3);
  for (std::size_t i = 0; i < near[2].bounds.size(); ++i)
    EXPECT_NEAR(far[2].bounds[i] - near[2].bounds[i], 1000 * median_width(near[0]), 1e-9);
}

TEST(Alterations, JitterIsARandomWalkThatKeepsSizes) {
  const std::vector<Frame> calm = frames_of("static:500", 101);
  const std::vector<Frame> shaken = frames_of("static:500,jitter=0.02", 101);
  EXPECT_EQ(shaken[0].bounds, calm[0].bounds);
  const double step = 0.02 * median_width(calm[0]);
  const auto shift = [&](std::size_t frame, std::size_t i) {
    return shaken[frame].bounds[i] - calm[frame].bounds[i];
  };
  double squares = 0;
  for (std::size_t i = 0; i < 2000; ++i) {
    EXPECT_LE(std::abs(shift(100, i) - shift(99, i)), step + 1e-12);
    EXPECT_NEAR(shift(100, i), shift(100, i ^ 2U), 1e-12);
    squares += shift(100, i) * shift(100, i);
  }
  EXPECT_NEAR(squares / 2000 / (100 * step * step / 3), 1, 0.15);
}

TEST(Alterations, RenumberingSortsEveryKStepsAndKeepsTheBoxes) {
  const std::vector<Frame> plain = frames_of("gas:200,every=50", 5);
  const std::vector<Frame> sorted = frames_of("gas:200,renumber=100,every=50", 5);
  const double size = median_width(plain[0]);
  for (std::size_t index = 0; index < 5; ++index) {
    std::multiset<std::vector<double>> before;
    std::multiset<std::vector<double>> after;
    std::vector<double> rows;
    for (std::size_t i = 0; i < 800; i += 4) {
      const double* box = &sorted[index].bounds[i];
      before.emplace(&plain[index].bounds[i], &plain[index].bounds[i] + 4);
      after.emplace(box, box + 4);
      rows.push_back(std::floor((box[1] + box[3]) / (2 * size)));
    }
    EXPECT_EQ(after, before);
    EXPECT_EQ(sorted[index].ids, plain[index].ids);
    EXPECT_EQ(std::is_sorted(rows.begin(), rows.end()), index % 2 == 0) << index;
  }
}

TEST(Alterations, OnlyThinningNeedsARecordingOfItsOwn) {
  EXPECT_EQ(generator_cache_key("drum:1000,jitter=1,every=20"), "drum-1000-every20-seed1-v1");
  EXPECT_EQ(generator_cache_key("drum:1000,jitter=1,offset=5,renumber=3,every=1"), "drum-1000-seed1-v1");
  for (const char* name :
       {"drum:1000,every=2", "drum:1000,offset=2", "drums:1500,every=2", "drums:1500,jitter=1"}) {
    const auto trajectory = generate(name, 1);
    EXPECT_TRUE(trajectory->info().shapes.empty() && !trajectory->info().tiling) << name;
  }
}

TEST(Generators, GasIsDiluteAndFast) {
  for (const char* name : {"gas:1000", "gas3d:1000"}) {
    EXPECT_NEAR(Window(name, 1).root_mean_square_motion(), 0.01, 0.001) << name;
    const Window window(name, 200);
    EXPECT_LT(window.pairs_per_box(), 0.3) << name;
    EXPECT_GT(window.turnover(), 0.7) << name;
  }
}

TEST(Generators, StaticIsDenseAndOnlyTrembles) {
  for (const char* name : {"static:400", "static3d:400"}) {
    const Window window(name, 1000);
    EXPECT_GT(window.pairs_per_box(), 2) << name;
    EXPECT_LT(window.turnover(), 0.005) << name;
    EXPECT_NEAR(1000 * window.root_mean_square_motion(), 0.0015, 0.001) << name;
  }
}

TEST(Generators, SphHasDozensOfChangingNeighbours) {
  for (const char* name : {"sph:500", "sph3d:500"}) {
    const Window window(name, 100);
    EXPECT_NEAR(2 * window.pairs_per_box(), 48, 24) << name;
    EXPECT_GT(window.turnover(), 0.05) << name;
  }
}

TEST(Generators, PolydisperseSpansExactlyItsRatio) {
  for (const std::string name : {"polydisperse:300,ratio=", "polydisperse3d:300,ratio="}) {
    for (const int ratio : {1, 7, 100}) {
      const Window window(name + std::to_string(ratio), 1);
      std::set<double> widths;
      for (std::size_t box = 0; box < window.boxes(); ++box) widths.insert(window.width(box));
      EXPECT_NEAR(*widths.rbegin() / *widths.begin(), ratio, 1e-9) << name;
      EXPECT_NEAR(window.root_mean_square_motion(), 0.003, 0.0025) << name << ratio;
    }
  }
}

TEST(Generators, DrumsAreWhatTheirTilingSaysAndDoNotTouch) {
  const auto drums = generate("drums:2500", 4);
  const Tiling tiling = drums->info().tiling.value_or(Tiling{});
  ASSERT_EQ(tiling.tiles.size(), 3U);
  EXPECT_LT(tiling.tiles[0].phase, tiling.tiles[1].phase);
  std::vector<Frame> base(4 + tiling.tiles.back().phase);
  const auto drum = generate(tiling.base_workload, base.size());
  for (Frame& frame : base) drum->next(frame);
  Frame frame;
  for (std::size_t step = 0; step < 4; ++step) {
    std::vector<double> expected;
    for (const auto& tile : tiling.tiles) {
      for (std::size_t i = 0; i < 4 * tile.boxes; ++i)
        expected.push_back(base[step + tile.phase].bounds[i] + tile.offset[i % 2]);
    }
    ASSERT_TRUE(drums->next(frame));
    EXPECT_EQ(frame.bounds, expected);
  }
  EXPECT_GT(tiling.tiles[1].offset[0], 2 * *std::max_element(base[0].bounds.begin(), base[0].bounds.end()));
  EXPECT_EQ(generate("drums:1000000", 1)->info().tiling.value_or(Tiling{}).base_workload, "drum:12651");
}

}  // namespace
}  // namespace drumbench
