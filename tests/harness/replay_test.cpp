#include "harness/replay/replay.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "harness/measure/run_spec.hpp"
#include "harness/measure/timing.hpp"
#include "harness/measure/tuning.hpp"
#include "harness/replay/decoded_workload.hpp"
#include "harness/replay/frame_store.hpp"
#include "tests/harness/frames.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench {
namespace {

using Sizes = std::vector<std::size_t>;
using test::unit_intervals;

/// Per frame, each slot's id, or -1 if it is vacant.
std::vector<std::vector<std::int64_t>> occupants(const FrameStore& store) {
  std::vector<std::vector<std::int64_t>> frames;
  for (FrameCursor reader(store); reader.next();) {
    std::vector<std::int64_t>& ids = frames.emplace_back();
    reader.read_ids(ids);
    for (std::size_t slot = 0; slot < ids.size(); ++slot) {
      const Box<1>& box = as_boxes<1>(reader.bounds())[slot];
      EXPECT_TRUE(box.is_vacant() || box.min[0] == static_cast<double>(ids[slot]));
      if (box.is_vacant()) ids[slot] = -1;
    }
  }
  return frames;
}

TEST(FrameStore, KeepsSlotsAndLeavesAVacatedOneEmptyForAFrame) {
  const FrameStore store = test::store_of(
      {unit_intervals({}), unit_intervals({{10, 10}, {20, 20}}), unit_intervals({{30, 30}, {20, 20}}),
       unit_intervals({{20, 20}, {30, 30}}), unit_intervals({{40, 40}, {20, 20}}), unit_intervals({})});
  const std::vector<std::vector<std::int64_t>> expected = {{},           {10, 20},     {-1, 20, 30},
                                                           {-1, 20, 30}, {40, 20, -1}, {-1, -1, -1}};
  EXPECT_EQ(occupants(store), expected);
  EXPECT_EQ(occupants(FrameStore::open(store.path())), expected);
  EXPECT_EQ(store.box_steps(), 8U);
}

TEST(FrameStore, ReplaysTiledDrumsBitForBitFromOneCopy) {
  WorkloadOptions options;
  options.frames = 4;
  const DecodedWorkload decoded = decode_workload("drums:2500", options);
  const auto source = open_workload("drums:2500", options);
  const FrameStore reopened = FrameStore::open(decoded.store.path());
  FrameCursor reader(reopened);
  for (Frame frame; source->next(frame);) {
    ASSERT_TRUE(reader.next());
    EXPECT_TRUE(
        std::equal(frame.bounds.begin(), frame.bounds.end(), reader.bounds().begin(), reader.bounds().end()));
  }
  EXPECT_FALSE(reader.next());
  EXPECT_EQ(decoded.hash, hash_of(*open_workload("drums:2500", options)));
}

/// Notes the calls that it gets.
class Logged final : public Fixture {
 public:
  Logged(std::string& log, char name) : log_(log) { log_ += name; }
  void load() override { log_ += 'l'; }
  void update() override { log_ += 'u'; }
  void contacts() override { log_ += 'c'; }
  void finish() override { log_ += ' '; }

 private:
  std::string& log_;
};

TEST(Race, GivesEachRepetitionAFreshSubjectAndMirrorsTheRounds) {
  const FrameStore store = test::store_of({unit_intervals({{1, 0}}), unit_intervals({{1, 0}})});
  std::string log;
  const std::vector<BenchmarkCase> cases = {{"A", 3, [&] { return std::make_unique<Logged>(log, 'A'); }},
                                            {"B", 2, [&] { return std::make_unique<Logged>(log, 'B'); }}};
  const RaceResult result = race(store, cases);
  EXPECT_EQ(log, "Alucluc Blucluc Blucluc Alucluc Alucluc ");
  EXPECT_EQ(result.cases[0].update.size(), 3U);
  EXPECT_EQ(result.cases[1].first_build.size(), 2U);
}

TEST(Race, PassesAFailureOn) {
  const FrameStore store = test::store_of({unit_intervals({{1, 0}}), unit_intervals({{1, 0}})});
  const std::vector<BenchmarkCase> cases = {
      {"A", 2, []() -> std::unique_ptr<Fixture> { throw Declined("no"); }}};
  EXPECT_THROW(race(store, cases), Declined);
}

TEST(Effort, GivesShortReplaysMoreRoundsAndSlowKernelsFewer) {
  const Effort effort{.fewest_rounds = 7, .most_rounds = 31, .seconds_per_kernel = 2, .time_limit = 12};
  EXPECT_EQ(effort.repetitions(std::vector{0.001, 0.002}), (Sizes{31, 31}));
  EXPECT_EQ(effort.repetitions(std::vector{0.125, 0.125}), (Sizes{16, 16}));
  EXPECT_EQ(effort.repetitions(std::vector{0.1, 3.0, 5.0}), (Sizes{7, 4, 3}));
}

TEST(SkinTuning, FindsTheMinimumAnywhereInItsRange) {
  for (const double optimum : {0.005, 0.04, 0.3, 1.0, 4.0}) {
    const double found = best_value({.first = 0.125, .least = 1.0 / 512, .most = 8},
                                    [&](double skin) { return 0.01 * (skin / optimum + optimum / skin); });
    EXPECT_NEAR(std::log2(found / optimum), 0, 0.26) << optimum;
  }
}

}  // namespace
}  // namespace drumbench
