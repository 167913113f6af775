#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "harness/replay/replay.hpp"
#include "harness/suite/experiments.hpp"
#include "harness/suite/experiments/compiled.hpp"
#include "workloads/workload.hpp"

namespace drumbench {
namespace {

FrameStore store_of(const std::string& workload, std::size_t frames, std::uint64_t seed = 1) {
  WorkloadOptions options;
  options.frames = frames;
  options.seed = seed;
  return FrameStore::record(*open_workload(workload, options));
}

Verification verify_interpreted(const FrameStore& answered, const FrameStore& asked) {
  return verify(asked, ReferencePairs(asked),
                *octave::record_answers("interpreted", octave::export_frames(answered)));
}

class UnderOctave : public testing::Test {
 protected:
  void SetUp() override {
    const std::string obstacle = octave::obstacle();
    if (!obstacle.empty()) GTEST_SKIP() << obstacle;
  }
};

TEST_F(UnderOctave, TheRaceGivesPairedRepetitions) {
  const nlohmann::json record = octave::verify_and_race({{"gas:200"}, 20, 3});
  EXPECT_NE(record.value("interpreter", "").find("Octave"), std::string::npos);
  ASSERT_EQ(record.at("races").size(), 1U);
  const nlohmann::json& race = record.at("races").at(0);
  EXPECT_EQ(race.at("boxes"), 200);
  EXPECT_EQ(race.at("steps"), 20);
  EXPECT_EQ(race.at("interpreted").at("samples").size(), 3U);
  EXPECT_EQ(race.at("compiled").at("samples").size(), 3U);
  EXPECT_LT(race.at("speed_up").at("low"), race.at("speed_up").at("high"));
}

TEST_F(UnderOctave, AnswersToOtherFramesAreFoundWrong) {
  EXPECT_EQ(verify_interpreted(store_of("sph:200", 3, 1), store_of("sph:200", 3, 2)).outcome, Outcome::wrong);
}

TEST_F(UnderOctave, TheInterpretedTreeIsExactOnWideSizes) {
  const FrameStore store = store_of("polydisperse:1000,ratio=30", 30);
  const Verification verification = verify_interpreted(store, store);
  EXPECT_EQ(verification.outcome, Outcome::exact) << verification.reason;
}

TEST_F(UnderOctave, TheInterpretedTreeIsExactOnTheReferenceCases) {
  const std::filesystem::path cases = "../shared/data/cases";
  if (!std::filesystem::is_directory(cases)) GTEST_SKIP() << "no reference data beside the checkout";
  int checked = 0;
  for (const auto& file : std::filesystem::directory_iterator(cases)) {
    const FrameStore store = FrameStore::record(*open_workload(file.path().string()));
    if (store.dimension() != 2) continue;
    const Verification verification = verify_interpreted(store, store);
    EXPECT_EQ(verification.outcome, Outcome::exact) << file.path() << verification.reason;
    ++checked;
  }
  EXPECT_GT(checked, 0);
}

/// Both experiments' entries, with only this folder to find their tools in.
nlohmann::json entries_with_tools_in(const std::string& folder) {
  const char* found = std::getenv("PATH");
  const std::string path = found != nullptr ? found : "";
  setenv("PATH", folder.c_str(), 1);
  nlohmann::json entries = {complexity_experiment(CoreKind::performance),
                            octave::verify_and_race({{"gas:50"}, 2, 1})};
  setenv("PATH", path.c_str(), 1);
  return entries;
}

TEST_F(UnderOctave, BrokenToolsAreNotedAndStopNothing) {
  std::string folder = testing::TempDir() + "tools-XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  for (const char* tool : {"/pmccabe", "/octave-cli"}) {
    std::ofstream(folder + tool) << "#!/bin/sh\necho 1.0\n[ $1 != --norc ]\n";
    std::filesystem::permissions(folder + tool, std::filesystem::perms::owner_all);
  }
  const nlohmann::json entries = entries_with_tools_in(folder);
  std::filesystem::remove_all(folder);
  EXPECT_NE(entries[0].value("unavailable", "").find("pmccabe did not count"), std::string::npos)
      << entries[0];
  EXPECT_TRUE(entries[1].value("unavailable", "").starts_with("Octave failed")) << entries[1];
}

TEST(Experiments, WithoutTheirToolsTheySayWhy) {
  const nlohmann::json entries = entries_with_tools_in("/nonexistent");
  EXPECT_EQ(entries[0].value("unavailable", ""), "pmccabe is not installed");
  EXPECT_EQ(entries[1].value("unavailable", ""), "Octave is not installed");
}

}  // namespace
}  // namespace drumbench
