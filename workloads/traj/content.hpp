#pragma once

#include <span>
#include <string>
#include <string_view>

#include "workloads/traj/series.hpp"
#include "workloads/trajectory.hpp"

/// What the blocks of a .traj file hold. Decoding throws Malformed.
namespace drumbench::traj {

/// A tiling is left out: the file holds the frames themselves.
std::string encode_info(const TrajectoryInfo& info);
TrajectoryInfo decode_info(std::string_view content, std::uint64_t version);

/// From version 2 on, these end each frame's block, and make up the end block.
void encode_doubts(std::span<const std::string> doubts, std::string& content);
/// Appends them.
void decode_doubts(WordReader& words, std::vector<std::string>& doubts);

/// Codes each frame against those before it, so one codec serves one file in one direction.
class FrameCodec {
 public:
  void encode(const Frame& frame, std::string& content);
  /// The frame keeps the promises of Frame and agrees with `info`.
  void decode(WordReader& words, std::uint64_t version, const TrajectoryInfo& info, Frame& frame);

 private:
  Series ids_;
  Series bounds_;
  Series poses_;
  std::vector<std::int64_t> distinct_ids_;
};

}  // namespace drumbench::traj
