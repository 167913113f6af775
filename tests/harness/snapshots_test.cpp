#include "harness/measure/runner.hpp"

#include <gtest/gtest.h>

namespace drumbench {
namespace {

Snapshot ending_at(const char* workload, std::size_t frame) {
  Snapshot snapshot;
  snapshot.workload = workload;
  snapshot.frames.emplace_back().frame = frame;
  return snapshot;
}

TEST(Snapshots, ALongerFilmOfTheSameWorkloadReplacesAShorterOne) {
  std::optional<Snapshot> kept = ending_at("drum:1000", 966);
  keep_better_snapshot(kept, ending_at("drum:2522", 5000));
  EXPECT_EQ(kept->workload, "drum:1000");
  keep_better_snapshot(kept, ending_at("drum:1000", 11500));
  keep_better_snapshot(kept, ending_at("drum:1000", 966));
  EXPECT_EQ(kept->frames.back().frame, 11500U);
}

}  // namespace
}  // namespace drumbench
