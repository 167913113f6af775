#include "workloads/import/piece_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

namespace drumbench {
namespace {

bool have_uneven_processors(const std::vector<ListedFile>& files) {
  std::map<std::int64_t, std::size_t> files_per_step;
  for (const ListedFile& file : files) {
    if (file.first_time_step) ++files_per_step[*file.first_time_step];
  }
  return std::any_of(files_per_step.begin(), files_per_step.end(),
                     [&](const auto& step) { return step.second != files_per_step.begin()->second; });
}

}  // namespace

PieceReader::PieceReader(std::vector<ListedFile> files, WorkloadOptions options)
    : files_(std::move(files)),
      options_(std::move(options)),
      wanted_(options_.frames.value_or(std::numeric_limits<std::size_t>::max())) {
  if (have_uneven_processors(files_)) {
    doubts_.insert("some time steps have fewer files than others, so a processor's particles may be missing");
  }
}

bool PieceReader::needs_sorting() const {
  for (std::size_t i = 0; i < files_.size(); ++i) {
    const std::optional<std::int64_t> step = files_[i].first_time_step;
    if (files_[i].may_scatter_frames || (i > 0 && step && step == files_[i - 1].first_time_step)) return true;
  }
  return false;
}

bool PieceReader::next(Piece& piece) {
  while (true) {
    try {
      if (!file_ && !open_next_file()) return false;
      const std::size_t frames_before = frames_;
      if (!read_piece(piece)) continue;
      // A frame beyond those asked for is read only to see whether rows of earlier ones follow it.
      if (!piece.header.rank || is_scattered_ || frames_before < wanted_) return true;
    } catch (const WholeFileError&) {
      throw;
    } catch (const InputError& fault) {
      forgive_or_explain(fault);
    }
  }
}

bool PieceReader::open_next_file() {
  if (paths_.size() == files_.size()) return false;
  const ListedFile& listed = files_[paths_.size()];
  if (frames_ >= wanted_ && !processors_.may_include(listed.first_time_step)) return false;
  paths_.push_back(listed.path);
  pieces_in_file_ = 0;
  last_rank_.reset();
  is_scattered_ = false;
  file_.emplace(listed.path, options_, doubts_);
  return true;
}

bool PieceReader::read_piece(Piece& piece) {
  piece.header = {};
  if (!file_->reader().read_header(piece.header)) {
    if (pieces_in_file_ == 0)
      file_->lines().fail("the file ends without a frame; was it written to its end?");
    processors_.end_file(pieces_in_file_, file_->lines());
    file_.reset();
    return false;
  }
  file_->reader().read_rows(piece.rows);
  if (paths_.size() > 1) {
    for (Row& row : piece.rows.rows) row.file = paths_.size() - 1;
  }
  if (file_->reader().may_share_ids()) {
    std::vector<Row>& rows = piece.rows.rows;
    std::stable_sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.id < b.id; });
    const auto same_id = [](const Row& a, const Row& b) { return a.id == b.id; };
    piece.header.shares_ids = std::adjacent_find(rows.begin(), rows.end(), same_id) != rows.end();
    if (piece.header.shares_ids) {
      doubts_.insert(
          "some particles share an id; all are replayed, but 'pairs' prints each pair of ids only once. If "
          "that "
          "column holds no ids, skip it with _ in --columns");
    }
  } else {
    sort_by_id(piece.rows.rows, paths_, file_->reader().remedy_for_repeated_id());
  }
  require_same_axes(piece.rows);
  place(piece);
  doubt_time_that_goes_back(piece.header);
  if (frames_ >= wanted_ && !piece.header.rank) {
    file_->lines().check_the_rest();
    file_.reset();
  }
  return true;
}

void PieceReader::require_same_axes(const Rows& rows) {
  if (rows.rows.empty()) return;
  if (axes_.value_or(rows.dimension) != rows.dimension) {
    throw InputError(
        paths_.back(), rows.rows[0].line,
        fmt::format("this frame has {} axes, unlike the frames before it; give all the same columns",
                    rows.dimension));
  }
  axes_ = rows.dimension;
}

// Frames carry their time steps to the harness, which checks those, but not their times.
void PieceReader::doubt_time_that_goes_back(const FrameHeader& header) {
  if (header.time_step || header.rank || !header.time) return;
  if (header.time < last_time_)
    doubts_.insert("the time goes back between two frames, as where runs are joined; replay one run");
  last_time_ = header.time;
}

void PieceReader::place(Piece& piece) {
  if (pieces_in_file_ == 0) {
    if (!processors_.join(file_->format(), piece.header, piece.rows, paths_.back())) {
      ++part_;
      frames_before_part_ = frames_;
    }
    frames_ = frames_before_part_;
  }
  processors_.add_frame(pieces_in_file_, piece.header, file_->lines());
  const std::int64_t rank = piece.header.rank.value_or(pieces_in_file_);
  piece.key = {part_, rank};
  is_scattered_ = is_scattered_ || rank <= last_rank_;
  last_rank_ = rank;
  ++pieces_in_file_;
  // Counting scattered frames would take memory. Too low a count only makes it read further.
  if (!is_scattered_) ++frames_;
}

bool PieceReader::has_unread_rows_of_earlier_frames() {
  try {
    return file_ && last_rank_ && file_->reader().has_more_rows_up_to(*last_rank_);
  } catch (const WholeFileError&) {
    throw;
  } catch (const InputError&) {
    // The first fault is the one to report.
    return false;
  }
}

// A simulation that was killed or blew up leaves good frames before the bad one.
void PieceReader::forgive_or_explain(const InputError& fault) {
  is_scattered_ = is_scattered_ || has_unread_rows_of_earlier_frames();
  // Damage to compressed data shows as bad text long before the checksum comes.
  if (file_ && options_.frames) file_->lines().check_the_rest();
  file_.reset();
  const bool may_be_a_processor =
      pieces_in_file_ == 0 && processors_.may_include(files_[paths_.size() - 1].first_time_step);
  const std::size_t good = is_scattered_ || may_be_a_processor ? frames_before_part_ : frames_;
  if (good < wanted_) throw InputError(fault.what() + (good > 0 ? good_frames_hint(good) : ""));
}

}  // namespace drumbench
