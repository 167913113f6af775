#include "harness/replay/replay.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "harness/measure/rounds.hpp"
#include "harness/measure/run_spec.hpp"
#include "harness/measure/runner.hpp"
#include "harness/measure/verified_workload.hpp"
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
  void prepare(const FrameCursor& /*frame*/) override { log += 'p'; }
  void update(std::span<const double> /*bounds*/) override { log += 'u'; }
  void contacts() override { log += 'c'; }
  void finish() override { log += '.'; }
  std::string log;
};

TEST(TimeSteps, ReplaysEveryFrameAndCountsOnlyTheTimedOnes) {
  const FrameStore store = test::store_of(
      {unit_intervals({{1, 0}}), unit_intervals({{1, 0}, {2, 0}}), unit_intervals({{1, 0}, {2, 0}, {3, 0}})});
  Logged fixture;
  EXPECT_EQ(time_steps(store, fixture, Evictor(0, 1), 2).box_steps, 5U);
  EXPECT_EQ(fixture.log, "pucpucpuc.");
  EXPECT_EQ(time_steps(store, fixture, Evictor(0, 1), 1).box_steps, 3U);
}

TEST(ColdReplay, EvictsABoundedAmountWhateverTheCache) {
  constexpr std::size_t kMiB = 1 << 20;
  EXPECT_EQ(cold_steps(999, 0), 999U);
  EXPECT_EQ(cold_steps(19, 64 * kMiB), 19U);
  EXPECT_EQ(cold_steps(999, 64 * kMiB), 256U);
  EXPECT_EQ(cold_steps(999, 1008 * kMiB), 64U);
}

/// A case whose repetitions take these times in turn.
BenchmarkCase scripted(char name, std::size_t repetitions, std::vector<double> seconds, std::string& log) {
  return {{name}, repetitions, 1, [name, seconds = std::move(seconds), &log] {
            const double next = seconds.at(std::count(log.begin(), log.end(), name));
            log += name;
            return Repetition{.update = next, .steps = 1, .box_steps = 1};
          }};
}

std::vector<double> times_in(const std::vector<Repetition>& repetitions) {
  std::vector<double> times(repetitions.size());
  std::transform(repetitions.begin(), repetitions.end(), times.begin(),
                 [](const Repetition& each) { return each.update; });
  return times;
}

TEST(Race, MirrorsTheRounds) {
  std::string log;
  const RaceResult result =
      race(std::vector{scripted('A', 3, {1, 2, 3}, log), scripted('B', 2, {4, 5}, log)});
  EXPECT_EQ(log, "ABBAA");
  EXPECT_EQ(times_in(result.repetitions[0]), (std::vector{1.0, 2.0, 3.0}));
  EXPECT_EQ(times_in(result.repetitions[1]), (std::vector{4.0, 5.0}));
}

TEST(Race, ReplacesANoisyRoundWholeAndStopsWhenAllAreQuiet) {
  std::string log;
  const RaceResult result =
      race(std::vector{scripted('A', 3, {1, 2, 1, 1.02}, log), scripted('B', 3, {4, 3.9, 4, 4.1}, log)}, 5);
  EXPECT_EQ(result.repeated_rounds, 1U);
  EXPECT_EQ(times_in(result.repetitions[0]), (std::vector{1.0, 1.02, 1.0}));
  EXPECT_EQ(times_in(result.repetitions[1]), (std::vector{4.0, 4.1, 4.0}));
}

TEST(Race, RepeatsNoMoreRoundsThanAllowedAndKeepsTheQuieter) {
  std::string log;
  const RaceResult result = race(std::vector{scripted('A', 2, {1, 2, 3, 1.5}, log)}, 2);
  EXPECT_EQ(result.repeated_rounds, 2U);
  EXPECT_EQ(times_in(result.repetitions[0]), (std::vector{1.0, 1.5}));
}

TEST(Race, PassesAFailureOn) {
  const std::vector<BenchmarkCase> cases = {{"A", 2, 1, []() -> Repetition { throw Declined("no"); }}};
  EXPECT_THROW(race(cases), Declined);
}

TEST(Repetitions, CountAsInterruptedIfTheyLostMuchOfTheirCore) {
  const std::vector<Repetition> repetitions = {
      {.cpu = 0.5, .wall = 1}, {.cpu = 0.95, .wall = 1}, {.cpu = 0.001, .wall = 0.004}};
  EXPECT_EQ(count_interrupted(repetitions), 1U);
}

TEST(Order, RenumbersTheSameBoxes) {
  WorkloadOptions options;
  options.frames = 3;
  std::vector<double> distances;
  std::vector<std::map<std::int64_t, double>> places;
  for (const Order order : {Order::given, Order::hilbert, Order::random}) {
    const DecodedWorkload decoded = decode_workload("drums:2500", options, order);
    FrameCursor cursor(decoded.store);
    while (cursor.next()) continue;
    std::vector<std::int64_t> ids;
    cursor.read_ids(ids);
    const Boxes<2> boxes = as_boxes<2>(cursor.bounds());
    places.emplace_back();
    distances.push_back(0);
    for (std::size_t slot = 0; slot < boxes.size(); ++slot) {
      places.back()[ids[slot]] = boxes[slot].min[0];
      if (slot > 0)
        distances.back() += std::abs(boxes[slot].min[0] - boxes[slot - 1].min[0]) +
                            std::abs(boxes[slot].min[1] - boxes[slot - 1].min[1]);
    }
  }
  EXPECT_EQ(places[1], places[0]);
  EXPECT_EQ(places[2], places[0]);
  EXPECT_LT(distances[1], distances[0]);
  EXPECT_GT(distances[2], 10 * distances[1]);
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
