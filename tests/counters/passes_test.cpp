#include <gtest/gtest.h>

#include <bit>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "harness/counters/callgrind.hpp"
#include "harness/counters/counters.hpp"
#include "harness/counters/pass.hpp"
#include "harness/replay/replay.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::counters {
namespace {

const std::string kProfile =
    "events: Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw Bc Bcm Bi Bim\n"
    "desc: Trigger: Client Request: 0\nsummary: 1\n12 99 99\ntotals: 100 9 9 1 2 3 4 5 6 9 7 9 8\n"
    "desc: Trigger: Client Request: 1\ntotals: 50 9\n"
    "desc: Trigger: Client Request: 0\ntotals: 10\n"
    "desc: Trigger: Client Request: 1\ntotals: 5 0 0 0 1\n"
    "desc: Trigger: Program termination\ntotals: 777\n";

std::vector<EventCounts> read(const std::string& text) {
  std::istringstream stream(text);
  return read_profile(stream, 2, 2);
}

TEST(Profile, SumsDumpsByPhaseAndFillsInTrailingZeros) {
  const std::vector<EventCounts> phases = read(kProfile);
  EXPECT_EQ(phases[0], (EventCounts{{Event::instructions, 110},
                                    {Event::l1i_misses, 1},
                                    {Event::l1d_misses, 5},
                                    {Event::l2_misses, 15},
                                    {Event::branch_misses, 15}}));
  EXPECT_EQ(phases[1].at(Event::instructions), 55);
  EXPECT_EQ(phases[1].at(Event::l1d_misses), 1);
}

TEST(Profile, IsRefusedWhereverItIsCutOff) {
  for (std::size_t length = 0; length < kProfile.find("desc: Trigger: Program"); ++length) {
    EXPECT_THROW(read(kProfile.substr(0, length)), CounterError) << length;
  }
}

TEST(Models, KeepTheSizeAndGetAPowerOfTwoOfSets) {
  EXPECT_EQ(paper_models()[0].caches[3].ways, 25);
  EXPECT_EQ(paper_models()[1].caches[3].ways, 35);
  EXPECT_EQ(fit_for_callgrind({"l1d", 48 << 10, 12, 64}).ways, 12);
  std::mt19937 random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const Cache real{"l3", (random() % 2000 + 1) << 15, static_cast<int>(random() % 21), 64};
    const Cache fitted = fit_for_callgrind(real);
    const std::uint64_t sets = real.bytes / 64 / fitted.ways;
    EXPECT_TRUE(std::has_single_bit(sets));
    EXPECT_EQ(sets * fitted.ways * 64, real.bytes);
    EXPECT_GE(fitted.ways, real.ways);
  }
  EXPECT_THROW(host_model({{"l1d", 32 << 10, 8, 64}}), CounterError);
}

TEST(Window, StaysWithinTheFramesAndAfterTheBuildHoweverItIsCut) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::size_t frames = 2 + random() % (trial % 2 == 0 ? 30 : 3000);
    Window window = simulated_window(frames, random() % 2'000'000, trial % 3 == 0, trial % 5 == 0);
    std::size_t counted = 0;
    for (std::size_t frame = 0; frame < window.first_step + window.steps; ++frame) {
      counted += frame >= window.first_step ? 1 : 0;
      if (random() % 20 == 0) window = cut_after(window, frame);
    }
    ASSERT_LT(window.warm_up_from, window.first_step);
    ASSERT_GE(counted, 1U);
    ASSERT_EQ(counted, window.steps);
    ASSERT_LE(window.first_step + window.steps, frames);
  }
  EXPECT_THROW(hardware_window(1, false, 0), CounterError);
}

TEST(Window, IsTheSameForVariantsAndLongerForAmortisedWork) {
  const auto steps = [](const char* kernel) {
    return simulated_window(1000, 12651, traits_of(KernelName::parse(kernel)).amortised, false).steps;
  };
  EXPECT_EQ(steps("quadtree"), steps("quadtree:noinline"));
  EXPECT_EQ(steps("quadtree"), steps("sweep"));
  EXPECT_GE(steps("verlet"), 4 * steps("sweep"));
}

TEST(Window, OfAColdPassDoesNotCostMoreForALargerL3) {
  constexpr std::size_t kMiB = 1U << 20;
  EXPECT_EQ(hardware_window(1000, false, 0).steps, 999U);
  EXPECT_EQ(hardware_window(1000, false, 16 * kMiB).steps, 999U);
  for (const std::size_t evicted : {64 * kMiB, 210 * kMiB, 1008 * kMiB}) {
    const Window window = hardware_window(1000, false, evicted);
    EXPECT_LE(window.steps * evicted, 32 * 1024 * kMiB);
    EXPECT_GE(window.steps, 32U);
    EXPECT_EQ(window.first_step, 200U);
  }
  EXPECT_EQ(hardware_window(40, false, 1008 * kMiB).first_step, 8U);
  EXPECT_EQ(hardware_window(1000, true, 1008 * kMiB).steps, 128U);
  const Cache l3 = shrunk_to_hold(fit_for_callgrind({"l3", 504 * kMiB, 16, 64}), 3 * kMiB);
  EXPECT_EQ(l3.bytes, 504 * kMiB / 32);
  EXPECT_TRUE(std::has_single_bit(l3.bytes / 64 / l3.ways));
}

TEST(Evictor, FoldsEveryLineIntoItsResultOnce) {
  for (std::size_t lines = 0; lines < 100; ++lines) {
    std::vector<std::uint64_t> words(8 * lines);
    std::mt19937_64 random(lines);
    std::uint64_t expected = 0;
    for (std::size_t line = 0; line < lines; ++line) expected += words[8 * line] = random();
    EXPECT_EQ(load_every_line(std::as_bytes(std::span(words))), expected) << lines;
  }
}

/// L1D's misses per load in each chase, beside a sound count of instructions. No meaning: a simulator.
SelfTest judge_l1(std::array<double, kChases> per_load, const char* meaning) {
  const ChaseSizes sizes = chase_sizes({});
  Counts counts;
  for (std::size_t chase = 0; chase < kChases; ++chase) {
    const auto loads = static_cast<double>(loads_of_chase(sizes, chase));
    counts.phases.push_back({{Event::l1d_misses, per_load[chase] * loads}, {Event::instructions, 2 * loads}});
  }
  const Plan plan{{{{Event::l1d_misses, {"native"}, meaning == nullptr ? "" : meaning}}}, {}};
  return judge_chases(counts, sizes, meaning == nullptr ? nullptr : &plan);
}

TEST(SelfTest, PassesOnlyWhatTheoryPredicts) {
  EXPECT_EQ(judge_l1({0.001, 1.1, 1, 1, 1}, kLinesIn).verdict(), "passed");
  EXPECT_EQ(judge_l1({0.001, 1.1, 1, 1, 1}, nullptr).verdict(), "failed");
  EXPECT_EQ(judge_l1({0, 0, 0, 1, 1}, kLinesIn).verdict(), "failed");
  EXPECT_EQ(judge_l1({1, 1, 1, 1, 1}, kLinesIn).verdict(), "failed");
  EXPECT_EQ(judge_l1({0, 2, 2, 1, 1}, kLinesIn).verdict(), "failed");
  EXPECT_EQ(judge_chases({}, chase_sizes({}), nullptr).verdict(), "not run");
}

TEST(SelfTest, CatchesAnEventThatLeavesOutPrefetchesAndBlamesNoOther) {
  EXPECT_EQ(judge_l1({0, 1, 1, 0.1, 1}, kLinesIn).failed_events(), std::set{Event::l1d_misses});
  // An event that never claimed them passes, and its meaning says what it saw.
  SourceStatus source;
  source.self_test = judge_l1({0, 1, 1, 0.1, 1}, kNotPrefetched);
  source.plan.passes = {{{Event::l1d_misses, {"native"}, kNotPrefetched}}};
  EXPECT_EQ(source.self_test.verdict(), "passed");
  EXPECT_EQ(source.meaning_of(Event::l1d_misses),
            std::string(kNotPrefetched) + " (the self-test's stream gave 0.10 per line)");
}

TEST(SelfTest, CatchesASimulatorThatDropsTheEvictorsLoads) {
  EXPECT_EQ(judge_l1({0, 1, 1, 1, 1}, nullptr).verdict(), "passed");
  EXPECT_EQ(judge_l1({0, 1, 1, 1, 0.5}, nullptr).verdict(), "failed");
}

TEST(Measurement, TakesHardwareForEveryEventButTheOneThatFailed) {
  Measurement row;
  row.counters.resize(2);
  row.counters[0].source = "simulated";
  row.counters[1].source = "papi";
  row.counters[0].per_box_step = row.counters[1].per_box_step = {{"l1d_misses", 1}, {"l2_misses", 1}};
  row.counters[1].self_test = "failed";
  EXPECT_EQ(row.counts_with("l1d_misses")->source, "simulated") << "an older file does not say which failed";
  row.counters[1].failed_events = {"l2_misses"};
  EXPECT_EQ(row.counts_with("l1d_misses")->source, "papi");
  EXPECT_EQ(row.counts_with("l2_misses")->source, "simulated");
  EXPECT_EQ(row.counts_with("cycles"), nullptr);
}

TEST(Entry, GivesRatesAndNeverTurnsANegativeCountIntoZero) {
  SourceStatus source;
  source.self_test = judge_l1({0, 0, 0, 1, 1}, kLinesIn);
  Counts counts;
  counts.window = Window{.first_step = 1, .steps = 2, .box_steps = 10};
  counts.phases = {{{Event::instructions, 200}, {Event::l2_misses, -1}, {Event::l3_misses, -3}},
                   {{Event::instructions, 50}, {Event::l2_misses, 21}, {Event::l3_misses, 1}}};
  const nlohmann::json entry = hardware_entry(source, counts);
  EXPECT_EQ(entry["per_box_step"].dump(), R"({"instructions":25.0,"l2_misses":2.0})");
  EXPECT_EQ(entry["phases"].dump(),
            R"({"contacts":{"instructions":5.0,"l2_misses":2.1},"update":{"instructions":20.0}})");
  EXPECT_TRUE(entry["unavailable"].contains("l3_misses"));
  EXPECT_EQ(entry["self_test"].dump(), R"("failed")");
  EXPECT_EQ(entry["failed_events"].dump(), R"(["l1d_misses"])");
  EXPECT_EQ(entry["self_test_failures"].size(), 1U);
}

TEST(Job, ReachesTheChildUnchanged) {
  Job job;
  job.settings = {.threads = 3, .values = {{"skin", 0.1}}};
  job.window = Window{2, 6, 30, 1.5, true};
  const nlohmann::json sent = request_for(job);
  const Request received = nlohmann::json::parse(sent.dump());
  EXPECT_EQ(received.settings.values.at("skin"), 0.1);
  EXPECT_EQ(received.settings.threads, 3);
  EXPECT_EQ(job_of(received).window.value_or(Window{}).steps, 30U);
  EXPECT_THROW(serve_pass("{}", ""), InputError);
}

}  // namespace
}  // namespace drumbench::counters
