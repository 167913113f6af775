#include "harness/results/results.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <fstream>
#include <random>

#include "harness/results/ratios.hpp"
#include "harness/suite/parts.hpp"
#include "harness/suite/suite.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

namespace fs = std::filesystem;

Measurement row(const std::string& variant, double time, const std::string& run = "one") {
  Measurement row;
  static_cast<Conditions&>(row) = {"drum:1000", "abc", 1000, 100, 1, "warm"};
  row.kernel = "quadtree";
  row.variant = variant;
  row.run = run;
  row.verified = true;
  row.update = row.contacts = timing_of({0.4 * time, 0.5 * time, 0.7 * time});
  row.ns_per_box_step = sum_of(row.update, row.contacts);
  return row;
}

Results sample() {
  Results results;
  results.context.cpu = "A CPU";
  results.context.caches = {{"Data", 1, 32768}};
  Measurement& first = results.measurements.emplace_back(row("inline", 20));
  first.box_computation = first.first_build_ns_per_box = timing_of({5, 6});
  first.bytes = 1234;
  first.statistics["depth"] = 9;
  first.counters.push_back(
      {"simulated", "host", {{"l1d_misses", 1.5}}, {}, {{"cycles", "no"}}, "passed", {}});
  results.runs.push_back({first, "one", "a drum", 2, 2.5, 0.01, timing_of({0.5}), 2, 30, {"short"}});
  results.skips.push_back({"box2d", "inline", "drum3d:1000", 1, "warm", "declined", "2D only"});
  results.snapshot = {"drum:1000", {{{0, 0}, {1, 0}, {0, 1}}}, 0, {{7, {{1, 2, 3}}, {}, {{0, 0, 4, 4}}}}};
  return results;
}

std::string error_of(const std::string& text) {
  try {
    parse_results(text, "x.json");
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string sample_with(const std::string& old_text, const std::string& new_text) {
  std::string text = format_results(sample());
  return text.replace(text.find(old_text, text.find("measurements")), old_text.size(), new_text);
}

TEST(ResultFile, ReadsBackWhatWasWritten) {
  const std::string text = format_results(sample());
  const Results read = parse_results(text, "x.json");
  EXPECT_EQ(format_results(read), text);
  EXPECT_EQ(read.measurements.at(0).ns_per_box_step.samples, (std::vector<double>{16, 20, 28}));
  EXPECT_EQ(read.runs.at(0).pairs_per_box, 2.5);
}

TEST(ResultFile, NamesThePlaceAndTheCauseOfDamage) {
  const std::pair<std::string, std::string> cases[] = {
      {"", "it is empty"},
      {"[1]", "not a drumbench result"},
      {R"({"context": {}, "benchmarks": []})", "not a drumbench result"},
      {R"({"schema_version": 2})", "newer drumbench"},
      {"{\n\n\"a\": NaN}", "3"},
      {std::string(100'000, '[') + std::string(100'000, ']'), "nests too deeply"},
      {sample_with("\"boxes\":1000", "\"boxes\":-1"), "measurements[0].boxes must be a whole number"},
      {sample_with("\"kernel\"", "\"colonel\""), "measurements[0].kernel is missing"},
      {sample_with("\"median\":20.0", "\"median\":1e9"), "ns_per_box_step has its median outside"},
      {sample_with("\"verified\":true", "\"verified\":false"), "was not verified"},
      {sample_with("\"simulated\"", "\"guessed\""), "counters[0].source"},
  };
  for (const auto& [text, cause] : cases) {
    const std::string error = error_of(text);
    EXPECT_TRUE(error.starts_with("x.json") && error.find(cause) != std::string::npos)
        << cause << ": " << error;
  }
}

TEST(ResultFile, AnyDamageIsRefusedOrLeavesAFileThatReadsBack) {
  const std::string whole = format_results(sample());
  const std::string alphabet = "0123456789-.e\"{}[],: x";
  std::mt19937 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    EXPECT_NE(error_of(whole.substr(0, random() % (whole.size() - 2))), "");
    std::string text = whole;
    text[random() % text.size()] = alphabet[random() % alphabet.size()];
    if (!error_of(text).empty()) continue;
    EXPECT_EQ(error_of(format_results(parse_results(text, "x.json"))), "");
  }
}

TEST(PairedSlope, IgnoresADriftThatAllSizesShare) {
  const std::vector<double> sizes = {10, 100, 1000};
  std::vector<Timing> timings;
  for (const double size : sizes) {
    std::vector<double> samples;
    for (const double drift : {1.0, 1.5, 1.1, 2.0, 1.3, 1.7})
      samples.push_back(drift * std::pow(size, -0.25));
    timings.push_back(timing_of(samples));
  }
  const Estimate slope = paired_slope(sizes, timings).value_or(Estimate());
  EXPECT_NEAR(slope.low, -0.25, 1e-9);
  EXPECT_NEAR(slope.high, -0.25, 1e-9);
  timings[1].samples.clear();
  EXPECT_FALSE(paired_slope(sizes, timings));
}

TEST(PlacementFloor, ComesFromTheSameCodeWithinOneRun) {
  Results results;
  results.measurements = {row("inline", 20), row("noinline", 40), row("o3", 10), row("o2", 30, "another")};
  EXPECT_FALSE(placement_floor(results));
  results.measurements.push_back(row("shifted", 21));
  EXPECT_NEAR(placement_floor(results).value_or(0), 0.05, 1e-9);
}

class Suite : public testing::Test {
 protected:
  ~Suite() override { fs::remove_all(out_); }

  /// Returns the workloads that were measured.
  std::string run(const std::string& fingerprint, const std::string& interrupt_at = "") {
    std::string performed;
    const auto perform = [&](const Task& task) {
      if (task.workload == interrupt_at) throw Declined("interrupted");
      performed += task.workload;
      return sample();
    };
    try {
      run_suite(plan_, TaskFolder::of_machine(out_, plan_, fingerprint), out_, perform);
    } catch (const Declined&) {
      performed += "!";
    }
    return performed;
  }

  std::size_t rows_in(const char* file) const {
    return load_results((out_ / file).string()).measurements.size();
  }

  fs::path out_ = fs::temp_directory_path() / ("drumbench-suite-" + std::to_string(getpid()));
  Plan plan_{"smoke", {{.workload = "a"}, {.workload = "b"}, {.workload = "c"}}, "c"};
};

TEST_F(Suite, ResumesAndThenMeasuresAfresh) {
  EXPECT_EQ(run("same", "c"), "ab!");
  EXPECT_EQ(rows_in("results.json"), 2U);
  EXPECT_EQ(run("same"), "c");
  EXPECT_EQ(rows_in("results.json"), 3U);
  EXPECT_EQ(run("same", "b"), "a!");
  EXPECT_EQ(rows_in("results.previous.json"), 3U);
}

TEST_F(Suite, ReusesNeitherForeignNorDamagedParts) {
  EXPECT_EQ(run("one", "c"), "ab!");
  EXPECT_EQ(run("another"), "abc");
  std::ofstream(out_ / "parts" / "one" / "01.json") << "{";
  EXPECT_EQ(run("one"), "ac");
}

TEST(SuiteTasks, ThatAreNoReplaysSurviveTheResultFile) {
  RunnerOptions uncounted;
  uncounted.counters.mode = CounterMode::none;
  Runner runner(uncounted);
  Results whole = perform_task({Task::Kind::film, "drum:1000", 48}, runner);
  merge_results(whole, perform_task({Task::Kind::experiment, "complexity"}, runner));

  const Results read = parse_results(format_results(whole), "x.json");
  EXPECT_TRUE(read.experiments.contains("complexity"));
  const Snapshot snapshot = read.snapshot.value_or(Snapshot());
  ASSERT_EQ(snapshot.frames.size(), 24U);
  EXPECT_EQ(snapshot.frames.back().frame, 46U);
  EXPECT_EQ(snapshot.frames.back().poses.size(), 1000U);
  EXPECT_FALSE(snapshot.frames.back().cells.empty());
}

TEST(SuiteFingerprint, ChangesWithThePlanAndTheOptions) {
  RunnerOptions uncounted;
  uncounted.counters.mode = CounterMode::none;
  const std::string usual = suite_fingerprint(smoke_plan(), {});
  EXPECT_EQ(usual, suite_fingerprint(smoke_plan(), {}));
  EXPECT_NE(usual, suite_fingerprint(default_plan(), {}));
  EXPECT_NE(usual, suite_fingerprint(smoke_plan(), uncounted));
}

}  // namespace
}  // namespace drumbench
