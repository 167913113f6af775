#include "workloads/import/text_trajectory.hpp"

#include <algorithm>

#include "workloads/crowding.hpp"
#include "workloads/import/piece_reader.hpp"
#include "workloads/import/survey.hpp"

namespace drumbench {
namespace {

/// Most files are streamed. Those whose frames may come in pieces are first read to their end, into a spool.
class TextTrajectory final : public Trajectory {
 public:
  TextTrajectory(const std::vector<ListedFile>& files, const WorkloadOptions& options)
      : info_(survey_text_files(files, options)), limits_(options.limits), reader_(files, options) {
    take_doubts();
    if (reader_.needs_sorting()) fill(spool_.emplace());
  }

  const TrajectoryInfo& info() const override { return info_; }

  bool next(Frame& frame) override {
    if (!(spool_ ? unspool(*spool_) : read_piece())) return false;
    copy_to_frame(piece_.rows.rows, info_.dimension, frame);
    frame.time_step = piece_.header.time_step;
    frame.cell = piece_.header.cell();
    frame.shares_ids = piece_.header.shares_ids;
    if (const auto cause = why_too_crowded(frame, info_.dimension, limits_)) fail(*cause);
    ++frames_;
    return true;
  }

  [[noreturn]] void refuse_frame(const std::string& cause) const override {
    const std::vector<Row>& rows = piece_.rows.rows;
    const auto first = std::min_element(rows.begin(), rows.end(), is_read_before);
    const std::uint64_t cell_line = spool_ ? 0 : piece_.header.cell_line;
    throw InputError(rows.empty() ? reader_.paths().back() : reader_.paths()[first->file],
                     cell_line > 0 || rows.empty() ? cell_line : first->line,
                     cause + (frames_ > 1 ? good_frames_hint(frames_ - 1) : ""));
  }

 private:
  bool read_piece() {
    const bool has_piece = reader_.next(piece_);
    info_.periodic = info_.periodic || is_periodic(piece_.header.periodic, info_.dimension);
    take_doubts();
    if (has_piece && piece_.rows.dimension > info_.dimension && !piece_.rows.rows.empty()) require_flat();
    return has_piece;
  }

  void require_flat() {
    first_z_ = first_z_.value_or(piece_.rows.lowest_z);
    if (piece_.rows.lowest_z == first_z_ && piece_.rows.highest_z == first_z_) return;
    fail("z varies here, as it did not a moment ago; is the file still being written?");
  }

  void take_doubts() {
    const std::set<std::string>& doubts = reader_.doubts();
    if (info_.doubts.size() < doubts.size()) info_.doubts.assign(doubts.begin(), doubts.end());
  }

  void fill(Spool& spool) {
    while (read_piece()) {
      all_have_time_steps_ = all_have_time_steps_ && piece_.header.time_step;
      spool.add(piece_.key, {piece_.header.time_step.value_or(0), piece_.header.cell()}, piece_.rows.rows);
    }
  }

  bool unspool(Spool& spool) {
    Spool::Stamp stamp;
    // Each piece is within the limit, so the rows that fail() points at are this frame's.
    const auto limit = [this](std::size_t boxes) {
      if (boxes > limits_.boxes_per_frame) fail("the frame has " + beyond_box_limit(limits_));
    };
    if (!spool.next(piece_.rows.rows, stamp, limit)) return false;
    sort_by_id(piece_.rows.rows, reader_.paths(), kRepeatedIdRemedy);
    piece_.header.time_step = all_have_time_steps_ ? std::optional(stamp.time_step) : std::nullopt;
    piece_.header.edges = stamp.cell ? std::optional(stamp.cell->edges) : std::nullopt;
    piece_.header.periodic = stamp.cell.value_or(PeriodicCell<3>()).periodic;
    return true;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    const Row& first = *std::min_element(piece_.rows.rows.begin(), piece_.rows.rows.end(), is_read_before);
    throw InputError(reader_.paths()[first.file], first.line,
                     cause + (frames_ > 0 ? good_frames_hint(frames_) : ""));
  }

  TrajectoryInfo info_;
  Limits limits_;
  PieceReader reader_;
  Piece piece_;
  std::optional<Spool> spool_;
  std::optional<double> first_z_;
  bool all_have_time_steps_ = true;
  std::size_t frames_ = 0;
};

}  // namespace

std::unique_ptr<Trajectory> open_text_files(const std::vector<std::string>& paths,
                                            const WorkloadOptions& options) {
  return std::make_unique<TextTrajectory>(in_playing_order(paths, options), options);
}

}  // namespace drumbench
