#include <algorithm>
#include <numeric>

#include "tests/formats/random_text.hpp"

namespace drumbench::test {
namespace {

using Dump = FileTest;

TEST_F(Dump, LosesNoBitInAnyOrderOfRowsAndColumns) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Frames frames = random_frames(random, 3);
    frames.push_back(random_frames(random, 3)[0]);
    frames.insert(frames.begin() + static_cast<int>(random() % (frames.size() + 1)), Frame{{}, {}, {}, 7});
    const std::string text = random_dump(frames, random);
    ASSERT_TRUE(same_frames(read(seed % 3 == 0 ? gzipped(text) : text), frames)) << text;
  }
}

TEST_F(Dump, SortsDenseIdsFromAnyOrder) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    std::vector<std::string> rows;
    for (int id = -20; id < seed; id += 1 + static_cast<int>(random() % 3)) {
      rows.push_back(std::to_string(id) + " " + std::to_string(random() % 1000) + ".5 0 0 1\n");
    }
    const auto text = [&] { return dump(0, std::accumulate(rows.begin(), rows.end(), std::string())); };
    const Frames sorted = read(text());
    std::shuffle(rows.begin(), rows.end(), random);
    ASSERT_TRUE(same_frames(read(text()), sorted));
    rows.push_back(rows[0]);
    ASSERT_TRUE(refused(text(), "already has it on line 10"));
  }
}

TEST_F(Dump, Is2DOnlyIfZIsConstantInTheWholeFile) {
  const std::string flat = dump(0, "") + dump(1, "1 1 2 7 1\n2 3 4 7 0.5\n");
  EXPECT_TRUE(same_frames(read(flat), {{{}, {}, {}, 0}, {{1, 2}, {0, 1, 2, 3, 2.5, 3.5, 3.5, 4.5}, {}, 1}}));
  const std::string lifted = flat + dump(2, "1 1 2 8 1\n2 3 4 8 0.5\n");
  EXPECT_EQ(info_of(lifted).dimension, 3);
  EXPECT_EQ(info_of(lifted, first(2)).dimension, 3);
  EXPECT_EQ(info_of(flat + dump(2, "1 1.5 2.5 7 1\n2 3 4 7.0 0.5\n")).dimension, 2);
  EXPECT_EQ(info_of(flat + dump(2, "1 7 7 7 7\n7 7 7 7.5 7\n")).dimension, 3);
  EXPECT_EQ(info_of(dump(0, "1 1 2 1\n", "id xu yu radius")).dimension, 2);
}

TEST_F(Dump, IsNotFlattenedIfItGainsDepthWhileItIsRead) {
  const std::string flat = dump(0, "1 1 2 7 1\n");
  const auto trajectory = open_workload(put(flat));
  put(flat + dump(1, "1 1 2 8 1\n"));
  EXPECT_NE(input_error_of([&] { read_all(*trajectory); }).find("line 20: z varies here"), std::string::npos);
}

TEST_F(Dump, TakesAllAxesFromOneStyleOfCoordinates) {
  const Frames expected = {{{1}, {0, 1, 2, 3}, {}, 0}};
  EXPECT_TRUE(same_frames(read(dump(0, "1 8 9 1 2 1\n", "id xu yu x y radius")), expected));
  EXPECT_TRUE(same_frames(read(dump(0, "1 1 2 9 1\n", "id xu yu y radius")), expected));
}

TEST_F(Dump, IsPeriodicOnlyAlongItsOwnAxes) {
  EXPECT_FALSE(info_of(dump(0, "1 1 2 0 1\n")).periodic);
  EXPECT_TRUE(info_of(dump(0, "1 1 2 0 1\n2 1 2 3 1\n")).periodic);
  EXPECT_TRUE(
      info_of(dump(0, "1 1 2 0 1\n", "id x y z radius", "xy xz yz ff pp ff\n0 9 0\n0 9 0\n0 9 0")).periodic);
}

TEST_F(Dump, NamesTheLineAndCause) {
  const std::string good = dump(0, "1 1 2 3 1\n2 1 2 4 1\n");
  const Cases files = {
      {good + "3 1 2 3 1\n", "line 12: the frame declares 2 particles on line 4, but has more rows"},
      {good.substr(0, good.size() - 10) + good,
       "line 11: the frame declares 2 particles on line 4, but has 1 rows"},
      {dump(0, "1 1 2 3 1\n1 1 2 4 1\n"), "line 11: id 1 is repeated"},
      {dump(0, "1 1 -nan 3 1\n"), "line 10: y '-nan' is a NaN"},
      {dump(0, "1 1 2 3\n", "id x y z"), "line 9: no column is named 'radius'"},
      {dump(0, "1 1 2 3 0.5\n2 1 2 3 -0.5\n"), "line 11: radius '-0.5' is negative"},
      {dump(0, "1 1 2 3 0.5\n2 1 inf 3 0.5\n"), "line 11: y 'inf' is infinite"},
      {dump(0, "1 1 2 3 0.5\n2 1 2 3 0.5 7\n"), "line 11: the row is too long"},
      {dump(0, "1 1 2 3 0.5\n2.5 1 2 3 0.5\n"), "line 11: id '2.5' is not a whole number"},
      {dump(0, "1 1 2 3 1\n", "id vx vy vz radius"), "line 9: there are no coordinates among 'id', 'vx'"},
      {dump(0, "1 1 2 3 1\n", "id xs ys zs radius", "ff ff ff\n0 9\n0 9\n0"),
       "line 9: the coordinates are scaled, but"},
      {dump(0, "1 1 2 3 1\n", "id x ys z radius", "xy xz yz\n0 9 1\n0 9 0\n0 9 0"),
       "line 9: scaled and unscaled"},
      {"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ENTRIES\n", "line 3: 'dump local' lists contacts"},
      {std::string("\xf6\xff\xff\xff\xff\xff\xff\xff"
                   "DUMPCUSTOM\x01\0\0\0",
                   22),
       "binary LAMMPS dump"},
      {std::string("\x10\x27\0\0\0\0\0\0\x05\0\0\0\0\0\0\0", 16), "binary LAMMPS dump"},
      {good + dump(1, "1 1 2 1\n", "id x y radius"), "line 21: this frame has 2 axes"},
      {"ITEM: NUMBER OF ATOMS\n1000000000000\nITEM: ATOMS id x y radius\n1 1 2 1\n",
       "line 2: the frame declares 1000000000000 particles, more than the limit"},
      {good + std::string(9, '\0'), "(--frames 1 takes"},
      {"ITEM: NUMBER OF ATOMS\n-1\n", "line 2: the number of particles is negative"},
      {"my run\n" + good, "line 2: a LAMMPS dump must start here"},
      {"ITEM: ATOMS id x y radius\n", "line 1: 'ITEM: ATOMS' comes without"},
  };
  for (const auto& [file, cause] : files) EXPECT_TRUE(refused(file, cause));
}

TEST_F(Dump, RefusesACutOffFrameButGivesThoseBeforeIt) {
  const std::string good = dump(0, "1 1 2 3 0.125\n");
  const std::string last = dump(1, "1 1 2 3 0.125\n2 1 2 4 0.125\n");
  for (std::size_t size = 1; size + 1 < last.size(); ++size) {
    const std::string cut = good + last.substr(0, size);
    ASSERT_TRUE(refused(cut, "cut off")) << cut;
    ASSERT_TRUE(refused(cut, "--frames 1 takes")) << cut;
    ASSERT_EQ(read(cut, first(1)).size(), 1U) << cut;
  }
  EXPECT_TRUE(same_frames(read(good + last.substr(0, last.size() - 1)), read(good + last)));
  const std::string other_size = dump(1, "1 1 2 3 0.125\n2 1 2 4 0.5\n");
  EXPECT_TRUE(same_frames(read(other_size.substr(0, other_size.size() - 1)), read(other_size)));
  EXPECT_EQ(info_of(other_size.substr(0, other_size.size() - 1)).doubts.size(), 1U);
  EXPECT_EQ(info_of(other_size).doubts.size(), 0U);
}

TEST_F(Dump, UndoesScalingInEveryKindOfBox) {
  // The cell has the origin (1, 2, 3) and the edges (4, 0, 0), (-2, 8, 0) and (1, -1, 16), or those without
  // tilts.
  const Frames upright = read(dump(0, "1 3 4 15 1\n2 1 2 3 1\n"));
  const Frames tilted = read(dump(0, "1 3.25 3.25 15 1\n2 1 2 3 1\n"));
  const std::string scaled = "1 0.5 0.25 0.75 1\n2 0 0 0 1\n";
  for (const char* columns : {"id xs ys zs radius", "id xsu ysu zsu radius", "id xsu ys zs radius"}) {
    EXPECT_TRUE(same_frames(read(dump(0, scaled, columns, "ff ff ff\n1 5\n2 10\n3 19")), upright));
    EXPECT_TRUE(same_frames(read(dump(0, scaled, columns, "xy xz yz\n-1 6 -2\n1 10 1\n3 19 -1")), tilted));
    EXPECT_TRUE(
        same_frames(read(dump(0, scaled, columns, "abc origin\n4 0 0 1\n-2 8 0 2\n1 -1 16 3")), tilted));
  }
  EXPECT_TRUE(same_frames(
      read(dump(0, "1 3 4 0.75 1\n2 1 2 0 1\n", "id xu y zs radius", "\n1 5\n2 10\n3 19")), upright));
}

TEST_F(Dump, DoubtsUnwrappedCoordinatesOnlyIfAPeriodicAxisIsOpened) {
  const std::string row = "1 1 2 3 1\n";
  const std::string periodic = dump(0, row, "id xu yu zu radius", "pp ff pp\n0 9\n0 9\n0 9");
  WorkloadOptions opened;
  opened.periodic = "none";
  EXPECT_EQ(info_of(dump(0, row, "id xu yu zu radius"), opened).doubts.size(), 0U);
  EXPECT_EQ(info_of(periodic).doubts.size(), 0U);
  EXPECT_EQ(info_of(periodic, opened).doubts.size(), 1U);
}

TEST_F(Dump, MapsOtherNames) {
  const std::string file = dump(0, "1 7 8 1 2 0.5\n", "id x y xu yu c_Size[1]");
  EXPECT_TRUE(same_frames(read(file, with_columns({"radius=c_size[1]", "x=xu", "y=yu"})),
                          {{{1}, {0.5, 1.5, 1.5, 2.5}, {}, 0}}));
  const std::string scaled = dump(0, "1 7 8 0.5 1 1\n", "id x y xs ys radius");
  EXPECT_TRUE(same_frames(read(scaled, with_columns({"x=xs", "y=ys"})), {{{1}, {3.5, 8, 5.5, 10}, {}, 0}}));
}

}  // namespace
}  // namespace drumbench::test
