#include <fmt/format.h>

#include <map>
#include <set>

#include "tests/formats/random_text.hpp"
#include "workloads/import/import.hpp"
#include "workloads/import/spool.hpp"

namespace drumbench::test {
namespace {

class SeveralFiles : public FileTest {
 protected:
  Frames read_matching(const std::string& pattern, const WorkloadOptions& options = {}) const {
    return read_all(*open_workload(path(pattern), options));
  }

  std::string error_of(const std::string& pattern, const WorkloadOptions& options = {}) const {
    return input_error_of([&] { read_matching(pattern, options); });
  }
};

TEST_F(SeveralFiles, AreJoinedInTheOrderOfTheirTimeSteps) {
  const std::string early = dump(200, "1 1 2 0 1\n");
  const std::string late = dump(1000, "1 1 2 5 1\n");
  const auto joined = open_files({put(late, "dump.1000"), put(early, "dump.200")});
  EXPECT_EQ(joined->info().dimension, 3);
  EXPECT_TRUE(same_frames(read_all(*joined), read(early + late)));
}

TEST_F(SeveralFiles, AreOrderedByTimeAndElseByTheNumbersInTheirNames) {
  const std::string early = "1 0.25 0 0 9 9\n1 1 0 0 1 0 0 0\n";
  const std::string late = "1 0.5 0 0 9 9\n2 2 0 0 1 0 0 0\n";
  put(late, "a.data");
  put(early, "b.data");
  EXPECT_TRUE(same_frames(read_matching("?.data"), read(early + late)));
  put("x,y,radius\n2,2,1\n", "bed_10.csv");
  put("x,y,radius\n1,1,1\n", "bed_9.csv");
  EXPECT_TRUE(same_frames(read_matching("bed_*.csv"), read(early + late)));
  put("x,y,radius\n2,2,1\n", "t0.1.csv");
  put("x,y,radius\n1,1,1\n", "t0.05.csv");
  EXPECT_TRUE(same_frames(read_matching("t*.csv"), read(early + late)));
  EXPECT_EQ(error_of("*.dump"),
            path("*.dump") + ": no file matches this pattern; check the folder and the spelling");
}

TEST_F(SeveralFiles, GiveTheFramesBeforeOneThatIsCutOffOrEmpty) {
  const std::string good = dump(9, "1 1 2 0 1\n") + dump(10, "1 1 3 0 1\n");
  put(dump(9, "1 1 2 0 1\n"), "dump.9");
  put(dump(10, "1 1 3 0 1\n"), "dump.10");
  const std::string last = dump(11, "1 1 4 0 1\n");
  for (const std::string& cut :
       {std::string(), last.substr(0, 16), last.substr(0, last.size() - 5), gzipped(last).substr(0, 9)}) {
    put(cut, "dump.11");
    EXPECT_TRUE(error_of("dump.*").starts_with(path("dump.11")));
    EXPECT_TRUE(error_of("dump.*").ends_with("(--frames 2 takes the good frames before it)"));
    EXPECT_TRUE(same_frames(read_matching("dump.*", first(2)), read(good)));
  }
}

TEST_F(SeveralFiles, OfEachProcessorMakeUpTheSameFrames) {
  const Frames whole = read(dump(0, "1 1 2 0 1\n2 5 5 1 1\n3 0 0 0 1\n") + dump(1, "1 1 3 0 1\n2 5 6 1 1\n"));
  put(dump(0, "2 5 5 1 1\n") + dump(1, ""), "dump.0");
  put(dump(0, "") + dump(1, "2 5 6 1 1\n"), "dump.1");
  put(dump(0, "3 0 0 0 1\n1 1 2 0 1\n") + dump(1, "1 1 3 0 1\n"), "dump.2");
  EXPECT_TRUE(same_frames(read_matching("dump.*"), whole));
  EXPECT_TRUE(same_frames(read_matching("dump.*", first(1)), {whole[0]}));

  put(dump(0, ""), "dump.1");
  EXPECT_NE(error_of("dump.*").find("their time steps differ"), std::string::npos);
  EXPECT_TRUE(same_frames(read_matching("dump.*", first(1)), {whole[0]}));
  put("", "dump.1");
  EXPECT_TRUE(error_of("dump.*", first(1)).starts_with(path("dump.1") + ": is empty"));
}

TEST_F(SeveralFiles, OfEachStepAndProcessorGiveOnlyWholeFrames) {
  for (const bool step_first : {true, false}) {
    const auto name = [&](int step, int processor) {
      return step_first ? fmt::format("a.{}.{}", step, processor) : fmt::format("b.{}.{}", processor, step);
    };
    const std::string pattern = step_first ? "a.*" : "b.*";
    for (const int broken : {0, 1}) {
      for (int file = 0; file < 6; ++file) {
        put(dump(file / 2, fmt::format("{} 1 2 0 1\n", file % 2)), name(file / 2, file % 2));
      }
      put("", name(2, broken));
      EXPECT_TRUE(error_of(pattern, first(3)).ends_with("(--frames 2 takes the good frames before it)"));
      EXPECT_EQ(read_matching(pattern, first(2)).at(1).ids.size(), 2U);
    }
    std::filesystem::remove(path(name(2, 1)));
    EXPECT_EQ(open_workload(path(pattern))->info().doubts.size(), 1U);
  }
}

TEST_F(SeveralFiles, AreNotTakenForProcessorsPartsWithoutGoodReason) {
  put(dump(0, "") + dump(1, "1 1 2 0 1\n"), "runA");
  put(dump(0, "") + dump(1, "2 1 2 0 1\n"), "runB");
  EXPECT_EQ(read_matching("run?").size(), 4U);
  const std::string mercury = "1 0.25 0 0 9 9\n1 1 0 0 1 0 0 0\n";
  put(mercury, "mpi.data0");
  put(mercury, "mpi.data1");
  EXPECT_TRUE(error_of("mpi.*").ends_with("record on one processor"));
  EXPECT_EQ(info_of(mercury + "0 0 0 0 9 9\n").doubts.size(), 1U);
}

TEST_F(SeveralFiles, WithTheSameStepAndTheSameIdsStayTwoFrames) {
  put(dump(0, "1 1 2 0 1\n"), "dump.1");
  put(dump(0, "1 1 3 0 1\n"), "dump.2");
  EXPECT_EQ(read_matching("dump.*").size(), 2U);
}

TEST(Spool, GivesEachKeysRowsInOrderHoweverLittleItHolds) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    Spool spool(1 + random() % 12);
    std::map<std::int64_t, std::multiset<std::int64_t>> expected;
    for (auto pieces = random() % 60; pieces > 0; --pieces) {
      const auto step = static_cast<std::int64_t>(random() % 12);
      std::vector<Row> rows(random() % 5);
      std::multiset<std::int64_t>& ids = expected[step];
      for (Row& row : rows) ids.insert(row.id = static_cast<std::int64_t>(random() % 1000));
      spool.add({step / 4, step % 4}, {step}, rows);
    }
    std::vector<Row> rows;
    Spool::Stamp stamp;
    const auto ignore_growth = [](std::size_t /*rows*/) {};
    for (const auto& [expected_step, expected_ids] : expected) {
      ASSERT_TRUE(spool.next(rows, stamp, ignore_growth));
      std::multiset<std::int64_t> ids;
      for (const Row& row : rows) ids.insert(row.id);
      ASSERT_EQ(stamp.time_step, expected_step);
      ASSERT_EQ(ids, expected_ids);
    }
    ASSERT_FALSE(spool.next(rows, stamp, ignore_growth));
  }
}

}  // namespace
}  // namespace drumbench::test
