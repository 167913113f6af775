#include "workloads/import/survey.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "workloads/import/text_file.hpp"

namespace drumbench {
namespace {

class Surveyor {
 public:
  void skim(const std::string& path, const WorkloadOptions& options) {
    std::set<std::string> doubts;
    TextFile file(path, options, doubts);
    if (format_name_.empty()) format_name_ = file.format().name;
    for (FrameHeader header; !dimension_ && file.reader().read_header(header); header = {}) {
      for (int axis = 0; axis < 3; ++axis) periodic_[axis] = periodic_[axis] || header.periodic[axis];
      file.reader().read_rows(rows_);
      if (!rows_.rows.empty()) judge(file.format(), header);
    }
  }

  bool is_certain() const { return dimension_.has_value(); }

  TrajectoryInfo info(const std::vector<ListedFile>& files) const {
    TrajectoryInfo info;
    info.dimension = dimension_.value_or(2);
    info.periodic = is_periodic(periodic_, info.dimension);
    info.description =
        fmt::format("{} {}", format_name_, std::filesystem::path(files[0].path).filename().string());
    if (files.size() > 1) info.description += fmt::format(" and {} more", files.size() - 1);
    return info;
  }

 private:
  /// Then the images of a flat layer leave its plane, or move within it.
  static bool is_tilted_out_of_the_plane(const FrameHeader& header) {
    if (!header.edges) return false;
    const auto& [a, b, c] = *header.edges;
    return (header.periodic[0] && a[2] != 0) || (header.periodic[1] && b[2] != 0) ||
           (header.periodic[2] && (c[0] != 0 || c[1] != 0));
  }

  void judge(const TextFormat& format, const FrameHeader& header) {
    first_z_ = first_z_.value_or(rows_.lowest_z);
    const bool is_flat = rows_.lowest_z == first_z_ && rows_.highest_z == first_z_;
    if (rows_.dimension == 2 || !format.pads_z || !is_flat || is_tilted_out_of_the_plane(header))
      dimension_ = rows_.dimension;
  }

  std::string_view format_name_;
  Rows rows_ = {.rows = {}, .only_z_matters = true};
  std::optional<double> first_z_;
  std::optional<int> dimension_;
  std::array<bool, 3> periodic_ = {};
};

}  // namespace

TrajectoryInfo survey_text_files(const std::vector<ListedFile>& files, const WorkloadOptions& options) {
  Surveyor surveyor;
  for (std::size_t file = 0; file < files.size() && !surveyor.is_certain(); ++file) {
    try {
      surveyor.skim(files[file].path, options);
    } catch (const InputError&) {
      // The next file may be another processor's part of the good frames.
      continue;
    }
  }
  return surveyor.info(files);
}

bool is_periodic(const std::array<bool, 3>& periodic, int dimension) {
  return periodic[0] || periodic[1] || (dimension == 3 && periodic[2]);
}

}  // namespace drumbench
