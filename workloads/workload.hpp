#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "workloads/limits.hpp"
#include "workloads/trajectory.hpp"

namespace drumbench {

inline constexpr std::size_t kDefaultFrames = 1000;

struct WorkloadOptions {
  /// Unset: kDefaultFrames of a generator, all of a file.
  std::optional<std::size_t> frames;
  std::uint64_t seed = 1;
  /// For files that give centres without a size.
  std::optional<double> radius;
  /// The words of --columns: "x=posX" for some columns, or a plain name for each of them.
  std::vector<std::string> columns = {};
  /// Files that continue the one which is named, as when the shell has expanded a pattern.
  std::vector<std::string> more_files = {};
  Limits limits = {};
  /// Unset: that of a .traj file, or else none.
  std::optional<double> margin = {};
  /// "auto", "none", or axes such as "xy".
  std::string periodic = "auto";
  /// The lengths of an upright cell, in place of the file's.
  std::vector<double> cell = {};
};

/// The files that open_workload() would read: none for a generator, all that match for a pattern.
std::vector<std::string> files_of_workload(const std::string& name, const WorkloadOptions& options = {});

/// Opens a generator ("drum:12651") or a file in any format that we read, or a pattern of files. Throws
/// InputError.
std::unique_ptr<Trajectory> open_workload(const std::string& name, const WorkloadOptions& options = {});

}  // namespace drumbench
