#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "workloads/limits.hpp"
#include "workloads/traj/blocks.hpp"
#include "workloads/traj/content.hpp"
#include "workloads/trajectory.hpp"

/// The .traj file, which docs/trajectories.md specifies. Every failure is an InputError.
namespace drumbench {

/// Judges by the first bytes, which a damaged .traj file may still have.
bool is_traj(const std::string& path);

/// The program's own recordings need no limits.
std::unique_ptr<Trajectory> open_traj(const std::string& path, const std::optional<Limits>& limits = {});

/// The file appears on commit(), and not at all without it.
class TrajWriter {
 public:
  TrajWriter(const std::filesystem::path& path, const TrajectoryInfo& info);

  /// The next block keeps those that are new, so that a reader who stops early meets them as the source did.
  void note(std::span<const std::string> doubts);
  void write(const Frame& frame);
  void commit();

 private:
  void finish_block(traj::BlockKind kind);

  std::vector<std::string> doubts_;
  std::size_t doubts_written_ = 0;
  traj::BlockWriter blocks_;
  traj::FrameCodec codec_;
  std::string content_;
};

}  // namespace drumbench
