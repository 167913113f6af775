#pragma once

#include <memory>
#include <set>
#include <string_view>

#include "workloads/import/rows.hpp"
#include "workloads/io/line_reader.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// What a file says of a frame before its particles.
struct FrameHeader {
  std::optional<std::int64_t> time_step;
  std::optional<double> time;
  std::array<bool, 3> periodic = {};
  /// In formats whose frames may be scattered over the file: stretches with the same rank are one frame, and
  /// frames are played by rank. Otherwise they are played as they come.
  std::optional<std::int64_t> rank;
  /// The cell's edges, if the file gives them, and the line that they start on.
  std::optional<std::array<std::array<double, 3>, 3>> edges = {};
  std::uint64_t cell_line = 0;
  bool shares_ids = false;

  std::optional<PeriodicCell<3>> cell() const {
    return edges ? std::optional(PeriodicCell<3>{*edges, periodic}) : std::nullopt;
  }
};

/// Takes a file apart, frame by frame. Failures are InputErrors.
class FrameReader {
 public:
  virtual ~FrameReader() = default;
  /// Fills a fresh `header` with the next frame's, or returns false after the last.
  virtual bool read_header(FrameHeader& header) = 0;
  /// Overwrites `rows` with the particles below that header.
  virtual void read_rows(Rows& rows) = 0;
  /// After a failure, in formats with ranks: whether rows of a frame up to this rank are among those not
  /// read.
  virtual bool has_more_rows_up_to(std::int64_t /*rank*/) { return false; }
  /// Whether the ids are only what the user takes a nameless column for, so that a repeat need be no damage.
  virtual bool may_share_ids() const { return false; }
  virtual std::string remedy_for_repeated_id() const { return kRepeatedIdRemedy; }
};

/// What a reader works with. All of it outlives the reader.
struct Reading {
  LineReader& lines;
  /// The first lines that are not blank.
  const std::vector<std::string>& opening;
  const WorkloadOptions& options;
  /// For what may be wrong but is no reason to refuse the file. They go into results, so they name no paths.
  std::set<std::string>& doubts;
};

/// A new format is a file in formats/ that defines one of these, and an entry in text_file.cpp.
struct TextFormat {
  std::string_view name;
  /// How to make the program that writes this format save every step.
  std::string_view recording_advice;
  /// It has a z in 2D simulations too, so a z that never varies is no axis.
  bool pads_z = false;
  /// Each processor may write a file of its own.
  bool is_split_among_processors = false;
  /// Judges by the first lines that are not blank. There is at least one.
  bool (*recognises)(const std::vector<std::string>& opening) = nullptr;
  std::unique_ptr<FrameReader> (*open)(const Reading& reading);
  /// In place of `recognises`, for a format that may have binary parts. Its reader takes the lines' bytes().
  bool (*recognises_bytes)(std::string_view head) = nullptr;
};

template <class Reader>
std::unique_ptr<FrameReader> open_with(const Reading& reading) {
  return std::make_unique<Reader>(reading);
}

extern const TextFormat kLammpsDump;
extern const TextFormat kExtendedXyz;
extern const TextFormat kMercuryData;
extern const TextFormat kCsv;
extern const TextFormat kVtkLegacy;
extern const TextFormat kVtkXml;
extern const TextFormat kGsd;

}  // namespace drumbench
