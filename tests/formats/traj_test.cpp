#include "workloads/traj/traj.hpp"

#include <cmath>

#include "tests/formats/support.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench::test {
namespace {

constexpr const char* kVersion1File = "tests/formats/data/version1.traj";
constexpr const char* kVersion2File = "tests/formats/data/version2.traj";

TrajectoryInfo two_polygons() {
  TrajectoryInfo info;
  info.description = "a triangle and a wall";
  info.shapes = {{{-1, -1}, {2, -1}, {-1, 2}}, {{-4, -0.5}, {4, -0.5}, {4, 0.5}, {-4, 0.5}}};
  info.wall_boxes = 1;
  info.periodic = true;
  return info;
}

/// The triangle accelerates, so that the file uses every order of extrapolation.
Frames falling_triangle() {
  Frames frames;
  for (int step = 0; step < 6; ++step) {
    const double x = 10 + step / 16.0 + step * step / 1024.0;
    frames.push_back({.ids = {-5, std::int64_t{1} << 62},
                      .bounds = {x - 1, 0.1, x + 2, 3.1, -4, -0.5, 4, 0.5},
                      .poses = {{x, 1.1, 1, 0}, {0, -0.0, 1, 0}},
                      .time_step = 100 + step});
  }
  return frames;
}

class Traj : public FileTest {
 protected:
  std::string encoded(const TrajectoryInfo& info, const Frames& frames) const {
    TrajWriter writer(path("written"), info);
    for (const Frame& frame : frames) writer.write(frame);
    writer.commit();
    return bytes_of(path("written"));
  }
};

TEST_F(Traj, ReadsTheCommittedFileOfVersion1) {
  const auto trajectory = open_traj(kVersion1File);
  EXPECT_EQ(trajectory->info().dimension, 2);
  EXPECT_EQ(trajectory->info().description, two_polygons().description);
  EXPECT_TRUE(trajectory->info().shapes == two_polygons().shapes);
  EXPECT_EQ(trajectory->info().wall_boxes, 1U);
  EXPECT_TRUE(trajectory->info().periodic);
  EXPECT_TRUE(same_frames(read_all(*trajectory), falling_triangle()));
  EXPECT_EQ(hash_of(*open_traj(kVersion1File)), "13c084bd53e8d67b");
}

TEST_F(Traj, ReadsTheCommittedFileOfVersion2) {
  const auto trajectory = open_traj(kVersion2File);
  const Frames frames = read_all(*trajectory);
  EXPECT_EQ(trajectory->info().margin, 0.25);
  EXPECT_EQ(trajectory->info().doubts.size(), 1U);
  ASSERT_EQ(frames.size(), 2U);
  EXPECT_TRUE(frames[1].bounds == (std::vector<double>{0, 0, 0, 1, 1, 1, 7, 0, 0.5, 8, 1, 1.5}));
  EXPECT_TRUE(frames[1].cell == (PeriodicCell<3>{{{{8, 0, 0}, {2, 6, 0}, {0, 0, 4}}}, {true, true, false}}));
}

TEST_F(Traj, KeepsShapesAndPoses) {
  const std::string bytes = encoded(two_polygons(), falling_triangle());
  EXPECT_TRUE(info_of(bytes).shapes == two_polygons().shapes);
  EXPECT_TRUE(same_frames(read(bytes), falling_triangle()));
  EXPECT_TRUE(same_frames(read(gzipped(bytes)), falling_triangle()));
}

TEST_F(Traj, LosesNoBitOfAnyFrames) {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    TrajectoryInfo info;
    info.dimension = 1 + seed % 3;
    Frames frames = random_frames(random, info.dimension);
    frames.insert(frames.end(), 3, Frame(frames.front()));
    frames.emplace(frames.begin() + static_cast<int>(random() % frames.size()));
    ASSERT_TRUE(same_frames(read(encoded(info, frames)), frames)) << "seed " << seed;
  }
}

TEST_F(Traj, StoresSmoothMotionInUnderAThirdOfItsSize) {
  Frames frames(40);
  for (std::size_t step = 0; step < frames.size(); ++step) {
    for (int id = 0; id < 200; ++id) {
      const double x = 3 + std::sin(id + 1e-4 * step);
      const double y = 3 + std::cos(id + 1e-4 * step);
      frames[step].ids.push_back(id);
      frames[step].bounds.insert(frames[step].bounds.end(), {x - 0.1, y - 0.1, x + 0.1, y + 0.1});
    }
  }
  const std::string bytes = encoded({}, frames);
  EXPECT_LT(bytes.size(), 40 * 200 * 4 * sizeof(double) / 3);
  EXPECT_TRUE(same_frames(read(bytes), frames));
}

TEST_F(Traj, RefusesAFileCutOffAnywhere) {
  const std::string bytes = bytes_of(kVersion1File);
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    ASSERT_TRUE(refused(bytes.substr(0, size), "is cut off")) << size << " bytes";
  }
}

TEST_F(Traj, GivesTheFramesBeforeACut) {
  const std::string bytes = bytes_of(kVersion1File);
  const std::string cut = bytes.substr(0, bytes.size() - 60);
  EXPECT_TRUE(refused(cut, "after 5 good frames"));
  WorkloadOptions options;
  options.frames = 5;
  EXPECT_EQ(read(cut, options).size(), 5U);
}

TEST_F(Traj, RefusesAFlippedBitAnywhere) {
  constexpr std::size_t kMagicAndVersion = 16;
  const std::string bytes = bytes_of(kVersion1File);
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string damaged = bytes;
    damaged[at] ^= static_cast<char>(1 << at % 8);
    ASSERT_TRUE(refused(damaged, at < kMagicAndVersion ? "" : "is corrupt")) << "byte " << at;
  }
}

TEST_F(Traj, RefusesANewerVersionAndTrailingData) {
  std::string bytes = bytes_of(kVersion1File);
  EXPECT_TRUE(refused(bytes + bytes, "more data follow its end"));
  bytes[8] = 3;
  EXPECT_TRUE(refused(bytes, "version 3, which is newer"));
}

TEST_F(Traj, RefusesInvalidFramesWithRightChecksums) {
  const auto file = [&](std::vector<std::int64_t> ids, std::vector<double> bounds) {
    return encoded({}, {Frame{std::move(ids), std::move(bounds), {}, {}}});
  };
  EXPECT_TRUE(refused(file({1, 1}, {0, 0, 1, 1, 0, 0, 1, 1}), "id 1 is repeated"));
  EXPECT_TRUE(refused(file({7}, {0, 2, 1, 1}), "id 7"));
  EXPECT_TRUE(refused(file({7}, {0, 0, 1, NAN}), "id 7"));
  EXPECT_TRUE(refused(file({7}, {0, 0, 1}), "differ in number"));
}

TEST_F(Traj, DecodesDamagedContentToValidFramesOrNotAtAll) {
  std::array<std::string, 2> clean = {traj::encode_info(two_polygons()), ""};
  traj::FrameCodec().encode(falling_triangle()[0], clean[1]);
  Random random(1);
  int refusals = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::array<std::string, 2> blocks = clean;
    std::string& block = blocks[trial % 2];
    block[random() % block.size()] = static_cast<char>(random());
    if (trial % 7 == 0) block.resize(random() % block.size());
    try {
      const TrajectoryInfo info = traj::decode_info(blocks[0], traj::kVersion);
      Frame frame;
      traj::WordReader words(blocks[1]);
      traj::FrameCodec().decode(words, traj::kVersion, info, frame);
      ASSERT_TRUE(keep_the_promises({frame}, info.dimension)) << "trial " << trial;
    } catch (const traj::Malformed&) {
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 500);
}

TEST(Hash, DependsOnIdsBoxesAndFramesAlone) {
  const auto hash = [](const Frames& frames) {
    WorkloadHash state;
    for (const Frame& frame : frames) state.add(frame);
    return state.hex();
  };
  const Frames original = falling_triangle();
  std::vector<Frames> changed(4, original);
  changed[0][3].poses.clear();
  changed[0][3].time_step.reset();
  changed[1][3].ids[0] += 1;
  changed[2][3].bounds[1] = std::nextafter(0.1, 1);
  changed[3].emplace_back();
  EXPECT_EQ(hash(changed[0]), hash(original));
  for (int i = 1; i < 4; ++i) EXPECT_NE(hash(changed[i]), hash(original));
}

}  // namespace
}  // namespace drumbench::test
