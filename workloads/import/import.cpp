#include "workloads/import/import.hpp"

#include <cmath>

#include "workloads/boundaries.hpp"
#include "workloads/first_frames.hpp"
#include "workloads/import/file_list.hpp"
#include "workloads/import/table/column_map.hpp"
#include "workloads/import/text_trajectory.hpp"
#include "workloads/traj/traj.hpp"

namespace drumbench {
namespace {

std::unique_ptr<Trajectory> open_whole(const std::vector<std::string>& paths,
                                       const WorkloadOptions& options) {
  for (const std::string& path : paths) {
    if (!is_traj(path)) continue;
    if (paths.size() > 1)
      throw InputError(path, "is a .traj file, which cannot be joined with other files; leave it out");
    return open_traj(path, options.limits);
  }
  return open_text_files(paths, options);
}

}  // namespace

std::unique_ptr<Trajectory> open_files(const std::vector<std::string>& names,
                                       const WorkloadOptions& options) {
  if (names.empty()) throw InputError("no file is named");
  if (options.radius && !(std::isfinite(*options.radius) && *options.radius >= 0)) {
    throw InputError("--radius must be finite and not negative");
  }
  const ColumnMap checked_before_any_file(options.columns);
  auto whole = with_boundaries(open_whole(expand_patterns(names), options), "", options);
  return options.frames ? first_frames(std::move(whole), *options.frames) : std::move(whole);
}

}  // namespace drumbench
